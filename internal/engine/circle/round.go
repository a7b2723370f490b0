package circle

import (
	"context"

	"github.com/galign/galign/internal/kernel"
)

// round returns the first rotation that scores best outside a middle from one cell to another.
// Its head and tail share out the letters that the middle leaves, and together score at least least.
func (a *Aligner) round(ctx context.Context, from, to cell, least int64) (rotation int, err error) {
	s, m := &a.anchors, len(a.pair.Target)
	lo, letters := to.j%m, modulo(from.j-to.j, m)
	fewest, most, cut, skipped := a.shares(letters, from.i, len(a.pair.Query)-to.i, least)
	s.heads, s.tails = kernel.Grow(s.heads, most-fewest+1), kernel.Grow(s.tails, most-fewest+1)
	kernel.Fill(s.tails, least-a.pair.Best*int64(from.i))
	tail := course{pair: a.pair, end: endOf(&a.pair), starts: s.origin[:], ends: s.tails}
	tail.pair.Target, tail.pair.Query = a.ring[lo:lo+most], a.pair.Query[to.i:]
	if err := a.sweep(ctx, tail, false); err != nil {
		return 0, err
	}
	for k, score := range s.tails {
		if s.heads[k] = never; score != none {
			s.heads[k] = least - score
		}
	}
	head := course{pair: a.pair, start: startOf(&a.pair), starts: s.origin[:], ends: s.heads}
	head.pair.Target, head.pair.Query = a.ring[lo+skipped+fewest:lo+letters], a.pair.Query[:from.i]
	err = a.sweep(ctx, head, true)
	best := int64(none)
	for k, score := range s.heads {
		first, last := lo+fewest+k, lo+fewest+k // the rotations that this share stands for
		if fewest+k > cut {
			first += skipped
		}
		if fewest+k >= cut {
			last += skipped
		}
		if first <= m && m <= last {
			first = m
		}
		if sum := score + s.tails[k]; score != none && (sum > best || sum == best && first%m < rotation) {
			best, rotation = sum, first%m
		}
	}
	return rotation, err
}

// shares returns the fewest and most letters that a tail can have, of some that it shares with a head, if the two are to
// score least. That limits their deletions, so neither may reach some letters after the first cut. Those are skipped, and not counted.
func (a *Aligner) shares(letters, headRows, tailRows int, least int64) (fewest, most, cut, skipped int) {
	if a.pair.MinExtend == 0 {
		return 0, letters, 0, 0
	}
	deletions := int(min((a.pair.Best*int64(headRows+tailRows)-least)/a.pair.MinExtend, int64(letters)))
	cut = tailRows + deletions + 1
	skipped = max(letters-cut-(headRows+deletions+1), 0)
	if most = letters - skipped; !a.pair.FreeTargetStart {
		fewest = max(most-headRows-deletions, 0)
	}
	if !a.pair.FreeTargetEnd {
		most = min(most, tailRows+deletions)
	}
	return fewest, most, cut, skipped
}
