package hirschberg

import (
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
)

// Every way to antidiagonals: by their pace or a beam, with and without seeds, for whole pairs and for parts.
func TestAntidiagonalsMatchTheReference(t *testing.T) {
	scheme, random := mustScheme(t, editParams), rand.New(rand.NewPCG(*seed, 0))
	for range 12 * *rounds {
		letters, length := simulate.Pick(random, simulate.DNA, simulate.DNA, enginetest.FewOdd), simulate.Pick(random, 63, 64, 65, 300, 1200)
		target, query := randomPair(random, letters, length)
		if random.IntN(3) == 0 {
			target, query = enginetest.CloseRelatives(random, letters, length)
		}
		want := expect(scheme, Options{}, target, query)
		for _, set := range simd.Available() {
			a := randomAligner(t, random, scheme, Options{}, set)
			a.Memory, a.setup.MinAntidiagonal = simulate.Pick[int64](random, 1<<18-1, 1<<18, 0, 0), engine.Measured.MinAntidiagonal
			a.setup.PacedDistance = simulate.Pick(random, 0, 1, engine.Measured.PacedDistance)
			a.setup.SeededDistance = simulate.Pick(random, 0, engine.Measured.SeededDistance)
			checkPair(t, a, target, query, want)
		}
	}
}
