package circle

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
)

func rotate(letters []byte, by int) []byte { return slices.Concat(letters[by:], letters[:by]) }

func TestRotatedPairsAreSeen(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, length := range []int{120, 1000, 16_569, 16*nearEnd + 1} {
		for range 100 {
			target := simulate.Random(random, simulate.DNA, length)
			by := 40 + random.IntN(length-80)
			query := bytes.ToLower(rotate(target, by))
			if length > 120 {
				query = simulate.Mutate(random, "acgt", query, 0.005)
			}
			if !Rotated(target, query) {
				t.Errorf("missed %d letters rotated by %d", length, by)
			}
		}
	}
}

func TestLongPairsAreJudgedByTheirEnds(t *testing.T) {
	target := simulate.Random(rand.New(rand.NewPCG(2, 0)), simulate.DNA, 20*nearEnd)
	for _, by := range []int{0, 300, nearEnd, len(target) - 300} {
		if got := Rotated(target, rotate(target, by)); got != (by > 0) {
			t.Errorf("rotated by %d: %v", by, got)
		}
	}
}

func TestOtherPairsAreNotTakenForRotated(t *testing.T) {
	const dna = simulate.DNA
	random := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		n := random.IntN(3000)
		genome, shift := simulate.Structured(random, dna, n+n/10), random.IntN(n/10+1)
		repeat, unit := simulate.Random(random, dna, n/10), simulate.Random(random, dna, 1+random.IntN(n/3+1))
		flanked, tandem := slices.Concat(repeat, genome, repeat), bytes.Repeat(unit, 3+n/len(unit))
		pairs := map[string][2][]byte{
			"unrelated":        {simulate.Random(random, dna, n), simulate.Random(random, dna, n)},
			"in line":          {genome, genome},
			"shifted":          {genome[:n], genome[shift:][:n]},
			"terminal repeats": {flanked, flanked[shift : len(flanked)-random.IntN(n/20+1)]},
			"tandem":           {tandem, tandem[min(shift, len(unit)):]},
		}
		for _, name := range slices.Sorted(maps.Keys(pairs)) {
			target, query := pairs[name][0], simulate.Mutate(random, dna, pairs[name][1], simulate.Pick(random, 0, 0.01, 0.05))
			if Rotated(target, query) || Rotated(query, target) {
				t.Errorf("%s, of %d and %d letters, shift %d", name, len(target), len(query), shift)
			}
		}
	}
}

func TestPeriod(t *testing.T) {
	for target, want := range map[string]int{"A": 1, "AAAAAAA": 1, "ACA": 3, "ACACACACACAC": 2, "ACAACAACAACA": 3, "ACACAGACACAG": 6, "ACACACAG": 8} {
		if got := period([]byte(target)); got != want {
			t.Errorf("%s: %d, want %d", target, got, want)
		}
	}
}

// BenchmarkRotated times the pairs that cost most: unrelated ones of the same length.
func BenchmarkRotated(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, length := range []int{150, 1500, 30_000} {
		target, query := simulate.Random(random, simulate.DNA, length), simulate.Random(random, simulate.DNA, length)
		b.Run(fmt.Sprint(length), func(b *testing.B) {
			for b.Loop() {
				Rotated(target, query)
			}
		})
	}
}
