package striped

import (
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/kernel/swar"
	"github.com/galign/galign/internal/testkit/simulate"
)

// plainScore is Smith and Waterman's score with affine gaps, a cell at a time.
func plainScore(pair *kernel.Pair) (best int64) {
	h, deletion := make([]int64, len(pair.Query)), make([]int64, len(pair.Query))
	for _, target := range pair.Target {
		var diagonal, insertion int64
		for i, query := range pair.Query {
			diagonal, h[i] = h[i], max(diagonal+pair.Score(target, query), deletion[i], insertion, 0)
			deletion[i] = max(deletion[i], h[i]-pair.Open) - pair.LongExtend
			insertion = max(insertion, h[i]-pair.Open) - pair.LongExtend
			best = max(best, h[i])
		}
	}
	return best
}

func randomModel(random *rand.Rand, letters int) *kernel.Model {
	pick := func(values ...int64) int64 { return values[random.IntN(len(values))] }
	gap := kernel.Gap{Open: pick(0, 1, 3, 11, 60, 200), Extend: pick(0, 1, 1, 2, 40)}
	m := &kernel.Model{Letters: letters, Gaps: []kernel.Gap{gap}, Open: gap.Open, LongExtend: gap.Extend}
	best, worst := pick(1, 1, 2, 5, Limit/4-1), pick(1, 4, 20, 300)
	for i := range letters * letters {
		score := 1 - random.Int64N(worst+2)
		if i%(letters+1) == 0 {
			score = best - random.Int64N(2)
		}
		m.Table, m.Best = append(m.Table, score), max(m.Best, score)
	}
	return m
}

func TestScoreIsExactUntilItSaturates(t *testing.T) {
	const codes = "\x00\x01\x02\x03\x04\x05\x06\x1f"
	for _, set := range simd.Available() {
		random, scorer := rand.New(rand.NewPCG(1, 1)), New(set)
		var justBelow, justAt bool
		for range 2000 {
			pair := &kernel.Pair{Model: randomModel(random, maxLetters), Used: maxLetters, Local: true}
			pair.Query = simulate.Random(random, codes, 1+random.IntN(int(4*Limit/pair.Best)>>random.IntN(3)))
			// A long insertion runs through several lanes.
			from := random.IntN(len(pair.Query))
			to := from + random.IntN(len(pair.Query)-from)
			pair.Target = append(simulate.Mutate(random, codes, pair.Query[:from], 0.1), pair.Query[to:]...)

			want, saturation := plainScore(pair), int64(Limit)
			if set == simd.Portable {
				saturation -= swar.Headroom(pair.Model)
			}
			justBelow, justAt = justBelow || want == saturation-1, justAt || want == saturation
			if want >= saturation {
				want = Limit
			}
			if got := scorer.Score(pair); got != want {
				t.Fatalf("%v: got %d, want %d\n%+v\ntarget %v\nquery  %v", set, got, want, pair.Model, pair.Target, pair.Query)
			}
		}
		if !justBelow || !justAt {
			t.Errorf("%v: no pair scored just below saturation (%v) or at it (%v)", set, justBelow, justAt)
		}
	}
}
