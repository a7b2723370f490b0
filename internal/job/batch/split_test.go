package batch

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/sink"
	"github.com/galign/galign/pkg/score"
)

// A long query against many targets has more records than a worker formats.
func TestWriterFormatsALargeQuery(t *testing.T) {
	const length = 10_000
	const n = mostHeld/length + 200
	input := pairs.Spec{Form: pairs.Cross, Targets: variants(t, "t", n, 1, 8, 0), Queries: []string{family(t, "q", 2, length, 50)}}
	folder := t.TempDir()
	for _, best := range []int{0, n - 100} {
		config := func(f format.Format, name string) Config {
			task := Task{Form: input.Form, Strand: Plus, Format: f, Filter: Filter{Best: best}}
			return configure(task, score.Params{Measure: score.Levenshtein}, input, filepath.Join(folder, name), 3)
		}
		output := func(c Config) []byte {
			run(t, c)
			return contents(t, c.Output.Path)
		}
		// Each target is a subsequence of the query, so all tie and the first is primary.
		var got, want []string
		for line := range strings.Lines(string(output(config(format.PAF, "paf")))) {
			f, flag := strings.Fields(line), "256"
			if f[5] == "t.0" {
				flag = "0"
			}
			want = append(want, fmt.Sprint(f[0], flag, f[5], f[14][len("cg:Z:"):]))
		}
		whole := output(config(format.SAM, "sam"))
		for line := range strings.Lines(string(whole)) {
			if f := strings.Split(line, "\t"); line[0] != '@' {
				got = append(got, fmt.Sprint(f[0], f[1], f[2], f[5]))
			}
		}
		if !slices.Equal(got, want) || len(got) != 2*cmp.Or(best, n) {
			t.Fatalf("--best %d: %d records differ from the %d of PAF", best, len(got), len(want))
		}

		var paths []string
		for number := range 2 {
			c := config(format.SAM, fmt.Sprint("part", number))
			c.Output.Shard = shard.Shard{Number: number + 1, Count: 2}
			run(t, c)
			paths = append(paths, c.Output.Path)
		}
		if options := config(format.SAM, "merged").Output; !bytes.Equal(merge(t, paths, options), whole) {
			t.Errorf("--best %d: the merged shards differ", best)
		}
	}
}

func merge(t fataler, paths []string, options sink.Options) []byte {
	t.Helper()
	parts, err := sink.OpenParts(paths)
	check(t, err)
	defer parts.Close()
	out, err := sink.Open(options)
	check(t, err)
	check(t, cmp.Or(parts.Merge(t.Context(), out), out.Close()))
	return contents(t, options.Path)
}
