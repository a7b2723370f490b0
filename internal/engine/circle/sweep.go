package circle

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/pkg/score"
)

// side says what a path may skip at one of its ends: letters of the target, of the query, or, if local, of both at once.
type side struct{ target, query, local bool }

func startOf(p *kernel.Pair) side { return side{p.FreeTargetStart, p.FreeQueryStart, p.Local} }
func endOf(p *kernel.Pair) side   { return side{p.FreeTargetEnd, p.FreeQueryEnd, p.Local} }

// course is a matrix with many starts and many ends. Each is a column that counts as the target's first or last.
type course struct {
	pair       kernel.Pair // its free ends are not looked at
	start, end side
	// starts holds a head start, or none, for each of the first columns. At least one has one.
	starts []int64
	// ends holds the least score of interest, or never, for each of the last columns. A sweep
	// replaces it with the best score that arrives there, or with none if that is less.
	ends []int64
	// leaps lets the kernels do the columns between the last start and the first end.
	// That leaves out the local paths that start or end there.
	leaps bool
}

// firstEnd is the column of ends[0].
func (c *course) firstEnd() int { return len(c.pair.Target) + 1 - len(c.ends) }

func atLeast(score, least int64) int64 {
	if score < least {
		return none
	}
	return score
}

// sweeper runs courses.
type sweeper struct {
	setup    *engine.Setup
	measure  score.Measure
	reversed [2]encode.Buffer
	cells    cells
	strips   strips
}

// sweep fills in the ends of a course. Backward, its paths run from the last columns to the first: starts
// then belongs to the last columns and ends to the first, both still from left to right.
func (s *sweeper) sweep(ctx context.Context, c course, backward bool) error {
	if backward {
		c.pair.Target = reverse(&s.reversed[0], c.pair.Target, kernel.TargetMargin)
		c.pair.Query = reverse(&s.reversed[1], c.pair.Query, kernel.QueryMargin)
		c.start, c.end = c.end, c.start
		slices.Reverse(c.starts)
		slices.Reverse(c.ends)
		defer slices.Reverse(c.starts)
		defer slices.Reverse(c.ends)
	}
	if s.needsCells(c.start, c.end) || len(c.pair.Query) == 0 || len(c.pair.Target) == 0 {
		return s.cells.sweep(ctx, s.setup, &c, s.measure, &s.strips)
	}
	return s.strips.sweep(ctx, s.setup, &c)
}

func (s *sweeper) needsCells(start, end side) bool {
	return hasSwaps(s.measure) || start.query || end.query
}

func hasSwaps(measure score.Measure) bool { return measure == score.OSA || measure == score.Damerau }

func reverse(memory *encode.Buffer, codes []byte, margin byte) []byte {
	reversed := memory.Resize(len(codes), margin)
	copy(reversed, codes)
	slices.Reverse(reversed)
	return reversed
}

func ownPrice(prices []int64, letter byte) int64 {
	if prices == nil {
		return 0
	}
	return prices[letter]
}
