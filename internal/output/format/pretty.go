package format

import (
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

const (
	red     = "\x1b[1;31m"
	cyan    = "\x1b[36m"
	noColor = "\x1b[0m"
)

// appendPretty appends a summary and the wrapped rows. People read it, so its
// positions count from 1 and include both ends, as in BLAST and EMBOSS.
func (e *Encoder) appendPretty(dst []byte, query *Sequence, r *Result) []byte {
	a := &r.Alignment
	start, end := r.querySpan(query)
	dst = e.appendExtent(append(dst, "Target    "...), r.Target, a.TargetStart, a.TargetEnd)
	dst = e.appendExtent(append(dst, "\nQuery     "...), query, start, end)
	if r.Minus {
		dst = append(dst, ", minus strand"...)
	}
	dst = appendScore(append(dst, "\nScore     "...), a.Score)
	switch e.layout.run.penaltyName() {
	case "distance":
		dst = appendScore(append(dst, "\nDistance  "...), -a.Score)
	case "cost":
		dst = appendScore(append(dst, "\nCost      "...), -a.Score)
	}
	if e.layout.run.ScoreOnly {
		return append(dst, "\n\n"...)
	}
	if e.layout.run.Params.Measure == score.LCS {
		e.scratch = a.AppendMatched(e.scratch[:0], r.Target.Letters)
		dst = appendText(append(dst, "\nLCS       "...), e.scratch)
	}
	return e.appendBlocks(appendCounts(dst, a.Cigar.Counts()), query, r)
}

func (e *Encoder) appendExtent(dst []byte, s *Sequence, start, end int) []byte {
	dst = append(AppendName(dst, s.Name), ", "...)
	switch {
	case e.layout.run.ScoreOnly:
		dst = append(dst, "length "...)
	case start == end:
		dst = append(dst, "none of "...)
	default:
		dst = append(appendInt(append(appendInt(dst, start+1), '-'), end), " of "...)
	}
	return appendInt(dst, len(s.Letters))
}

func appendCounts(dst []byte, n hirschberg.Counts) []byte {
	dst = appendInt(append(dst, "\nIdentity  "...), n.Matches)
	dst = appendInt(append(dst, '/'), n.Columns())
	hundredths := int(identity(n)+50) / 100
	if n.Matches < n.Columns() {
		hundredths = min(hundredths, 9999)
	}
	dst = appendInt(append(dst, " ("...), hundredths/100)
	dst = append(dst, '.', '0'+byte(hundredths/10%10), '0'+byte(hundredths%10))
	dst = appendInt(append(dst, "%), mismatches "...), n.Mismatches)
	dst = appendInt(append(dst, ", insertions "...), n.Insertions)
	dst = appendInt(append(dst, ", deletions "...), n.Deletions)
	return append(dst, "\n\n"...)
}

// ruler numbers the letters of one row.
type ruler struct {
	label      string
	gap        hirschberg.Op
	last, step int // the position of the last letter shown, and the way to the next
	width      int // of the widest position
}

func (e *Encoder) appendBlocks(dst []byte, query *Sequence, r *Result) []byte {
	a := &r.Alignment
	e.fillRows(query, r)
	ops := e.scratch[:0]
	for _, step := range a.Cigar {
		ops = appendRepeat(ops, byte(step.Op), int(step.Len))
	}
	e.scratch = ops
	width := digits(max(len(query.Letters)+1, a.TargetEnd))
	above := ruler{"target ", hirschberg.Insertion, a.TargetStart, 1, width}
	below := ruler{"query  ", hirschberg.Deletion, a.QueryStart, 1, width}
	if r.Minus {
		below.last, below.step = len(query.Letters)+1-a.QueryStart, -1
	}
	for from := 0; from < len(ops); from += lineWidth {
		to := min(from+lineWidth, len(ops))
		dst = e.appendLine(dst, &above, e.targetRow[from:to], ops[from:to])
		dst = appendMatchLine(dst, len(above.label)+width+1, ops[from:to])
		dst = append(e.appendLine(dst, &below, e.queryRow[from:to], ops[from:to]), '\n')
	}
	return dst
}

func digits(n int) int {
	count := 1
	for ; n >= 10; n /= 10 {
		count++
	}
	return count
}

// appendLine appends part of a row between the positions of its first and last
// letters. A line of gaps repeats the position before it.
func (e *Encoder) appendLine(dst []byte, r *ruler, row, ops []byte) []byte {
	first := r.last
	for _, op := range ops {
		if hirschberg.Op(op) != r.gap {
			r.last += r.step
		}
	}
	if first != r.last {
		first += r.step
	}
	dst = appendRepeat(append(dst, r.label...), ' ', r.width-digits(first))
	dst = append(appendInt(dst, first), ' ')
	if e.layout.run.Color {
		dst = appendColored(dst, row, ops)
	} else {
		dst = append(dst, row...)
	}
	return append(appendInt(append(dst, ' '), r.last), '\n')
}

func appendColored(dst, row, ops []byte) []byte {
	for from, to := 0, 0; from < len(ops); from = to {
		for to < len(ops) && ops[to] == ops[from] {
			to++
		}
		switch hirschberg.Op(ops[from]) {
		case hirschberg.Match:
			dst = append(dst, row[from:to]...)
		case hirschberg.Mismatch:
			dst = append(append(append(dst, red...), row[from:to]...), noColor...)
		default:
			dst = append(append(append(dst, cyan...), row[from:to]...), noColor...)
		}
	}
	return dst
}

func appendMatchLine(dst []byte, indent int, ops []byte) []byte {
	end := len(dst)
	dst = appendRepeat(dst, ' ', indent)
	for _, op := range ops {
		switch hirschberg.Op(op) {
		case hirschberg.Match:
			dst = append(dst, '|')
		case hirschberg.Mismatch:
			dst = append(dst, '.')
		default:
			dst = append(dst, ' ')
			continue
		}
		end = len(dst)
	}
	return append(dst[:end], '\n')
}
