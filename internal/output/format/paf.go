package format

import "github.com/galign/galign/pkg/score"

// parts returns a result or, if it crosses the origin of its target, the parts before
// and after that. They are valid until the next call.
func (e *Encoder) parts(r *Result) []Result {
	before, after := &e.split[0], &e.split[1]
	if !r.Alignment.SplitAtOrigin(len(r.Target.Letters), &before.Alignment, &after.Alignment) {
		e.unsplit[0] = *r
		return e.unsplit[:]
	}
	for i := range e.split {
		e.split[i].Target, e.split[i].Minus, e.split[i].Quality = r.Target, r.Minus, r.Quality
	}
	return e.split[:]
}

// appendPAF appends a line of PAF, or two across the origin.
func (e *Encoder) appendPAF(dst []byte, query *Sequence, r *Result, primary bool) []byte {
	if !e.layout.run.Circular {
		return e.appendPAFLine(dst, query, r, primary)
	}
	parts := e.parts(r)
	for i := range parts {
		dst = e.appendPAFLine(dst, query, &parts[i], primary)
	}
	return dst
}

func (e *Encoder) appendPAFLine(dst []byte, query *Sequence, r *Result, primary bool) []byte {
	a, run := &r.Alignment, &e.layout.run
	var matches, columns int
	if run.Params.Missing {
		n := e.tally(query, r).Counts
		matches, columns = n.Matches, n.Columns()
	} else {
		matches, columns = matchesAndColumns(a.Cigar)
	}
	dst, short := appendShortPAF(dst, query, r, run.Quality.of(r), matches, columns)
	if !short {
		dst = appendAnyPAF(dst, query, r, run.Quality.of(r), matches, columns)
	}
	dst = e.appendCigar(dst, a.Cigar)
	if run.CS {
		kind := byte('S')
		if primary {
			kind = 'P'
		}
		dst = appendCS(append(append(dst, "\ttp:A:"...), kind), a, r.Target.Letters, e.aligned(query, r))
	}
	if run.CopyTags || run.ReadGroup != "" {
		dst = e.layout.appendReadTags(dst, query)
	}
	return append(dst, '\n')
}

// appendAnyPAF appends a line of PAF up to its CIGAR.
func appendAnyPAF(dst []byte, query *Sequence, r *Result, quality, matches, columns int) []byte {
	a := &r.Alignment
	start, end := r.querySpan(query)
	dst = AppendName(dst, query.Name)
	dst = appendInt(append(dst, '\t'), len(query.Letters))
	dst = appendInt(append(dst, '\t'), start)
	dst = appendInt(append(dst, '\t'), end)
	dst = AppendName(append(dst, '\t', r.strand(), '\t'), r.Target.Name)
	dst = appendInt(append(dst, '\t'), len(r.Target.Letters))
	dst = appendInt(append(dst, '\t'), a.TargetStart)
	dst = appendInt(append(dst, '\t'), a.TargetEnd)
	dst = appendInt(append(dst, '\t'), matches)
	dst = appendInt(append(dst, '\t'), columns)
	dst = appendInt(append(dst, '\t'), quality)
	dst = appendInt(append(dst, "\tNM:i:"...), columns-matches)
	return append(appendScoreTag(dst, a.Score, a.Score%score.Point == 0), "\tcg:Z:"...)
}

func appendScoreTag(dst []byte, v score.Value, integer bool) []byte {
	if integer {
		return appendScore(append(dst, "\tAS:i:"...), v)
	}
	return v.Append(append(dst, "\tAS:f:"...))
}
