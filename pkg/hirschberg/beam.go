package hirschberg

import "github.com/galign/galign/internal/kernel"

// The beam's size, from BenchmarkAlign. It is half a strip's height wide, and where
// the path may start anywhere, it looks at everything for the first rows.
const (
	beamsPerStrip = 4
	lookoutRows   = 512
)

// beam follows the best cell of each row down the matrix, with a few columns on
// either side. That is cheap, and gives a score that some alignment reaches: most
// often the optimum. It returns that score, or floor if floor is higher.
func (s *solver[T]) beam(whole *kernel.Pair, floor int64) (kernel.End, error) {
	best := kernel.End{Score: floor}
	for _, w := range s.windows(whole, floor) {
		s.enter(whole, w)
		g := searchGoal(&s.pair, best.Score, false)
		if err := s.beamWindow(&g); err != nil || g.end.Saturated {
			return g.end, err
		}
		best = g.end
	}
	return best, nil
}

func (s *solver[T]) beamWindow(g *goal) error {
	pair, side := &s.pair, max(s.tallest()/beamsPerStrip, 1)
	hi := g.j
	if !pair.FreeTargetStart {
		hi = min(hi, side)
	}
	s.firstMemory = kernel.Grow(s.firstMemory, hi*s.planes)
	s.row = kernel.FirstRow(pair, hi, s.firstMemory, s.planes)
	s.makeSpace(0, g.j)
	for s.row.I < g.i && !g.end.Saturated {
		if !pair.FreeTargetStart || s.row.I >= min(lookoutRows, 2*s.tallest()) {
			// Of equal cells the last is the one that has used up the most letters.
			_, _, peak := s.row.Peak(pair)
			lo := max(min(peak-side, g.j-1), s.row.Lo)
			s.row.CutRight(peak + side)
			s.row.CutLeft(pair, lo, s.row.At(pair, lo))
			hi = peak + side
		}
		rows := s.height(g.i-s.row.I, s.row.Width())
		if err := s.advanceAlone(rows, min(g.j, hi+rows), g); err != nil {
			return err
		}
	}
	if s.offerRow(&s.row, g); !pair.Local {
		g.end.Offer(s.row.At(pair, s.row.Hi)-gapPrice(pair.Model, pair.Deletion, pair.Target[s.row.Hi:]), g.i, g.j)
	}
	return nil
}
