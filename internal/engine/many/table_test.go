package many

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

type list [][]byte

func (l list) Len() int { return len(l) }

func (l list) Letters(i int) []byte { return l[i] }

func tableConfig(tb testing.TB, params score.Params, mode reference.Mode, set simd.Set) (Config, *score.Scheme) {
	tb.Helper()
	scheme, err := score.New(params)
	if err != nil {
		tb.Fatal(err)
	}
	ends := kernel.Pair{FreeTargetStart: mode.TargetStart, FreeTargetEnd: mode.TargetEnd, FreeQueryStart: mode.QueryStart, FreeQueryEnd: mode.QueryEnd}
	return Config{Rules: NewRules(scheme, encode.New(scheme, set), ends), Set: set}, scheme
}

func TestTableMatchesTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, set := range simd.Available() {
		for range 40 {
			params, letters := score.Params{Measure: simulate.Pick(random, score.Levenshtein, score.LCS)}, simulate.Pick(random, "AC", "ACGTNRy")
			if params.IUPAC = random.IntN(3) == 0; !params.IUPAC && random.IntN(3) == 0 {
				params.Alphabet, letters = score.Protein, "ACDEFGHIKLMNPQRSTVWY*"
			}
			var mode reference.Mode
			if ends := random.IntN(32); params.Measure != score.LCS && ends < 16 {
				mode = reference.Mode{TargetStart: ends&1 != 0, TargetEnd: ends&2 != 0, QueryStart: ends&4 != 0, QueryEnd: ends&8 != 0}
			}
			config, scheme := tableConfig(t, params, mode, set)
			targets, least := make(list, 2*set.Size()+random.IntN(3)-1), 1+random.IntN(16)
			for i := range targets {
				targets[i] = simulate.Random(random, letters, least+random.IntN(least+1))
			}
			scorer := NewTable(t.Context(), config, targets).NewScorer()
			for range 2 {
				query := append(simulate.Relative(random, letters, targets[0]), 'A')
				if !scorer.Load(query) {
					t.Fatalf("%s is refused", query)
				}
				for from, to := random.IntN(3), 0; from < len(targets); from = to {
					to = min(from+1+random.IntN(2*set.Size()), len(targets))
					for i, got := range scorer.Scores(Range{from, to}) {
						if want := reference.Align(scheme, mode, targets[from+i], query).Score; score.Value(got)*config.Scoring.Unit != want {
							t.Fatalf("%v %+v %+v: %s and %s give %d, want %v", set, params, mode, targets[from+i], query, got, want)
						}
					}
				}
			}
		}
	}
}

func TestTableTakesOnlyWhatSuitsIt(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	dna := func(n int) []byte { return simulate.Random(random, simulate.DNA, n) }
	edit, lcs := score.Params{Measure: score.Levenshtein}, score.Params{Measure: score.LCS}
	for i, c := range []struct {
		params  score.Params
		targets list
		memory  int64
		want    bool
	}{
		{edit, list{dna(longestTabled(simd.Active()))}, 0, true}, {edit, list{dna(longestTabled(simd.Active()) + 1)}, 0, false},
		{lcs, list{dna(longestTabled(simd.Active()))}, 0, true}, {lcs, list{dna(longestTabled(simd.Active()) + 1)}, 0, false},
		{edit, list{dna(9), nil}, 0, false}, {edit, list{dna(30), dna(1), dna(1)}, 0, false},
		{edit, list{[]byte("AC-T")}, 0, false}, {edit, list{dna(9)}, 1, false},
		{score.Params{Measure: score.OSA}, list{dna(9)}, 0, false}, {score.Default(score.DNA), list{dna(9)}, 0, false},
		{score.Params{Measure: score.Levenshtein, Alphabet: score.Text}, list{dna(9)}, 0, false},
	} {
		config, _ := tableConfig(t, c.params, reference.Mode{}, simd.Active())
		config.Memory = c.memory
		table := NewTable(t.Context(), config, c.targets)
		if (table != nil) != c.want {
			t.Errorf("case %d: a table is made: %v", i, table != nil)
		} else if table != nil && (table.NewScorer().Load(nil) || table.NewScorer().Load([]byte("AC-T"))) {
			t.Errorf("case %d: an empty or bad query is taken", i)
		}
	}
}

// BenchmarkTable times a pair. BenchmarkSearch of package hirschberg has it in a search.
func BenchmarkTable(b *testing.B) {
	for name, measure := range map[string]score.Measure{"edit": score.Levenshtein, "lcs": score.LCS} {
		for _, length := range []int{32, longestTabled(simd.Active())} {
			b.Run(fmt.Sprint(name, "/", length), func(b *testing.B) {
				random, targets := rand.New(rand.NewPCG(1, 0)), make(list, 1024)
				for i := range targets {
					targets[i] = simulate.Random(random, simulate.DNA, length)
				}
				config, _ := tableConfig(b, score.Params{Measure: measure}, reference.Mode{}, simd.Active())
				scorer := NewTable(b.Context(), config, targets).NewScorer()
				for b.Loop() {
					scorer.Load(targets[0])
					scorer.Scores(Range{To: len(targets)})
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(targets)), "ns/pair")
			})
		}
	}
}
