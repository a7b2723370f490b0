package pairs

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
)

// fasta writes n records whose lengths are spread between 1 and longest.
func fasta(t *testing.T, n, longest int) string {
	random := rand.New(rand.NewPCG(uint64(n), 1))
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, ">%d\n%s\n", i, strings.Repeat("A", 1+random.IntN(1+random.IntN(longest))))
	}
	return write(t, text.String())
}

func write(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "in")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func open(t *testing.T, spec Spec) *Inputs {
	in, err := Open(spec, true)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(in.Close)
	return in
}

func specs(t *testing.T) map[string]Spec {
	many := fasta(t, 3000, 3000)
	return map[string]Spec{
		"all":        {Form: All, Targets: fasta(t, 500, 3000)},
		"one query":  {Form: Cross, Targets: many, Queries: []string{fasta(t, 1, 3000)}},
		"one target": {Form: Cross, Targets: fasta(t, 1, 3000), Queries: []string{many}},
		"zip":        {Form: Zip, Targets: many, Queries: []string{many}},
		"adjacent":   {Form: Adjacent, Targets: many},
	}
}

func TestShardsGetEvenWork(t *testing.T) {
	for name, spec := range specs(t) {
		in, loads := open(t, spec), make([]int64, 7)
		for k := range loads {
			loads[k], _ = in.Total(t.Context(), Share{Shard: shard.Shard{Number: k + 1, Count: len(loads)}})
		}
		if least := slices.Min(loads); least == 0 || slices.Max(loads)-least > least/15 {
			t.Errorf("%s: loads %v", name, loads)
		}
	}
}

// Checkpoints and parts hold block numbers. If these ends move, the version of
// both must change.
func TestBlocksAreStableAndBounded(t *testing.T) {
	want := map[string]Position{
		"all":        {2529, 124750, 2479783475},
		"one query":  {725, 3000, 4136930422},
		"one target": {725, 3000, 2747763645},
		"zip":        {643, 3000, 1272012935},
		"adjacent":   {522, 1500, 2915408603},
	}
	for name, spec := range specs(t) {
		c, b, work := open(t, spec).Cut(Share{}), &Block{}, int64(0)
		err := c.Next(t.Context(), b)
		for ; err == nil; err = c.Next(t.Context(), b) {
			if b.Work > 2*blockWork {
				t.Errorf("%s: a block of %d pairs has work %d", name, b.Pairs, b.Work)
			}
			for _, row := range b.Rows {
				for i := row.From; i < row.To; i++ {
					work += Work(&row.Query, &format.Sequence{Letters: row.Targets.Letters(i)})
				}
			}
		}
		total, _ := c.in.Total(t.Context(), Share{})
		if !errors.Is(err, io.EOF) || c.Position() != want[name] || work != total {
			t.Errorf("%s: ended at %v with %v, work %d of %d", name, c.Position(), err, work, total)
		}
	}
}

func TestManyShardsSkipLargeBlocksCheaply(t *testing.T) {
	in := open(t, Spec{Form: All, Targets: fasta(t, 5000, 3000)})
	var end Position
	allocations := testing.AllocsPerRun(1, func() {
		c, b := in.Cut(Share{Shard: shard.Shard{Number: 1, Count: 512}}), &Block{}
		for err := error(nil); err == nil; end = c.Position() {
			err = c.Next(t.Context(), b)
		}
	})
	if want := (Position{39181, 12497500, 3193419671}); end != want || allocations > 5100 {
		t.Errorf("ended at %v, want %v; %v allocations for 5000 queries", end, want, allocations)
	}
}

func TestPipeIsNotSurveyed(t *testing.T) {
	in := open(t, Spec{Form: Cross, Targets: fasta(t, 1, 5), Queries: []string{"-"}})
	if work, known := in.Total(t.Context(), Share{}); known {
		t.Errorf("got a total of %d", work)
	}
}
