package shard

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestParse(t *testing.T) {
	for _, c := range []struct{ text, array, want string }{ // want is the shard, or a part of the refusal
		{"1/1", "", "1/1"},
		{"7/20", "ID=3", "7/20"},
		{"0/2", "", "K from 1"},
		{"3/2", "", "K from 1"},
		{"2", "", "K from 1"},
		{"1/9999999999", "", "K from 1"},
		{"slurm", "ID=0 MIN=0 MAX=9 STEP=1 COUNT=10", "1/10"},
		{"slurm", "ID=10 MIN=1 MAX=10", "10/10"},
		{"slurm", "ID=8 MIN=2 MAX=11 STEP=3 COUNT=4", "3/4"},
		{"slurm", "ID=8 MIN=2 MAX=12 STEP=3 COUNT=4", "3/4"},
		{"slurm", "ID=2 MIN=1 MAX=7 STEP=1 COUNT=3", "evenly spaced"}, // --array=1,2,7
		{"slurm", "ID=3 MIN=2 MAX=8 STEP=3", "evenly spaced"},
		{"slurm", "ID=0 MIN=3 MAX=9 STEP=3", "evenly spaced"},
		{"slurm", "ID=3 MIN=3 MAX=3 STEP=1 COUNT=1", "alone in its array"},
		{"slurm", "ID=1 MIN=1 MAX=1 STEP=1 COUNT=1", "1/1"},
		{"slurm", "ID=3 MIN=1", `SLURM_ARRAY_TASK_MAX is ""`},
		{"slurm", "", "needs a job array"},
	} {
		env := map[string]string{}
		for _, setting := range strings.Fields(c.array) {
			name, value, _ := strings.Cut(setting, "=")
			env["SLURM_ARRAY_TASK_"+name] = value
		}
		s, err := Parse(c.text, func(name string) string { return env[name] })
		// A refusal quotes the text, so it must not pass for the shard.
		refused := err != nil && !strings.Contains(c.want, "/") && strings.Contains(err.Error(), c.want)
		if !refused && (err != nil || s.String() != c.want) {
			t.Errorf("%q with %q: got %v, %v; want %s", c.text, c.array, s, err, c.want)
		}
	}
}

func TestEveryBlockHasOneShardAndLoadsAreEven(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		blocks := rapid.SliceOfN(rapid.Int64Range(1, 1e6), 1, 200).Draw(t, "blocks")
		loads, owners := make([]int64, rapid.IntRange(1, 9).Draw(t, "shards")), make([]int, len(blocks))
		for k := range loads {
			d := NewDealer(Shard{Number: k + 1, Count: len(loads)})
			for i := range d.hands {
				d.hands[i].work = math.MaxInt64 - 1e6 // about to wrap around
			}
			for i, work := range blocks {
				if d.Deal(work, false) {
					loads[k] += work
					owners[i]++
				}
			}
		}
		if slices.Min(owners) != 1 || slices.Max(owners) != 1 || slices.Max(loads)-slices.Min(loads) > slices.Max(blocks) {
			t.Fatalf("owners %v, loads %v", owners, loads)
		}
	})
}
