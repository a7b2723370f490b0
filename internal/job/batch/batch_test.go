package batch

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/alphabet"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/sink"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"pgregory.net/rapid"
)

// fataler is what the helpers need of testing.TB and rapid.T.
type fataler interface {
	Helper()
	Fatal(...any)
	Context() context.Context
}

func check(t fataler, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t fataler, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return data
}

func configure(task Task, params score.Params, input pairs.Spec, output string, threads int) Config {
	_, compression, _ := format.Choose(string(task.Format), output, "")
	return Config{
		Input:  input,
		Plan:   func(alphabet.Verdict) (*Plan, error) { return NewPlan(task, params, hirschberg.Options{}) },
		Output: sink.Options{Path: output, Threads: threads, Compression: compression, Notice: func(string) {}},
	}
}

// trial is a small job. Its short sequences of few letters make many ties.
type trial struct {
	Task
	mode             hirschberg.Options
	folder           string
	targets, queries []string
	pairs            [][2]int // target and query, in the order of the output
}

func drawTrial(t *rapid.T, folder string) *trial {
	sequences := rapid.SliceOfN(rapid.StringOfN(rapid.RuneFrom([]rune("ACT")), 1, 8, -1), 2, 40)
	j := &trial{folder: folder, targets: sequences.Draw(t, "targets"), queries: sequences.Draw(t, "queries"), Task: Task{
		Form:   rapid.SampledFrom([]pairs.Form{pairs.Cross, pairs.All, pairs.Zip, pairs.List}).Draw(t, "form"),
		Strand: rapid.SampledFrom([]Strand{Plus, Minus, Both}).Draw(t, "strand"),
		Format: format.PAF,
		Filter: Filter{Best: rapid.IntRange(0, 3).Draw(t, "best"), MinIdentity: rapid.SampledFrom([]float64{0, 0.4}).Draw(t, "identity")},
	}}
	j.Rank, j.Filter.MinCoverage = rapid.Bool().Draw(t, "rank"), rapid.SampledFrom([]float64{0, 0.6}).Draw(t, "coverage")
	j.mode = rapid.SampledFrom([]hirschberg.Options{
		{}, {}, {Free: hirschberg.Infix}, {Free: hirschberg.Overlap}, {Local: true}, {Circular: true}, {Free: hirschberg.Infix, Circular: true},
	}).Draw(t, "mode")
	if rapid.Bool().Draw(t, "has floor") {
		j.Filter.MinScore = new(score.Value(rapid.IntRange(-30, 4).Draw(t, "floor")) * score.Point / 2)
	}
	switch n := min(len(j.targets), len(j.queries)); j.Form {
	case pairs.All:
		j.queries = j.targets
	case pairs.Zip:
		j.targets, j.queries = j.targets[:n], j.queries[:n]
	}
	for q := range j.queries {
		for target := range j.targets {
			if j.Form == pairs.All && target <= q || j.Form == pairs.Zip && target != q || j.Form == pairs.List && (q+target)%3 == 0 {
				continue
			}
			j.pairs = append(j.pairs, [2]int{target, q})
		}
	}
	return j
}

func (j *trial) input(t fataler) pairs.Spec {
	write := func(name string, n int, line func(int) string) string {
		var text strings.Builder
		for i := range n {
			text.WriteString(line(i))
		}
		check(t, os.WriteFile(filepath.Join(j.folder, name), []byte(text.String()), 0o666))
		return filepath.Join(j.folder, name)
	}
	fasta := func(name string, records []string) string {
		return write(name, len(records), func(i int) string { return fmt.Sprintf(">%d\n%s\n", i, records[i]) })
	}
	spec := pairs.Spec{Form: j.Form, Targets: fasta("t.fa", j.targets), ByQuery: j.NeedsWholeQueries()}
	if j.Form != pairs.All {
		spec.Queries = []string{fasta("q.fa", j.queries)}
	}
	spec.List = write("list", len(j.pairs), func(i int) string { return fmt.Sprintf("%d\t%d\n", j.pairs[i][0], j.pairs[i][1]) })
	return spec
}

type hit struct {
	target, query int
	strand        string
	hirschberg.Alignment
}

func (h hit) placed() bool { return h.Cigar.Counts().Matches+h.Cigar.Counts().Mismatches > 0 }

// expected aligns every pair in full and then filters, with no shortcut.
func (j *trial) expected(t fataler) (kept []hit) {
	scheme, err := score.New(score.Default(score.DNA))
	check(t, err)
	aligner, err := hirschberg.New(scheme, j.mode)
	check(t, err)
	byQuery := make([][]hit, len(j.queries))
	for _, pair := range j.pairs {
		target, query := []byte(j.targets[pair[0]]), []byte(j.queries[pair[1]])
		plus, errPlus := aligner.Align(t.Context(), target, query)
		minus, errMinus := aligner.Align(t.Context(), target, strand.AppendReverseComplement(nil, query))
		check(t, cmp.Or(errPlus, errMinus))
		h := hit{pair[0], pair[1], "+", plus}
		if j.Strand == Minus || j.Strand == Both && minus.Score > plus.Score {
			h.strand, h.Alignment = "-", minus
		}
		covered := float64(h.QueryEnd-h.QueryStart) / float64(len(query))
		if len(target) < len(query) {
			covered = float64(h.TargetEnd-h.TargetStart) / float64(len(target))
		}
		if f := j.Filter; (f.MinScore == nil || h.Score >= *f.MinScore) && h.Cigar.Counts().Identity() >= f.MinIdentity && covered >= f.MinCoverage {
			byQuery[h.query] = append(byQuery[h.query], h)
		}
	}
	for _, hits := range byQuery {
		slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Compare(b.Score, a.Score) })
		if j.Filter.Best > 0 {
			hits = hits[:min(len(hits), j.Filter.Best)]
		}
		if !j.Rank {
			slices.SortFunc(hits, func(a, b hit) int { return a.target - b.target })
		}
		kept = append(kept, hits...)
	}
	return kept
}

