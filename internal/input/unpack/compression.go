package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/ulikunitz/xz"
)

// gzipReader goes from member to member by itself, to allow zero padding at the
// end and to notice a BGZF file that was cut between two blocks.
type gzipReader struct {
	*gzip.Reader
	in       *bufio.Reader
	needsEnd bool // the current member is a BGZF block with data, which cannot be the last
	ended    bool // the current member has been read
}

func newGzipReader(in *bufio.Reader) (io.ReadCloser, error) {
	z, err := gzip.NewReader(in)
	if err != nil {
		return nil, err
	}
	z.Multistream(false)
	return &gzipReader{Reader: z, in: in}, nil
}

func (g *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if g.ended {
			err = g.nextMember()
			continue
		}
		n, err = g.Reader.Read(p)
		g.needsEnd = g.needsEnd || n > 0 && bytes.HasPrefix(g.Extra, []byte(bgzfField))
		if g.ended = errors.Is(err, io.EOF); g.ended {
			err = nil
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
	if next, _ := g.in.Peek(1); next[0] != 0x1f {
		return errors.New("other bytes follow its end")
	}
	if err := g.Reset(g.in); err != nil {
		return err
	}
	g.Multistream(false)
	g.needsEnd, g.ended = false, false
	return nil
}

// skipZeros moves to the next byte that is not zero, or returns io.EOF.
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
