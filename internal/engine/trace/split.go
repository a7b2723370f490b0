package trace

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/kernel"
)

// split is Hirschberg's step, for when the budget has no room for checkpoints. A forward
// and a backward pass meet at the middle row and show where optimal paths cross it.
// Only that part of the row is kept. The far half is walked first, from all those
// crossings at once, and the one it arrives at ends the near half.
func (t *Tracer[T]) split(ctx context.Context, top kernel.Row[T], g *band.Goal, depth int) error {
	middle, err := t.Sweep(ctx, top, (top.I+g.I)/2, g, nil)
	if err != nil {
		return err
	}
	if !band.Trim(t.Pair(), &middle, g) {
		return errLost
	}
	middle = t.own(middle)
	// A path that may start below the middle need not cross it.
	if !middle.StartsFree(t.Pair()) {
		first, last, err := t.crossings(ctx, &middle, g)
		if err != nil {
			return err
		}
		lo := max(first-1, middle.Lo)
		middle.CutRight(last)
		middle.CutLeft(t.Pair(), lo, middle.At(t.Pair(), lo))
		middle = t.own(middle)
	}
	if err := t.trace(ctx, middle, depth); err != nil {
		return err
	}
	return t.trace(ctx, top, depth)
}

// own returns a copy of a row that later sweeps leave alone.
func (t *Tracer[T]) own(row kernel.Row[T]) kernel.Row[T] {
	return row.CopyTo(make([]T, row.Width()*t.Planes()), t.Planes())
}

// crossings returns a range of columns outside which no path to the goal meets a row.
// An insertion across the row is opened in both halves, so one open is forgiven (Myers and Miller 1988).
func (t *Tracer[T]) crossings(ctx context.Context, middle *kernel.Row[T], g *band.Goal) (first, last int, err error) {
	forward := *t.Pair()
	floor := g.End.Score - forward.Open
	peak, _ := middle.Peak(&forward)
	backward := kernel.Pair{
		Model: forward.Model, Used: forward.Used,
		Target: t.reversed(0, forward.Target[middle.Lo:g.J], kernel.TargetMargin),
		Query:  t.reversed(1, forward.Query[middle.I:g.I], kernel.QueryMargin),
	}
	t.Bind(backward)
	defer t.Bind(forward)
	toMiddle := band.RowGoal(&backward, floor-peak)
	hi := band.LastDiagonal(&backward, &kernel.Row[T]{}, 0, &toMiddle)
	back, err := t.Sweep(ctx, kernel.FirstRow(&backward, hi, make([]T, hi*t.Planes()), t.Planes()), toMiddle.I, &toMiddle, nil)
	if err != nil {
		return 0, 0, err
	}

	from, to := max(middle.Lo, g.J-back.Hi), min(middle.Hi, g.J-back.Lo)
	if back.I < toMiddle.I || from > to {
		return 0, 0, errLost
	}
	total := middle.At(&forward, from) + back.At(&backward, g.J-from)
	first, last = to, from
	for j := from; ; j++ {
		if total >= floor {
			first, last = min(first, j), j
		}
		if j == to && first > last {
			return 0, 0, errLost
		} else if j == to {
			return first, last, nil
		}
		total += middle.Rise(&forward, j, j+1) - back.Rise(&backward, g.J-j-1, g.J-j)
	}
}

func (t *Tracer[T]) reversed(buffer int, codes []byte, margin byte) []byte {
	room := t.backward[buffer].Resize(len(codes), margin)
	copy(room, codes)
	slices.Reverse(room)
	return room
}
