package sink

import (
	"cmp"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/galign/galign/internal/outfile"
	"github.com/galign/galign/internal/pairs"
)

// A torn draft falls back to the mark from which the last run started. That mark
// must still hold its own leaders, not those that the run went on to.
func TestTornDraftFallsBackToTheOlderMark(t *testing.T) {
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
		s, err := Open(Options{Path: path, Resume: true, Interval: time.Hour, Notice: func(message string) { t.Error(message) }})
		if err != nil {
			t.Fatal(err)
		}
		from, _, err := s.Start(t.Context(), Job{Best: 1}, []byte("#"))
		for block := from.Blocks; block < to; block++ {
			err = cmp.Or(err, s.Write(pieces[block:block+1], pairs.Position{Blocks: block + 1}))
		}
		if to == int64(len(pieces)) {
			err = cmp.Or(err, s.Finish(t.Context(), pairs.Position{Blocks: to}))
		}
		if err = cmp.Or(err, s.Close()); err != nil || from.Blocks != wantFrom {
			t.Fatalf("went on from block %d, want %d: %v", from.Blocks, wantFrom, err)
		}
	}
	run(0, 1)
	run(1, 3)
	if err := os.Truncate(path+outfile.DraftSuffix, 1); err != nil {
		t.Fatal(err)
	}
	run(1, 4)
	if got, err := os.ReadFile(path); string(got) != "#acd" {
		t.Errorf("got %q, %v; want #acd", got, err)
	}
}
