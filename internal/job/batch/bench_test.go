package batch

import (
	"compress/gzip"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/pprof"
	"syscall"
	"testing"
	"time"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/input/unpack/packtest"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// variants writes n records: seeded sequences, each in the given number of copies
// with their own substitutions. Files differ only in those.
func variants(t testing.TB, name string, n, copies, length, changes int) string {
	ancestors, random := rand.New(rand.NewPCG(1, 1)), rand.New(rand.NewPCG(2, uint64(name[0])))
	var text, ancestor []byte
	for i := range n {
		if i%copies == 0 {
			ancestor = simulate.Random(ancestors, simulate.DNA, length)
		}
		text = fmt.Appendf(text, ">%s.%d\n%s\n", name, i, ancestor)
		for range changes {
			text[len(text)-2-random.IntN(length)] = simulate.DNA[random.IntN(4)]
		}
	}
	return save(t, text)
}

// family writes n variants of one sequence.
func family(t testing.TB, name string, n, length, changes int) string {
	return variants(t, name, n, n, length, changes)
}

func save(t testing.TB, content []byte) string {
	path := filepath.Join(t.TempDir(), "in")
	check(t, os.WriteFile(path, content, 0o666))
	return path
}

func reads(t testing.TB, n, length, changes int) pairs.Spec {
	return pairs.Spec{Form: pairs.Zip, Targets: variants(t, "t", n, 1, length, 0), Queries: []string{variants(t, "q", n, 1, length, changes)}}
}

// compressed returns the same input with its files packed.
func compressed(b *testing.B, input pairs.Spec, pack func(string) string) pairs.Spec {
	var paths []string
	for _, path := range input.Files() {
		text, err := os.ReadFile(path)
		check(b, err)
		paths = append(paths, save(b, []byte(pack(string(text)))))
	}
	input.Targets, input.Queries = paths[0], paths[1:]
	return input
}

// serialStages are the parts of a run that more threads do not speed up, by the
// functions under which a profile finds them.
var serialStages = []struct {
	name     string
	function *regexp.Regexp
	eachFile bool // it has a goroutine for each input file
}{
	{"deal", regexp.MustCompile(`unpack\.\(\*Ahead\[.*\]\)\.deal$`), true},
	{"unpack", regexp.MustCompile(`unpack\.\(\*Stream\)\.run$`), true},
	{"cutter", regexp.MustCompile(`pairs\.(Open|\(\*Cutter\)\.Next)$`), false},
	{"writer", regexp.MustCompile(`sink\.\(\*Sink\)\.Write$`), false},
}

// BenchmarkStages profiles a run with many threads, and gives the CPU time of each
// serial stage as a share of the CPU time of a run with one. The largest share
// bounds the speed-up from any number of threads, which is reported as the ceiling.
// A profile has 100 samples for each second of CPU time, so use a long -benchtime.
func BenchmarkStages(b *testing.B) {
	const manyThreads = 16
	edit, affine := score.Params{Measure: score.Levenshtein}, score.Default(score.DNA)
	short := func(b *testing.B) pairs.Spec { return reads(b, 400_000, 250, 2) }
	packed := func(pack func(string) string) func(*testing.B) pairs.Spec {
		return func(b *testing.B) pairs.Spec { return compressed(b, short(b), pack) }
	}
	long := func(b *testing.B) pairs.Spec { return reads(b, 300, 10_000, 1000) }
	genes := func(b *testing.B) pairs.Spec {
		return pairs.Spec{Form: pairs.All, Targets: family(b, "g", 100, 1500, 200)}
	}
	for _, c := range []struct {
		name   string
		params score.Params
		input  func(*testing.B) pairs.Spec
		shard  shard.Shard
	}{
		{name: "edit/short-reads", params: edit, input: short},
		{name: "edit/digested", params: edit, input: short, shard: shard.Shard{Number: 1, Count: 1}},
		{name: "edit/bgzf", params: edit, input: packed(func(text string) string { return packtest.BGZF(text, len(text)) })},
		{name: "edit/gzip", params: edit, input: packed(func(text string) string { return packtest.Gzip(text, gzip.BestSpeed) })},
		{name: "affine/short-reads", params: affine, input: short},
		{name: "affine/noisy-long-reads", params: affine, input: long},
		{name: "edit/genes", params: edit, input: genes},
		{name: "affine/genes", params: affine, input: genes},
	} {
		b.Run(c.name, func(b *testing.B) {
			input, output := c.input(b), filepath.Join(b.TempDir(), "out")
			runWith := func(threads int) (pairs int64) {
				config := configure(Task{Form: input.Form, Strand: Plus, Format: format.PAF}, c.params, input, output, threads)
				config.Input.Reading.Threads, config.Output.Shard = threads, c.shard
				return run(b, config)
			}
			// The two take turns, so that a machine whose speed drifts treats them alike.
			var alone time.Duration
			var count int64
			times := profile(b, func() {
				for b.Loop() {
					before := cpuTime(b)
					pprof.Do(b.Context(), pprof.Labels("profile", unwanted), func(context.Context) { count += runWith(1) })
					alone += cpuTime(b) - before
					runWith(manyThreads)
				}
			})
			var largest float64
			for _, stage := range serialStages {
				var share float64
				for function, spent := range times {
					if stage.function.MatchString(function) {
						share += float64(spent) / float64(alone)
					}
				}
				if stage.eachFile {
					share /= float64(len(input.Files()))
				}
				b.ReportMetric(100*share, "%"+stage.name)
				largest = max(largest, share)
			}
			b.ReportMetric(float64(alone)/float64(count), "ns/pair")
			b.ReportMetric(1/largest, "ceiling")
		})
	}
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	check(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// unwanted labels the work that a profile leaves out.
const unwanted = "unwanted"

// profile returns the CPU time that run spends in each function and below it.
func profile(b *testing.B, run func()) map[string]time.Duration {
	file, err := os.Create(filepath.Join(b.TempDir(), "profile"))
	check(b, err)
	check(b, pprof.StartCPUProfile(file))
	run()
	pprof.StopCPUProfile()
	check(b, file.Close())
	table, err := exec.CommandContext(b.Context(), "go", "tool", "pprof", "-top", "-unit=ms", "-nodefraction=0",
		"-tagignore="+unwanted, file.Name()).Output()
	check(b, err)
	times := map[string]time.Duration{}
	for _, row := range regexp.MustCompile(`(?m)% +(\d+ms) +\S+% +(.*?)(?: \(inline\))?$`).FindAllStringSubmatch(string(table), -1) {
		times[row[2]], err = time.ParseDuration(row[1])
		check(b, err)
	}
	return times
}

// A run's allocations must not grow with its pairs: that is what keeps a million
// streamed pairs in the memory of a hundred thousand.
func TestPairsDoNotAllocate(t *testing.T) {
	const few, many = 30_000, 60_000
	allocations := func(n int) float64 {
		task := Task{Form: pairs.Zip, Strand: Both, Format: format.PAF}
		config := configure(task, score.Params{Measure: score.Levenshtein}, reads(t, n, 20, 2), os.DevNull, 1)
		return testing.AllocsPerRun(1, func() { check(t, Run(t.Context(), config, &progress.Meter{})) })
	}
	if extra := allocations(many) - allocations(few); extra > (many-few)/100 {
		t.Errorf("%d more pairs took %v more allocations", many-few, extra)
	}
}
