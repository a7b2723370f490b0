package hirschberg

import (
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/galign/galign/internal/kernel"
)

// A crew shares a run of strips. Each goroutine takes the next strip and follows a
// block behind the one above it, in the same row of memory, so the threads compute
// hardly a cell more than one would. Only the right side of the band, which is
// known when a strip is done, stays where it was when the run began.

// stripsPerWorker sets the length of a run: the start and end, where some wait, stay a small part.
const stripsPerWorker = 24

// stage is one strip of a run.
type stage[T kernel.Cell] struct {
	above  *stage[T]
	bottom kernel.Row[T]
	// reached is 0 until bottom is set, and then 1 more than its last computed column.
	reached atomic.Int64
	end     kernel.End
	_       [64]byte // keeps neighbours off each other's cache line
}

// abandoned is the value of reached that lets every later stage run through.
const abandoned = 1 << 62

func (at *stage[T]) reach(column int) {
	if at != nil {
		at.reached.Store(int64(column) + 1)
	}
}

// await returns when the stage above, if any, has computed up to a column.
func (s *solver[T]) await(at *stage[T], column int) error {
	if at != nil {
		// A block takes microseconds, far less than sleeping and waking would.
		const spinsPerYield = 2000
		for spins := 1; at.above.reached.Load() <= int64(column); spins++ {
			if spins%spinsPerYield == 0 {
				runtime.Gosched()
			}
		}
	}
	return s.ctx.Err()
}

// borrow returns the number of further goroutines that can work on a band now.
func (s *solver[T]) borrow(width int) int {
	wanted := min(s.Threads, runtime.GOMAXPROCS(0), 2*width/s.crewWidth) - 1
	if s.Cores == nil {
		return wanted
	}
	helpers := 0
	for helpers < wanted && s.Cores.TryAcquire(1) {
		helpers++
	}
	return helpers
}

// advanceTogether moves s.row down by a run of strips, and gives the helpers back.
func (s *solver[T]) advanceTogether(helpers, left, rows, width int, g *goal) error {
	if s.Cores != nil {
		defer s.Cores.Release(int64(helpers))
	}
	for len(s.workers) <= helpers {
		s.workers = append(s.workers, &worker[T]{Kernel: s.newKernel()})
	}
	// Half the rows at most, so that a sweep for the traceback leaves a mark.
	strips := min(stripsPerWorker*(helpers+1), left/rows/2+1)
	diagonal := lastDiagonal(&s.pair, &s.row, s.row.I+strips*rows, g)
	block := max(min(s.block, width/(2*helpers+2)), s.crewWidth/4)

	s.crew = kernel.Grow(s.crew, strips+1)
	for i := range s.crew {
		s.crew[i].above, s.crew[i].end = &s.crew[max(i-1, 0)], g.end
		s.crew[i].reached.Store(0)
	}
	s.crew[0].bottom = s.row
	s.crew[0].reached.Store(abandoned)

	var taken atomic.Int64
	run := *g
	work := func(w *worker[T]) (err error) {
		w.Bind(&s.pair)
		for i := taken.Add(1); i <= int64(strips); i = taken.Add(1) {
			if failed := s.runStage(w, &s.crew[i], rows, block, diagonal, &run); failed != nil {
				err = failed
			}
		}
		return err
	}
	var group errgroup.Group
	for _, w := range s.workers[1 : helpers+1] {
		group.Go(func() error { return work(w) })
	}
	err := work(s.workers[0])
	if failed := group.Wait(); failed != nil {
		err = failed
	}

	for i := range s.crew {
		end := &s.crew[i].end
		if g.end.Saturated = g.end.Saturated || end.Saturated; end.Found {
			g.end.Offer(end.Score, end.I, end.J)
		}
	}
	s.row = s.crew[strips].bottom
	return err
}

func (s *solver[T]) runStage(w *worker[T], at *stage[T], rows, block, diagonal int, g *goal) error {
	defer at.reached.Store(abandoned)
	err := s.await(at, 0)
	top := at.above.bottom
	// The band moves right by about a strip's height, so that much of the row above is enough to trim.
	if limit := min(top.Lo+2*rows, top.Hi-1); err == nil && limit > top.Lo {
		if err = s.await(at, limit); err == nil {
			trimLeft(&s.pair, &top, g, limit)
		}
	}
	at.bottom = s.below(&top, rows, max(min(g.j, top.I+rows+diagonal), top.Lo))
	if at.reach(top.Lo); err != nil {
		return err
	}
	var end *kernel.End
	if g.searching {
		end = &at.end
	}
	return s.strip(w, &top, &at.bottom, block, end, at)
}
