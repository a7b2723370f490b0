package hirschberg

import (
	"iter"

	"github.com/galign/galign/internal/kernel"
)

// window is a range of the target's letters.
type window struct{ lo, hi int }

func (w window) whole(pair *kernel.Pair) bool { return w.hi-w.lo == len(pair.Target) }

// spansPerWindow keeps the overlap of windows to a small share of the work.
const spansPerWindow = 8

// windows covers the target so that every alignment that scores at least floor lies
// wholly in one. Memory then follows the query's length, not a whole chromosome's.
func (s *solver[T]) windows(pair *kernel.Pair, floor int64) iter.Seq[window] {
	m := len(pair.Target)
	span := longestSpan(pair, floor)
	size := max(s.window, spansPerWindow*span)
	return func(yield func(window) bool) {
		for lo := 0; yield(window{lo, min(lo+size, m)}) && lo+size < m; {
			lo += size - span
		}
	}
}

// longestSpan returns more than the most target letters in an alignment that scores at least floor.
func longestSpan(pair *kernel.Pair, floor int64) int {
	n, m := int64(len(pair.Query)), int64(len(pair.Target))
	if !pair.FreeTargetStart || !pair.FreeTargetEnd || pair.MinExtend == 0 {
		return int(m)
	}
	return int(min(n+max(pair.Best*n-floor, 0)/pair.MinExtend+1, m))
}

// enter makes a window the pair that is worked on. The query's ends are free only at the real ends of the target.
func (s *solver[T]) enter(whole *kernel.Pair, w window) {
	pair := *whole
	pair.Target, s.offset = whole.Target[w.lo:w.hi], w.lo
	pair.FreeQueryStart = whole.FreeQueryStart && (w.lo == 0 || whole.Local)
	pair.FreeQueryEnd = whole.FreeQueryEnd && (w.hi == len(whole.Target) || whole.Local)
	s.bind(pair)
}
