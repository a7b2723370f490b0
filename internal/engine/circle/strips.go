package circle

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
)

// strips moves rows of scores down the matrix with the engine's kernels and threads.
type strips struct {
	row    []int64
	front  front
	bits   stripper
	bySize [9]stripper
}

// front is columns lo up to, but not including, hi of row i. The slices reach over all columns.
type front struct {
	i, lo, hi int
	h         []int64
	down      [2][]int64 // for each gap line the score in a gap from above, if any is open
	zero      int64      // the score with which a path starts, if the pair has a free start
}

// towards says where the paths of interest end, and what they score at least: in the last cell, unless said otherwise.
type towards struct {
	least             int64
	anyColumn, anyRow bool
}

type stripper interface {
	advance(ctx context.Context, pair kernel.Pair, g band.Goal, f *front, until int) (ended int64, err error)
}

// sweep runs a course that starts in the first row and ends in the last.
func (s *strips) sweep(ctx context.Context, setup *engine.Setup, c *course) error {
	pair := kernel.Pair{Model: c.pair.Model, Target: c.pair.Target, Query: c.pair.Query, Used: c.pair.Used}
	// If the ends lie close together, heading for the last of them prunes both sides of the band and not just one.
	goal, spread := towards{least: slices.Min(c.ends), anyColumn: true}, pair.MinExtend*int64(len(c.ends)-1)
	slack := max(slices.Max(c.starts)+pair.Best*int64(len(pair.Query))-goal.least, 0)
	if !c.end.target && 4*spread <= slack {
		goal = towards{least: goal.least - spread}
	}
	s.row = kernel.Grow(s.row, len(pair.Target)+1)
	f := front{hi: len(s.row), h: s.row}
	if !c.start.target && pair.MinExtend > 0 {
		f.hi = int(min(int64(len(c.starts))+slack/pair.MinExtend, int64(f.hi)))
	}
	c.firstRow(s.row[:f.hi])
	_, err := s.advance(ctx, setup, pair, goal, &f, len(pair.Query))
	c.offerEnds(f.lo, s.row[f.lo:f.hi])
	return err
}

// firstRow sets row to the scores before any query letter: a head start, and from there a skip or a deletion.
func (c *course) firstRow(row []int64) {
	kernel.Fill(row[copy(row, c.starts):], none)
	if !c.start.target {
		deleteAlong(&c.pair, row)
		return
	}
	for j := 1; j < len(row); j++ {
		row[j] = max(row[j], row[j-1])
	}
}

// deleteAlong raises the first columns of a row to what a deletion from any earlier one gives.
func deleteAlong(pair *kernel.Pair, row []int64) {
	steep, flat := pair.Gaps[0], pair.Gaps[len(pair.Gaps)-1]
	left, steeply, flatly := row[0], int64(none), int64(none)
	for j, letter := range pair.Target[:len(row)-1] {
		own := ownPrice(pair.Deletion, letter)
		steeply, flatly = max(steeply, left-steep.Open)-steep.Extend-own, max(flatly, left-flat.Open)-flat.Extend-own
		left = max(row[j+1], steeply, flatly)
		row[j+1] = left
	}
}

// offerEnds gives the ends the scores of the columns from lo on, in the last row.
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

// advance moves a front down to a row and cuts it to its live columns. If the pair's query has
// a free end, it returns the best score on the way in the last column.
func (s *strips) advance(ctx context.Context, setup *engine.Setup, pair kernel.Pair, goal towards, f *front, until int) (ended int64, err error) {
	// The kernels' cells hold only the rises that a real row can have. Being one column further
	// left never gains a path more than that, so raising a cell to this level changes no end.
	steepest := pair.Best + pair.GapCost(1) + pair.MaxExtend - pair.LongExtend
	for j := f.hi - 1; j > f.lo; j-- {
		f.h[j-1] = max(f.h[j-1], f.h[j]-steepest)
	}
	ends := pair
	ends.FreeTargetEnd, ends.FreeQueryEnd = goal.anyColumn, goal.anyRow
	s.front = *f // which would otherwise escape
	ended, err = s.stripperFor(setup, &pair).advance(ctx, pair, band.SearchGoal(&ends, goal.least-f.zero, false), &s.front, until)
	*f = s.front
	return ended, err
}

