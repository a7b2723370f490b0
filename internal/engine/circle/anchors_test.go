package circle

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// startFrom returns an aligner whose best so far is some rotation, good or not.
func startFrom(t *testing.T, params score.Params, mode reference.Mode, target, query []byte, rotation int) (*Aligner, reference.Result) {
	a, c := New(&engine.Setup{}, params.Measure, nil), enginetest.New(t, params, mode, rotate(target, rotation), query)
	a.pair = *c.Pair
	a.pair.Target = rotate(c.Pair.Target, len(target)-rotation)
	a.layRing()
	path := kernel.Path{I: c.Want.QueryStart, J: c.Want.TargetStart}
	for _, column := range slices.Backward(c.Want.Columns) {
		path.Runs = kernel.AddRun(path.Runs, column, 1)
	}
	a.keep(rotation, rotation, kernel.End{Score: c.Optimum, I: c.Want.QueryEnd, J: c.Want.TargetEnd, Found: true}, &path)
	return a, c.Want
}

func TestEveryRotationThatDoesAsWellCanTakeTheMiddle(t *testing.T) {
	const dna = simulate.DNA
	random, proved := rand.New(rand.NewPCG(1, 0)), 0
	for range 1000 {
		params, mode := simulate.Pick(random, enginetest.Scorings...), simulate.Pick(random, enginetest.Global, enginetest.Global, enginetest.Overlap, enginetest.Local)
		if params.Measure != score.Similarity {
			mode = enginetest.Global
		}
		// A repeat across the origin gives the ends other ways to go.
		unit := simulate.Random(random, dna, 1+random.IntN(8))
		repeat := func() []byte { return simulate.Mutate(random, dna, bytes.Repeat(unit, 20)[:random.IntN(16)], 0.1) }
		body := simulate.Random(random, dna, 30+random.IntN(20))
		target, query := slices.Concat(repeat(), body, repeat()), slices.Concat(repeat(), body, repeat())
		m := len(target)
		rotation := modulo(random.IntN(13)-6, m)
		a, start := startFrom(t, params, mode, target, query, rotation)
		from, to, ok := a.middle(3 + random.IntN(2))
		if !ok {
			continue
		}
		proved++
		scheme, _ := score.New(params)
		ring := bytes.Repeat(target, 4)
		for r := to.j - m; r < to.j; r++ {
			best := reference.Align(scheme, mode, ring[m+r:][:m], query).Score
			if best < start.Score {
				continue
			}
			if r > from.j {
				t.Fatalf("%+v %+v: rotation %d starts in the middle, %v to %v\n%s\n%s", params, mode, r, from, to, target, query)
			}
			head, tail := slices.Clone(ring[m+r:m+from.j]), ring[m+to.j:2*m+r]
			before := slices.Clone(query[:from.i])
			slices.Reverse(head)
			slices.Reverse(before)
			through := onward(scheme, mode, head, before) + onward(scheme, mode, tail, query[to.i:]) +
				reference.Align(scheme, enginetest.Global, ring[from.j:to.j], query[from.i:to.i]).Score
			if through != best {
				t.Fatalf("%+v %+v: rotation %d scores %v, but %v from %v to %v\n%s\n%s", params, mode, r, best, through, from, to, target, query)
			}
		}
	}
	if proved < 100 {
		t.Errorf("only %d pairs had a middle", proved)
	}
}

// onward returns the best score from the first cell to an end that a mode allows.
func onward(scheme *score.Scheme, mode reference.Mode, target, query []byte) score.Value {
	table := reference.Fill(scheme, reference.Mode{TargetEnd: mode.TargetEnd, QueryEnd: mode.QueryEnd}, target, query)
	best := table.Walk().Score
	for cell := 0; mode.Local && cell < (len(target)+1)*(len(query)+1); cell++ {
		best = max(best, table.Best(cell%(len(query)+1), cell/(len(query)+1)))
	}
	return best
}
