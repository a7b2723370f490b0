package hirschberg

import (
	"runtime"
	"sync/atomic"

	"github.com/galign/galign/internal/kernel"
)

// crew shares a run of strips among goroutines. Each strip follows a block behind the
// one above it, in the same row of memory, so the threads compute hardly a cell more
// than one would. Twice as many strips as threads are open, and a thread takes up the
// first that can move, so a fast core need not keep the pace of a slow one.
type crew[T kernel.Cell] struct {
	*solver[T]
	goal        goal
	stages      []stage[T] // the first stands for the row above the run
	open        int
	rows, block int
	stopped     atomic.Bool
}

// stripsPerThread sets the length of a run. In a short one threads wait at the start and
// the end; in a long one the band's right side, which is set at the start, grows stale.
const stripsPerThread = 16

// stage is one strip of a run.
type stage[T kernel.Cell] struct {
	// reached is 0 until bottom is set, then 1 more than its last computed column, then finished.
	reached atomic.Int64
	needs   atomic.Int64 // the column that the stage above must reach before this one can move
	busy    atomic.Bool
	bottom  kernel.Row[T]
	hi      int
	room    []T           // if set, the memory for copy
	copy    kernel.Row[T] // of bottom, which the next stage writes over
	end     kernel.End
	_       [64]byte // keeps neighbours off each other's cache line
}

const finished = 1 << 62

// advanceTogether moves s.row down by a run of strips, and gives the helpers back.
func (s *solver[T]) advanceTogether(helpers, left, rows, width int, g *goal, marks *marks[T]) error {
	c := &crew[T]{solver: s, goal: *g, open: 2 * (helpers + 1), rows: rows}
	c.block = max(min(s.block, width/(c.open+2)), s.crewWidth/4)
	for len(s.workers) < c.open {
		s.workers = append(s.workers, &worker[T]{Kernel: s.newKernel()})
	}
	// Half the rows at most, so that a sweep for the traceback leaves a mark.
	s.stages = kernel.Grow(s.stages, 1+min(stripsPerThread*(helpers+1), left/rows/2+1))
	c.stages = s.stages
	clear(c.stages)
	for i := range c.stages {
		bottom := s.row.I + i*rows
		c.stages[i].hi = min(g.j, bottom+lastDiagonal(&s.pair, &s.row, bottom, g))
	}
	c.stages[0].bottom = s.row
	c.stages[0].reached.Store(finished)
	if marks != nil {
		c.planCopies(marks)
	}

	err := s.together(helpers, func(int) error { return c.work() })
	for i := range c.stages {
		end := &c.stages[i].end
		if g.end.Saturated = g.end.Saturated || end.Saturated; end.Found {
			g.end.Offer(end.Score, end.I, end.J)
		}
	}
	if c.stopped.Load() {
		return err
	}
	for i := range c.stages {
		if at := &c.stages[i]; at.room != nil && trim(&s.pair, &at.copy, g) {
			marks.offer(&at.copy)
		}
	}
	s.row = c.stages[len(c.stages)-1].bottom
	return nil
}

// planCopies picks the rows inside the run that will be offered as marks. With marks
// only between runs, the walk back would have several times as much to compute again.
func (c *crew[T]) planCopies(m *marks[T]) {
	inside := c.stages[:len(c.stages)-1]
	size := (c.stages[len(inside)].hi - c.row.Lo) * c.planes
	most := m.limit / 4 / max(size, 1)
	every := max((m.spacing+c.rows-1)/c.rows, len(inside)/(most+1)+1)
	c.copies = kernel.Grow(c.copies, len(inside)/every*size)
	for i, room := every, c.copies; i < len(inside); i, room = i+every, room[size:] {
		inside[i].room = room[:size]
	}
}

func (c *crew[T]) work() error {
	// A block takes microseconds, far less than sleeping and waking would.
	const spinsPerYield = 500
	for first, spins := 1, 0; first < len(c.stages) && !c.stopped.Load(); {
		switch {
		case c.stages[first].reached.Load() == finished:
			first++
		case c.moveAny(first):
			if err := c.ctx.Err(); err != nil {
				c.stopped.Store(true)
				return err
			}
		default:
			if spins++; spins%spinsPerYield == 0 {
				runtime.Gosched()
			}
		}
	}
	return nil
}

func (c *crew[T]) ready(i int) bool {
	return c.stages[i-1].reached.Load() > c.stages[i].needs.Load() && c.stages[i].reached.Load() != finished
}

// moveAny moves the first open stage that can, by a few blocks.
func (c *crew[T]) moveAny(first int) bool {
	const blocksPerTurn = 32
	for i := first; i < min(first+c.open, len(c.stages)); i++ {
		if at := &c.stages[i]; !at.busy.Load() && c.ready(i) && at.busy.CompareAndSwap(false, true) {
			for turn := 0; turn < blocksPerTurn && c.ready(i); turn++ {
				c.move(at, &c.stages[i-1], c.workers[i%c.open])
			}
			at.busy.Store(false)
			return true
		}
	}
	return false
}

// move starts a stage, or computes its next block.
func (c *crew[T]) move(at, above *stage[T], w *worker[T]) {
	if at.reached.Load() > 0 {
		lo := w.column - w.bottom.Lo
		if w.step(&c.pair, c.block); at.room != nil {
			for p := range c.planes {
				copy(at.copy.Planes[p][lo:], w.bottom.Planes[p][lo:w.column-w.bottom.Lo])
			}
		}
	} else {
		// The band moves right by about a strip's height, so that much of the row above is enough to trim.
		top := above.bottom
		limit := min(top.Lo+2*c.rows, top.Hi-1)
		if at.needs.Store(int64(limit)); above.reached.Load() <= int64(limit) {
			return
		}
		if limit > top.Lo {
			trimLeft(&c.pair, &top, &c.goal, limit)
		}
		w.Bind(&c.pair)
		c.begin(w, &top, c.rows, at.hi, &c.goal)
		if at.bottom, at.copy = w.bottom, w.bottom; at.room != nil {
			at.copy.Place(at.room, c.planes)
		}
	}
	if !w.done() {
		at.needs.Store(int64(min(w.column+c.block, w.bottom.Hi)))
		at.reached.Store(int64(w.column) + 1)
		return
	}
	if at.end = w.end; w.end.Saturated {
		c.stopped.Store(true)
	}
	at.reached.Store(finished)
}
