package pairs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/internal/input/unnamed"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/outfile"
	"github.com/galign/galign/pkg/seqio"
)

// stream reads the records of several files in turn, and numbers them.
type stream struct {
	paths     []string // not yet opened
	options   seqio.Options
	digest    *digest
	names     *unnamed.Files
	required  bool // an empty file is an error
	described bool // records keep their descriptions

	circular *Declared // the first such record
	groups   readGroups

	inspect Inspector // may be nil, and skim then too
	skim    Skimmer

	reader *seqio.Reader
	name   string
	files  []file // those opened so far
	empty  bool   // the open one has given no record yet
	count  int

	peeked     []seqio.Record // not yet read
	peekMemory seqio.Batch

	// While it reads early, a stream holds its notices back until their turn.
	early   bool
	notices []string

	// Records that were parsed ahead are handed out first and read later, all at
	// once, which takes a third off the cutter's time (BenchmarkStages).
	ahead   []seqio.Record
	plain   int            // of ahead: the leading ones that need only be counted
	handed  int            // of ahead
	taken   int            // of those handed out, by a read
	scratch []seqio.Record // for that read; unlike a block's, it stays in the cache
}

// file is an input and the number of its first record.
type file struct {
	name  string
	first int
}

// read sets s to the next record, or returns io.EOF. The record's bytes are in
// memory once settle has been called.
func (st *stream) read(memory *seqio.Batch, s *format.Sequence) error {
	record, err := st.next(memory)
	if err != nil {
		return err
	}
	s.Name, s.Letters, s.Qualities, s.Index = st.names.Name(st.name, record, st.notice), record.Seq, record.Qual, st.count
	st.count++
	if st.digest.addRecord(record); st.described {
		st.describe(s, record)
	}
	if st.mayDeclare(record) && record.Circular() {
		st.circular = &Declared{st.name, bytes.Clone(s.Name)}
	}
	if st.inspect != nil && (st.handed == 0 || st.handed > st.plain) {
		err = st.inspect(st.name, s)
	}
	if st.handed == 0 && len(st.peeked) == 0 {
		st.findPlain()
	}
	return err
}

// findPlain looks over the records that were parsed ahead all at once, which takes half the time of one by one.
func (st *stream) findPlain() {
	if st.described {
		return
	}
	plain := st.ahead
	for i := range plain {
		if plain[i].Unnamed || st.mayDeclare(&plain[i]) {
			plain = plain[:i]
			break
		}
	}
	if st.plain = len(plain); st.inspect != nil {
		st.plain = st.skim(plain)
	}
}

// plainAhead returns the next records as far as findPlain has passed them.
func (st *stream) plainAhead() []seqio.Record { return st.ahead[st.handed:max(st.plain, st.handed)] }

// pass counts some of those as read.
func (st *stream) pass(n int) { st.handed, st.count = st.handed+n, st.count+n }

func (st *stream) next(memory *seqio.Batch) (*seqio.Record, error) {
	if st.early {
		st.early = false
		for _, message := range st.notices {
			st.notice(message)
		}
	}
	switch {
	case len(st.peeked) > 0:
		record := &st.peeked[0]
		if st.peeked = st.peeked[1:]; len(st.peeked) == 0 {
			st.peeked, st.peekMemory = nil, seqio.Batch{} // the bytes go with their last user
		}
		return record, nil
	case st.handed < len(st.ahead):
		st.handed++
		return &st.ahead[st.handed-1], nil
	case st.handed > 0:
		st.settle(memory)
		st.ahead, st.handed, st.taken = nil, 0, 0
	}
	if err := st.parse(memory); err != nil {
		return nil, err
	}
	return &memory.Records[0], nil
}

// parse makes the next record the only one of memory.
func (st *stream) parse(memory *seqio.Batch) error {
	memory.Records = memory.Records[:0] // only their bytes need to stay
	st.ahead, st.plain = nil, 0
	for {
		if st.reader != nil {
			err := st.reader.ReadBatch(memory, 1, math.MaxInt)
			if err == nil {
				break
			} else if !errors.Is(err, io.EOF) {
				return err
			}
		}
		if err := st.nextFile(); err != nil {
			return err
		}
	}
	st.empty, st.ahead = false, st.reader.Peek()
	return nil
}

// settle reads the records that were handed out ahead into memory.
func (st *stream) settle(memory *seqio.Batch) {
	if st.taken < st.handed {
		memory.Records, st.scratch = st.scratch[:0], memory.Records
		_ = st.reader.ReadBatch(memory, st.handed-st.taken, math.MaxInt) // they are parsed, so nothing can fail
		memory.Records, st.scratch, st.taken = st.scratch, memory.Records, st.handed
	}
}

func (st *stream) nextFile() (err error) {
	if st.reader != nil && st.empty {
		if st.required {
			return fmt.Errorf("%s: no sequences: there must be at least one target", st.name)
		}
		st.notice(st.name + ": no sequences")
	}
	if st.reader != nil && st.options.Tags {
		st.noteGroups(st.reader)
	}
	st.close()
	if len(st.paths) == 0 {
		return io.EOF
	}
	options := st.options
	options.Notice = st.notice
	if st.reader, err = seqio.Open(st.paths[0], options); err != nil {
		return err
	}
	st.paths, st.name, st.empty = st.paths[1:], st.reader.Name(), true
	st.files = append(st.files, file{st.name, st.count})
	return nil
}

// peek returns one more record, which read will still deliver. It comes before any read.
func (st *stream) peek() (*seqio.Record, error) {
	if err := st.parse(&st.peekMemory); err != nil {
		return nil, err
	}
	st.peeked = append(st.peeked, st.peekMemory.Records[0])
	return &st.peekMemory.Records[0], nil
}

// peekEarly peeks at the first record, maybe on another goroutine. Only the first
// read shows its notices or its error.
func (st *stream) peekEarly() {
	if !st.early {
		st.early = true
		_, _ = st.peek() // a failure sticks
	}
}

// hold adds the remaining records to a store. Short ones are copied out of memory
// that is then used again, and long ones stay where they were read.
func (st *stream) hold(records *store.Store, withQualities bool) error {
	const reuseAfter = 256 << 10
	var memory seqio.Batch
	var s format.Sequence
	for copied, borrowed := 0, false; ; {
		if err := st.read(&memory, &s); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if len(s.Letters) >= store.Long {
			if records.Borrow(s.Name, s.Letters, s.Qualities); st.described {
				records.Describe(s.Description)
			}
			borrowed = true
			continue
		}
		if copied += len(s.Name) + len(s.Letters) + len(s.Qualities); !withQualities {
			s.Qualities = nil
		}
		if records.Add(s.Name, s.Letters, s.Qualities); st.described {
			records.Describe(s.Description)
		}
		if copied < reuseAfter {
			continue
		}
		if st.settle(&memory); borrowed {
			memory = seqio.Batch{}
		}
		memory.Reset()
		copied, borrowed = 0, false
	}
}

func (st *stream) notice(message string) {
	if st.early {
		st.notices = append(st.notices, message)
	} else if st.options.Notice != nil {
		st.options.Notice(message)
	}
}

func (st *stream) close() {
	if st.reader != nil {
		_ = st.reader.Close() // it was only read
		st.reader = nil
	}
}

// Rereadable reports whether path is a file that can be opened and read again.
// A name for an open descriptor is not: on macOS all its openings share one offset.
func Rereadable(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && !outfile.IsDescriptor(path) && err == nil && info.Mode().IsRegular()
}

func rereadable(paths []string) bool {
	return !slices.ContainsFunc(paths, func(path string) bool { return !Rereadable(path) })
}
