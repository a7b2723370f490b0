package circle

import (
	"context"

	"github.com/galign/galign/internal/kernel"
)

// Outside returns the best score that reaches the floor among the alignments, in any rotation, that use none
// of the target's letters from start to end. That range may pass the target's length, and holds some letters
// but not all. At least one end of the target must be free: otherwise every alignment uses all of it.
func (a *Aligner) Outside(ctx context.Context, pair *kernel.Pair, start, end int, floor int64) (kernel.End, error) {
	m := len(pair.Target)
	a.pair, a.ring = *pair, nil
	lo, hi := end%m, end%m+m-(end-start)
	// Any letter is the first or last of some rotation, so a path with one free end can lie anywhere.
	clipsStart, clipsEnd := pair.FreeQueryStart && pair.FreeTargetEnd, pair.FreeQueryEnd && pair.FreeTargetStart
	if pair.Local || !clipsStart && !clipsEnd {
		best, _, err := a.alignPart(ctx, floating(a.pair, pair.Local), lo, hi, floor, false)
		return best, err
	}
	// It may skip one end of the query, but not both. No such path beats the local one, which is quick to find.
	if floor > 0 {
		if pair.Best == 0 {
			return kernel.End{}, nil
		}
		if local, _, err := a.alignPart(ctx, floating(a.pair, true), lo, hi, floor, false); !local.Found || err != nil {
			return kernel.End{}, err
		}
	}
	a.layRing()
	best, s := kernel.End{Score: floor}, &a.search
	s.starts, s.ends = kernel.Grow(s.starts, hi-lo+1), kernel.Grow(s.ends, hi-lo+1)
	clear(s.starts)
	for _, clips := range [...][2]bool{{clipsStart, false}, {false, clipsEnd}} {
		kernel.Fill(s.ends, best.Score)
		c := course{pair: *pair, start: side{query: clips[0]}, end: side{query: clips[1]}, starts: s.starts, ends: s.ends}
		c.pair.Target = a.ring[lo:hi]
		if err := a.sweep(ctx, c, false); err != nil {
			return kernel.End{}, err
		}
		for _, score := range s.ends {
			best.Offer(score, 0, 0)
		}
	}
	return best, nil
}
