package sink

import (
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"

	"github.com/galign/galign/internal/output/outfile"
)

// A torn draft falls back to the mark from which the last run started. That mark
// must still hold its own leaders, not those that the run went on to.
func TestTornDraftFallsBackToTheOlderMark(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "out")
		pieces := []Piece{
			{Query: 0, Score: 9, Data: []byte("a")},
			{Query: 0, Score: 1, Data: []byte("b")},
			{Query: 1, Score: 5, Data: []byte("c")},
			{Query: 2, Score: 5, Data: []byte("d")},
		}
		// run writes each piece as a block, from where it is told to, and then stops.
		run := func(wantFrom, to int64) {
			t.Helper()
			s, from := resume(t, path, Job{Best: 1})
			if from != wantFrom {
				t.Fatalf("went on from block %d, want %d", from, wantFrom)
			}
			for block := from; block < to; block++ {
				check(t, s.Write(pieces[block:block+1], at(block+1)))
			}
			if to == int64(len(pieces)) {
				check(t, s.Finish(t.Context(), at(to)))
			}
			check(t, s.Close())
		}
		run(0, 1)
		run(1, 3)
		check(t, os.Truncate(path+outfile.DraftSuffix, 1))
		run(1, 4)
		if got, err := os.ReadFile(path); string(got) != "#acd" {
			t.Errorf("got %q, %v; want #acd", got, err)
		}
	})
}
