package circle

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/pkg/score"
)

// cells runs any course one cell at a time. It is for what the kernels cannot do: starts and
// ends in the middle of the query, and transpositions.
//
// A row is cut to the columns from its first live cell to its last. Outside them all its arrays hold none.
type cells struct {
	course
	least int64 // of the scores of interest

	// Each of down holds a gap state for every column.
	now, above, twoAbove span
	down                 [2][]int64
	entry                []int64 // what a path that starts below the first row has in each column
	peaks                []int64 // the best of each column so far
	scores               [256]int64
}

// span is a row that is live from column lo up to, but not including, hi.
type span struct {
	h      []int64
	lo, hi int
}

func noneOf(memory []int64, n int) []int64 {
	memory = kernel.Grow(memory, n)
	kernel.Fill(memory, none)
	return memory
}

func (s *cells) sweep(ctx context.Context, c *course, measure score.Measure) error {
	swaps, columns := measure == score.OSA || measure == score.Damerau, len(c.pair.Target)+1
	if s.course, s.least = *c, slices.Min(c.ends); swaps {
		s.least-- // which keeps the cells that a swap jumps over
		s.twoAbove = span{h: noneOf(s.twoAbove.h, columns)}
	}
	s.above, s.now = span{h: noneOf(s.above.h, columns)}, span{h: kernel.Grow(s.now.h, columns), hi: columns}
	s.down = [2][]int64{noneOf(s.down[0], columns), noneOf(s.down[1], columns)}
	s.firstRow(s.now.h)
	s.layEntries()
	headStart, work := slices.Max(c.starts), 0
	for i := 0; ; i++ {
		s.trim(i)
		s.notePeaks()
		// Later rows are worth no more than this one as a place to start.
		entries := 0
		if headStart+s.pair.Best*int64(len(s.pair.Query)-i-1) >= s.least {
			entries = len(s.entry)
		}
		if i == len(s.pair.Query) {
			s.finish(s.now)
			return nil
		}
		if s.now.lo == s.now.hi && entries == 0 {
			s.finish(span{})
			return nil
		}
		if s.above, s.now = s.now, s.above; swaps {
			s.twoAbove, s.now = s.now, s.twoAbove
		}
		kernel.Fill(s.now.h[s.now.lo:s.now.hi], none)
		if s.now.lo, s.now.hi = s.above.lo, min(s.above.hi+1, columns); entries > 0 {
			s.now.lo, s.now.hi = 0, max(s.now.hi, entries)
			copy(s.now.h, s.entry)
		}
		if swaps {
			s.swapRow(i+1, measure == score.Damerau)
		} else {
			s.gapRow(i + 1)
		}
		const cellsPerCheck = 1 << 18
		if work += s.now.hi - s.now.lo + 1; work > cellsPerCheck {
			if work = 0; ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
}

func (s *cells) layEntries() {
	switch s.entry = s.entry[:0]; {
	case s.start.local:
		s.entry = append(s.entry, s.now.h...)
		for headStart := slices.Max(s.starts); len(s.entry) > 0 && headStart+s.rest(0, len(s.entry)-1) < s.least; {
			s.entry = s.entry[:len(s.entry)-1]
		}
	case s.start.query:
		s.entry = append(s.entry, s.starts...)
	}
	if s.end.query {
		s.peaks = noneOf(s.peaks, len(s.now.h))
	}
}

// rest bounds what a path can add from a cell on.
func (s *cells) rest(i, j int) int64 {
	rows, columns := int64(len(s.pair.Query)-i), int64(len(s.pair.Target)-j)
	var spare int64
	if !s.end.query {
		spare = max(spare, rows-columns)
	}
	if !s.end.target {
		spare = max(spare, int64(s.firstEnd()-j)-rows)
	}
	return s.pair.Best*min(rows, columns) - s.pair.MinExtend*spare
}

func (s *cells) dead(i, j int) bool { return s.now.h[j]+s.rest(i, j) < s.least }

func (s *cells) trim(i int) {
	row := &s.now
	for ; row.lo < row.hi && s.dead(i, row.lo); row.lo++ {
		row.h[row.lo], s.down[0][row.lo], s.down[1][row.lo] = none, none, none
	}
	for ; row.lo < row.hi && s.dead(i, row.hi-1); row.hi-- {
		row.h[row.hi-1], s.down[0][row.hi-1], s.down[1][row.hi-1] = none, none, none
	}
	if row.lo == row.hi {
		row.lo, row.hi = 0, 0
	}
}

func (s *cells) notePeaks() {
	if !s.end.query {
		return
	}
	lo := s.now.lo
	if !s.end.local {
		lo = max(lo, s.firstEnd())
	}
	for j := lo; j < s.now.hi; j++ {
		s.peaks[j] = max(s.peaks[j], s.now.h[j])
	}
}

// finish fills in the ends from the last row and the peaks.
func (s *cells) finish(last span) {
	if !s.end.query {
		s.offerEnds(last.lo, last.h[last.lo:last.hi])
		return
	}
	// Outside a local alignment, only a path that has used the whole query may skip the target's end.
	if s.end.target && !s.end.local {
		best := int64(none)
		for j := last.lo; j < len(last.h); j++ {
			best = max(best, last.h[j])
			s.peaks[j] = max(s.peaks[j], best)
		}
		s.end.target = false
	}
	s.offerEnds(0, s.peaks)
}

// gapRow computes row i by Gotoh's recurrence, to the right for as long as it is live.
func (s *cells) gapRow(i int) {
	pair, letter := &s.pair, s.pair.Query[i-1]
	for code := range pair.Used {
		s.scores[code] = pair.Score(byte(code), letter)
	}
	steep, flat, inserted := pair.Gaps[0], pair.Gaps[len(pair.Gaps)-1], ownPrice(pair.Insertion, letter)
	row, planned := s.now.h, s.now.hi
	above, downSteeply, downFlatly := s.above.h[:len(row)], s.down[0][:len(row)], s.down[1][:len(row)]
	left, diagonal, steeply, flatly := int64(none), int64(none), int64(none), int64(none)
	j := s.now.lo
	for ; j < len(row) && (j < planned || !s.dead(i, j-1)); j++ {
		up := above[j]
		downSteeply[j] = max(downSteeply[j], up-steep.Open) - steep.Extend - inserted
		downFlatly[j] = max(downFlatly[j], up-flat.Open) - flat.Extend - inserted
		h := max(row[j], downSteeply[j], downFlatly[j])
		if j > 0 {
			code := pair.Target[j-1]
			deleted := ownPrice(pair.Deletion, code)
			steeply, flatly = max(steeply, left-steep.Open)-steep.Extend-deleted, max(flatly, left-flat.Open)-flat.Extend-deleted
			h = max(h, diagonal+s.scores[code], steeply, flatly)
		}
		row[j], left, diagonal = h, h, up
	}
	s.now.hi = j
}

// swapRow is gapRow for edit distance with transpositions. One that has letters between its two is a
// gap state, along the row or down a column: letters on both sides never beat plain edits.
func (s *cells) swapRow(i int, apart bool) {
	const this, previous = 1, 2 // the query letters that a target letter matches
	pair := &s.pair
	for code := range pair.Used {
		s.scores[code] = 0
		for back := range min(i, 2) {
			if pair.Matches(byte(code), pair.Query[i-1-back]) {
				s.scores[code] |= this << back
			}
		}
	}
	row, planned := s.now.h, s.now.hi
	above, twoAbove, down := s.above.h[:len(row)], s.twoAbove.h[:len(row)], s.down[0][:len(row)]
	left, diagonal, along, downLeft := int64(none), int64(none), int64(none), int64(none)
	var lastMatches int64
	j := s.now.lo
	for ; j < len(row) && (j < planned || !s.dead(i, j-1)); j++ {
		up, downHere := above[j], down[j]
		h := max(row[j], up-1, left-1)
		if j > 0 {
			matches := s.scores[pair.Target[j-1]]
			if h = max(h, diagonal-1+matches&this); matches&previous != 0 {
				h = max(h, along)
			}
			if lastMatches&this != 0 {
				h = max(h, downLeft)
			}
			if along, down[j] = along-1, downHere-1; !apart {
				along, down[j] = none, none
			}
			if matches&this != 0 {
				along = max(along, twoAbove[j-1]-1)
			}
			if j < len(pair.Target) && s.scores[pair.Target[j]]&this != 0 {
				down[j] = max(down[j], diagonal-1)
			}
			lastMatches = matches
		}
		row[j], left, diagonal, downLeft = h, h, up, downHere
	}
	s.now.hi = j
}
