package reference

import (
	"slices"

	"github.com/galign/galign/pkg/score"
)

// AlignCircular aligns to every rotation of the target, under any measure, and returns the one answer of
// the first that scores best. It starts within the target as given, and may end past it.
func AlignCircular(s *score.Scheme, mode Mode, target, query []byte) Result {
	best := alignAny(s, mode, target, query)
	for r := 1; r < len(target); r++ {
		if next := alignAny(s, mode, slices.Concat(target[r:], target[:r]), query); next.Score > best.Score {
			best = next
			best.TargetStart, best.TargetEnd = next.TargetStart+r, next.TargetEnd+r
		}
	}
	if best.TargetStart >= len(target) {
		best.TargetStart, best.TargetEnd = best.TargetStart-len(target), best.TargetEnd-len(target)
	}
	return best
}

func alignAny(s *score.Scheme, mode Mode, target, query []byte) Result {
	if m := s.Params().Measure; m == score.OSA || m == score.Damerau {
		return AlignSwaps(s, mode, target, query)
	}
	return Align(s, mode, target, query)
}

// Rival returns the best score among the alignments that use none of the target's letters from start
// to end, if there is room for one. It tries every stretch of other letters in every rotation.
func Rival(s *score.Scheme, mode Mode, circular bool, target, query []byte, start, end int) (best score.Value, found bool) {
	m := len(target)
	if start == end {
		return 0, false
	}
	taken := func(j int) bool { return (j-start+m)%m < end-start }
	for r := 0; r < m && (circular || r == 0); r++ {
		rotated := slices.Concat(target[r:], target[:r])
		for lo, hi := 0, 0; lo < m; lo = hi + 1 {
			for hi = lo; hi < m && !taken(r+hi); {
				hi++
			}
			if lo == hi || !mode.Local && (lo > 0 && !mode.TargetStart || hi < m && !mode.TargetEnd) {
				continue
			}
			part := mode
			part.QueryStart, part.QueryEnd = mode.QueryStart && lo == 0, mode.QueryEnd && hi == m
			if value := alignAny(s, part, rotated[lo:hi], query).Score; !found || value > best {
				best, found = value, true
			}
		}
	}
	return best, found
}
