package hirschberg

import (
	"context"
	"slices"
	"sync"

	"github.com/galign/galign/internal/engine/bound"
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
		request.Bound, floor = int(-plain.Score), max(floor, plain.Score)
	}
	var left int
	if freeEnds(pair) == Infix && len(pair.Target) > m.setup.Window {
		best, err := m.bestWindow(ctx, pair, request, max(floor, -int64(len(pair.Query))))
		if err != nil || !best.Found {
			return kernel.End{}, err
		}
		left, request.Target, request.Bound = best.Window.Lo, pair.Target[best.Window.Lo:best.Window.Hi], int(-best.Score)
	}
	m.swaps.Cores = &m.setup
	result, found, err := m.swaps.Do(ctx, request)
	m.path.Reset(result.QueryStart, left+result.TargetStart, 0)
	m.path.Runs = append(kernel.Reserve(m.path.Runs, len(result.Runs)), result.Runs...)
	slices.Reverse(m.path.Runs)
	return kernel.End{Score: -int64(result.Distance), I: result.QueryEnd, J: left + result.TargetEnd, Found: found}, err
}

// swapWindows is the memory for searching a long target with transpositions.
type swapWindows struct {
	bound.Windows
	aligners []*transpose.Aligner // one for each goroutine
}

// bestWindow returns the first window of a long target in which a query has its best score, if that
// reaches a floor. Where only one window can, it is returned with the floor, and is not searched.
func (m *methods) bestWindow(ctx context.Context, pair *kernel.Pair, request transpose.Request, floor int64) (bound.Leader, error) {
	s, best := &m.swapWindows, bound.Leader{Score: floor}
	windows, err := s.Cover(ctx, &m.setup, pair, 2*floor)
	if err != nil || len(windows) == 0 {
		return best, err
	} else if len(windows) == 1 {
		return bound.Leader{Window: windows[0], Score: floor, Found: true}, nil
	}
	helpers := bound.Helpers(&m.setup, windows)
	for len(s.aligners) <= helpers {
		s.aligners = append(s.aligners, m.swaps.Fork())
	}
	var lock sync.Mutex
	request.ScoreOnly = true
	err = m.setup.Deal(helpers, len(windows), func(worker, k int) error {
		own, w := request, windows[k]
		lock.Lock()
		own.Target, own.MaxDistance = pair.Target[w.Lo:w.Hi], int(-best.Floor(w))
		lock.Unlock()
		if own.MaxDistance < 0 {
			return nil
		}
		result, found, err := s.aligners[worker].Do(ctx, own)
		if found {
			lock.Lock()
			best.Offer(w, -int64(result.Distance))
			lock.Unlock()
		}
		return err
	})
	return best, err
}
