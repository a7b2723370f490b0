package estimate

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/testkit/enginetest"
)

func TestBeamScoresBelongToRealAlignments(t *testing.T) {
	const cases = 200
	random, optimal := rand.New(rand.NewPCG(1, 0)), 0
	for range cases {
		c := enginetest.Random(t, random, 100+random.IntN(150), enginetest.Global, enginetest.Global, enginetest.Infix, enginetest.Local)
		setup := enginetest.Setup(random)
		b := beam[int32]{Sweeper: band.NewSweeper(setup, enginetest.Kernels(setup)), setup: setup}
		b.Bind(*c.Pair)
		end, _, err := b.run(t.Context(), c.Pair, bound.Lowest(c.Pair), 0)
		if err != nil || end.Score > c.Optimum {
			t.Fatalf("score %d, error %v, but the optimum is %d\n%+v\n%v", end.Score, err, c.Optimum, setup, c)
		}
		if end.Score == c.Optimum {
			optimal++
		}
	}
	if optimal < cases/2 {
		t.Errorf("only %d of %d beams found the optimum", optimal, cases)
	}
}

// oracle is a Pass that knows the optimum, and notes the floors that it is given.
type oracle struct {
	optimum int64
	floors  []int64
}

func (o *oracle) Try(_ context.Context, floor int64) (Verdict, error) {
	o.floors = append(o.floors, floor)
	return Verdict{Settled: floor <= o.optimum, Score: o.optimum}, nil
}

func (*oracle) Foresee(context.Context, int64) (Forecast, error) { return Forecast{}, nil }

func (*oracle) Expect(context.Context, int64) (int64, bool, error) { return 0, false, nil }

func TestGuessesAreFewAndStopAtTheFirstSuccess(t *testing.T) {
	random, guessed := rand.New(rand.NewPCG(2, 0)), 0
	var history History
	for range 200 {
		c, setup := enginetest.Random(t, random, 100+random.IntN(150), enginetest.Global, enginetest.Infix), enginetest.Setup(random)
		pass, lowest := &oracle{optimum: c.Optimum}, bound.Lowest(c.Pair)
		if _, err := NewGuesser(setup, enginetest.Kernels(setup), &history, pass).Guess(t.Context(), c.Pair, lowest); err != nil {
			t.Fatal(err)
		}
		for k, floor := range pass.floors {
			// Each failure at least doubles the slack, which is under 2^12 here.
			if guessed++; floor < lowest || floor <= c.Optimum && k < len(pass.floors)-1 || k > 12 {
				t.Fatalf("floors %v for an optimum of %d, at least %d\n%v", pass.floors, c.Optimum, lowest, c)
			}
		}
	}
	if guessed == 0 {
		t.Error("nothing was guessed")
	}
}
