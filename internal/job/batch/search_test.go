package batch

import (
	"bytes"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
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
		{Task: Task{Form: pairs.Zip, Strand: Plus}, targets: relatives(6000), queries: relatives(6000)},
		{Task: Task{Form: pairs.Zip, Strand: Plus, Filter: Filter{MinScore: new(20 * score.Point)}}, targets: relatives(6000), queries: relatives(6000)},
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

// A run that may be resumed searches, where any other takes its scores from a table.
func TestTableGivesTheScoresOfASearch(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	j := &trial{folder: t.TempDir(), queries: []string{"ACGT", "", "ACGTTGCA"}}
	for range 150 {
		j.targets = append(j.targets, string(simulate.Random(random, simulate.DNA, 8+random.IntN(8))))
	}
	for _, task := range []Task{
		{Form: pairs.All, Format: format.TSV}, {Form: pairs.Cross, Format: format.TSV}, {Form: pairs.Cross, Format: format.TSV, Rank: true},
		{Form: pairs.Cross, Format: format.CSV}, {Form: pairs.All, Format: format.Phylip},
	} {
		task.Strand, task.ScoreOnly, j.Form = Plus, true, task.Form
		output := func(threads int, resume bool) []byte {
			config := configure(task, score.Params{Measure: score.Levenshtein}, j.input(t), filepath.Join(t.TempDir(), "out"), threads)
			config.Output.Resume = resume
			run(t, config)
			return contents(t, config.Output.Path)
		}
		if want := output(1, true); !bytes.Equal(output(1, false), want) || !bytes.Equal(output(3, false), want) {
			t.Errorf("%+v: the outputs differ", task)
		}
	}
}

func TestLateRecordOfTheOtherAlphabetIsRefused(t *testing.T) {
	reads := slices.Repeat([]string{strings.Repeat("ACGT", 10)}, 3000)
	for _, form := range []pairs.Form{pairs.Zip, pairs.Cross} {
		j := &trial{Task: Task{Form: form, Strand: Plus, Format: format.PAF}, folder: t.TempDir(), targets: reads, queries: slices.Clone(reads)}
		if j.queries[2500] = strings.Repeat("MKLFEPQ", 6); form == pairs.Cross {
			j.targets = reads[:1]
		}
		config := j.config(j.input(t), "out", 1, shard.Shard{})
		config.Input.Judge = true
		if err := Run(t.Context(), config, &progress.Meter{}); err == nil || !strings.Contains(err.Error(), "q.fa: record 2500 looks like protein") {
			t.Errorf("%s: got %v", form, err)
		}
	}
}
