package format

import (
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// column is a column of tsv and csv, and a key of jsonl.
type column string

func columnsOf(run *Run) []column {
	columns := []column{"query", "query_length", "query_start", "query_end", "strand",
		"target", "target_length", "target_start", "target_end",
		"score", "matches", "mismatches", "insertions", "deletions", "identity", "cigar"}
	if run.ScoreOnly {
		columns = []column{"query", "query_length", "strand", "target", "target_length", "score"}
	}
	if name := run.penaltyName(); name != "" {
		return append(columns, column(name))
	}
	if run.Params.Measure == score.LCS && !run.ScoreOnly {
		return append(columns, "subsequence")
	}
	return columns
}

func (l *Layout) separator() byte {
	if l.format == TSV {
		return '\t'
	}
	return ','
}

func (l *Layout) columnHeader() []byte {
	var line []byte
	for _, c := range l.columns {
		line = append(append(line, c...), l.separator())
	}
	line[len(line)-1] = '\n'
	return line
}

func (e *Encoder) appendColumns(dst []byte, query *Sequence, r *Result) []byte {
	n := r.Alignment.Cigar.Counts()
	keyed, separator := e.layout.format == JSONL, e.layout.separator()
	if keyed {
		dst = append(dst, '{')
	}
	for _, c := range e.layout.columns {
		if keyed {
			dst = append(append(append(dst, '"'), c...), '"', ':')
		}
		dst = append(e.appendValue(dst, c, query, r, &n), separator)
	}
	if dst = dst[:len(dst)-1]; keyed {
		dst = append(dst, '}')
	}
	return append(dst, '\n')
}

func (e *Encoder) appendValue(dst []byte, c column, query *Sequence, r *Result, n *hirschberg.Counts) []byte {
	a := &r.Alignment
	var count int
	switch c {
	case "query":
		return e.appendString(dst, query.Name)
	case "target":
		return e.appendString(dst, r.Target.Name)
	case "strand":
		return e.quote(append(e.quote(dst), r.strand()))
	case "cigar":
		return e.quote(a.Cigar.Append(e.quote(dst)))
	case "subsequence":
		e.scratch = a.AppendMatched(e.scratch[:0], r.Target.Letters)
		return e.appendString(dst, e.scratch)
	case "score":
		return appendScore(dst, a.Score)
	case "distance", "cost":
		return appendScore(dst, -a.Score)
	case "identity":
		return appendFixed(dst, identity(*n))
	case "query_length":
		count = len(query.Letters)
	case "query_start":
		count, _ = r.querySpan(query)
	case "query_end":
		_, count = r.querySpan(query)
	case "target_length":
		count = len(r.Target.Letters)
	case "target_start":
		count = a.TargetStart
	case "target_end":
		count = a.TargetEnd
	case "matches":
		count = n.Matches
	case "mismatches":
		count = n.Mismatches
	case "insertions":
		count = n.Insertions
	case "deletions":
		count = n.Deletions
	}
	return appendInt(dst, count)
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
