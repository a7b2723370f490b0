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
	// Every so many stages leave a mark, while there is room.
	every int
	room  []T
}

// The length of a run, for each thread. Threads wait at its start and its end, so it should take
// some milliseconds. Only between runs is progress told, a failure seen, or a core given back.
const (
	leastStrips = 16
	runCells    = 1 << 29
)

// stage is one strip of a run.
type stage[T kernel.Cell] struct {
	// reached is 0 until bottom is set, then 1 more than its last computed column, then finished.
	reached atomic.Int64
	needs   atomic.Int64 // the column that the stage above must reach before this one can move
	busy    atomic.Bool
	bottom  kernel.Row[T]
	mark    kernel.Row[T] // a copy of bottom, which the next stage writes over; none if its I is 0
	crest   int64         // of bottom, up to its last computed column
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
	// A run is short beside the rows so far, since an attempt may fail in it. It takes
	// half the rest at most, so that a sweep for the traceback leaves a mark.
	strips := max(leastStrips*(helpers+1), min(runCells/rows/width*(helpers+1), s.row.I/rows/2))
	s.stages = kernel.Grow(s.stages, 1+min(strips, left/rows/2+1))
	c.stages = s.stages
	clear(c.stages)
	c.stages[0].bottom, c.stages[0].crest = s.row, wholeCrest(&s.pair, &s.row)
	c.stages[0].reached.Store(finished)
	if c.every = len(c.stages); marks != nil {
		c.planMarks(marks, width)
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
		if at := &c.stages[i]; at.mark.I > 0 {
			marks.keep(at.mark)
		}
	}
	s.row = c.stages[len(c.stages)-1].bottom
	return nil
}

// planMarks picks the rows inside the run that will be marks. With marks only
// between runs, the walk back would have several times as much to compute again.
func (c *crew[T]) planMarks(m *marks[T], width int) {
	size := (width + width/8 + c.open*c.rows) * c.planes
	c.every = max((m.spacing+c.rows-1)/c.rows, len(c.stages)/(m.limit/4/size+1)+1)
	if count := (len(c.stages) - 1) / c.every; count > 0 {
		c.room = m.room(count * size)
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
				c.move(i)
			}
			at.busy.Store(false)
			return true
		}
	}
	return false
}

// start begins a stage, if the one above is far enough along.
func (c *crew[T]) start(i int, w *worker[T]) bool {
	// The band moves right by about a strip's height, so that much of the row above is enough to trim.
	at, top := &c.stages[i], c.stages[i-1].bottom
	limit := min(top.Lo+2*c.rows, top.Hi-1)
	if at.needs.Store(int64(limit)); c.stages[i-1].reached.Load() <= int64(limit) {
		return false
	}
	if limit > top.Lo {
		trimLeft(&c.pair, &top, &c.goal, limit)
	}
	// The right side comes from the last stage that is sure to have finished. It must
	// not fall short of the one above, or the next could write where that still does.
	known, bottom := &c.stages[max(i-c.open, 0)], top.I+c.rows
	hi := c.goal.lastColumn(&c.pair, known.bottom.I, known.bottom.Lo, bottom, known.crest) + bottom - known.bottom.I
	w.Bind(&c.pair)
	c.begin(w, &top, c.rows, min(max(hi, top.Hi), c.goal.j), &c.goal)
	at.bottom, w.cornered = w.bottom, true
	at.crest = crest(&c.pair, &w.bottom, top.Lo, top.Lo, w.corner)
	if size := w.bottom.Width() * c.planes; i%c.every == 0 && i < len(c.stages)-1 && size <= len(c.room) {
		at.mark = w.bottom
		at.mark.Place(c.room, c.planes)
		c.room = c.room[size:]
	}
	return true
}

// step computes a stage's next block, and takes from it what the next stage will write over.
func (c *crew[T]) step(at *stage[T], w *worker[T]) {
	lo, row := w.column, &w.bottom
	w.step(&c.pair, c.block)
	at.crest = max(at.crest, crest(&c.pair, row, lo, w.column, w.corner))
	for p := 0; p < c.planes && at.mark.I > 0; p++ {
		copy(at.mark.Planes[p][lo-row.Lo:], row.Planes[p][lo-row.Lo:w.column-row.Lo])
	}
}

// move starts a stage, or computes its next block.
func (c *crew[T]) move(i int) {
	at, w := &c.stages[i], c.workers[i%c.open]
	if at.reached.Load() > 0 {
		c.step(at, w)
	} else if !c.start(i, w) {
		return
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