func (s *strips) stripperFor(setup *engine.Setup, pair *kernel.Pair) stripper {
	if bitvec.Suits(pair) {
		if s.bits == nil {
			s.bits = &kernelStrips[int8]{Sweeper: band.NewSweeper(setup, func() kernel.Kernel[int8] { return bitvec.New(setup.Set) })}
		}
		return s.bits
	}
	size := gotoh.CellSize(pair)
	if s.bySize[size] == nil {
		s.bySize[size] = [...]func(*engine.Setup) stripper{1: newGotoh[int8], 2: newGotoh[int16], 4: newGotoh[int32], 8: newGotoh[int64]}[size](setup)
	}
	return s.bySize[size]
}

func newGotoh[T kernel.Cell](setup *engine.Setup) stripper {
	return &kernelStrips[T]{Sweeper: band.NewSweeper(setup, func() kernel.Kernel[T] { return gotoh.New[T](setup.Set) })}
}

type kernelStrips[T kernel.Cell] struct {
	*band.Sweeper[T]
	memory []T
	goal   band.Goal
}

func (s *kernelStrips[T]) advance(ctx context.Context, pair kernel.Pair, g band.Goal, f *front, until int) (ended int64, err error) {
	s.Bind(pair)
	s.goal = g
	row, err := s.Sweep(ctx, s.pack(f), until, &s.goal, nil)
	if f.lo, f.hi = 0, 0; err == nil && row.I == until {
		s.unpack(&row, f)
	}
	if !s.goal.End.Found {
		return none, err
	}
	return s.goal.End.Score + f.zero, err
}

// slope is what kernel.Row pays back for the letter before column j.
func slope(pair *kernel.Pair, j int) int64 {
	return pair.LongExtend + ownPrice(pair.Deletion, pair.Target[j-1])
}

// pack turns scores into the differences that the kernels keep.
func (s *kernelStrips[T]) pack(f *front) kernel.Row[T] {
	pair, row := s.Pair(), kernel.Row[T]{I: f.i, Lo: f.lo, Hi: f.hi - 1, Base: f.h[f.lo] - f.zero}
	s.memory = kernel.Grow(s.memory, row.Width()*s.Planes())
	row.Place(s.memory, s.Planes())
	for k := range row.Planes[0] {
		j := f.lo + k + 1
		row.Planes[0][k] = T(f.h[j] - f.h[j-1] + slope(pair, j))
	}
	for line, gap := range pair.Gaps {
		// lag is how far a path falls behind a cell by going on from it in a gap.
		lag := func(j int) int64 {
			if f.down[line] == nil {
				return gap.Open
			}
			return min(f.h[j]-f.down[line][j], gap.Open)
		}
		row.Down[line] = row.Base - lag(f.lo)
		for k := range row.Planes[1+line] {
			row.Planes[1+line][k] = row.Planes[0][k] - T(lag(f.lo+k+1)+pair.Steepness(line))
		}
	}
	return row
}

func (s *kernelStrips[T]) unpack(row *kernel.Row[T], f *front) {
	pair := s.Pair()
	f.lo, f.hi, f.h[row.Lo] = row.Lo, row.Hi+1, row.Base+f.zero
	for k, rise := range row.Planes[0][:row.Width()] {
		j := row.Lo + k + 1
		f.h[j] = f.h[j-1] + int64(rise) - slope(pair, j)
	}
	for line := range pair.Gaps {
		down := f.down[line]
		if down == nil {
			continue
		}
		copy(down[row.Lo:], f.h[row.Lo:row.Hi+1]) // which is all that there is to linear gaps
		down[row.Lo] = row.Down[line] + f.zero
		for k, value := range row.Planes[1+line] {
			down[row.Lo+k+1] += int64(value) - int64(row.Planes[0][k]) + pair.Steepness(line)
		}
	}
}
