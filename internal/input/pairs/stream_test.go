package pairs

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/seqio"
)

// readsFile writes n seeded FASTQ records, and then some text.
func readsFile(t *testing.T, n int, then string) string {
	random := rand.New(rand.NewPCG(uint64(n), 2))
	var text strings.Builder
	for i := range n {
		letters := simulate.Random(random, simulate.DNA, random.IntN(400))
		fmt.Fprintf(&text, "@%d\n%s\n+\n%s\n", i, letters, simulate.Random(random, "@+I#", len(letters)))
	}
	return write(t, text.String()+then)
}

// history lists all that a run sees of its inputs. It looks at a block as late as
// a pool would, so that memory which was used again too soon shows.
func history(t *testing.T, spec Spec, share Share) (events []string) {
	spec.Reading.Notice = func(message string) { events = append(events, message) }
	c, ring := open(t, spec).Cut(share), make([]Block, 20)
	for i := 0; ; i++ {
		b := &ring[i%len(ring)]
		for _, row := range b.Rows {
			var first format.Sequence
			Load(&first, row.Targets, row.From)
			events = append(events, fmt.Sprintf("%v %s %d %s %s %s %d %s %s", b.End, row.File,
				row.Query.Index, row.Query.Name, row.Query.Letters, row.Query.Qualities, first.Index, first.Name, first.Letters))
		}
		if err := c.Next(t.Context(), b); err != nil {
			return append(events, fmt.Sprint(c.Position(), err))
		}
	}
}

func TestThreadsDoNotChangeBlocks(t *testing.T) {
	const n = 8000
	plain, gapped, broken := readsFile(t, n, ""), readsFile(t, n-1, "@\nA-\n+\nII\n"), readsFile(t, n-2, "@x\n?")
	for name, spec := range map[string]Spec{
		"zip":        {Form: Zip, Targets: plain, Queries: []string{gapped}},
		"unequal":    {Form: Zip, Targets: gapped, Queries: []string{readsFile(t, n/2, ""), readsFile(t, n/3, "")}},
		"broken":     {Form: Zip, Targets: gapped, Queries: []string{broken}},
		"adjacent":   {Form: Adjacent, Targets: readsFile(t, n+1, "")},
		"one target": {Form: Cross, Targets: fasta(t, 1, 300), Queries: []string{gapped, broken}},
		"one query":  {Form: Cross, Targets: plain, Queries: []string{fasta(t, 1, 300)}},
		// The first query is read beside the targets, but must be heard of after them.
		"first is gapped":  {Form: Cross, Targets: gapped, Queries: []string{write(t, ">q\nA-C\n")}},
		"first is broken":  {Form: Cross, Targets: gapped, Queries: []string{write(t, ">q\nA?C\n")}},
		"first file empty": {Form: Zip, Targets: write(t, ">t\nA-C\n"), Queries: []string{write(t, ""), write(t, ">q\nA-C\n")}},
		"no queries":       {Form: Cross, Targets: gapped, Queries: []string{write(t, "")}},
	} {
		for _, share := range []Share{{}, {Shard: shard.Shard{Number: 2, Count: 5}}} {
			spec.Reading.Threads = 1
			want := history(t, spec, share)
			spec.Reading.Threads = 4
			if got := history(t, spec, share); !slices.Equal(got, want) {
				t.Errorf("%s, %v: %d events end in %s, want %d that end in %s", name, share.Shard, len(got), got[len(got)-1], len(want), want[len(want)-1])
			}
		}
	}
}

func TestSilentQueryPipeDoesNotHoldUpAnError(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o666); err != nil {
		t.Fatal(err)
	}
	spec := Spec{Form: Cross, Targets: write(t, ""), Queries: []string{write(t, ""), pipe}, Reading: seqio.Options{Threads: 2}}
	if _, err := Open(spec, false); err == nil || !strings.Contains(err.Error(), "at least one target") {
		t.Errorf("error %v, want one about the targets", err)
	}
}
