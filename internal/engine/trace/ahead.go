package trace

import (
	"context"
	"errors"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/kernel"
)

// walkAhead has idle cores walk back through parts of an alignment before the
// path gets there. Each starts a checkpoint below its part, at that row's best cell, and has
// nearly always joined the path by the part's start. If it has, the rest of its walk is the
// path's own, because each step depends only on the cell and the gap that the walk is in.
func (t *Tracer[T]) walkAhead(ctx context.Context, rows []kernel.Row[T], parts int) error {
	// rows[bounds[p]] and rows[bounds[p+1]] are the top and bottom of a part. Row 0 comes first.
	rows = slices.Concat([]kernel.Row[T]{t.First()}, rows)
	bounds, starts := make([]int, parts+1), make([]kernel.Path, parts)
	for part := range bounds {
		bounds[part] = part * len(rows) / parts
	}
	for len(t.helpers) < parts {
		setup := new(engine.Setup)
		t.helpers = append(t.helpers, New(setup, t.Fork(setup), new(kernel.Path)))
	}
	// A long gap makes its part slow. That part gets the cores of those that are done.
	err := t.setup.DealLong(parts-1, parts, func(_, part int, own engine.Setup) (err error) {
		helper, bottom := t.helpers[part], bounds[part+1]
		*helper.setup = own
		if helper.Bind(*t.Pair()); part == parts-1 {
			helper.path.Reset(t.path.I, t.path.J, t.path.Floor)
		} else {
			err = helper.joinPath(ctx, rows[bottom+1], rows[bottom])
		}
		starts[part], helper.path.Runs = *helper.path, helper.path.Runs[:0]
		if err == nil {
			err = helper.traceRows(ctx, rows[bounds[part]:bottom], 1)
		}
		if errors.Is(err, errLost) {
			starts[part].I, err = -1, nil
		}
		return err
	})
	runs := 0
	for _, helper := range t.helpers[:parts] {
		runs += len(helper.path.Runs)
	}
	t.path.Runs = kernel.Reserve(t.path.Runs, runs+t.Tallest())
	for part := parts - 1; part >= 0 && err == nil; part-- {
		if t.path.SamePlace(&starts[part]) {
			t.path.Append(t.helpers[part].path)
		} else {
			err = t.traceRows(ctx, rows[bounds[part]:bounds[part+1]], 1)
		}
	}
	return err
}

// joinPath walks from the best cell of one row back to another.
func (t *Tracer[T]) joinPath(ctx context.Context, from, to kernel.Row[T]) error {
	var at int
	t.samples, at, _ = band.Summit(t.samples, t.Pair(), &from, band.Tilt(t.Pair()))
	j := from.Lo + at*kernel.SampleStride
	t.path.Reset(from.I, j, from.At(t.Pair(), j))
	return t.trace(ctx, to, 1)
}
