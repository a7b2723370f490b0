// Package reference is the plain full-matrix aligner that defines galign's one
// answer. It takes quadratic memory and shares no code with the engine, which
// the tests hold to it.
//
// The end cell is the best one allowed; of several, the one with the smallest
// target end, then the smallest query end. From there the walk back takes, at
// every column, the first of these that still leads to an optimal alignment:
// stop (at a free start), a diagonal step, a deletion, an insertion.
package reference

import (
	"math"
	"slices"
	"strconv"

	"github.com/galign/galign/pkg/score"
)

// Mode says what may be skipped for free.
type Mode struct{ TargetStart, TargetEnd, QueryStart, QueryEnd, Local bool }

// Result is an alignment. Columns holds one of "=XID" for each column.
type Result struct {
	Score                  score.Value
	TargetStart, TargetEnd int
	QueryStart, QueryEnd   int
	Columns                []byte
}

// Cigar returns the columns in run-length form.
func (r Result) Cigar() string {
	var text []byte
	for start, end := 0, 0; start < len(r.Columns); start = end {
		for end < len(r.Columns) && r.Columns[end] == r.Columns[start] {
			end++
		}
		text = append(strconv.AppendInt(text, int64(end-start), 10), r.Columns[start])
	}
	return string(text)
}

const impossible = score.Value(math.MinInt64 / 2)

// cell holds the best scores of alignments that end here: in any way, and in a
// deletion or an insertion priced by each gap line.
type cell struct {
	best     score.Value
	del, ins [2]score.Value
}

// Table is the filled dynamic-programming matrix of a pair.
type Table struct {
	scheme        *score.Scheme
	gaps          []score.Gap
	mode          Mode
	target, query []byte
	cells         []cell
}

// Align returns the one answer for a pair. It knows no transpositions.
func Align(s *score.Scheme, mode Mode, target, query []byte) Result {
	return Fill(s, mode, target, query).Walk()
}

// Fill computes every cell.
func Fill(s *score.Scheme, mode Mode, target, query []byte) *Table {
	t := &Table{s, s.Gaps(), mode, target, query, make([]cell, (len(target)+1)*(len(query)+1))}
	for i := 0; i <= len(query); i++ {
		for j := 0; j <= len(target); j++ {
			c := cell{impossible, [2]score.Value{impossible, impossible}, [2]score.Value{impossible, impossible}}
			if t.mayStart(i, j) {
				c.best = 0
			}
			if i > 0 && j > 0 {
				c.best = max(c.best, t.diagonal(i, j))
			}
			for p, gap := range t.gaps {
				if j > 0 {
					left := t.at(i, j-1)
					c.del[p] = max(left.del[p], left.best-gap.Open) - gap.Extend - s.Deletion(target[j-1])
				}
				if i > 0 {
					up := t.at(i-1, j)
					c.ins[p] = max(up.ins[p], up.best-gap.Open) - gap.Extend - s.Insertion(query[i-1])
				}
				c.best = max(c.best, c.del[p], c.ins[p])
			}
			*t.at(i, j) = c
		}
	}
	return t
}

// Best returns the best score of an alignment that ends after i query letters
// and j target letters.
func (t *Table) Best(i, j int) score.Value { return t.at(i, j).best }

func (t *Table) at(i, j int) *cell { return &t.cells[i*(len(t.target)+1)+j] }

func (t *Table) diagonal(i, j int) score.Value {
	return t.Best(i-1, j-1) + t.scheme.Substitution(t.target[j-1], t.query[i-1])
}

func (t *Table) mayStart(i, j int) bool {
	return t.mode.Local || (i == 0 && (j == 0 || t.mode.TargetStart)) || (j == 0 && t.mode.QueryStart)
}

func (t *Table) mayEnd(i, j int) bool {
	lastRow, lastColumn := i == len(t.query), j == len(t.target)
	return t.mode.Local || (lastRow && (lastColumn || t.mode.TargetEnd)) || (lastColumn && t.mode.QueryEnd)
}

// Walk picks the end cell and walks back from it.
func (t *Table) Walk() Result {
	r := Result{Score: impossible}
	for j := 0; j <= len(t.target); j++ {
		for i := 0; i <= len(t.query); i++ {
			if t.mayEnd(i, j) && t.Best(i, j) > r.Score {
				r.Score, r.QueryEnd, r.TargetEnd = t.Best(i, j), i, j
			}
		}
	}
	// The columns chosen so far may fit several states of a cell; all are followed.
	i, j, closed := r.QueryEnd, r.TargetEnd, true
	var del, ins [2]bool
	for !closed || !t.mayStart(i, j) || t.Best(i, j) != 0 {
		c := t.at(i, j)
		for p := range t.gaps {
			del[p] = del[p] || closed && c.del[p] == c.best
			ins[p] = ins[p] || closed && c.ins[p] == c.best
		}
		column := byte('X')
		switch {
		case closed && i > 0 && j > 0 && t.diagonal(i, j) == c.best:
			i, j, del, ins = i-1, j-1, [2]bool{}, [2]bool{}
			if t.scheme.Matches(t.target[j], t.query[i]) {
				column = '='
			}
		case del[0] || del[1]:
			j, column, ins = j-1, 'D', [2]bool{}
			del, closed = t.follow(del, t.at(i, j).del, t.Best(i, j))
		default:
			i, column = i-1, 'I'
			ins, closed = t.follow(ins, t.at(i, j).ins, t.Best(i, j))
		}
		r.Columns = append(r.Columns, column)
	}
	r.QueryStart, r.TargetStart = i, j
	slices.Reverse(r.Columns)
	return r
}

// follow tells which of the open gaps may run on through a cell, and whether
// any may have been opened from it.
func (t *Table) follow(open [2]bool, gap [2]score.Value, best score.Value) (runsOn [2]bool, closed bool) {
	for p, price := range t.gaps {
		runsOn[p] = open[p] && gap[p] >= best-price.Open
		closed = closed || open[p] && best-price.Open >= gap[p]
	}
	return runsOn, closed
}
