package unpack

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
)

// BGZF is gzip in members of at most 64 KiB that each declare their size, so they
// can be found without inflating them. See section 4.1 of the SAM specification.
const (
	bgzfStart      = "\x1f\x8b\x08\x04"
	bgzfField      = "BC\x02\x00" // opens the extra field
	bgzfFieldAt    = 12
	bgzfHeaderSize = bgzfFieldAt + len(bgzfField) + 2
	maxBGZFBlock   = 64 << 10 // before and after inflating
	// maxInflaters keeps the blocks in hand to some 20 MB.
	maxInflaters = 128
)

// bgzfReader inflates blocks on several goroutines. From the first thing that is
// not a sound block it leaves the input to a gzipReader, so that damage and
// truncation are reported in one way.
type bgzfReader struct {
	serial *gzipReader
	blocks *Ahead[bgzfBlock] // nil once serial has taken over
	unread []byte
}

type bgzfBlock struct {
	packed, data []byte
	sound        bool
	source       bytes.Reader
	inflater     gzip.Reader
}

// bgzfBlockSize returns the size of the block that comes next, or 0 if none does.
func bgzfBlockSize(in *bufio.Reader) int {
	head, err := in.Peek(bgzfHeaderSize)
	if err != nil || !bytes.HasPrefix(head, []byte(bgzfStart)) || !bytes.HasPrefix(head[bgzfFieldAt:], []byte(bgzfField)) {
		return 0
	}
	return int(binary.LittleEndian.Uint16(head[bgzfHeaderSize-2:])) + 1
}

func (s *Stream) newBGZFReader(in *bufio.Reader) *bgzfReader {
	take := func(b *bgzfBlock) bool {
		packed, err := in.Peek(bgzfBlockSize(in))
		if err != nil {
			packed = nil // the error sticks, for the serial reader to meet
		}
		b.packed = append(b.packed[:0], packed...)
		_, _ = in.Discard(len(packed)) // cannot fail after Peek
		return len(packed) > 0
	}
	return &bgzfReader{
		serial: &gzipReader{in: in},
		blocks: RunAhead(s, min(s.threads, maxInflaters), take, (*bgzfBlock).inflate),
	}
}

func (b *bgzfBlock) inflate() {
	b.sound = false
	defer func() { _ = recover() }() // the serial reader will panic too, where that is reported
	if b.source.Reset(b.packed); b.inflater.Reset(&b.source) != nil {
		return
	}
	b.inflater.Multistream(false)
	b.data = slices.Grow(b.data[:0], maxBGZFBlock+1)
	var err error
	for n := 0; err == nil && len(b.data) <= maxBGZFBlock; b.data = b.data[:len(b.data)+n] {
		n, err = b.inflater.Read(b.data[len(b.data):cap(b.data)])
	}
	b.sound = errors.Is(err, io.EOF) && b.source.Len() == 0
}

func (z *bgzfReader) Read(p []byte) (int, error) {
	for len(z.unread) == 0 {
		if z.blocks == nil {
			return z.serial.Read(p)
		}
		b, err := z.blocks.Next()
		if err != nil {
			return 0, err
		}
		if b.sound {
			z.unread, z.serial.needsEnd = b.data, len(b.data) > 0
		} else {
			taken := &packedBlocks{z.blocks, b.packed}
			z.serial.in, z.blocks = bufio.NewReaderSize(io.MultiReader(taken, z.serial.in), bufferSize), nil
		}
	}
	n := copy(p, z.unread)
	z.unread = z.unread[n:]
	return n, nil
}

// packedBlocks reads blocks as they stood in the input.
type packedBlocks struct {
	blocks *Ahead[bgzfBlock]
	unread []byte
}

func (r *packedBlocks) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		b, err := r.blocks.Next()
		if err != nil {
			return 0, err
		}
		r.unread = b.packed
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}
