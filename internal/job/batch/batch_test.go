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
	spec := pairs.Spec{Form: j.Form, Targets: fasta("t.fa", j.targets), ByQuery: j.Filter.Best > 0}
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

// expected aligns every pair in full and then filters, with no shortcut.
func (j *trial) expected(t fataler) (lines []string) {
	scheme, err := score.New(score.Default(score.DNA))
	check(t, err)
	aligner, err := hirschberg.New(scheme, hirschberg.Options{})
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
		if (j.Filter.MinScore == nil || h.Score >= *j.Filter.MinScore) && h.Cigar.Counts().Identity() >= j.Filter.MinIdentity {
			byQuery[h.query] = append(byQuery[h.query], h)
		}
	}
	for _, hits := range byQuery {
		if j.Filter.Best > 0 {
			slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Compare(b.Score, a.Score) })
			hits = hits[:min(len(hits), j.Filter.Best)]
			slices.SortFunc(hits, func(a, b hit) int { return a.target - b.target })
		}
		for _, h := range hits {
			lines = append(lines, fmt.Sprintf("%d %s %d AS:i:%v cg:Z:%v", h.query, h.strand, h.target, h.Score, h.Cigar))
		}
	}
	return lines
}

func (j *trial) run(t fataler, input pairs.Spec, name string, threads int, s shard.Shard) (path string, pairs int64) {
	config := j.config(input, name, threads, s)
	return config.Output.Path, run(t, config)
}

func (j *trial) config(input pairs.Spec, name string, threads int, s shard.Shard) Config {
	config := configure(j.Task, score.Default(score.DNA), input, filepath.Join(j.folder, name), threads)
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
		j.Form, j.Filter = pairs.All, Filter{}
	case format.BAM:
		return ""
	}
	return rapid.SampledFrom([]string{"", ".gz", ".zst"}).Draw(t, "compression")
}

func TestResultsAreThoseOfAPlainLoop(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		j := drawTrial(t, folder)
		path, count := j.run(t, j.input(t), "out", rapid.IntRange(1, 5).Draw(t, "threads"), shard.Shard{})
		var got []string
		for line := range strings.Lines(string(contents(t, path))) {
			f := strings.Fields(line)
			got = append(got, strings.Join([]string{f[0], f[4], f[5], f[13], f[14]}, " "))
		}
		if want := j.expected(t); !slices.Equal(got, want) || count != int64(len(j.pairs)) {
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
				if f[1] != "4" {
					aligned++
				}
			}
		}
		for _, pair := range j.pairs {
			if n := primaries[fmt.Sprint(pair[1])]; n != 1 {
				t.Fatalf("query %d has %d primary records", pair[1], n)
			}
		}
		if want := len(j.expected(t)); aligned != want {
			t.Fatalf("%d aligned records, want %d", aligned, want)
		}
	})
}
