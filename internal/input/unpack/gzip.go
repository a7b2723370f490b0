package unpack

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
)

// The start of a gzip member, and the flags of its optional fields. See RFC 1952.
const (
	gzipStart     = "\x1f\x8b\x08"
	gzipFixedSize = 10

	gzipHasChecksum = 1 << 1
	gzipHasExtra    = 1 << 2
	gzipHasName     = 1 << 3
	gzipHasComment  = 1 << 4
	gzipReserved    = 7 << 5
)

// gzipReader reads the members' headers itself, since package gzip refuses a name
// or comment of 512 bytes. It also allows zero padding at the end, and notices a
// BGZF file that was cut between two blocks.
type gzipReader struct {
	in       *bufio.Reader
	inflater io.ReadCloser

	// Of the current member:
	open           bool // its header has been read, and its end has not
	checksum, size uint32
	isBGZF         bool
	needsEnd       bool // it is a BGZF block with data, which cannot be the last
}

func (g *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if !g.open {
			err = g.nextMember()
			continue
		}
		n, err = g.inflater.Read(p)
		g.checksum, g.size = crc32.Update(g.checksum, crc32.IEEETable, p[:n]), g.size+uint32(n)
		g.needsEnd = g.needsEnd || n > 0 && g.isBGZF
		if errors.Is(err, io.EOF) {
			err = g.endMember()
		}
	}
	return n, err
}

func (g *gzipReader) nextMember() error {
	if err := skipZeros(g.in); err != nil {
		if errors.Is(err, io.EOF) && g.needsEnd {
			return fmt.Errorf("%w before the BGZF end-of-file block", io.ErrUnexpectedEOF)
		}
		return err
	}
	if next, _ := g.in.Peek(1); next[0] != gzipStart[0] {
		return errTrailingBytes
	}
	if err := g.readHeader(); err != nil {
		return notAtEnd(err)
	}
	g.open, g.checksum, g.size, g.needsEnd = true, 0, 0, false
	if g.inflater == nil {
		g.inflater = flate.NewReader(g.in)
		return nil
	}
	return g.inflater.(flate.Resetter).Reset(g.in, nil)
}

func (g *gzipReader) readHeader() error {
	g.checksum, g.isBGZF = 0, false
	fixed, err := g.take(gzipFixedSize)
	if err != nil {
		return err
	}
	flags := fixed[len(gzipStart)]
	if !bytes.HasPrefix(fixed, []byte(gzipStart)) || flags&gzipReserved != 0 {
		return gzip.ErrHeader
	}
	if flags&gzipHasExtra != 0 {
		err = g.readExtra()
	}
	for _, text := range [...]byte{gzipHasName, gzipHasComment} {
		if err == nil && flags&text != 0 {
			err = g.skipText()
		}
	}
	if err != nil || flags&gzipHasChecksum == 0 {
		return err
	}
	want := uint16(g.checksum)
	stored, err := g.take(2)
	if err == nil && binary.LittleEndian.Uint16(stored) != want {
		return gzip.ErrHeader
	}
	return err
}

func (g *gzipReader) readExtra() error {
	size, err := g.take(2)
	if err != nil {
		return err
	}
	extra, err := g.take(int(binary.LittleEndian.Uint16(size)))
	g.isBGZF = bytes.HasPrefix(extra, []byte(bgzfField))
	return err
}

// skipText moves past a text of any length and the zero that ends it.
func (g *gzipReader) skipText() error {
	for {
		text, err := g.in.ReadSlice(0)
		if g.checksum = crc32.Update(g.checksum, crc32.IEEETable, text); !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
	}
}

// take returns the next n bytes, at most bufferSize, and adds them to the checksum.
func (g *gzipReader) take(n int) ([]byte, error) {
	b, err := g.in.Peek(n)
	_, _ = g.in.Discard(len(b)) // cannot fail after Peek
	g.checksum = crc32.Update(g.checksum, crc32.IEEETable, b)
	return b, err
}

func (g *gzipReader) endMember() error {
	g.open = false
	want := uint64(g.size)<<32 | uint64(g.checksum)
	trailer, err := g.take(8)
	if err == nil && binary.LittleEndian.Uint64(trailer) != want {
		return gzip.ErrChecksum
	}
	return notAtEnd(err)
}
