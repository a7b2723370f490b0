package hirschberg

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// BenchmarkThreads takes each method through one pair of some tenths of a second. Every round aligns it on one thread, on all
// cores, and once on each core at the same time, which is the most that the machine gives. It reports the medians.
func BenchmarkThreads(b *testing.B) {
	for _, c := range []struct {
		name          string
		params        score.Params
		options       Options
		target, query int
		divergence    float64
	}{
		{"strips", dnaParams, Options{}, 330_000, 330_000, 0.1},
		{"distant", dnaParams, Options{}, 110_000, 110_000, 0.75},
		{"local", dnaParams, Options{Local: true}, 100_000, 100_000, 0.2},
		{"overlap", dnaParams, Options{Free: Overlap}, 180_000, 180_000, 0.2},
		{"windows", dnaParams, Options{Free: Infix}, 2_500_000, 2000, 0.25},
		{"cuts", dnaParams, Options{}, 5_000_000, 5_000_000, 0.05},
		{"lcs", score.Params{Measure: score.LCS}, Options{}, 650_000, 650_000, 0.2},
		{"antidiagonals", editParams, Options{}, 850_000, 850_000, 0.2},
		{"seeded", editParams, Options{}, 1_500_000, 1_500_000, 0.1},
		{"swaps", score.Params{Measure: score.Damerau}, Options{}, 150_000, 150_000, 0.2},
	} {
		b.Run(c.name, func(b *testing.B) {
			random, cores := rand.New(rand.NewPCG(1, 0)), runtime.GOMAXPROCS(0)
			target := simulate.Random(random, simulate.DNA, c.target)
			request := Request{Target: target, Query: simulate.Mutate(random, simulate.DNA, target[(c.target-c.query)/2:][:c.query], c.divergence)}
			aligners, results := make([]*Aligner, cores), make([]Alignment, cores)
			for i := range aligners {
				aligners[i] = mustAligner(b, c.params, c.options)
			}
			seconds := func(copies, threads int) float64 {
				var group errgroup.Group
				start := time.Now()
				for i, a := range aligners[:copies] {
					a.Threads = threads
					group.Go(func() error {
						_, err := a.Do(b.Context(), request, &results[i])
						return err
					})
				}
				if err := group.Wait(); err != nil {
					b.Fatal(err)
				}
				return time.Since(start).Seconds()
			}
			seconds(cores, cores) // makes the memory
			rounds := map[string][]float64{}
			for b.Loop() {
				alone := seconds(1, 1)
				rounds["s"] = append(rounds["s"], alone)
				rounds["speed-up"] = append(rounds["speed-up"], alone/seconds(1, cores))
				rounds["side-by-side"] = append(rounds["side-by-side"], float64(cores)*alone/seconds(cores, 1))
			}
			for unit, values := range rounds {
				slices.Sort(values)
				b.ReportMetric(values[len(values)/2], unit)
			}
		})
	}
}
