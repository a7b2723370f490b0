package hirschberg

import "github.com/galign/galign/internal/kernel"

// window is a range of the target's letters.
type window struct{ lo, hi int }

// spansPerWindow keeps the overlap of windows to a small share of the work.
const spansPerWindow = 8

// windows returns parts of the target, from left to right, such that every alignment
// that scores at least floor lies wholly in one. Memory then follows the query's
// length and not a whole chromosome's. The result is valid until the next call.
func (j *job) windows(pair *kernel.Pair, floor int64) []window {
	m, span := len(pair.Target), longestSpan(pair, floor)
	size := max(j.window, spansPerWindow*span)
	if j.seeds.cover(pair, floor, span, size, j.minSeed) {
		return j.seeds.windows
	}
	j.tiles = append(j.tiles[:0], window{0, min(size, m)})
	for lo := size - span; lo+span < m; lo += size - span {
		j.tiles = append(j.tiles, window{lo, min(lo+size, m)})
	}
	return j.tiles
}

// longestSpan returns more than the most target letters in an alignment that scores
// at least floor, or else the target's length.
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
