// Package trace walks back from the end that the exact pass found, in linear memory, and takes the
// one path that the tie rule allows.
//
// Hirschberg's split needs no memory but a few rows. While the budget lasts, checkpoint rows from
// the pass stand in for it: they are the middle rows of many splits, had for the price of a copy.
package trace

import (
	"context"
	"errors"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
)

// errLost says that the rows that were kept do not lead to the path's cell with its
// score. That can happen only to a walk that starts from a guess: see walkAhead.
var errLost = errors.New("internal error: the traceback lost the path")

// Tracer walks back through the pair of its sweeper.
type Tracer[T kernel.Cell] struct {
	*band.Sweeper[T]
	setup *engine.Setup
	path  *kernel.Path

	levels   []*checkpoints[T] // by depth of the recursion
	top      kernel.Row[T]     // of the strip that is being walked
	backward [2]encode.Buffer
	samples  []int64
	helpers  []*Tracer[T]
}

// New returns a tracer that leaves its walks in path.
func New[T kernel.Cell](setup *engine.Setup, sweeper *band.Sweeper[T], path *kernel.Path) *Tracer[T] {
	return &Tracer[T]{Sweeper: sweeper, setup: setup, path: path}
}

// Keeper returns what an attempt should offer its rows to.
func (t *Tracer[T]) Keeper() band.Keeper[T] { return t.level(0) }

// level returns the checkpoints of a depth. Each gets half of the memory that those above it left.
func (t *Tracer[T]) level(depth int) *checkpoints[T] {
	for len(t.levels) <= depth {
		t.levels = append(t.levels, new(checkpoints[T]))
	}
	t.levels[depth].budget = cellsIn[T](t.setup.Memory >> (depth + 1))
	return t.levels[depth]
}

// Walk goes from what an attempt on a pair has found to the start of the alignment, and returns its end in the whole pair.
func (t *Tracer[T]) Walk(ctx context.Context, whole *kernel.Pair, found band.Outcome) (end kernel.End, err error) {
	end = found.End
	t.path.Reset(end.I, end.J, end.Score)
	var rows []kernel.Row[T]
	if found.Kept {
		rows = t.levels[0].rows
	} else {
		t.Bind(found.Window.Of(whole))
		g := band.CellGoal(t.Pair(), end.I, end.J, end.Score)
		t.FirstRow(&g)
	}
	for len(rows) > 0 && rows[len(rows)-1].I >= end.I {
		rows = rows[:len(rows)-1]
	}
	const rowsPerPart = 4
	if helpers := t.setup.Borrow(min(len(rows)/rowsPerPart, end.I/t.setup.ForkRows) - 1); helpers > 0 {
		err = t.walkAhead(ctx, rows, helpers+1)
	} else if err = t.traceRows(ctx, rows, 1); err == nil {
		err = t.trace(ctx, t.First(), 1)
	}
	t.path.Finish(t.Pair())
	t.path.J, end.J = t.path.J+found.Window.Lo, end.J+found.Window.Lo
	return end, err
}

// WalkWhole aligns a global pair of one strip. Recording it at once beats finding its score first.
func (t *Tracer[T]) WalkWhole(ctx context.Context) (kernel.End, error) {
	pair := t.Pair()
	n, m := len(pair.Query), len(pair.Target)
	t.path.Reset(n, m, engine.NoFloor)
	err := t.walkStrip(ctx, t.LayFirstRow(m))
	t.path.Finish(pair)
	return kernel.End{Score: t.path.Score(pair), I: n, J: m, Found: true}, err
}

func (t *Tracer[T]) traceRows(ctx context.Context, rows []kernel.Row[T], depth int) error {
	for _, row := range slices.Backward(rows) {
		if err := t.trace(ctx, row, depth); err != nil {
			return err
		}
	}
	return nil
}

// trace walks the path back to the row top, or to its start if that comes first.
// The path's score is known, so only a narrow band between the two is live.
func (t *Tracer[T]) trace(ctx context.Context, top kernel.Row[T], depth int) error {
	pair, path := t.Pair(), t.path
	if pair.Uniform() && !path.InGap() {
		path.Floor -= pair.Match * int64(path.SkipEqual(pair, 0, 0))
	}
	if path.I <= top.I || path.J == 0 || path.Started || pair.Local && path.Floor == 0 && !path.InGap() {
		return nil
	}
	g := band.CellGoal(pair, path.I, path.J, path.Floor)
	if path.J <= top.Lo || !band.Trim(pair, &top, &g) {
		return errLost
	}
	rows := path.I - top.I
	if rows <= t.Tallest() {
		return t.walkStrip(ctx, top)
	}
	width := band.LastDiagonal(pair, &top, g.I, &g) + top.I - top.Lo
	kept := t.level(depth)
	if 4*width*t.Planes() > kept.budget {
		return t.split(ctx, top, &g, depth)
	}
	kept.Begin(top.I, rows, width+t.Tallest(), t.Planes())
	if _, err := t.Sweep(ctx, top, path.I, &g, kept); err != nil {
		return err
	}
	if len(kept.rows) == 0 {
		return t.split(ctx, top, &g, depth)
	}
	if err := t.traceRows(ctx, kept.rows, depth+1); err != nil {
		return err
	}
	return t.trace(ctx, top, depth+1)
}

// walkStrip walks the path through the one strip under top. A wide strip is
// computed once to save its edges, and then recorded a block at a time from the right.
func (t *Tracer[T]) walkStrip(ctx context.Context, top kernel.Row[T]) error {
	pair, path, w := t.Pair(), t.path, t.Kernel()
	t.top, path.Runs = top, kernel.Reserve(path.Runs, path.I-top.I)
	w.Bind(pair)
	w.Start(&t.top, path.I-top.I)
	// All blocks but the last are computed twice, so the short one is the first.
	lo, block := top.Lo, t.setup.WalkBlock
	for path.J-lo > block {
		if err := ctx.Err(); err != nil {
			return err
		}
		hi := lo + 1 + (path.J-lo-1)%block
		w.Push()
		w.Block(&t.top, nil, lo, hi, nil)
		lo = hi
	}
	for {
		if w.Walk(&t.top, lo, path); path.I == top.I || lo == top.Lo || path.Started {
			break
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		w.Pop()
		lo = max(lo-block, top.Lo)
	}
	if path.J == top.Lo && top.Lo > 0 || path.I == top.I && path.J > top.Hi {
		return errLost
	}
	if path.I == top.I && top.I > 0 {
		if path.Floor = top.At(pair, path.J); path.InGap() {
			path.Floor -= pair.Open
		}
	}
	return ctx.Err()
}
