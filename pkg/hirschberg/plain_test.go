package hirschberg

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
)

// The target has the query twice, after a copy of its start that may or may not be long enough to mislead.
func TestContainedQueriesMatchTheReference(t *testing.T) {
	for index, c := range scoringCases(t) {
		scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
		for _, options := range allModes() {
			if check(scheme, options) != nil || !options.Local && options.Free&Infix != Infix {
				continue
			}
			a := randomAligner(t, random, scheme, options, simd.Active())
			for _, length := range []int{15, 16, 17, 40} {
				query, flank := simulate.Random(random, c.letters, length), simulate.Random(random, c.letters, random.IntN(9))
				target := slices.Concat(query[random.IntN(length):], query[:random.IntN(length)], flank, query, flank, query)
				checkPair(t, a, target, query, expect(scheme, options, target, query))
			}
		}
	}
}
