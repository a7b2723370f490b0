package circle

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// Each end asks for just what it can get, or one more, so that any cell pruned in error shows.
func TestSweepsFindTheBestArrivalAtEveryEnd(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	scorings := append(slices.Clone(enginetest.Scorings), score.Params{Measure: score.OSA}, score.Params{Measure: score.Damerau})
	for range 3000 {
		params, free := simulate.Pick(random, scorings...), random.IntN(16)*random.IntN(2)
		mode := reference.Mode{TargetStart: free&1 != 0, TargetEnd: free&2 != 0, QueryStart: free&4 != 0, QueryEnd: free&8 != 0}
		if params.Measure == score.Similarity && random.IntN(8) == 0 {
			mode = enginetest.Local
		}
		target := simulate.Random(random, simulate.DNA, 10+random.IntN(20))
		query := simulate.Mutate(random, simulate.DNA, target, simulate.Pick(random, 0, 0.1, 0.5))
		if at := random.IntN(len(target)); at+2 < len(query) {
			to := at + 1 + random.IntN(2)
			query[at], query[to] = query[to], query[at]
			query = slices.Delete(query, at+1, to)
		}
		scheme, _ := score.New(params)
		unit, align := encode.New(scheme, simd.Portable).Unit, reference.Align
		if hasSwaps(params.Measure) {
			align = reference.AlignSwaps
		}
		pair, width, backward := enginetest.New(t, params, mode, target, query).Pair, 1+random.IntN(4), random.IntN(2) == 0
		c := course{pair: *pair, start: startOf(pair), end: endOf(pair), leaps: !mode.Local && !hasSwaps(params.Measure)}
		for range width {
			c.starts = append(c.starts, simulate.Pick(random, none, 0, int64(random.IntN(41)-20)))
		}
		c.starts[random.IntN(width)] = 0
		var want []int64
		for end := range width {
			best := int64(none)
			for start, head := range c.starts {
				lo, hi := start, end
				if backward {
					lo, hi = end, start
				}
				best = max(best, head+int64(align(scheme, mode, target[lo:len(target)-width+1+hi], query).Score/unit))
			}
			c.ends = append(c.ends, simulate.Pick(random, best, best, best+1, never))
			want = append(want, atLeast(best, c.ends[end]))
		}
		s := sweeper{setup: enginetest.Setup(random), measure: params.Measure}
		if err := s.sweep(t.Context(), c, backward); err != nil || !slices.Equal(c.ends, want) {
			t.Fatalf("%+v %+v, backward %v, from %v: got %v, %v, want %v\n%s\n%s", params, mode, backward, c.starts, c.ends, err, want, target, query)
		}
	}
}
