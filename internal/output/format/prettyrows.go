package format

import (
	"bytes"
	"slices"

	"github.com/galign/galign/pkg/hirschberg"
)

const (
	red     = "\x1b[1;31m"
	yellow  = "\x1b[33m"
	cyan    = "\x1b[36m"
	noColor = "\x1b[0m"
)

// The kinds of column. Those that pair two letters are their own marks between the rows.
const (
	matchColumn     = '|'
	mismatchColumn  = '.'
	similarColumn   = ':'
	missingColumn   = '?'
	insertionColumn = byte(hirschberg.Insertion)
	deletionColumn  = byte(hirschberg.Deletion)
)

// flank is the number of columns that --differences shows on each side of one.
const flank = 20

func differs(kind byte) bool { return kind != matchColumn && kind != missingColumn }

// columnKinds returns the kind of each column of the filled rows, in e.scratch.
func (e *Encoder) columnKinds(cigar hirschberg.Cigar) []byte {
	kinds := e.scratch[:0]
	for _, step := range cigar {
		kind := byte(step.Op)
		switch step.Op {
		case hirschberg.Match:
			kind = matchColumn
		case hirschberg.Mismatch:
			kind = mismatchColumn
		}
		kinds = appendRepeat(kinds, kind, int(step.Len))
	}
	e.scratch = kinds
	scheme, similar := e.layout.run.Scheme, e.layout.run.showsSimilar()
	if !similar && !e.layout.run.Params.Missing {
		return kinds
	}
	for i, kind := range kinds {
		switch target, query := e.targetRow[i], e.queryRow[i]; {
		case kind == insertionColumn || kind == deletionColumn:
		case scheme.IsMissing(target) || scheme.IsMissing(query):
			kinds[i] = missingColumn
		case kind == mismatchColumn && similar && scheme.Substitution(target, query) > 0:
			kinds[i] = similarColumn
		}
	}
	return kinds
}

// ruler numbers the letters of one row.
type ruler struct {
	label      string
	gap        byte // the kind of column that has no letter of the row
	last, step int  // the position of the last letter passed, and the way to the next
	length     int  // past which positions start again
	width      int  // of the widest position
}

func (r *ruler) pass(kinds []byte) {
	r.last += r.step * (len(kinds) - bytes.Count(kinds, []byte{r.gap}))
}

func (r *ruler) wrapped(position int) int {
	if r.gap == insertionColumn && position > r.length {
		return position - r.length
	}
	return position
}

func (e *Encoder) appendBlocks(dst []byte, query *Sequence, r *Result) []byte {
	a, length := &r.Alignment, len(r.Target.Letters)
	e.fillRows(query, r)
	kinds := e.columnKinds(a.Cigar)
	width := digits(max(len(query.Letters)+1, min(a.TargetEnd, length)))
	above := ruler{"target ", insertionColumn, a.TargetStart, 1, length, width}
	below := ruler{"query  ", deletionColumn, a.QueryStart, 1, len(query.Letters), width}
	if r.Minus {
		below.last, below.step = len(query.Letters)+1-a.QueryStart, -1
	}
	if e.layout.run.Differences {
		return e.appendDifferences(dst, query, r, &above, &below)
	}
	for from := 0; from < len(kinds); from += lineWidth {
		dst = e.appendBlock(dst, &above, &below, from, min(from+lineWidth, len(kinds)))
	}
	return dst
}

// appendDifferences appends the blocks near differences, each under the names of those that start in it.
func (e *Encoder) appendDifferences(dst []byte, query *Sequence, r *Result, above, below *ruler) []byte {
	run, kinds, letters := &e.layout.run, e.scratch, e.aligned(query, r)
	e.differences = slices.AppendSeq(e.differences[:0], r.Alignment.Differences(run.Scheme, r.Target.Letters, letters))
	if len(e.differences) == 0 {
		return append(dst, "No differences\n\n"...)
	}
	unnamed, left := e.differences, 0 // left counts the columns still to come of the last one named
	for shown := 0; len(unnamed) > 0; {
		start, end := nextStretch(kinds, shown)
		above.pass(kinds[shown:start])
		below.pass(kinds[shown:start])
		for shown = end; start < end; start += lineWidth {
			to, heading := min(start+lineWidth, end), len(dst)
			for _, kind := range kinds[start:to] {
				if differs(kind) && left == 0 {
					dst = append(appendMutation(dst, run.Params.Alphabet, unnamed[0], r.Target.Letters, letters), ' ')
					left, unnamed = unnamed[0].Len, unnamed[1:]
				}
				left = max(left-1, 0)
			}
			if len(dst) > heading {
				dst[len(dst)-1] = '\n'
			}
			dst = e.appendBlock(dst, above, below, start, to)
		}
	}
	return dst
}

// nextStretch returns the first run of columns, from from on, that lie within flank of a difference.
func nextStretch(kinds []byte, from int) (start, end int) {
	first := from + slices.IndexFunc(kinds[from:], differs)
	last := first
	for i := first; i < len(kinds) && i <= last+2*flank+1; i++ {
		if differs(kinds[i]) {
			last = i
		}
	}
	return max(from, first-flank), min(len(kinds), last+1+flank)
}

func (e *Encoder) appendBlock(dst []byte, above, below *ruler, from, to int) []byte {
	kinds := e.scratch[from:to]
	dst = e.appendLine(dst, above, e.targetRow[from:to], kinds)
	dst = appendMarks(dst, len(above.label)+above.width+1, kinds)
	return append(e.appendLine(dst, below, e.queryRow[from:to], kinds), '\n')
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
func (e *Encoder) appendLine(dst []byte, r *ruler, row, kinds []byte) []byte {
	first := r.last
	if r.pass(kinds); first != r.last {
		first += r.step
	}
	first = r.wrapped(first)
	dst = appendRepeat(append(dst, r.label...), ' ', r.width-digits(first))
	dst = append(appendInt(dst, first), ' ')
	if e.layout.run.Color {
		dst = appendColored(dst, row, kinds)
	} else {
		dst = append(dst, row...)
	}
	return append(appendInt(append(dst, ' '), r.wrapped(r.last)), '\n')
}

func appendColored(dst, row, kinds []byte) []byte {
	for from, to := 0, 0; from < len(kinds); from = to {
		for to < len(kinds) && kinds[to] == kinds[from] {
			to++
		}
		color := cyan
		switch kinds[from] {
		case matchColumn, missingColumn:
			dst = append(dst, row[from:to]...)
			continue
		case mismatchColumn:
			color = red
		case similarColumn:
			color = yellow
		}
		dst = append(append(append(dst, color...), row[from:to]...), noColor...)
	}
	return dst
}

func appendMarks(dst []byte, indent int, kinds []byte) []byte {
	end := len(dst)
	dst = appendRepeat(dst, ' ', indent)
	for _, kind := range kinds {
		if kind == insertionColumn || kind == deletionColumn {
			dst = append(dst, ' ')
		} else {
			dst = append(dst, kind)
			end = len(dst)
		}
	}
	return append(dst[:end], '\n')
}
