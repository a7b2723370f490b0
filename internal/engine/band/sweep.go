package band

import (
	"context"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
)

// Keeper takes copies of some rows of a sweep, for the traceback to start again from.
type Keeper[T kernel.Cell] interface {
	// Begin readies it for a sweep over some rows from top on, of about that width and those planes.
	Begin(top, rows, width, planes int)
	// Offer shows it a row, which it may copy.
	Offer(row *kernel.Row[T])
	// Plan asks, for a run of strips of some rows and at most that width, after every how many
	// it wants a row. Those are to be laid end to end in room, and handed to Keep in order.
	Plan(strips, rows, width int) (every int, room []T)
	Keep(row kernel.Row[T])
}

// Sweeper computes the live cells of a pair with one kernel, strip by strip.
type Sweeper[T kernel.Cell] struct {
	setup     *engine.Setup
	newKernel func() kernel.Kernel[T]
	workers   []*worker[T] // the first is the caller's
	stages    []stage[T]
	pair      kernel.Pair
	planes    int
	// passed, if set, is told the share of the rows that a search has done.
	passed func(share float64)

	first       kernel.Row[T] // row 0
	firstMemory []T
	row         kernel.Row[T] // where a sweep is
	space       kernel.Row[T] // the one row of memory that it moves through
	spaceMemory []T
}

// NewSweeper returns a sweeper that makes a kernel for each goroutine that it uses.
func NewSweeper[T kernel.Cell](setup *engine.Setup, newKernel func() kernel.Kernel[T]) *Sweeper[T] {
	return &Sweeper[T]{setup: setup, newKernel: newKernel, workers: []*worker[T]{{Kernel: newKernel()}}}
}

// Fork returns a new sweeper with the same kind of kernel.
func (s *Sweeper[T]) Fork(setup *engine.Setup) *Sweeper[T] { return NewSweeper(setup, s.newKernel) }

// Bind makes a pair the one that is worked on.
func (s *Sweeper[T]) Bind(pair kernel.Pair) {
	s.pair = pair
	s.workers[0].Bind(&s.pair)
	s.planes = s.workers[0].Planes()
}

// Pair returns the pair that is worked on.
func (s *Sweeper[T]) Pair() *kernel.Pair { return &s.pair }

// Kernel returns the calling goroutine's kernel, which is free between sweeps.
func (s *Sweeper[T]) Kernel() kernel.Kernel[T] { return s.workers[0].Kernel }

// Planes is the number of values that a row has for each column.
func (s *Sweeper[T]) Planes() int { return s.planes }

// Tallest is the most rows that a strip can have.
func (s *Sweeper[T]) Tallest() int { return min(s.workers[0].MaxHeight(), s.setup.MaxHeight) }

// Usual is the most rows that a strip has unless its band is very wide.
func (s *Sweeper[T]) Usual() int { return min(s.workers[0].UsualHeight(), s.setup.MaxHeight) }

// Height picks the rows of the next strip, given those left and the band's width.
func (s *Sweeper[T]) Height(rows, width int) int {
	return min(s.workers[0].Height(rows, width), s.setup.MaxHeight)
}

// FirstRow returns the part of row 0 from which a goal can be reached. It is valid until the next is laid.
func (s *Sweeper[T]) FirstRow(g *Goal) kernel.Row[T] {
	hi := g.J
	if !s.pair.FreeTargetStart {
		hi = LastDiagonal(&s.pair, &kernel.Row[T]{}, 0, g)
	}
	return s.LayFirstRow(hi)
}

// LayFirstRow returns row 0 up to a column.
func (s *Sweeper[T]) LayFirstRow(hi int) kernel.Row[T] {
	s.firstMemory = kernel.Grow(s.firstMemory, hi*s.planes)
	s.first = kernel.FirstRow(&s.pair, hi, s.firstMemory, s.planes)
	return s.first
}

// First returns the row 0 that was laid last.
func (s *Sweeper[T]) First() kernel.Row[T] { return s.first }

// MakeSpace makes room for a sweep over columns lo to hi.
func (s *Sweeper[T]) MakeSpace(lo, hi int) {
	s.space = kernel.Row[T]{Lo: lo, Hi: hi}
	s.spaceMemory = kernel.Grow(s.spaceMemory, s.space.Width()*s.planes)
	s.space.Place(s.spaceMemory, s.planes)
}

// Sweep computes the live cells from row down to row until, and offers the rows on
// the way to keeper, if set. It returns the last row that it computed, which is
// higher up if nothing is live, and valid until the next sweep.
func (s *Sweeper[T]) Sweep(ctx context.Context, row kernel.Row[T], until int, g *Goal, keeper Keeper[T]) (kernel.Row[T], error) {
	s.MakeSpace(row.Lo, g.J)
	s.row = row
	for start := row.I; s.row.I < until && !g.End.Saturated && Trim(&s.pair, &s.row, g); {
		if keeper != nil {
			keeper.Offer(&s.row)
		}
		if keeper != nil && !g.searching && s.row.I > start && until-s.row.I <= s.Height(until-s.row.I, s.row.Width()) {
			break // the walk back computes the last strip anyway
		}
		if err := s.advance(ctx, until, g, keeper); err != nil {
			return row, err
		}
		if g.searching && s.passed != nil {
			s.passed(float64(s.row.I) / float64(g.I))
		}
	}
	return s.row, nil
}

// advance moves s.row down by a strip or, if other cores are free, by many.
func (s *Sweeper[T]) advance(ctx context.Context, until int, g *Goal, keeper Keeper[T]) error {
	left := until - s.row.I
	rows := s.Height(left, s.row.Width())
	diagonal := LastDiagonal(&s.pair, &s.row, s.row.I+rows, g)
	width := min(g.J, s.row.I+diagonal) - s.row.Lo
	if width >= s.setup.PipelineWidth && left > 2*rows {
		if helpers := s.setup.Borrow(2*width/s.setup.PipelineWidth - 1); helpers > 0 {
			return s.advanceTogether(ctx, helpers, left, rows, width, g, keeper)
		}
	}
	return s.Strip(ctx, &s.row, rows, min(g.J, s.row.I+rows+diagonal), g)
}
