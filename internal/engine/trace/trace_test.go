package trace_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/engine/trace"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/testkit/enginetest"
)

// A budget of one byte leaves only Hirschberg's split, a large one only checkpoint rows, and those between mix them.
func TestEveryBudgetWalksTheReferencePath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 120 {
		c := enginetest.Random(t, random, 1+random.IntN(250), enginetest.Global, enginetest.Global, enginetest.Infix, enginetest.Overlap, enginetest.Local)
		setup := enginetest.Setup(random)
		for _, setup.Memory = range []int64{1, 4000, 30_000, 1 << 20} {
			var path kernel.Path
			pass := band.NewPass(setup, enginetest.Kernels(setup), nil)
			tracer := trace.New(setup, pass.Sweeper, &path)
			pass.Start(c.Pair)
			found, err := pass.Attempt(t.Context(), c.Optimum, tracer.Keeper())
			if err == nil {
				_, err = tracer.Walk(t.Context(), c.Pair, found)
			}
			var columns []byte
			for _, run := range slices.Backward(path.Runs) {
				columns = append(columns, bytes.Repeat([]byte{run.Op}, int(run.Len))...)
			}
			if err != nil || path.I != c.Want.QueryStart || path.J != c.Want.TargetStart || !bytes.Equal(columns, c.Want.Columns) {
				t.Fatalf("from (%d,%d) %s, error %v\nwant %+v\n%+v\n%v", path.I, path.J, columns, err, c.Want, setup, c)
			}
		}
	}
}
