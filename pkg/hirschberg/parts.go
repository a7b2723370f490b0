package hirschberg

import (
	"cmp"
	"context"
	"errors"

	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/pkg/score"
)

// Rival returns the best score of another placement of the query: one that uses none of the target's
// letters from TargetStart to TargetEnd of an alignment. It looks at no other strand or target. It
// reports false if none reaches the request's MinScore, which saves much time. There is none if the
// alignment has all of the target's letters or none, as after ScoreOnly, or if the mode ties every
// alignment to an end of a linear target, or to both of a circular one.
//
// It fails as [Aligner.Align] does, or if the alignment does not lie in the target.
func (a *Aligner) Rival(ctx context.Context, request Request, of Alignment) (score.Value, bool, error) {
	if possible, err := a.mayHaveRival(len(request.Target), of); !possible {
		return 0, false, cmp.Or(err, ctx.Err())
	}
	start, end := of.TargetStart, of.TargetEnd
	floor, err := a.begin(ctx, request)
	if err != nil {
		return 0, false, err
	}
	var best kernel.End
	if a.circle != nil {
		best, err = a.circle.Outside(ctx, &a.pair, start, end, floor)
	} else {
		best, err = a.beside(ctx, start, end, floor)
	}
	if err != nil || !best.Found {
		return 0, false, err
	}
	return score.Value(best.Score) * a.scoring.Unit, true, nil
}

// mayHaveRival ends most calls under a global mode, before any letter is read.
func (a *Aligner) mayHaveRival(m int, of Alignment) (bool, error) {
	start, end := of.TargetStart, of.TargetEnd
	if start < 0 || start > m || end < start || end-start > m || end > m && a.circle == nil {
		return false, errors.New("the alignment does not lie in the target")
	}
	floats := a.pair.FreeTargetStart && a.pair.FreeTargetEnd || a.circle != nil && (a.pair.FreeTargetStart || a.pair.FreeTargetEnd)
	return floats && start < end && end-start < m, nil
}

// SearchRival is [Aligner.Rival] for a hit of a query in prepared targets, whose index spares it most of a
// long one. The query is as it was given to [Aligner.Search], also for a hit on the minus strand, and rivals
// are on the hit's strand and target. Like Search, it overwrites the hits of the last search.
func (a *Aligner) SearchRival(ctx context.Context, targets *Targets, query []byte, of Hit, minScore score.Value) (score.Value, bool, error) {
	q := Query{Letters: query, Ranges: []Range{{of.Target, of.Target + 1}}, ScoreOnly: true, MinScore: &minScore}
	if of.Minus {
		q.Strand = Minus
	}
	s, err := a.startSearch(targets, &q)
	if err != nil {
		return 0, false, err
	}
	target := targets.set.Letters(of.Target)
	if possible, err := a.mayHaveRival(len(target), of.Alignment); !possible {
		return 0, false, cmp.Or(err, ctx.Err())
	}
	if a.circle != nil || a.swaps != nil {
		return a.Rival(ctx, Request{Target: target, Query: s.query.Strands[q.Strand], MinScore: &minScore}, of.Alignment)
	}
	s.query.Avoid = bound.Window{Lo: of.TargetStart, Hi: of.TargetEnd}
	hits, err := s.search(ctx)
	if len(hits) == 0 {
		return 0, false, err
	}
	return hits[0].Score, true, nil
}

// beside finds the best score before and after some letters of a linear target.
func (a *Aligner) beside(ctx context.Context, start, end int, floor int64) (best kernel.End, err error) {
	whole := a.pair
	defer func() { a.pair = whole }()
	for _, window := range [...]bound.Window{{Hi: start}, {Lo: end, Hi: len(whole.Target)}} {
		if window.Lo == window.Hi {
			continue
		}
		a.pair = window.Of(&whole)
		found, _, err := a.linear(ctx, &a.pair, floor, false)
		if err != nil {
			return best, err
		}
		if found.Found {
			best, floor = found, found.Score+1
		}
	}
	return best, nil
}

// linear aligns the query to a part of the target, whose free ends need not be the aligner's own.
func (a *Aligner) linear(ctx context.Context, pair *kernel.Pair, floor int64, wantPath bool) (kernel.End, *kernel.Path, error) {
	if own, free := a.swaps, freeEnds(pair); own != nil && free != a.mode.free {
		if a.otherSwaps[free] == nil {
			a.otherSwaps[free] = newSwaps(a.scoring.Full(), pair, a.scheme.Params().Measure == score.Damerau, a.setup.Memory)
		}
		a.swaps = a.otherSwaps[free]
		defer func() { a.swaps = own }()
	}
	end, err := a.solve(ctx, pair, goal{floor: floor, path: wantPath})
	return end, &a.path, err
}

func freeEnds(pair *kernel.Pair) (free Ends) {
	for bit, set := range [...]bool{pair.FreeTargetStart, pair.FreeTargetEnd, pair.FreeQueryStart, pair.FreeQueryEnd} {
		if set {
			free |= 1 << bit
		}
	}
	return free
}

// fitsRound reports whether a circular target can be doubled, and its sums hold head starts as well as scores.
func (a *Aligner) fitsRound(targetLength, queryLength int) bool {
	return targetLength <= MaxLength/2 && a.scoring.Fits(targetLength+queryLength) && a.scoring.FitsInUnits(8*(targetLength+queryLength))
}
