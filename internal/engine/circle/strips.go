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

// strips runs the courses that start in the first row and end in the last, with the engine's kernels and threads.
type strips struct {
	row    []int64
	bits   stripper
	bySize [9]stripper
}

// stripper takes the scores of a pair's first row, and returns in their place the live part of its last.
type stripper interface {
	sweep(ctx context.Context, pair kernel.Pair, g band.Goal, row []int64) (lo int, last []int64, err error)
}

func (s *strips) sweep(ctx context.Context, setup *engine.Setup, c *course) error {
	pair := kernel.Pair{Model: c.pair.Model, Target: c.pair.Target, Query: c.pair.Query, Used: c.pair.Used}
	s.row = kernel.Grow(s.row, len(pair.Target)+1)
	c.firstRow(s.row)
	// The kernels' cells hold only the rises that a real row can have. A start one column
	// further left never gains more than that, so raising it to this level changes no end.
	steepest := pair.Best + max(pair.GapCost(1), pair.MinExtend)
	for j := len(s.row) - 1; j > 0; j-- {
		s.row[j-1] = max(s.row[j-1], s.row[j]-steepest)
	}
	lo, last, err := s.stripperFor(setup, &pair).sweep(ctx, pair, goalFor(c, &pair, slices.Max(c.starts)), s.row)
	c.offerEnds(lo, last)
	return err
}

// goalFor returns a goal that keeps every path to an end of interest. If the ends lie close
// together, heading for the last of them prunes both sides of the band and not just one.
func goalFor(c *course, pair *kernel.Pair, headStart int64) band.Goal {
	least, spread := slices.Min(c.ends), pair.MinExtend*int64(len(c.ends)-1)
	if slack := headStart + pair.Best*int64(len(pair.Query)) - least; c.end.target || 4*spread > slack {
		return band.RowGoal(pair, least)
	}
	return band.CellGoal(pair, len(pair.Query), len(pair.Target), least-spread)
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

func (s *kernelStrips[T]) sweep(ctx context.Context, pair kernel.Pair, g band.Goal, row []int64) (int, []int64, error) {
	s.Bind(pair)
	s.goal = g
	slope := func(j int) int64 { return pair.LongExtend + ownPrice(pair.Deletion, pair.Target[j]) }
	first := kernel.Row[T]{Hi: len(pair.Target), Base: row[0]}
	s.memory = kernel.Grow(s.memory, first.Hi*s.Planes())
	first.Place(s.memory, s.Planes())
	for j := range first.Planes[0] {
		first.Planes[0][j] = T(row[j+1] - row[j] + slope(j))
	}
	for line, gap := range pair.Gaps {
		first.Down[line] = first.Base - gap.Open
		for j, opening := 0, T(gap.Open+pair.Steepness(line)); j < len(first.Planes[1+line]); j++ {
			first.Planes[1+line][j] = first.Planes[0][j] - opening
		}
	}
	last, err := s.Sweep(ctx, first, len(pair.Query), &s.goal, nil)
	if err != nil || last.I < len(pair.Query) {
		return 0, nil, err
	}
	row[0] = last.Base
	for k, rise := range last.Planes[0][:last.Width()] {
		row[k+1] = row[k] + int64(rise) - slope(last.Lo+k)
	}
	return last.Lo, row[:last.Width()+1], nil
}
