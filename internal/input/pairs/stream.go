package pairs

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/outfile"
	"github.com/galign/galign/pkg/seqio"
)

// stream reads the records of several files in turn, and numbers them.
type stream struct {
	paths    []string // not yet opened
	options  seqio.Options
	digest   *digest
	required bool // an empty file is an error

	reader *seqio.Reader
	name   string
	count  int
	before int // records in earlier files
	peeked *seqio.Record

	// While it reads early, a stream holds its notices back until their turn.
	early   bool
	notices []string

	// Records that were parsed ahead are handed out first and read later, all at
	// once, which takes a third off the cutter's time (BenchmarkStages).
	ahead   []seqio.Record
	handed  int            // of ahead
	taken   int            // of those handed out, by a read
	scratch []seqio.Record // for that read; unlike a block's, it stays in the cache
}

// read sets s to the next record, or returns io.EOF. The record's bytes are in
// memory once settle has been called.
func (st *stream) read(memory *seqio.Batch, s *format.Sequence) error {
	if st.early {
		st.early = false
		for _, message := range st.notices {
			st.notice(message)
		}
	}
	switch {
	case st.peeked != nil:
		st.number(s, st.peeked)
		st.peeked = nil
		return nil
	case st.handed < len(st.ahead):
		st.number(s, &st.ahead[st.handed])
		st.handed++
		return nil
	case st.handed > 0:
		st.settle(memory)
		st.ahead, st.handed, st.taken = nil, 0, 0
	}
	err := st.parse(memory)
	if err == nil {
		st.number(s, &memory.Records[0])
	}
	return err
}

// parse makes the next record the only one of memory.
func (st *stream) parse(memory *seqio.Batch) error {
	memory.Records = memory.Records[:0] // only their bytes need to stay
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
	if st.options.Threads > 1 {
		st.ahead = st.reader.Peek()
	}
	return nil
}

func (st *stream) number(s *format.Sequence, record *seqio.Record) {
	s.Name, s.Letters, s.Qualities, s.Index = record.Name, record.Seq, record.Qual, st.count
	st.count++
	st.digest.addRecord(record)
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
	if st.reader != nil && st.count == st.before {
		if st.required {
			return fmt.Errorf("%s: no sequences: there must be at least one target", st.name)
		}
		st.notice(st.name + ": no sequences")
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
	st.paths, st.name, st.before = st.paths[1:], st.reader.Name(), st.count
	return nil
}

// peek returns the letters of the next record, which read will still deliver.
func (st *stream) peek() ([]byte, error) {
	var memory seqio.Batch
	if err := st.parse(&memory); err != nil {
		return nil, err
	}
	st.peeked = &memory.Records[0]
	return st.peeked.Seq, nil
}

// peekEarly is peek for another goroutine. Only the first read shows its notices or its error.
func (st *stream) peekEarly() {
	st.early = true
	_, _ = st.peek() // a failure sticks
}

// readAll returns the remaining records and the name of each one's file.
func (st *stream) readAll() (records []format.Sequence, files []string, err error) {
	var memory seqio.Batch
	for {
		var s format.Sequence
		if err := st.read(&memory, &s); errors.Is(err, io.EOF) {
			return records, files, nil
		} else if err != nil {
			return nil, nil, err
		}
		records, files = append(records, s), append(files, st.name)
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
