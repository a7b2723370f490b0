package batch

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/score"
)

func TestTopKHasTheKthScoreAsItsFloor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var best topK
	for k := 1; k < 40; k++ {
		best.reset(k)
		var scores []score.Value
		for i := range 200 {
			scores = append(scores, score.Value(random.IntN(10+i)))
			best.add(scores[i])
			slices.Sort(scores)
			floor, ties := noFloor, 0
			if len(scores) >= k {
				floor = scores[len(scores)-k]
				ties, _ = slices.BinarySearch(scores[len(scores)-k:], floor+1)
			}
			if best.floor() != floor || best.ties() != ties {
				t.Fatalf("best %d of %v: floor %d with %d ties", k, scores, best.floor(), best.ties())
			}
		}
	}
}

// BenchmarkBest keeps half of one query's results. The time for a pair must not grow with their number.
func BenchmarkBest(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			input := pairs.Spec{Form: pairs.Cross, Targets: variants(b, "t", n, 1, 20, 0), Queries: []string{family(b, "q", 1, 20, 0)}}
			task := Task{Form: input.Form, Strand: Plus, Format: format.TSV, ScoreOnly: true, Filter: Filter{Best: n / 2}}
			var count int64
			for b.Loop() {
				count += run(b, configure(task, score.Params{Measure: score.Levenshtein}, input, os.DevNull, 1))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(count), "ns/pair")
		})
	}
}
