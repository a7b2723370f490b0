package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

var errTrailingBytes = errors.New("other bytes follow its end")

// skipZeros moves to the next byte that is not zero, or returns io.EOF. Tape-style
// writers, such as bsdtar in a pipe, pad compressed data to a whole block.
func skipZeros(in *bufio.Reader) error {
	for {
		b, err := in.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			return in.UnreadByte()
		}
	}
}

// bzip2Source drops the zeros that follow the end of a stream. The decoder asks
// for one byte at a time, and for none beyond the end before it has checked it.
type bzip2Source struct {
	*bufio.Reader
	high, low uint64 // the last 128 bits
}

func (s *bzip2Source) ReadByte() (byte, error) {
	b, err := s.Reader.ReadByte()
	if b == 0 && err == nil && s.atEnd() {
		if err = skipZeros(s.Reader); err == nil {
			b, err = s.Reader.ReadByte()
		}
	}
	s.high, s.low = s.high<<8|s.low>>56, s.low<<8|uint64(b)
	return b, err
}

// atEnd reports whether the last bits are the end mark, a checksum of 32 bits, and
// those that fill the byte. Should data look so by chance, the checksum fails.
func (s *bzip2Source) atEnd() bool {
	const endMark, markBits = 0x177245385090, 48
	for after := 32; after < 32+8; after++ {
		if (s.high<<(64-after)|s.low>>after)&(1<<markBits-1) == endMark {
			return true
		}
	}
	return false
}

// xzSource holds back EOF unless the bytes ended in a stream footer. The decoder
// takes a file that was cut between two blocks for a whole one.
type xzSource struct {
	in   *bufio.Reader
	last [2]byte // before any zero padding
}

func newXzReader(in *bufio.Reader) (io.ReadCloser, error) {
	z, err := xz.NewReader(&xzSource{in: in})
	return io.NopCloser(z), err
}

func (x *xzSource) Read(p []byte) (int, error) {
	n, err := x.in.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, b := range data[max(len(data)-2, 0):] {
		x.last = [2]byte{x.last[1], b}
	}
	if err == io.EOF && x.last != [2]byte{'Y', 'Z'} {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
