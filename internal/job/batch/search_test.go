package batch

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/testkit/simulate"
)

// These jobs are large enough for bundles of many blocks, repeated queries, and streamed pairs in lanes.
func TestLargerJobsAreThoseOfAPlainLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	root := simulate.Random(random, simulate.DNA, 60)
	relatives := func(count int) (records []string) {
		for range count {
			records = append(records, string(simulate.Mutate(random, simulate.DNA, root, 0.15)))
		}
		return records
	}
	repeated := slices.Repeat(relatives(4), 3)
	for _, j := range []*trial{
		{Task: Task{Form: pairs.Cross, Strand: Both, Filter: Filter{Best: 2}}, targets: relatives(700), queries: repeated},
		{Task: Task{Form: pairs.Cross, Strand: Plus, Filter: Filter{MinIdentity: 0.8}, Rank: true}, targets: relatives(700), queries: repeated},
		{Task: Task{Form: pairs.Cross, Strand: Plus, Filter: Filter{Best: 1}}, targets: relatives(3), queries: relatives(4000)},
		{Task: Task{Form: pairs.Zip, Strand: Plus, Filter: Filter{MinIdentity: 0.7}}, targets: relatives(12_000), queries: relatives(12_000)},
	} {
		j.folder = t.TempDir()
		for q := range j.queries {
			for target := 0; j.Form == pairs.Cross && target < len(j.targets); target++ {
				j.pairs = append(j.pairs, [2]int{target, q})
			}
			if j.Form == pairs.Zip {
				j.pairs = append(j.pairs, [2]int{q, q})
			}
		}
		input, want := j.input(t), j.expectedLines(t)
		for _, threads := range []int{1, 3} {
			got, count := j.lines(t, input, threads)
			if len(want) == 0 || !slices.Equal(got, want) || count != int64(len(j.pairs)) {
				t.Errorf("%+v on %d threads: %d pairs give %d results, want %d and %d; or they differ", j.Task, threads, count, len(got), len(j.pairs), len(want))
			}
		}
	}
}
