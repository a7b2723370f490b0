package sink

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/outfile"
)

// journalTest runs a test on a fake clock, with a sink that has just started.
func journalTest(t *testing.T, test func(t *testing.T, s *Sink)) {
	synctest.Test(t, func(t *testing.T) {
		s, _ := resume(t, filepath.Join(t.TempDir(), "out"), Job{})
		test(t, s)
	})
}

func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

// kill copies a sink's files as they are, and returns the path of the copied output.
func kill(t *testing.T, s *Sink) string {
	folder := t.TempDir()
	check(t, os.CopyFS(folder, os.DirFS(filepath.Dir(s.options.Path))))
	return filepath.Join(folder, "out")
}

// recalled returns the notes that a run gets on blocks 1 to 3, with bars between them.
func recalled(t *testing.T, path string) string {
	t.Helper()
	s, _ := resume(t, path, Job{})
	return string(bytes.Join([][]byte{s.Page(at(1)).Notes(), s.Page(at(2)).Notes(), s.Page(at(3)).Notes()}, []byte("|")))
}

func expectRecalled(t *testing.T, path, want string) {
	t.Helper()
	if got := recalled(t, path); got != want {
		t.Errorf("recalled %q, want %q", got, want)
	}
}

func write(t *testing.T, s *Sink, block int64) {
	t.Helper()
	check(t, s.Write([]Piece{{Data: []byte("result")}}, at(block)))
}

func TestWorkIsSavedThoughNothingFollows(t *testing.T) {
	journalTest(t, func(t *testing.T, s *Sink) {
		s.Page(at(1))
		s.Page(at(2))
		waiting := s.Page(at(3))
		pass(time.Hour + time.Millisecond)
		write(t, s, 1)
		waiting.Add([]byte("c"))
		pass(time.Second)
		if s, from := resume(t, kill(t, s), Job{}); from != 1 || string(s.Page(at(3)).Notes()) != "c" {
			t.Errorf("went on from block %d, with %q on block 3", from, s.Page(at(3)).Notes())
		}
	})
}

func TestJournalSurvivesASecondKill(t *testing.T) {
	journalTest(t, func(t *testing.T, s *Sink) {
		s.Page(at(1)).Add([]byte("a"))
		s.Page(at(3)).Add([]byte("c"))
		pass(time.Second)
		path := kill(t, s)
		whole, err := os.ReadFile(path + journalSuffix)
		check(t, err)
		check(t, os.WriteFile(path+journalSuffix, append(whole, "torn"...), 0o666))

		s, _ = resume(t, path, Job{}) // this run never gets to block 3
		s.Page(at(1)).Add([]byte("A"))
		s.Page(at(2)).Add([]byte("B"))
		pass(time.Second)
		expectRecalled(t, kill(t, s), "aA|B|c")
	})
}

func TestDamageCostsOnlyWhatFollowsIt(t *testing.T) {
	journalTest(t, func(t *testing.T, s *Sink) {
		page := s.Page(at(1))
		var ends []int // of the records
		var whole []byte
		for _, note := range []string{"aa", "bb", "cc"} {
			page.Add([]byte(note))
			pass(time.Second)
			whole, _ = os.ReadFile(s.journalFile.path)
			ends = append(ends, len(whole))
		}
		for place := bytes.IndexByte(whole, '\n') - 1; place < len(whole); place++ {
			intact, _ := slices.BinarySearch(ends, place+1)
			flipped := slices.Clone(whole)
			flipped[place] ^= 0x80
			for _, damaged := range [][]byte{whole[:place], flipped} {
				path := kill(t, s)
				check(t, os.WriteFile(path+journalSuffix, damaged, 0o666))
				expectRecalled(t, path, "aabbcc"[:2*intact]+"||")
			}
		}
	})
}

func TestJournalServesOnlyItsOwnJobAndRecords(t *testing.T) {
	journalTest(t, func(t *testing.T, s *Sink) {
		s.Page(pairs.Position{Blocks: 1, Digest: 7}).Add([]byte("other records"))
		s.Page(at(2)).Add([]byte("b"))
		pass(time.Second)
		expectRecalled(t, kill(t, s), "|b|")

		path := kill(t, s)
		check(t, os.Remove(path+checkpointSuffix))
		expectRecalled(t, path, "||")

		path = kill(t, s)
		whole, err := os.ReadFile(path + journalSuffix)
		check(t, err)
		check(t, os.WriteFile(path+journalSuffix, bytes.Replace(whole, []byte(`"best":0`), []byte(`"best":1`), 1), 0o666))
		expectRecalled(t, path, "||")
	})
}

func TestJournalServesTheOlderMarkToo(t *testing.T) {
	journalTest(t, func(t *testing.T, s *Sink) {
		page := s.Page(at(1))
		s.Page(at(2)).Add([]byte("b"))
		pass(time.Hour)
		page.Add([]byte("a"))
		write(t, s, 2)
		pass(time.Second)
		path := kill(t, s)
		check(t, os.Truncate(path+outfile.DraftSuffix, 3))
		expectRecalled(t, path, "a|b|")
	})
}

func TestJournalStaysSmallAndGoesAtTheEnd(t *testing.T) {
	journalTest(t, func(t *testing.T, s *Sink) {
		const blocks, size = 40, 10_000
		for block := int64(1); block <= blocks; block++ {
			s.Page(at(block)).Add([]byte(strings.Repeat("n", size)))
			pass(time.Second)
			info, err := os.Stat(s.journalFile.path)
			check(t, err)
			// It needs this block and the one before, and is added to while at most twice that.
			if held := info.Size() / size; held > 5 {
				t.Fatalf("at block %d it holds %d", block, held)
			}
			write(t, s, block)
		}
		check(t, s.Finish(t.Context(), at(blocks)))
		check(t, s.Close())
		if left, _ := filepath.Glob(s.options.Path + ".*"); !slices.Equal(left, []string{s.checkpointPath()}) {
			t.Errorf("the run left %v", left)
		}
	})
}

func TestFastBlocksNeedNoJournal(t *testing.T) {
	journalTest(t, func(t *testing.T, s *Sink) {
		pages := map[*Page]bool{}
		for block := int64(1); block <= 100; block++ {
			page := s.Page(at(block))
			if pages[page] = true; len(page.Notes()) > 0 || len(pages) > 1 || exists(s.journalFile.path) {
				t.Fatalf("block %d: a journal, or %d pages with %q on this one", block, len(pages), page.Notes())
			}
			page.Add([]byte("n"))
			pass(70 * time.Millisecond)
			write(t, s, block)
		}
	})
}

func TestFailedWriteKeepsItsBlockInTheJournal(t *testing.T) {
	journalTest(t, func(t *testing.T, s *Sink) {
		s.Page(at(1))
		s.Page(at(2)).Add([]byte("b"))
		pass(time.Second)
		s.Page(at(3)).Add([]byte("c"))
		s.out.Close(true)
		if s.Write([]Piece{{Data: make([]byte, 1<<20)}}, at(3)) == nil || s.Close() == nil {
			t.Fatal("writing to a closed file did not fail")
		}
		expectRecalled(t, s.options.Path, "|b|c")
	})
}
