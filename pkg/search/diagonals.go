package search

import (
	"math"
	"slices"

	"github.com/galign/galign/internal/kernel/scan"
	"github.com/galign/galign/pkg/hirschberg"
)

// Landau and Vishkin (1989): on the diagonal c, letter i of a probe lies on letter
// i+c of the text. The furthest row that e edits reach on it is
//
//	rows[e][c] = max(rows[e-1][c]+1, rows[e-1][c-1], rows[e-1][c+1]+1) + the matches from there
//
// With leaps that takes k+1 steps for each end, however long the probe is.

const (
	// mostLevels bounds the table of rows; more edits go to Myers' algorithm and the aligner.
	mostLevels = 64
	// fewLevels are walked back faster here than by the aligner, even for a short probe.
	fewLevels = 8
	// diagonalsAtOnce keeps the table in the cache.
	diagonalsAtOnce = 2048

	unreached = math.MinInt32 / 2
)

// diagonals is a table of furthest rows.
type diagonals struct {
	rows         []int32
	first, width int
}

func (d *diagonals) row(edits, diagonal int) int { return int(d.rows[edits*d.width+diagonal-d.first]) }

// isLong reports whether diagonals verify a probe faster than Myers' algorithm.
func (s *Searcher) isLong(p *probe) bool {
	return s.distance <= mostLevels && len(p.letters) >= longPiece*(s.distance+1)
}

// fill finds the rows for up to so many edits on the diagonals from low to high.
func (w *worker) fill(p *probe, low, high, edits int) {
	d := &w.diagonals
	d.first, d.width = low-edits, high-low+1+2*edits
	d.rows = slices.Grow(d.rows[:0], (edits+1)*d.width)[:(edits+1)*d.width]
	for e := range edits + 1 {
		for c := d.first + e; c < d.first+d.width-e && w.err == nil; c++ {
			row, last := 0, min(len(p.letters), len(w.text)-c)
			if e > 0 {
				row = max(d.row(e-1, c)+1, d.row(e-1, c-1), d.row(e-1, c+1)+1)
			}
			if row = min(row, last); row < max(0, -c) {
				row = unreached
			} else {
				matches := w.agree(p, row, row+c, 1, last-row)
				row += matches
				w.spend(matches + 1)
			}
			d.rows[e*d.width+c-d.first] = int32(row)
		}
	}
}

// appendLongEnds adds to w.ends those from first to last that are within the distance.
func (w *worker) appendLongEnds(p *probe, first, last int) {
	length := len(p.letters)
	for ; first <= last; first += diagonalsAtOnce {
		stop := min(last, first+diagonalsAtOnce-1)
		if w.fill(p, first-length, stop-length, w.distance); w.err != nil {
			return
		}
		for end := first; end <= stop; end++ {
			for e := range w.distance + 1 {
				if w.diagonals.row(e, end-length) == length {
					w.ends = append(w.ends, scan.End{At: end, Distance: e})
					break
				}
			}
		}
	}
}

// walkBack appends the steps of a hit and returns its start. As the aligner does,
// it prefers a diagonal step, then a deletion.
func (w *worker) walkBack(p *probe, end scan.End) int {
	i, c, first := len(p.letters), end.At-len(p.letters), len(w.steps)
	w.fill(p, c-1, c+1, end.Distance-1)
	for e := end.Distance; w.err == nil; e-- {
		matches := w.agree(p, i-1, i-1+c, -1, min(i, i+c))
		if w.addSteps(first, hirschberg.Match, matches); i == matches {
			break
		}
		switch i -= matches; {
		case i+c > 0 && w.diagonals.row(e-1, c) >= i-1:
			w.addSteps(first, hirschberg.Mismatch, 1)
			i--
		case i+c > 0 && w.diagonals.row(e-1, c-1) >= i:
			w.addSteps(first, hirschberg.Deletion, 1)
			c--
		default:
			w.addSteps(first, hirschberg.Insertion, 1)
			i, c = i-1, c+1
		}
	}
	slices.Reverse(w.steps[first:])
	return c
}
