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
}

// firstEnd is the column of ends[0].
func (c *course) firstEnd() int { return len(c.pair.Target) + 1 - len(c.ends) }

// offerEnds gives the ends the scores of the columns from lo on, in a row or in the best of several.
func (c *course) offerEnds(lo int, scores []int64) {
	first, best := c.firstEnd(), int64(none)
	for j := min(lo, first); j <= len(c.pair.Target); j++ {
		if !c.end.target {
			best = none
		}
		if k := j - lo; k >= 0 && k < len(scores) {
			best = max(best, scores[k])
		}
		if j >= first {
			c.ends[j-first] = atLeast(best, c.ends[j-first])
		}
	}
}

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
	swaps := s.measure == score.OSA || s.measure == score.Damerau
	if swaps || c.start.query || c.end.query || len(c.pair.Query) == 0 || len(c.pair.Target) == 0 {
		return s.cells.sweep(ctx, &c, s.measure)
	}
	return s.strips.sweep(ctx, s.setup, &c)
}

func reverse(memory *encode.Buffer, codes []byte, margin byte) []byte {
	reversed := memory.Resize(len(codes), margin)
	copy(reversed, codes)
	slices.Reverse(reversed)
	return reversed
}

// firstRow sets row to the scores before any query letter: a head start, and from there a skip or a deletion.
func (c *course) firstRow(row []int64) {
	pair := &c.pair
	steep, flat := pair.Gaps[0], pair.Gaps[len(pair.Gaps)-1]
	h, steeply, flatly := int64(none), int64(none), int64(none)
	for j := range row {
		if j > 0 && !c.start.target {
			own := ownPrice(pair.Deletion, pair.Target[j-1])
			steeply, flatly = max(steeply, h-steep.Open)-steep.Extend-own, max(flatly, h-flat.Open)-flat.Extend-own
			h = max(steeply, flatly)
		}
		if j < len(c.starts) {
			h = max(h, c.starts[j])
		}
		row[j] = h
	}
}

func ownPrice(prices []int64, letter byte) int64 {
	if prices == nil {
		return 0
	}
	return prices[letter]
}
