package strand

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
)

func TestOpposite(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var d Detector
	for _, size := range [][2]int{{24, 24}, {25, 3000}, {150, 300_000}, {1500, 1500}, {40_000, 40_000}} {
		target := simulate.Random(random, simulate.DNA, size[1])
		query := target[(size[1]-size[0])/2:][:size[0]]
		if size[0] > 1000 {
			query = simulate.Mutate(random, simulate.DNA, query, 0.08)
		}
		turned := bytes.ToLower(bytes.ReplaceAll(AppendReverseComplement(nil, query), []byte("T"), []byte("U")))
		unrelated := simulate.Random(random, simulate.DNA, size[0])
		if !d.Opposite(target, turned) || !d.Opposite(turned, target) {
			t.Errorf("%v: the other strand is missed", size)
		}
		if d.Opposite(target, query) || d.Opposite(target, unrelated) || d.Opposite(slices.Concat(turned, query), query) {
			t.Errorf("%v: a false alarm", size)
		}
	}
	for _, pair := range [][2]string{{"A", "T"}, {"CA", "TG"}, {"CAG", "CTG"}, {"N", "C"}, {"ACGT", "ACGT"}} {
		if d.Opposite(bytes.Repeat([]byte(pair[0]), 100), bytes.Repeat([]byte(pair[1]), 100)) {
			t.Errorf("repeats of %v raise an alarm", pair)
		}
	}
}
