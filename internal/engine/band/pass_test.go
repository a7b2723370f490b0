package band_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
)

// forgetful asks for the end's cell, and keeps no row.
type forgetful struct{}

func (forgetful) Begin(_, _, _, _ int)                 {}
func (forgetful) Offer(*kernel.Row[int32])             {}
func (forgetful) Plan(strips, _, _ int) (int, []int32) { return strips, nil }
func (forgetful) Keep(kernel.Row[int32])               {}

func TestAnAttemptFindsTheOptimumOrRefutesItsFloor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		c := enginetest.Random(t, random, 1+random.IntN(200), enginetest.Global, enginetest.Global, enginetest.Infix, enginetest.Overlap, enginetest.Local)
		setup, told := enginetest.Setup(random), []float64{0}
		pass := band.NewPass(setup, enginetest.Kernels(setup), func(done float64) { told = append(told, done) })
		pass.Start(c.Pair)
		for _, above := range []int64{30, 1, 0, -1, -50} {
			floor := max(c.Optimum+above, bound.Lowest(c.Pair))
			got, err := pass.Attempt(t.Context(), floor, forgetful{})
			if err != nil || got.End.Found != (above <= 0) {
				t.Fatalf("%d above the optimum: %+v, error %v\n%+v\n%v", above, got, err, setup, c)
			}
			if end := got.End; end.Found && (end.Score != c.Optimum || end.I != c.Want.QueryEnd || got.Window.Lo+end.J != c.Want.TargetEnd) {
				t.Fatalf("%+v, want %d at (%d,%d)\n%+v\n%v", got, c.Optimum, c.Want.QueryEnd, c.Want.TargetEnd, setup, c)
			}
		}
		if slices.Min(told) < 0 || slices.Max(told) > 1 {
			t.Fatalf("progress %v", told)
		}
	}
}

// The windows of a long target may finish in any order, and the first of equal ends must still win.
func TestWindowsOnThreadsFindTheFirstBestEnd(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 60 {
		query, target := simulate.Random(random, simulate.DNA, 10+random.IntN(20)), simulate.Random(random, simulate.DNA, 3000)
		copied := simulate.Mutate(random, simulate.DNA, query, simulate.Pick(random, 0, 0.1))
		for range 6 {
			copy(target[random.IntN(len(target)):], copied)
		}
		mode := simulate.Pick(random, enginetest.Infix, enginetest.Local)
		c, setup := enginetest.New(t, simulate.Pick(random, enginetest.Scorings[:4]...), mode, target, query), enginetest.Setup(random)
		setup.Threads = 4
		pass := band.NewPass(setup, enginetest.Kernels(setup), nil)
		pass.Start(c.Pair)
		for _, above := range []int64{1, 0, -10} {
			got, err := pass.Attempt(t.Context(), max(c.Optimum+above, bound.Lowest(c.Pair)), forgetful{})
			if end := got.End; err != nil || end.Found != (above <= 0) ||
				end.Found && (end.Score != c.Optimum || end.I != c.Want.QueryEnd || got.Window.Lo+end.J != c.Want.TargetEnd) {
				t.Fatalf("%d above the optimum: %+v, error %v, want %+v\n%+v\n%v", above, got, err, c.Want, setup, c)
			}
		}
	}
}
