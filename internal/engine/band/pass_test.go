package band_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/testkit/enginetest"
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
