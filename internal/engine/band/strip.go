package band

import (
	"context"

	"github.com/galign/galign/internal/kernel"
)

// worker computes one strip at a time, a block at a time. It offers end every cell
// where an alignment may end, apart from those in the matrix's last row.
type worker[T kernel.Cell] struct {
	kernel.Kernel[T]
	top, bottom kernel.Row[T]
	column      int // the last one computed
	end         kernel.End
	searching   bool
	endsAtEdge  bool
	cornered    bool  // corner is wanted
	corner      int64 // H at the foot of column
	rises       []int64
}

// begin starts the strip of some rows under top, up to column hi, in the sweep's space.
func (s *Sweeper[T]) begin(w *worker[T], top *kernel.Row[T], rows, hi int, g *Goal) {
	pair := &s.pair
	w.top, w.bottom = *top, top.Below(pair, rows, max(hi, top.Lo))
	for p := range s.planes {
		w.bottom.Planes[p] = s.space.Planes[p][top.Lo-s.space.Lo : w.bottom.Hi-s.space.Lo]
	}
	w.column, w.corner, w.end, w.searching = top.Lo, w.bottom.Base, g.End, g.searching
	w.endsAtEdge = g.searching && pair.FreeQueryEnd && !pair.Local && hi == len(pair.Target)
	w.cornered = w.endsAtEdge
	w.Start(&w.top, rows)
}

func (w *worker[T]) done() bool { return w.column == w.bottom.Hi || w.end.Saturated }

// step computes up to the given number of columns.
func (w *worker[T]) step(pair *kernel.Pair, columns int) {
	lo, hi := w.column, min(w.column+columns, w.bottom.Hi)
	var end *kernel.End
	if w.searching {
		end = &w.end
	}
	w.Block(&w.top, &w.bottom, lo, hi, end)
	switch w.column = hi; {
	case !w.cornered:
	case pair.Local: // a rise would read column lo, which another thread may be writing
		w.corner = w.bottom.At(pair, hi)
	default:
		w.corner += w.bottom.Rise(pair, lo, hi)
	}
	if w.endsAtEdge && hi == w.bottom.Hi {
		w.rises = kernel.Grow(w.rises, w.bottom.I-w.top.I)
		w.Edge(w.rises)
		for r, h := len(w.rises), w.corner; r > 0; r-- {
			w.end.Offer(h, w.top.I+r, hi)
			h -= w.rises[r-1]
		}
	}
}

// Strip moves a row down by some rows, and its right side to column hi, in the memory of MakeSpace.
func (s *Sweeper[T]) Strip(ctx context.Context, row *kernel.Row[T], rows, hi int, g *Goal) error {
	w := s.workers[0]
	for s.begin(w, row, rows, hi, g); !w.done(); w.step(&s.pair, s.setup.Block) {
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	*row, g.End = w.bottom, w.end
	return nil
}
