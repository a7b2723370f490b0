package hirschberg

import (
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// split is Hirschberg's step, for when the budget has no room for marks. A forward
// and a backward pass meet at the middle row and show where optimal paths cross it.
// Only that part of the row is kept. The far half is walked first, from all those
// crossings at once, and the one it arrives at ends the near half.
func (s *solver[T]) split(top kernel.Row[T], g *goal, depth int) error {
	middle, err := s.sweep(top, (top.I+g.i)/2, g, nil)
	if err != nil {
		return err
	}
	if !trim(&s.pair, &middle, g) {
		return errLost
	}
	middle = s.own(middle)
	// A path that may start below the middle need not cross it.
	if !middle.StartsFree(&s.pair) {
		first, last, err := s.crossings(&middle, g)
		if err != nil {
			return err
		}
		lo := max(first-1, middle.Lo)
		middle.CutRight(last)
		middle.CutLeft(&s.pair, lo, middle.At(&s.pair, lo))
		middle = s.own(middle)
	}
	if err := s.trace(middle, depth); err != nil {
		return err
	}
	return s.trace(top, depth)
}

// own returns a copy of a row that later sweeps leave alone.
func (s *solver[T]) own(row kernel.Row[T]) kernel.Row[T] {
	return row.CopyTo(make([]T, row.Width()*s.planes), s.planes)
}

// crossings returns a range of columns outside which no path to the goal meets a row.
// An insertion across the row is opened in both halves, so one open is forgiven (Myers and Miller 1988).
func (s *solver[T]) crossings(middle *kernel.Row[T], g *goal) (first, last int, err error) {
	forward := s.pair
	floor := g.end.Score - forward.Open
	peak, _ := middle.Peak(&forward)
	backward := kernel.Pair{
		Model: forward.Model, Used: forward.Used,
		Target: s.reversed(0, forward.Target[middle.Lo:g.j], kernel.TargetMargin),
		Query:  s.reversed(1, forward.Query[middle.I:g.i], kernel.QueryMargin),
	}
	s.bind(backward)
	defer s.bind(forward)
	toMiddle := cellGoal(&backward, len(backward.Query), len(backward.Target), floor-peak)
	toMiddle.spareTarget = 0
	hi := lastDiagonal(&backward, &kernel.Row[T]{}, 0, &toMiddle)
	back, err := s.sweep(kernel.FirstRow(&backward, hi, make([]T, hi*s.planes), s.planes), toMiddle.i, &toMiddle, nil)
	if err != nil {
		return 0, 0, err
	}

	from, to := max(middle.Lo, g.j-back.Hi), min(middle.Hi, g.j-back.Lo)
	if back.I < toMiddle.i || from > to {
		return 0, 0, errLost
	}
	total := middle.At(&forward, from) + back.At(&backward, g.j-from)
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
		total += middle.Rise(&forward, j, j+1) - back.Rise(&backward, g.j-j-1, g.j-j)
	}
}

func (s *solver[T]) reversed(buffer int, codes []byte, margin byte) []byte {
	room := s.backward[buffer].resize(len(codes), margin)
	copy(room, codes)
	slices.Reverse(room)
	return room
}
