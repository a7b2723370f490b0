package circle

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/pkg/score"
)

// cells runs a course one cell at a time. It is for what the kernels cannot do: starts and ends in the
// middle of the query, and transpositions. Its matrix is transposed, so that each row is one start or
// end, and the rows between the last start and the first end can go to the kernels after all.
type cells struct {
	course       // with its pair transposed
	least  int64 // of the scores of interest
	models map[*kernel.Model]*kernel.Model

	now, above, twoAbove span
	down                 [2][]int64 // for each gap line and column, the score in a gap down to now
	scores               [256]int64 // of the row's letter against each code
}

// span is a row that is live from column lo up to, but not including, hi. Elsewhere it holds none, and so does down.
type span struct {
	h      []int64
	lo, hi int
}

func noneOf(memory []int64, n int) []int64 {
	memory = kernel.Grow(memory, n)
	kernel.Fill(memory, none)
	return memory
}

func (s *cells) sweep(ctx context.Context, setup *engine.Setup, c *course, measure score.Measure, kernels *strips) error {
	const cellsPerCheck = 1 << 18
	swaps := hasSwaps(measure)
	s.load(c, swaps)
	rows, lastStart, firstEnd := len(s.pair.Query), len(c.starts)-1, c.firstEnd()
	started, ended, work := int64(none), int64(none), 0
	for i := 0; i <= rows; i++ {
		if c.leaps && i == lastStart+1 && i < firstEnd && len(s.pair.Target) > 0 {
			if c.start.local {
				started = none
			}
			early, err := s.leap(ctx, setup, kernels, started, lastStart, firstEnd-1)
			if err != nil {
				return err
			}
			i, ended = firstEnd, max(ended, early)
		}
		here := int64(none)
		if i <= lastStart {
			here = c.starts[i]
		}
		if c.start.target {
			started = max(started, here)
		}
		if s.nextRow(here, started, swaps); swaps {
			s.swapRow(i, measure == score.Damerau)
		} else {
			s.gapRow(i)
		}
		s.trim(i)
		arrived := s.now.h[len(s.pair.Target)]
		if c.end.target {
			ended = max(ended, arrived)
		}
		if s.now.lo < s.now.hi && (c.end.local || c.end.query && i >= firstEnd) {
			if arrived = slices.Max(s.now.h[s.now.lo:s.now.hi]); c.end.local {
				ended = max(ended, arrived)
			}
		}
		if i >= firstEnd {
			c.ends[i-firstEnd] = atLeast(max(arrived, ended), c.ends[i-firstEnd])
		}
		if work += s.now.hi - s.now.lo + 1; work > cellsPerCheck {
			if work = 0; ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}

func (s *cells) load(c *course, swaps bool) {
	s.course, s.least = *c, slices.Min(c.ends)
	s.pair = kernel.Pair{Model: s.transposed(c.pair.Model), Target: c.pair.Query, Query: c.pair.Target, Used: c.pair.Used}
	columns := len(s.pair.Target) + 1
	if swaps {
		s.twoAbove = span{h: noneOf(s.twoAbove.h, columns)}
	}
	s.above, s.now = span{h: noneOf(s.above.h, columns)}, span{h: noneOf(s.now.h, columns)}
	s.down = [2][]int64{noneOf(s.down[0], columns), noneOf(s.down[1], columns)}
}

// transposed returns the model with target and query changed round.
func (s *cells) transposed(model *kernel.Model) *kernel.Model {
	if s.models == nil {
		s.models = map[*kernel.Model]*kernel.Model{}
	}
	if s.models[model] == nil {
		t := *model
		t.Table, t.Alike = transpose(t.Table, t.Letters), transpose(t.Alike, t.Letters)
		t.Deletion, t.Insertion = t.Insertion, t.Deletion
		s.models[model] = &t
	}
	return s.models[model]
}

func transpose[T any](square []T, side int) []T {
	flipped := slices.Clone(square)
	for k, value := range square {
		flipped[k%side*side+k/side] = value
	}
	return flipped
}

// nextRow readies s.now with the paths that start in it: as the target's first letter, or after skipping to it.
func (s *cells) nextRow(first, skipped int64, swaps bool) {
	if s.above, s.now = s.now, s.above; swaps {
		s.twoAbove, s.now = s.now, s.twoAbove
	}
	row, n := &s.now, len(s.pair.Target)
	kernel.Fill(row.h[row.lo:row.hi], none)
	if row.lo, row.hi = s.above.lo, s.above.hi; row.lo < row.hi {
		row.hi = min(row.hi+1, n+1)
	}
	start := max(first, skipped)
	if start+s.pair.Best*int64(n) < s.least {
		return
	}
	if s.start.local {
		first = start
	}
	columns := 0
	if spare := first + s.pair.Best*int64(n) - s.least; s.start.query && spare >= 0 {
		if columns = n + 1; s.pair.Best > 0 {
			columns = int(min(spare/s.pair.Best, int64(n))) + 1
		}
		kernel.Fill(row.h[:columns], first)
	}
	row.h[0], row.lo, row.hi = start, 0, max(row.hi, columns, 1)
}

// dead reports whether a cell of s.now is too low, whatever the rest of a path may add.
func (s *cells) dead(i, j int) bool {
	rows, columns := int64(len(s.pair.Query)-i), int64(len(s.pair.Target)-j)
	var spare int64
	if !s.end.query {
		spare = max(spare, columns-rows)
	}
	if !s.end.target {
		spare = max(spare, rows-int64(len(s.ends)-1)-columns)
	}
	return s.now.h[j]+s.pair.Best*min(rows, columns)-s.pair.MinExtend*spare < s.least
}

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

// leap has the kernels move s.now from one row down to another. Paths may start in the
// first column on the way, with the score started, and it returns the best that ends in the last.
func (s *cells) leap(ctx context.Context, setup *engine.Setup, kernels *strips, started int64, from, to int) (ended int64, err error) {
	row, pair := &s.now, s.pair
	f := front{i: from, lo: row.lo, hi: row.hi, h: row.h, down: s.down}
	if started != none {
		pair.FreeQueryStart, f.zero, f.lo, f.hi, f.h[0] = true, started, 0, max(f.hi, 1), started
		deleteAlong(&pair, f.h[:f.hi])
	}
	if f.lo == f.hi {
		return none, nil
	}
	goal := towards{least: s.least, anyColumn: s.end.query, anyRow: s.end.target}
	if pair.FreeQueryEnd = s.end.target && !s.end.local; !s.end.target {
		goal.least -= pair.MinExtend * int64(len(s.ends)-1) // what an end before the last row spares at most
	}
	ended, err = kernels.advance(ctx, setup, pair, goal, &f, to)
	for _, scores := range [...][]int64{row.h, s.down[0], s.down[1]} {
		kernel.Fill(scores[:f.lo], none)
		kernel.Fill(scores[f.hi:], none)
	}
	row.lo, row.hi = f.lo, f.hi
	return ended, err
}
