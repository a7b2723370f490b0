package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"math/bits"

	"github.com/klauspost/compress/zstd"
)

// The frame layout is in RFC 8878.
const (
	maxZstdWindow = 1 << 31 // the most that the zstd program writes, with --long=31
	usualWindow   = 8 << 20 // the most that it writes without --long or --ultra
	maxHeldFrame  = 32 << 20
	maxZstdBlock  = 128 << 10 // once decoded
	windowAt      = 5         // the place of the window descriptor in a frame
)

// windowByte returns the descriptor of a window of 2^log bytes.
func windowByte(log int) byte { return byte(log-10) << 3 }

func newZstdReader(in *bufio.Reader) (io.ReadCloser, error) {
	z, err := zstd.NewReader(&zstdSource{in: in}, zstd.WithDecoderConcurrency(1),
		zstd.WithDecoderMaxWindow(maxZstdWindow), zstd.WithDecoderMaxMemory(maxZstdWindow))
	if err != nil {
		return nil, err
	}
	return z.IOReadCloser(), nil
}

// zstdSource passes frames on with their windows cut down to their content. The
// decoder allocates the whole window, and "zstd --long=31" in a pipe declares
// 2 GiB even for one line. No checksum covers the descriptor.
type zstdSource struct {
	in       *bufio.Reader
	held     bytes.Buffer // to be given first
	piece    int64        // bytes of in to pass on before the next header
	inFrame  bool
	checksum bool
}

func (z *zstdSource) Read(p []byte) (int, error) {
	if z.held.Len() == 0 && z.piece == 0 {
		if z.inFrame {
			z.nextBlock()
		} else {
			z.nextFrame()
		}
	}
	if z.held.Len() > 0 {
		return z.held.Read(p)
	}
	n, err := z.in.Read(p[:min(int64(len(p)), z.piece)])
	z.piece -= int64(n)
	return n, err
}

// giveUp passes on the rest as it is, for the decoder to say what is wrong.
func (z *zstdSource) giveUp() { z.piece, z.inFrame = math.MaxInt64, false }

func (z *zstdSource) nextFrame() {
	_ = skipZeros(z.in) // an error comes again below
	var h zstd.Header
	for n, err := windowAt, io.ErrUnexpectedEOF; err != nil; n++ {
		head, short := z.in.Peek(n)
		if err = h.Decode(head); err != nil && (short != nil || !errors.Is(err, io.ErrUnexpectedEOF)) {
			z.giveUp()
			return
		}
	}
	z.piece = int64(h.HeaderSize) + int64(h.SkippableSize)
	z.inFrame, z.checksum = !h.Skippable, h.HasCheckSum
	if z.inFrame && !h.SingleSegment && h.WindowSize > usualWindow {
		z.shrinkWindow(h.WindowSize)
	}
}

func (z *zstdSource) nextBlock() {
	const headerSize, checksumSize, repeatedByte = 3, 4, 1
	b, err := z.in.Peek(headerSize)
	if err != nil {
		z.giveUp()
		return
	}
	header := int64(b[0]) | int64(b[1])<<8 | int64(b[2])<<16
	if z.piece = headerSize + header>>3; header>>1&3 == repeatedByte {
		z.piece = headerSize + 1
	}
	if z.inFrame = header&1 == 0; !z.inFrame && z.checksum {
		z.piece += checksumSize
	}
}

// shrinkWindow reads the frame ahead to count its blocks, unless it is too long.
func (z *zstdSource) shrinkWindow(window uint64) {
	content := uint64(maxZstdBlock) // at most
	for z.piece != math.MaxInt64 {
		if _, err := io.CopyN(&z.held, z.in, z.piece); err != nil {
			z.giveUp()
			break
		}
		if z.piece = 0; !z.inFrame {
			break
		}
		if content += maxZstdBlock; content >= window || z.held.Len() > maxHeldFrame {
			return
		}
		z.nextBlock()
	}
	if log := bits.Len64(content - 1); 1<<log < window {
		z.held.Bytes()[windowAt] = windowByte(log)
	}
}
