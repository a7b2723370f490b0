package batch

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/sink"
	"github.com/galign/galign/pkg/score"
	"pgregory.net/rapid"
)

// stopEarly starts a job, has drive take the pool's place, and stops as on a signal.
// It returns the number of pairs that were aligned.
func stopEarly(t fataler, config Config, drive func(p *pipeline, out *sink.Sink, jobs []*job)) int64 {
	config.Output.Resume, config.Output.Interval = true, time.Hour
	out, err := sink.Open(config.Output)
	check(t, err)
	inputs, err := pairs.Open(config.Input, true)
	check(t, err)
	defer inputs.Close()
	p, err := newPipeline(config, inputs, &progress.Meter{})
	check(t, err)
	_, err = p.start(t.Context(), config, out)
	var jobs []*job
	for err == nil {
		j := &job{}
		if err = p.read(t.Context(), out, j); err == nil {
			jobs = append(jobs, j)
		}
	}
	if !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	drive(p, out, jobs)
	check(t, out.Close())
	return p.meter.Pairs()
}

// raggedly writes some first blocks. Of the rest, in any order, it does none, some or all of the pairs.
func raggedly(t fataler, random *rand.Rand) func(*pipeline, *sink.Sink, []*job) {
	return func(p *pipeline, out *sink.Sink, jobs []*job) {
		written := random.IntN(len(jobs)/2 + 1)
		for _, i := range random.Perm(len(jobs)) {
			b := &bundle{jobs: []job{*jobs[i]}}
			j := &b.jobs[0]
			if jobs[i] = j; i >= written && random.IntN(2) == 0 {
				j.Rows = j.Rows[:1+random.IntN(len(j.Rows))]
				last := &j.Rows[len(j.Rows)-1]
				last.To = last.From + random.IntN(last.To-last.From)
			}
			check(t, p.work(t.Context(), 0, b))
		}
		for _, j := range jobs[:written] {
			check(t, p.write(out, j))
		}
	}
}

func TestStoppedRunsAlignNoPairTwice(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		j := drawTrial(t, folder)
		extension := j.drawFormat(t)
		part := rapid.SampledFrom([]shard.Shard{{}, {Number: 2, Count: 3}}).Draw(t, "shard")
		input := j.input(t)
		unbroken, total := j.run(t, input, "unbroken"+extension, 1, part)

		config := j.config(input, "resumed"+extension, rapid.IntRange(1, 4).Draw(t, "threads"), part)
		_ = os.Remove(config.Output.Path + ".checkpoint") // that of the last trial, if any
		drive := raggedly(t, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "stops"), 0)))
		aligned := stopEarly(t, config, drive) + stopEarly(t, config, drive)
		config.Output.Resume = true
		if aligned += run(t, config); aligned != total {
			t.Fatalf("aligned %d pairs, want %d", aligned, total)
		}
		if got, want := contents(t, config.Output.Path), contents(t, unbroken); !bytes.Equal(got, want) {
			t.Fatalf("got\n%q, want\n%q", got, want)
		}
	})
}

// planted returns a job of one pair whose journal has a note on it.
func planted(t *testing.T, note ...byte) Config {
	input := pairs.Spec{Form: pairs.Literal, Targets: "GATTACA", Queries: []string{"GATTACA"}}
	task := Task{Form: input.Form, Strand: Both, Format: format.PAF}
	config := configure(task, score.Default(score.DNA), input, filepath.Join(t.TempDir(), "out"), 1)
	config.Output.Resume = true
	stopEarly(t, config, func(_ *pipeline, _ *sink.Sink, jobs []*job) { jobs[0].page.Add(note) })
	return config
}

// No aligner would give this result, so it shows that none was asked.
func TestNoteTakesThePlaceOfAligning(t *testing.T) {
	config := planted(t, keptMinus, 1, 1, 2, 2<<2, 1<<2|1, 1<<2|2, 2<<2|3, 0)
	run(t, config)
	got := strings.Join(strings.Fields(string(contents(t, config.Output.Path))), " ")
	if want := "query 7 1 5 - target 7 1 6 2 6 255 NM:i:4 AS:f:-0.000001 cg:Z:2=1X1I2D"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoteThatDoesNotFitIsRefused(t *testing.T) {
	for name, note := range map[string][]byte{
		"unknown kind":    {3},
		"no score":        {keptPlus},
		"no end":          {keptPlus, 0, 0, 0, 7 << 2},
		"past the target": {keptPlus, 0, 1, 0, 7 << 2, 0},
		"past the query":  {keptPlus, 0, 0, 1, 7 << 2, 0},
		"endless number":  append([]byte{keptPlus, 0}, slices.Repeat([]byte{0xff}, 12)...),
	} {
		if err := Run(t.Context(), planted(t, note...), &progress.Meter{}); !errors.Is(err, errBadNote) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// With SAM nothing is written until the query ends, so only a timer can meet the failure.
func TestRunStopsOnceItCannotSave(t *testing.T) {
	input := pairs.Spec{Form: pairs.Cross, Targets: family(t, "t", 2000, 3000, 1500), Queries: []string{family(t, "q", 1, 3000, 0)}}
	task := Task{Form: input.Form, Strand: Plus, Format: format.SAM}
	config := configure(task, score.Default(score.DNA), input, filepath.Join(t.TempDir(), "out"), 1)
	config.Output.Resume, config.Output.Interval = true, time.Millisecond
	check(t, os.Symlink("nowhere/file", config.Output.Path+".checkpoint"))
	var meter progress.Meter
	if err := Run(t.Context(), config, &meter); !errors.Is(err, fs.ErrNotExist) || meter.Pairs() == 2000 {
		t.Errorf("aligned %d pairs and then: %v", meter.Pairs(), err)
	}
}
