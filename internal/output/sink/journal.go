package sink

import (
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/galign/galign/internal/input/pairs"
)

// Page holds the notes on one block: whatever lets a later run skip the pairs of
// it that are finished. One goroutine at a time may use it, until the block is written.
type Page struct {
	end    pairs.Position
	opened time.Time
	stored int // how much of notes the file has; guarded by Sink.saving

	mu    sync.Mutex
	notes []byte // only ever appended to, so a slice of it can be read without mu
}

// Notes returns what has been added to the page, by this run and by earlier ones.
func (p *Page) Notes() []byte {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.notes
}

// Add appends a note, which a later run gets whole or not at all.
func (p *Page) Add(note []byte) {
	p.mu.Lock()
	p.notes = append(p.notes, note...)
	p.mu.Unlock()
}

// Page returns the page of the block that ends at a position, or nil unless the run may
// be resumed. Ask for each block in order, after Start; that may be alongside Write.
// A position has the digest of the records, so other records get an empty page.
func (s *Sink) Page(end pairs.Position) *Page {
	if !s.options.Resume {
		return nil
	}
	return s.journal.open(end)
}

// journal saves the finished work that a checkpoint cannot cover because it is not
// written yet. A block that is written soon never reaches the file, so a run of fast
// pairs has none.
type journal struct {
	patience time.Duration // how long a page stays young

	mu          sync.Mutex
	young, free []*Page                  // young is in the order of the blocks
	held        map[pairs.Position]*Page // those that belong in the file
}

func (j *journal) open(end pairs.Position) *Page {
	j.mu.Lock()
	defer j.mu.Unlock()
	if p := j.held[end]; p != nil {
		return p
	}
	if len(j.free) == 0 {
		j.free = append(j.free, &Page{})
	}
	p := j.free[len(j.free)-1]
	p.end, p.opened, p.notes = end, time.Now(), p.notes[:0]
	j.young, j.free = append(j.young, p), j.free[:len(j.free)-1]
	return p
}

// hold marks for the file the pages that have been open for at least so long.
func (j *journal) hold(age time.Duration) {
	j.mu.Lock()
	defer j.mu.Unlock()
	n := 0
	for ; n < len(j.young) && time.Since(j.young[n].opened) >= age; n++ {
		j.held[j.young[n].end] = j.young[n]
	}
	j.young = slices.Delete(j.young, 0, n)
}

// recall takes notes that an earlier run left.
func (j *journal) recall(end pairs.Position, notes []byte) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.held[end] == nil {
		j.held[end] = &Page{end: end}
	}
	j.held[end].Add(notes)
}

// written frees the young pages up to a position, which the next checkpoint covers.
func (j *journal) written(upTo pairs.Position) {
	j.hold(j.patience)
	j.mu.Lock()
	defer j.mu.Unlock()
	n := 0
	for n < len(j.young) && j.young[n].end.Blocks <= upTo.Blocks {
		n++
	}
	j.free = append(j.free, j.young[:n]...)
	j.young = slices.Delete(j.young, 0, n)
}

// drop forgets the held pages up to a position.
func (j *journal) drop(upTo pairs.Position) {
	j.mu.Lock()
	defer j.mu.Unlock()
	maps.DeleteFunc(j.held, func(end pairs.Position, _ *Page) bool { return end.Blocks <= upTo.Blocks })
}

// filled returns the held pages that have notes.
func (j *journal) filled() []*Page {
	j.mu.Lock()
	pages := slices.Collect(maps.Values(j.held))
	j.mu.Unlock()
	return slices.DeleteFunc(pages, func(p *Page) bool { return len(p.Notes()) == 0 })
}