func (j *trial) run(t fataler, input pairs.Spec, name string, threads int, s shard.Shard) (path string, pairs int64) {
	config := j.config(input, name, threads, s)
	return config.Output.Path, run(t, config)
}

func (j *trial) config(input pairs.Spec, name string, threads int, s shard.Shard) Config {
	config := configure(j.Task, score.Default(score.DNA), input, filepath.Join(j.folder, name), threads)
	config.Plan = func(alphabet.Verdict) (*Plan, error) { return NewPlan(j.Task, score.Default(score.DNA), j.mode) }
	config.Output.Shard = s
	return config
}

// run does a job, and returns the number of pairs that it aligned.
func run(t fataler, config Config) int64 {
	t.Helper()
	var meter progress.Meter
	check(t, Run(t.Context(), config, &meter))
	return meter.Pairs()
}

// drawFormat picks any format, and returns an extension that picks its compression.
func (j *trial) drawFormat(t *rapid.T) (extension string) {
	switch j.Format = format.Format(rapid.SampledFrom(format.Names()).Draw(t, "format")); j.Format {
	case format.Phylip:
		j.Form, j.Filter, j.Rank = pairs.All, Filter{MinCoverage: j.Filter.MinCoverage}, false
	case format.MSA:
		j.Form, j.Filter.Best, j.targets = pairs.Cross, 0, j.targets[:1]
	case format.VCF:
		j.Form, j.Filter.Best = pairs.Cross, 0
	case format.PAF, format.SAM, format.BAM:
		auto := rapid.Bool().Draw(t, "mapq")
		j.Show = format.Options{Quality: format.Quality{Given: auto, Auto: auto}, CS: rapid.Bool().Draw(t, "cs")}
	}
	if j.Format == format.BAM {
		return ""
	}
	return rapid.SampledFrom([]string{"", ".gz", ".zst"}).Draw(t, "compression")
}

// lines runs the trial as a table, and returns its lines and the number of pairs that it aligned.
func (j *trial) lines(t fataler, input pairs.Spec, threads int) ([]string, int64) {
	j.Format, j.Show.Columns = format.TSV, "query,strand,target,score,target_start,cigar"
	path, count := j.run(t, input, "out", threads, shard.Shard{})
	return slices.Collect(strings.Lines(string(contents(t, path))))[1:], count
}

func (j *trial) expectedLines(t fataler) (lines []string) {
	for _, h := range j.expected(t) {
		lines = append(lines, fmt.Sprintf("%d\t%s\t%d\t%v\t%d\t%v\n", h.query, h.strand, h.target, h.Score, h.TargetStart, h.Cigar))
	}
	return lines
}

func TestResultsAreThoseOfAPlainLoop(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		j := drawTrial(t, folder)
		got, count := j.lines(t, j.input(t), rapid.IntRange(1, 5).Draw(t, "threads"))
		if want := j.expectedLines(t); !slices.Equal(got, want) || count != int64(len(j.pairs)) {
			t.Fatalf("%d of %d pairs gave\n%q, want\n%q", count, len(j.pairs), got, want)
		}
	})
}

func TestMergedShardsAreTheSingleRun(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		j := drawTrial(t, folder)
		extension := j.drawFormat(t)
		input := j.input(t)
		single, total := j.run(t, input, "single"+extension, 1, shard.Shard{})
		paths := make([]string, rapid.IntRange(1, 4).Draw(t, "shards"))
		for i := range paths {
			var count int64
			paths[i], count = j.run(t, input, fmt.Sprint("part", i, extension), 1+i, shard.Shard{Number: i + 1, Count: len(paths)})
			total -= count
		}
		options := j.config(input, "merged"+extension, 2, shard.Shard{}).Output
		if got, want := merge(t, rapid.Permutation(paths).Draw(t, "order"), options), contents(t, single); !bytes.Equal(got, want) || total != 0 {
			t.Fatalf("%d pairs unaccounted for; got\n%q, want\n%q", total, got, want)
		}
	})
}

// SAM needs a query's results together, though they come from many jobs.
func TestSplitQueryHasOnePrimaryRecord(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		j := drawTrial(t, folder)
		j.Format = format.SAM
		path, _ := j.run(t, j.input(t), "out", 4, shard.Shard{})
		primaries, aligned := map[string]int{}, 0
		for line := range strings.Lines(string(contents(t, path))) {
			if f := strings.Fields(line); line[0] != '@' {
				if slices.Contains([]string{"0", "16", "4"}, f[1]) {
					primaries[f[0]]++
				}
				if slices.Contains([]string{"0", "16", "256", "272"}, f[1]) {
					aligned++
				}
			}
		}
		for _, pair := range j.pairs {
			if n := primaries[fmt.Sprint(pair[1])]; n != 1 {
				t.Fatalf("query %d has %d primary records", pair[1], n)
			}
		}
		if want := len(slices.DeleteFunc(j.expected(t), func(h hit) bool { return !h.placed() })); aligned != want {
			t.Fatalf("%d aligned records, want %d", aligned, want)
		}
	})
}
