package format

import (
	"strconv"

	"github.com/galign/galign/pkg/hirschberg"
)

func (l *Layout) separator() byte {
	if l.format == TSV {
		return '\t'
	}
	return ','
}

func (l *Layout) columnHeader() []byte {
	var line []byte
	for _, c := range l.columns {
		line = append(append(line, c.String()...), l.separator())
	}
	line[len(line)-1] = '\n'
	return line
}

// appendLines appends a line of tsv, csv or jsonl for each result.
func (e *Encoder) appendLines(dst []byte, query *Sequence, results []Result) []byte {
	if len(results) == 0 {
		return dst
	}
	if e.layout.hasScoreLines() {
		return e.layout.appendScoreLines(dst, query, results)
	}
	columns, keyed, start := e.layout.columns, e.layout.format == JSONL, len(dst)
	neediest, shared := e.layout.neediest, 0
	for len(results) > 1 && shared < len(columns) && columns[shared] < colStrand {
		shared++
	}
	if keyed {
		dst = append(dst, '{')
	}
	var n hirschberg.Tally
	if shared > 0 {
		dst = e.appendValues(dst, columns[:shared], query, &results[0], &n)
	}
	opening := dst[start:] // the same on every line
	for i := range results {
		r := &results[i]
		if i > 0 {
			dst = append(dst, opening...)
		}
		if neediest >= colGaps || neediest >= colMatches && e.layout.run.Params.Missing {
			n = e.tally(query, r)
		} else if neediest >= colMatches {
			n.Counts = r.Alignment.Cigar.Counts()
		}
		if dst = e.appendValues(dst, columns[shared:], query, r, &n); keyed {
			dst = append(dst[:len(dst)-1], '}', '\n')
		} else {
			dst[len(dst)-1] = '\n'
		}
	}
	return dst
}

func (e *Encoder) tally(query *Sequence, r *Result) hirschberg.Tally {
	return r.Alignment.Tally(e.layout.run.Scheme, r.Target.Letters, e.aligned(query, r))
}

// appendValues appends some columns, each with a separator after it.
func (e *Encoder) appendValues(dst []byte, columns []column, query *Sequence, r *Result, n *hirschberg.Tally) []byte {
	a, keyed, separator := &r.Alignment, e.layout.format == JSONL, e.layout.separator()
	start, end := r.querySpan(query)
	for _, c := range columns {
		if keyed {
			dst = append(append(append(dst, '"'), c.String()...), '"', ':')
		}
		switch c {
		case colQuery:
			dst = e.appendString(dst, query.Name)
		case colTarget:
			dst = e.appendString(dst, r.Target.Name)
		case colStrand:
			dst = e.quote(append(e.quote(dst), r.strand()))
		case colScore:
			dst = appendScore(dst, a.Score)
		case colDistance, colCost:
			dst = appendScore(dst, -a.Score)
		case colIdentity:
			dst = appendFixed(dst, identity(n.Counts))
		case colCigar:
			dst = e.quote(e.appendCigar(e.quote(dst), a.Cigar))
		case colQueryLength:
			dst = appendInt(dst, len(query.Letters))
		case colTargetLength:
			dst = appendInt(dst, len(r.Target.Letters))
		case colQueryStart:
			dst = appendInt(dst, start)
		case colQueryEnd:
			dst = appendInt(dst, end)
		case colTargetStart:
			dst = appendInt(dst, a.TargetStart)
		case colTargetEnd:
			dst = appendInt(dst, a.TargetEnd)
		case colMatches:
			dst = appendInt(dst, n.Matches)
		case colMismatches:
			dst = appendInt(dst, n.Mismatches)
		case colInsertions:
			dst = appendInt(dst, n.Insertions)
		case colDeletions:
			dst = appendInt(dst, n.Deletions)
		case colMissing:
			dst = appendInt(dst, n.Missing)
		case colGaps:
			dst = appendInt(dst, n.Gaps)
		case colPositives:
			dst = appendInt(dst, n.Positives)
		case colLength:
			dst = appendInt(dst, n.Length())
		case colQueryDescription, colTargetDescription, colSubsequence, colMutations:
			dst = e.appendString(dst, e.text(c, query, r))
		case colBitScore, colEValue, colQueryCoverage, colTargetCoverage:
			dst = e.appendMeasure(dst, c, query, r)
		}
		dst = append(dst, separator)
	}
	return dst
}

func (e *Encoder) text(c column, query *Sequence, r *Result) []byte {
	switch c {
	case colQueryDescription:
		return query.Description
	case colTargetDescription:
		return r.Target.Description
	case colMutations:
		return e.mutations(query, r)
	}
	e.scratch = r.Alignment.AppendMatched(e.scratch[:0], r.Target.Letters)
	return e.scratch
}

func (e *Encoder) appendMeasure(dst []byte, c column, query *Sequence, r *Result) []byte {
	switch a := &r.Alignment; c {
	case colBitScore:
		return strconv.AppendFloat(dst, e.layout.statistics.BitScore(a.Score), 'f', 2, 64)
	case colEValue:
		return strconv.AppendFloat(dst, e.layout.evalue(query, r), 'e', 2, 64)
	case colQueryCoverage:
		return appendFixed(dst, share(a.QueryEnd-a.QueryStart, len(query.Letters)))
	default:
		return appendFixed(dst, share(a.TargetEnd-a.TargetStart, len(r.Target.Letters)))
	}
}

func (l *Layout) evalue(query *Sequence, r *Result) float64 {
	return l.statistics.EValue(r.Alignment.Score, int64(len(query.Letters)), l.run.SearchedLetters(r.Target.Letters))
}

// appendCigar appends a CIGAR as the options spell it.
func (e *Encoder) appendCigar(dst []byte, cigar hirschberg.Cigar) []byte {
	if !e.layout.run.NoEqx {
		return cigar.Append(dst)
	}
	e.ops = appendSteps(e.ops[:0], cigar, true)
	return appendOpsText(dst, e.ops)
}

// quote appends the quote around a JSON string that needs no escaping.
func (e *Encoder) quote(dst []byte) []byte {
	if e.layout.format == JSONL {
		return append(dst, '"')
	}
	return dst
}

func (e *Encoder) appendString(dst, text []byte) []byte {
	switch e.layout.format {
	case JSONL:
		return appendJSON(dst, text)
	case CSV:
		return appendCSV(dst, text)
	}
	return appendTSV(dst, text)
}
