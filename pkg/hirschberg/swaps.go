package hirschberg

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/transpose"
)

// minBoundedSwaps is the query length from which it pays to find the Levenshtein
// distance first, as a bound for the slower pass with transpositions.
const minBoundedSwaps = 512

func newSwaps(model *kernel.Model, ends *kernel.Pair, full bool, memory int64) *transpose.Aligner {
	matches := new([256][256]bool)
	for target := range model.Letters {
		for query := range model.Letters {
			matches[target][query] = model.Matches(byte(target), byte(query))
		}
	}
	return transpose.New(transpose.Options{
		Full: full, Matches: matches, Memory: memory,
		TargetStart: ends.FreeTargetStart, TargetEnd: ends.FreeTargetEnd,
		QueryStart: ends.FreeQueryStart, QueryEnd: ends.FreeQueryEnd,
	})
}

// withSwaps aligns under edit distance with transpositions.
func (m *methods) withSwaps(ctx context.Context, pair *kernel.Pair, want goal) (kernel.End, error) {
	if want.floor > 0 {
		return kernel.End{}, nil
	}
	floor := max(want.floor, -int64(len(pair.Target)+len(pair.Query)))
	request := transpose.Request{Target: pair.Target, Query: pair.Query, ScoreOnly: !want.path, MaxDistance: int(-floor)}
	if len(pair.Query) >= minBoundedSwaps {
		// A swap stands for at most two plain edits.
		var plain kernel.End
		if err := m.withoutSwaps(ctx, pair, goal{floor: 2 * floor}, &plain); err != nil || !plain.Found {
			return kernel.End{}, err
		}
		request.Bound = int(-plain.Score)
	}
	result, found, err := m.swaps.Do(ctx, request)
	m.path.Reset(result.QueryStart, result.TargetStart, 0)
	m.path.Runs = append(m.path.Runs, result.Runs...)
	slices.Reverse(m.path.Runs)
	return kernel.End{Score: -int64(result.Distance), I: result.QueryEnd, J: result.TargetEnd, Found: found}, err
}
