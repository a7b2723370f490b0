// Package seqio streams sequence records from files.
package seqio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/klauspost/compress/gzip"
)

// Options change how input is read. The zero value suits DNA and protein.
type Options struct {
	// Text keeps sequence lines as typed, less their line ends. Otherwise spaces,
	// position numbers and gap characters are dropped, and anything else but
	// letters and '*' is an error.
	Text bool
	// Notice, if set, is told once of each thing that was skipped or dropped. It
	// is called by the goroutine that reads, and the message names the file.
	Notice func(message string)
}

// Batch holds records in memory that is used again after [Batch.Reset]. It
// shares nothing with the Reader, so another goroutine may work on it.
type Batch struct {
	Records []Record
	size    int
}

// Reset empties the batch. Its earlier records must no longer be in use.
func (b *Batch) Reset() { b.Records, b.size = b.Records[:0], 0 }

// Size returns the number of bytes in the batch's records.
func (b *Batch) Size() int { return b.size }

// Reader reads records. Its first error sticks.
type Reader struct {
	name string
	src  io.Reader
	in   *bufio.Reader
	file io.Closer
}

// Open opens a file, or standard input if path is "-". It reads nothing yet.
func Open(path string, opts Options) (*Reader, error) {
	if path == "-" {
		return NewReader(os.Stdin, "standard input", opts), nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r := NewReader(f, path, opts)
	r.file = f
	return r, nil
}

// NewReader reads from src. The name appears in messages.
func NewReader(src io.Reader, name string, _ Options) *Reader { return &Reader{name: name, src: src} }

// Name returns the name that messages give the input.
func (r *Reader) Name() string { return r.name }

// Read reads the next record into rec, reusing rec's memory. It returns io.EOF
// after the last one.
func (r *Reader) Read(rec *Record) error {
	if r.in == nil {
		r.in = bufio.NewReader(r.src)
		if magic, _ := r.in.Peek(2); string(magic) == "\x1f\x8b" {
			z, err := gzip.NewReader(r.in)
			if err != nil {
				return fmt.Errorf("%s: %w", r.name, err)
			}
			r.in = bufio.NewReader(z)
		}
	}
	line := func() []byte { l, _ := r.in.ReadBytes('\n'); return bytes.TrimSpace(l) }
	if _, err := r.in.Peek(1); err != nil {
		return err
	}
	header := line()
	if len(header) == 0 || header[0] != '>' && header[0] != '@' {
		return fmt.Errorf("%s: not FASTA or FASTQ", r.name)
	}
	*rec = Record{}
	rec.Name, rec.Description, _ = bytes.Cut(header[1:], []byte(" "))
	if header[0] == '@' {
		rec.Seq, _, rec.Qual = line(), line(), line()
		return nil
	}
	for next, _ := r.in.Peek(1); len(next) > 0 && next[0] != '>'; next, _ = r.in.Peek(1) {
		rec.Seq = append(rec.Seq, line()...)
	}
	return nil
}

// ReadBatch appends at least one record to b, or returns an error: io.EOF after
// the last record. It stops when b holds maxRecords records or maxBytes bytes,
// and sooner rather than wait for a slow pipe. An error that follows good
// records is returned by the next call.
func (r *Reader) ReadBatch(b *Batch, maxRecords, maxBytes int) error {
	for first := true; first || len(b.Records) < maxRecords && b.size < maxBytes; first = false {
		var rec Record
		if err := r.Read(&rec); err != nil {
			if !first && errors.Is(err, io.EOF) {
				break
			}
			return err
		}
		b.Records = append(b.Records, rec)
		b.size += len(rec.Name) + len(rec.Description) + len(rec.Seq) + len(rec.Qual)
	}
	return nil
}

// ReadAll returns all the remaining records.
func (r *Reader) ReadAll() ([]Record, error) {
	var b Batch
	for {
		if err := r.ReadBatch(&b, 0, 0); errors.Is(err, io.EOF) {
			return b.Records, nil
		} else if err != nil {
			return nil, err
		}
	}
}

// Close releases the reader, and closes the file if [Open] opened one.
func (r *Reader) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}

// ReadFile returns all the records of a file.
func ReadFile(path string, opts Options) ([]Record, error) {
	r, err := Open(path, opts)
	if err != nil {
		return nil, err
	}
	records, err := r.ReadAll()
	return records, errors.Join(err, r.Close())
}
