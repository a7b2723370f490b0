package batch

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/galign/galign/internal/format"
	"github.com/galign/galign/internal/pairs"
	"github.com/galign/galign/internal/progress"
	"github.com/galign/galign/internal/sink"
	"github.com/galign/galign/pkg/score"
)

// simulate writes n copies of one seeded sequence, each with substitutions.
func simulate(t testing.TB, name string, n, length, changes int) string {
	ancestor, random := make([]byte, length), rand.New(rand.NewPCG(1, 1))
	for i := range ancestor {
		ancestor[i] = "ACGT"[random.IntN(4)]
	}
	random = rand.New(rand.NewPCG(2, uint64(name[0])))
	file, err := os.Create(filepath.Join(t.TempDir(), name))
	check(t, err)
	w := bufio.NewWriter(file)
	for i := range n {
		letters := append([]byte(nil), ancestor...)
		for range changes {
			letters[random.IntN(length)] = "ACGT"[random.IntN(4)]
		}
		_, _ = fmt.Fprintf(w, ">%s.%d\n%s\n", name, i, letters) // Flush reports a failure
	}
	check(t, cmp.Or(w.Flush(), file.Close()))
	return file.Name()
}

func reads(t testing.TB, n, length int) pairs.Spec {
	return pairs.Spec{Form: pairs.Zip, Targets: simulate(t, "t", n, length, 0), Queries: []string{simulate(t, "q", n, length, 2)}}
}

// BenchmarkStages gives the share of one thread's time that goes to the reader
// and to the writer. Each is serial, so the larger share bounds the speed-up
// from any number of threads, which is reported as the ceiling.
func BenchmarkStages(b *testing.B) {
	edit, affine := score.Params{Measure: score.Levenshtein}, score.Default(score.DNA)
	short, long := reads(b, 100_000, 250), pairs.Spec{Form: pairs.Zip,
		Targets: simulate(b, "t", 100, 10_000, 0), Queries: []string{simulate(b, "q", 100, 10_000, 1000)}}
	genes := pairs.Spec{Form: pairs.All, Targets: simulate(b, "g", 60, 1500, 200)}
	for _, c := range []struct {
		name   string
		params score.Params
		input  pairs.Spec
	}{
		{"edit/short-reads", edit, short}, {"affine/short-reads", affine, short},
		{"affine/noisy-long-reads", affine, long}, {"edit/genes", edit, genes}, {"affine/genes", affine, genes},
	} {
		b.Run(c.name, func(b *testing.B) {
			task := Task{Form: c.input.Form, Strand: Plus, Format: format.PAF}
			config := configure(task, c.params, c.input, filepath.Join(b.TempDir(), "out"), 1)
			var stages stageTimes
			var meter progress.Meter
			b.ReportAllocs()
			for b.Loop() {
				stages.add(b, config, &meter)
			}
			total := (stages.read + stages.work + stages.write).Seconds()
			b.ReportMetric(1e9*total/float64(meter.Pairs()), "ns/pair")
			b.ReportMetric(100*stages.read.Seconds()/total, "%reader")
			b.ReportMetric(100*stages.write.Seconds()/total, "%writer")
			b.ReportMetric(total/max(stages.read, stages.write).Seconds(), "ceiling")
		})
	}
}

type stageTimes struct{ read, work, write time.Duration }

// add runs a job with a clock around each stage.
func (s *stageTimes) add(b *testing.B, config Config, meter *progress.Meter) {
	out, err := sink.Open(config.Output)
	check(b, err)
	inputs, err := pairs.Open(config.Input, false)
	check(b, err)
	defer inputs.Close()
	p, err := newPipeline(config, inputs, meter)
	check(b, err)
	_, _, err = out.Start(b.Context(), sink.Job{}, nil)
	check(b, err)
	p.cutter = inputs.Cut(pairs.Share{})
	timed := func(total *time.Duration, stage func(*job) error) func(*job) error {
		return func(j *job) error {
			defer func(began time.Time) { *total += time.Since(began) }(time.Now())
			return stage(j)
		}
	}
	flow := p.flow(b.Context(), out)
	work := timed(&s.work, func(j *job) error { return p.work(b.Context(), 0, j) })
	flow.Read, flow.Write = timed(&s.read, flow.Read), timed(&s.write, flow.Write)
	flow.Work = func(_ context.Context, _ int, j *job) error { return work(j) }
	check(b, cmp.Or(flow.Run(b.Context()), out.Close()))
}

// A run's allocations must not grow with its pairs: that is what keeps a million
// streamed pairs in the memory of a hundred thousand.
func TestPairsDoNotAllocate(t *testing.T) {
	const few, many = 30_000, 60_000
	allocations := func(n int) float64 {
		task := Task{Form: pairs.Zip, Strand: Both, Format: format.PAF}
		config := configure(task, score.Params{Measure: score.Levenshtein}, reads(t, n, 20), os.DevNull, 1)
		return testing.AllocsPerRun(1, func() { check(t, Run(t.Context(), config, &progress.Meter{})) })
	}
	if extra := allocations(many) - allocations(few); extra > (many-few)/100 {
		t.Errorf("%d more pairs took %v more allocations", many-few, extra)
	}
}
