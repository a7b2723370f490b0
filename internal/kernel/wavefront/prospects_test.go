package wavefront

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
)

func TestAWarySearchTriesOnlyAPairWithASharedWord(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	model := kerneltest.Uniform(1, -2, kernel.Gap{Open: 2, Extend: 1})
	target, unrelated := simulate.Random(random, simulate.DNA, 1500), simulate.Random(random, simulate.DNA, 1500)
	// One letter differs in each of the words that are looked for.
	spotted := slices.Clone(target)
	for i := 150; i < len(spotted); i += 300 {
		spotted[i] = 'N'
	}
	a := New(simd.Active())
	for step, c := range []struct {
		query   []byte
		floor   int64
		wary    bool
		outcome kernel.Outcome
		score   int64
	}{
		{spotted, -5000, false, kernel.Found, 1485},
		{unrelated, -5000, false, kernel.GaveUp, 0},
		{spotted, -5000, true, kernel.GaveUp, 0},
		{target[10:], -5000, true, kernel.Found, 1478},
		{spotted, 1480, true, kernel.Found, 1485}, // with a floor in reach, wavefronts settle any pair
	} {
		score, outcome, err := a.Search(t.Context(), kerneltest.Pair(model, target, c.query), Limits{Floor: c.floor, Wary: c.wary, RowCells: 20, BandCells: 100})
		if score != c.score || outcome != c.outcome || err != nil {
			t.Errorf("step %d: score %d, outcome %d, error %v; want %d and %d", step, score, outcome, err, c.score, c.outcome)
		}
	}
}
