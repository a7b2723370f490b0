package band

import (
	"context"
	"sync/atomic"

	"github.com/galign/galign/internal/kernel"
)

// pipeline shares a run of strips among goroutines. Each strip follows a block behind the
// one above it, in the same row of memory, so the threads compute hardly a cell more
// than one would. Twice as many strips as threads are open, and a thread takes up the
// first that can move, so a fast core need not keep the pace of a slow one.
type pipeline[T kernel.Cell] struct {
	*Sweeper[T]
	goal        Goal
	stages      []stage[T] // the first stands for the row above the run
	open        int
	rows, block int
	stopped     atomic.Bool
	// Every so many stages leave a checkpoint, while there is room.
	every int
	room  []T
}

// The length of a run, for each thread. Threads wait at its start and its end, so it should take
// some milliseconds. Only between runs is progress told, a failure seen, or a core given back.
const (
	// The first runs have leastStrips, or fewer with leastCells.
	leastStrips, leastCells = 16, 1 << 27
	// Later ones grow to runCells, or more with wideStrips.
	wideStrips, runCells = 4, 1 << 29
)

// stage is one strip of a run.
type stage[T kernel.Cell] struct {
	// reached is 0 until bottom is set, then 1 more than its last computed column, then finished.
	reached atomic.Int64
	needs   atomic.Int64 // the column that the stage above must reach before this one can move
	busy    atomic.Bool
	bottom  kernel.Row[T]
	kept    kernel.Row[T] // a copy of bottom, which the next stage writes over; none if its I is 0
	crest   int64         // of bottom, up to its last computed column
	end     kernel.End
	_       [64]byte // keeps neighbours off each other's cache line
}

const finished = 1 << 62

// advanceTogether moves s.row down by a run of strips, and gives the helpers back.
func (s *Sweeper[T]) advanceTogether(ctx context.Context, helpers, left, rows, width int, g *Goal, keeper Keeper[T]) error {
	c := &pipeline[T]{Sweeper: s, goal: *g, open: 2 * (helpers + 1), rows: rows}
	c.block = max(min(s.setup.Block, width/(c.open+2)), s.setup.PipelineWidth/4)
	for len(s.workers) < c.open {
		s.workers = append(s.workers, &worker[T]{Kernel: s.newKernel()})
	}
	// A run is short beside the rows so far, since an attempt may fail in it. It takes
	// half the rest at most, so that a sweep for the traceback leaves a checkpoint.
	// Its right side cannot move in, so a very wide one has few strips: from a free start, most columns die at once.
	least := max(min(leastStrips, leastCells/rows/width), 1)
	strips := max(least*(helpers+1), min(max(runCells/rows/width, wideStrips)*(helpers+1), s.row.I/rows/2))
	s.stages = kernel.Grow(s.stages, 1+min(strips, left/rows/2+1))
	c.stages = s.stages
	clear(c.stages)
	c.stages[0].bottom, c.stages[0].crest = s.row, wholeCrest(&s.pair, &s.row)
	c.stages[0].reached.Store(finished)
	if c.every = len(c.stages); keeper != nil {
		// With checkpoints only between runs, the walk back would have several times as much to compute again.
		c.every, c.room = keeper.Plan(len(c.stages), rows, width+width/8+c.open*rows)
	}

	err := s.setup.Together(helpers, func(int) error { return c.work(ctx) })
	for i := range c.stages {
		end := &c.stages[i].end
		if g.End.Saturated = g.End.Saturated || end.Saturated; end.Found {
			g.End.Offer(end.Score, end.I, end.J)
		}
	}
	if c.stopped.Load() {
		return err
	}
	for i := range c.stages {
		if at := &c.stages[i]; at.kept.I > 0 {
			keeper.Keep(at.kept)
		}
	}
	s.row = c.stages[len(c.stages)-1].bottom
	return nil
}

func (c *pipeline[T]) work(ctx context.Context) error {
	var spinner kernel.Spinner
	for first := 1; first < len(c.stages) && !c.stopped.Load(); {
		switch {
		case c.stages[first].reached.Load() == finished:
			first++
		case c.moveAny(first):
			if err := ctx.Err(); err != nil {
				c.stopped.Store(true)
				return err
			}
		default:
			spinner.Spin()
		}
	}
	return nil
}

func (c *pipeline[T]) ready(i int) bool {
	return c.stages[i-1].reached.Load() > c.stages[i].needs.Load() && c.stages[i].reached.Load() != finished
}

// moveAny moves the first open stage that can, by a few blocks.
func (c *pipeline[T]) moveAny(first int) bool {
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
func (c *pipeline[T]) start(i int, w *worker[T]) bool {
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
	c.begin(w, &top, c.rows, min(max(hi, top.Hi), c.goal.J), &c.goal)
	at.bottom, w.cornered = w.bottom, true
	at.crest = crest(&c.pair, &w.bottom, top.Lo, top.Lo, w.corner)
	if size := w.bottom.Width() * c.planes; i%c.every == 0 && i < len(c.stages)-1 && size <= len(c.room) {
		at.kept = w.bottom
		at.kept.Place(c.room, c.planes)
		c.room = c.room[size:]
	}
	return true
}

// step computes a stage's next block, and takes from it what the next stage will write over.
func (c *pipeline[T]) step(at *stage[T], w *worker[T]) {
	lo, row := w.column, &w.bottom
	w.step(&c.pair, c.block)
	at.crest = max(at.crest, crest(&c.pair, row, lo, w.column, w.corner))
	for p := 0; p < c.planes && at.kept.I > 0; p++ {
		copy(at.kept.Planes[p][lo-row.Lo:], row.Planes[p][lo-row.Lo:w.column-row.Lo])
	}
}

// move starts a stage, or computes its next block.
func (c *pipeline[T]) move(i int) {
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
