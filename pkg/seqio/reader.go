// Package seqio streams sequence records from files as people have them.
//
// It reads FASTA, FASTQ, GenBank, EMBL, GFF3, SAM and BAM, plain or inside gzip,
// BGZF, zstd, xz, bzip2, tar and zip, all told apart by content. Line ends, encodings,
// comments and position numbers make no difference. Anything else is an [Error] that
// names the file, the line and the cause.
//
// Memory stays near the size of the longest record. A record may have
// 2,147,418,112 letters and a header of 16 MiB.
package seqio

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/galign/galign/internal/input/unpack"
)

// Options change how input is read. The zero value suits DNA and protein.
type Options struct {
	// Text keeps sequence lines as typed, less their line ends. Otherwise spaces,
	// position numbers and gap characters are dropped, '?' is N or X, and anything
	// else but letters and '*' is an error.
	Text bool
	// Notice, if set, is told once of each thing that was skipped or dropped. It
	// is called by the goroutine that reads, and the message names the file.
	Notice func(message string)
	// Threads is how many goroutines may inflate BGZF, and from four up how many
	// may parse FASTA and FASTQ, ahead of the caller. Records, notices and errors
	// do not depend on it.
	Threads int
	// Checksums fills in each record's Checksum, on the goroutine that parses it.
	// With that a program can tell whether its input has changed since an earlier run.
	Checksums bool
	// Tags keeps the optional fields of SAM and BAM as each record's Description, in
	// SAM's text with tabs between them, and the header's lines for [Reader.ReadGroups].
	Tags bool
}

// Batch holds records in memory that is used again after [Batch.Reset]. The
// Reader does not touch them again, so another goroutine may work on them.
type Batch struct {
	Records []Record
	arena   arena
	shared  []*sharedMemory // of the records that were parsed ahead
	size    int
}

// Reset empties the batch. Until then, the bytes of its records stay in place.
func (b *Batch) Reset() {
	for _, m := range b.shared {
		m.release()
	}
	if b.arena.reset() {
		clear(b.Records[:cap(b.Records)]) // or they would keep the old blocks alive
	}
	clear(b.shared)
	b.Records, b.shared, b.size = b.Records[:0], b.shared[:0], 0
}

// Size returns the number of bytes in the batch's records.
func (b *Batch) Size() int { return b.size }

// Reader reads records. Its first error sticks. It decompresses on goroutines of
// its own, which run until the input ends or [Reader.Close] is called. Apart from
// Close, its methods are for one goroutine at a time.
type Reader struct {
	name           string
	file           io.Closer
	p              parser
	format         format // of the current member
	found, skipped bool   // there were members with sequences, and without
	err            error

	header, letters, qualities arena // for Read
}

// Open opens a file, or standard input if path is "-". It reads nothing yet, so its
// errors are those of os.Open.
func Open(path string, opts Options) (*Reader, error) {
	f, err := unpack.Open(path)
	if err != nil {
		return nil, err
	}
	r := NewReader(f, f.Name(), opts)
	r.file = f
	return r, nil
}

// NewReader reads from src. The name appears in messages.
func NewReader(src io.Reader, name string, opts Options) *Reader {
	return &Reader{name: name, p: parser{
		input:       input{stream: unpack.New(src, name).WithThreads(opts.Threads)},
		opts:        opts,
		told:        map[string]bool{},
		headerLimit: limit{maxHeader, "header", "bytes"},
		letterLimit: limit{maxLetters, "sequence", "letters"},
	}}
}

// Name returns the name that messages give the input.
func (r *Reader) Name() string { return r.name }

// ReadGroups returns the distinct @RG lines of SAM or BAM input, without line ends,
// if [Options] ask for tags. Before the first record it reads the header. Those of
// an archive's later members are added when their records are reached.
func (r *Reader) ReadGroups() ([]string, error) {
	if r.err == nil && !r.found {
		if r.err = r.nextMember(); r.err != nil {
			r.p.stream.Close()
		}
	}
	if r.err != nil && !errors.Is(r.err, io.EOF) {
		return nil, r.err
	}
	return slices.Clone(r.p.readGroups), nil
}

// Read reads the next record into rec, reusing rec's memory. It returns io.EOF
// after the last one.
func (r *Reader) Read(rec *Record) error {
	if r.hasParsed() {
		got := &r.p.parsed[0]
		r.p.parsed = r.p.parsed[1:]
		rec.copyHeader(got)
		rec.Seq, rec.Qual = append(rec.Seq[:0], got.Seq...), append(rec.Qual[:0], got.Qual...)
		return nil
	}
	r.header.reset()
	r.letters, r.qualities = over(rec.Seq), over(rec.Qual)
	r.p.header, r.p.letters, r.p.qualities = &r.header, &r.letters, &r.qualities
	var got Record
	if err := r.next(&got, false); err != nil {
		return err
	}
	got.setChecksum(r.p.opts.Checksums)
	rec.copyHeader(&got)
	// Each is alone in its block. Keep the whole block for the next record.
	rec.Seq, rec.Qual = r.letters.block[:len(got.Seq)], r.qualities.block[:len(got.Qual)]
	return nil
}

// ReadBatch appends at least one record to b, or returns an error: io.EOF after
// the last record. It stops when b holds maxRecords records or maxBytes bytes,
// and sooner rather than wait for a slow pipe. An error that follows good
// records is returned by the next call.
func (r *Reader) ReadBatch(b *Batch, maxRecords, maxBytes int) error {
	return r.fill(b, maxRecords, maxBytes, r.p.stream.MayStall())
}

func (r *Reader) fill(b *Batch, maxRecords, maxBytes int, prompt bool) error {
	for first := true; first || len(b.Records) < maxRecords && b.size < maxBytes; first = false {
		if r.hasParsed() {
			r.p.lend(b, maxRecords, maxBytes)
			continue
		}
		b.Records = append(b.Records, Record{})
		rec := &b.Records[len(b.Records)-1]
		quick := r.err == nil && r.p.readQuick(b.Records[len(b.Records)-1:], &b.arena, r.format) > 0
		if r.p.quick.likely = quick && rec.size() < longestQuick; !quick {
			r.p.header, r.p.letters, r.p.qualities = &b.arena, &b.arena, &b.arena
			if err := r.next(rec, prompt && !first); err != nil {
				if b.Records = b.Records[:len(b.Records)-1]; first {
					return err
				}
				break
			}
		}
		rec.setChecksum(r.p.opts.Checksums)
		b.size += rec.size()
	}
	return nil
}

// Peek returns the next records as far as other goroutines have parsed them, or else some
// short ones that are at hand, which may be none. It never waits. A record is valid until
// the Reader goes past it, or, if ReadBatch takes it, as long as the batch.
func (r *Reader) Peek() []Record {
	if !r.hasParsed() && r.p.quick.likely && r.p.ahead == nil && r.err == nil {
		r.p.parseAtHand(r.format)
	}
	return r.p.parsed
}

// ReadAll returns all the remaining records.
func (r *Reader) ReadAll() ([]Record, error) {
	var b Batch
	_ = r.fill(&b, math.MaxInt, math.MaxInt, false) // only an error ends this, and it sticks
	if !errors.Is(r.err, io.EOF) {
		return nil, r.err
	}
	return b.Records, nil
}

// Close releases the reader, and closes the file if [Open] opened one. Another
// goroutine may call it to end a read that waits for a pipe.
func (r *Reader) Close() error {
	r.p.stream.Close()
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
