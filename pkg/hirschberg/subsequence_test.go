package hirschberg_test

import (
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/search"
)

// longestByEnumeration tries every subsequence of a against b.
func longestByEnumeration(a, b []byte) int {
	longest := 0
	for chosen := range 1 << len(a) {
		var letters []byte
		for i, letter := range a {
			if chosen>>i&1 != 0 {
				letters = append(letters, letter)
			}
		}
		if search.IsSubsequence(letters, b) {
			longest = max(longest, len(letters))
		}
	}
	return longest
}

func TestLCSMatchesEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	a := must(hirschberg.New(must(score.New(score.Params{Measure: score.LCS, Alphabet: score.Text})), hirschberg.Options{}))
	for range 400 {
		target, query := simulate.Random(random, "abc", random.IntN(11)), simulate.Random(random, "abc", random.IntN(14))
		got := must(a.Align(t.Context(), target, query))
		common, want := got.AppendMatched(nil, target), longestByEnumeration(target, query)
		if got.Score != score.Value(want)*score.Point || len(common) != want || !search.IsSubsequence(common, query) {
			t.Fatalf("%q and %q: score %v with %q, want length %d", target, query, got.Score, common, want)
		}
	}
}
