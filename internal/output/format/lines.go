package format

import (
	"slices"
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
	columns, keyed, start := e.layout.columns, e.layout.format == JSONL, len(dst)
	neediest, shared := slices.Max(columns), 0
	for shared < len(columns) && columns[shared] < colStrand {
		shared++
	}
	if keyed {
		dst = append(dst, '{')
	}
	var n hirschberg.Tally
	dst = e.appendValues(dst, columns[:shared], query, &results[0], &n)
	opening := dst[start:] // the same on every line
	for i := range results {
		r := &results[i]
		if i > 0 {
			dst = append(dst, opening...)
		}
		if neediest >= colMatches {
			n = e.tally(query, r, neediest >= colGaps)
		}
		if dst = e.appendValues(dst, columns[shared:], query, r, &n); keyed {
			dst = append(dst[:len(dst)-1], '}', '\n')
		} else {
			dst[len(dst)-1] = '\n'
		}
	}
	return dst
}

// tally counts a result's columns. Unless it is to be whole, it may leave out Gaps and Positives.
func (e *Encoder) tally(query *Sequence, r *Result, whole bool) hirschberg.Tally {
	if run := &e.layout.run; whole || run.Params.Missing {
		return r.Alignment.Tally(run.Scheme, r.Target.Letters, e.aligned(query, r))
	}
	return hirschberg.Tally{Counts: r.Alignment.Cigar.Counts()}
}

// appendValues appends some columns, each with a separator after it.
func (e *Encoder) appendValues(dst []byte, columns []column, query *Sequence, r *Result, n *hirschberg.Tally) []byte {
	a, keyed, separator := &r.Alignment, e.layout.format == JSONL, e.layout.separator()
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
		case colTargetLength:
			dst = appendInt(dst, len(r.Target.Letters))
		case colQueryDescription, colTargetDescription, colSubsequence, colMutations:
			dst = e.appendString(dst, e.text(c, query, r))
		case colBitScore, colEValue, colQueryCoverage, colTargetCoverage:
			dst = e.appendMeasure(dst, c, query, r)
		default:
			dst = appendInt(dst, c.count(query, r, n))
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

func (c column) count(query *Sequence, r *Result, n *hirschberg.Tally) (count int) {
	switch c {
	case colQueryLength:
		count = len(query.Letters)
	case colQueryStart:
		count, _ = r.querySpan(query)
	case colQueryEnd:
		_, count = r.querySpan(query)
	case colTargetStart:
		count = r.Alignment.TargetStart
	case colTargetEnd:
		count = r.Alignment.TargetEnd
	case colMatches:
		count = n.Matches
	case colMismatches:
		count = n.Mismatches
	case colInsertions:
		count = n.Insertions
	case colDeletions:
		count = n.Deletions
	case colLength:
		count = n.Length()
	case colMissing:
		count = n.Missing
	case colGaps:
		count = n.Gaps
	case colPositives:
		count = n.Positives
	}
	return count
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
