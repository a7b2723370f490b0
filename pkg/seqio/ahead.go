package seqio

import (
	"bytes"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/galign/galign/internal/input/unpack"
)

// With threads to spare, each chunk of FASTA or FASTQ is parsed ahead of the
// Reader, from a guess at where a record starts in it. The Reader takes those
// records only if its own parsing arrives at that very byte. It parses the rest
// itself: records that span chunks, and from the first that causes a notice or an
// error to the end of the chunk. So a wrong guess costs time and nothing else.
const (
	// minParsers is where one goroutine stops keeping the threads fed with short
	// reads, and maxParsers is more than the Reader can take records from
	// (BenchmarkStages in internal/job/batch).
	minParsers, maxParsers = 4, 16
	// serialStart spares small files and members the goroutines and their buffers.
	serialStart = 128 << 10
	// minParsed is the least of a chunk that is worth taking. A batch keeps the
	// memory of a whole chunk alive, however few of its records it has.
	minParsed = 16 << 10
	// maxGuesses gets past lines of qualities that start with '@'.
	maxGuesses = 4
)

// lookahead yields the chunks of one member, parsed as far as they could be.
type lookahead struct {
	stream  *unpack.Stream
	threads int
	format  format
	model   parser // the options and limits

	passed  int // bytes, before chunks started
	chunks  *unpack.Ahead[chunk]
	current *chunk
}

// chunk is a piece of text, and the records that were found in it.
type chunk struct {
	text   []byte
	source io.SectionReader // of the text, if that is still to be read; else empty
	err    error            // what follows the text

	records           []Record
	start, end, lines int // of the records in text
	memory            *sharedMemory

	parser parser
	fields arena // over memory
}

// lookAhead returns nil if the member is better read by one goroutine.
func (p *parser) lookAhead(f format) *lookahead {
	if p.opts.Threads < minParsers || f != fasta && f != fastq {
		return nil
	}
	return &lookahead{
		stream: p.stream, threads: min(p.opts.Threads, maxParsers), format: f, current: &chunk{},
		model: parser{input: input{impatient: true}, opts: p.opts, headerLimit: p.headerLimit, letterLimit: p.letterLimit},
	}
}

// next stands in for the stream's Chunk.
func (l *lookahead) next() ([]byte, error) {
	if l.passed < serialStart {
		text, err := l.stream.Chunk()
		l.passed += len(text)
		return text, err
	}
	if l.chunks == nil {
		l.chunks = unpack.RunAhead(l.stream, l.threads, l.take, l.parse)
	}
	for l.current.err == nil {
		c, err := l.chunks.Next()
		if err != nil {
			c = &chunk{err: err}
		}
		if l.current = c; len(c.text) > 0 {
			return c.text, nil
		}
	}
	return nil, l.current.err
}

func (l *lookahead) take(c *chunk) (more bool) {
	var text []byte
	if c.source, c.err = l.stream.Reserve(), nil; c.source.Size() == 0 {
		text, c.err = l.stream.Chunk()
	}
	c.text = append(c.text[:0], text...)
	return c.err == nil
}

func (l *lookahead) parse(c *chunk) {
	if size := int(c.source.Size()); size > 0 {
		c.text = slices.Grow(c.text, size)[:size]
		size, c.err = c.source.ReadAt(c.text, 0)
		c.text = c.text[:size]
	}
	c.records, c.start = c.records[:0], 0
	for range maxGuesses {
		i := bytes.Index(c.text[c.start:], []byte{'\n', l.format.marker()})
		if c.start += i + 1; i < 0 || len(c.text)-c.start < minParsed {
			return
		}
		if l.parseFromStart(c); c.end-c.start >= minParsed {
			return
		}
		c.records = c.records[:0]
	}
}

func (l *lookahead) parseFromStart(c *chunk) {
	p := &c.parser
	if p.told == nil {
		*p = l.model
		p.header, p.letters, p.qualities = &c.fields, &c.fields, &c.fields
		p.opts.Notice, p.told = func(string) {}, map[string]bool{}
	}
	clear(p.told)
	c.memory.release()
	c.memory = newSharedMemory(len(c.text))
	c.fields, p.cursor = over(c.memory.bytes), cursor{}
	for p.buf, p.pos = c.text, c.start; ; {
		c.end, c.lines = p.pos, p.line
		const few = 8 // what is copied past a record of another shape is wasted
		c.records = slices.Grow(c.records, few)
		next := c.records[len(c.records):][:few]
		n := p.readQuick(next, &c.fields, l.format)
		if n == 0 {
			if n, next[0] = 1, (Record{}); p.parse(&next[0], l.format) != nil || p.err != nil || len(p.told) > 0 {
				return
			}
		}
		for i := range next[:n] {
			next[i].setChecksum(p.opts.Checksums)
		}
		c.records = c.records[:len(c.records)+n]
	}
}

// hasParsed reports whether the next records were parsed ahead, and so are in the
// parser's parsed.
func (r *Reader) hasParsed() bool { return len(r.p.parsed) > 0 || r.p.ahead != nil && r.p.adopt() }

// adopt moves past the records of the current chunk, if they are next.
func (p *parser) adopt() bool {
	c := p.ahead.current
	// The buffer ends with the chunk, but may start before it.
	if len(c.records) == 0 || len(p.unread()) != len(c.text)-c.start || p.err != nil {
		return false
	}
	p.parsed, p.lender = c.records, c.memory
	for i := 0; i < len(c.records) && !p.seen.enough(); i++ {
		p.seen.add(c.records[i].Seq)
	}
	p.pos, p.line, p.count = p.pos+c.end-c.start, p.line+c.lines, p.count+len(c.records)
	return true
}

// lend moves parsed records to b without their bytes: one, and more up to the limits.
func (p *parser) lend(b *Batch, maxRecords, maxBytes int) {
	n, most := 0, min(len(p.parsed), maxRecords-len(b.Records))
	for ; n == 0 || n < most && b.size < maxBytes; n++ {
		b.size += p.parsed[n].size()
	}
	b.Records, p.parsed = append(b.Records, p.parsed[:n]...), p.parsed[n:]
	b.share(p.lender)
}

// sharedMemory holds the fields of a chunk's records. It is used again once the
// chunk and every batch with one of those records have released it.
type sharedMemory struct {
	bytes []byte
	users atomic.Int32
}

var spareMemory = sync.Pool{New: func() any { return new(sharedMemory) }}

func newSharedMemory(size int) *sharedMemory {
	m := spareMemory.Get().(*sharedMemory)
	if len(m.bytes) < size {
		m.bytes = make([]byte, size)
	}
	m.users.Store(1)
	return m
}

func (m *sharedMemory) release() {
	if m != nil && m.users.Add(-1) == 0 {
		spareMemory.Put(m)
	}
}

// share keeps m until the batch is reset. Two readers may take turns on a batch,
// and to list m twice is harmless.
func (b *Batch) share(m *sharedMemory) {
	if !slices.Contains(b.shared[max(len(b.shared)-2, 0):], m) {
		m.users.Add(1)
		b.shared = append(b.shared, m)
	}
}
