package pairs

import (
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"slices"

	"github.com/galign/galign/internal/format"
	"github.com/galign/galign/internal/outfile"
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
	peeked *format.Sequence
}

// read sets s to the next record, whose bytes go into memory, or returns io.EOF.
func (st *stream) read(memory *seqio.Batch, s *format.Sequence) error {
	if st.peeked != nil {
		*s, st.peeked = *st.peeked, nil
		return nil
	}
	at := len(memory.Records)
	for {
		if st.reader != nil {
			err := st.reader.ReadBatch(memory, at+1, math.MaxInt)
			if err == nil {
				break
			} else if !atEnd(err) {
				return err
			}
		}
		if err := st.nextFile(); err != nil {
			return err
		}
	}
	record := &memory.Records[at]
	s.Name, s.Letters, s.Qualities, s.Index = record.Name, record.Seq, record.Qual, st.count
	st.count++
	st.digest.addRecord(s)
	return nil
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
	if st.reader, err = seqio.Open(st.paths[0], st.options); err != nil {
		return err
	}
	st.paths, st.name, st.before = st.paths[1:], st.reader.Name(), st.count
	return nil
}

// peek returns the letters of the next record, which read will still deliver.
func (st *stream) peek() ([]byte, error) {
	var s format.Sequence
	if err := st.read(&seqio.Batch{}, &s); err != nil {
		return nil, err
	}
	st.peeked = &s
	return s.Letters, nil
}

// readAll returns the remaining records and the name of each one's file.
func (st *stream) readAll() (records []format.Sequence, files []string, err error) {
	var memory seqio.Batch
	for {
		var s format.Sequence
		if err := st.read(&memory, &s); atEnd(err) {
			return records, files, nil
		} else if err != nil {
			return nil, nil, err
		}
		records, files = append(records, s), append(files, st.name)
	}
}

func (st *stream) notice(message string) {
	if st.options.Notice != nil {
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

// digest is a running checksum of records. A nil one ignores what it is given.
type digest struct{ crc uint32 }

func (d *digest) addRecord(s *format.Sequence) {
	if d == nil {
		return
	}
	for _, field := range [][]byte{s.Name, s.Letters, s.Qualities} {
		d.addNumber(len(field))
		d.crc = crc32.Update(d.crc, crc32.IEEETable, field)
	}
}

func (d *digest) addNumber(n int) {
	const oddMultiplier = 0x9e3779b1 // loses no bits, and spreads small changes
	if d != nil {
		d.crc = (d.crc ^ uint32(n)) * oddMultiplier
	}
}

func (d *digest) sum() uint32 {
	if d == nil {
		return 0
	}
	return d.crc
}
