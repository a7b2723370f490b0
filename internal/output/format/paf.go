package format

import "github.com/galign/galign/pkg/score"

// appendPAF appends a line of PAF. The mapping quality is 255, for unknown.
func appendPAF(dst []byte, query *Sequence, r *Result) []byte {
	a := &r.Alignment
	n := a.Cigar.Counts()
	start, end := r.querySpan(query)
	dst = AppendName(dst, query.Name)
	dst = appendInt(append(dst, '\t'), len(query.Letters))
	dst = appendInt(append(dst, '\t'), start)
	dst = appendInt(append(dst, '\t'), end)
	dst = AppendName(append(dst, '\t', r.strand(), '\t'), r.Target.Name)
	dst = appendInt(append(dst, '\t'), len(r.Target.Letters))
	dst = appendInt(append(dst, '\t'), a.TargetStart)
	dst = appendInt(append(dst, '\t'), a.TargetEnd)
	dst = appendInt(append(dst, '\t'), n.Matches)
	dst = appendInt(append(dst, '\t'), n.Columns())
	dst = appendInt(append(dst, "\t255\tNM:i:"...), n.Columns()-n.Matches)
	dst = appendScoreTag(dst, a.Score, a.Score%score.Point == 0)
	return append(a.Cigar.Append(append(dst, "\tcg:Z:"...)), '\n')
}

func appendScoreTag(dst []byte, v score.Value, integer bool) []byte {
	if integer {
		return appendScore(append(dst, "\tAS:i:"...), v)
	}
	return v.Append(append(dst, "\tAS:f:"...))
}
