package unpack

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"fmt"
	"io"

	"github.com/galign/galign/internal/input/textio"
)

// maxDepth is how many layers of compression and archives may lie inside each other.
const maxDepth = 8

// layer is a way of wrapping bytes, by its name in messages.
type layer string

const (
	plain      layer = ""
	gzipLayer  layer = "gzip"
	zstdLayer  layer = "zstd"
	xzLayer    layer = "xz"
	bzip2Layer layer = "bzip2"
	tarLayer   layer = "tar"
	zipLayer   layer = "zip"
	wideLayer  layer = "UTF-16"
)

const (
	tarMagic   = "ustar"
	tarMagicAt = 257
	headSize   = tarMagicAt + len(tarMagic) + 1
	bufferSize = maxBGZFBlock // so that one can be peeked at
)

func identify(head []byte) layer {
	has := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case has("\x1f\x8b"):
		return gzipLayer
	case has("\x28\xb5\x2f\xfd"), len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18":
		return zstdLayer // the second form is a skippable frame, as pzstd writes first
	case has("\xfd7zX"):
		return xzLayer
	case has("BZh") && len(head) >= 4 && '1' <= head[3] && head[3] <= '9':
		return bzip2Layer
	case has("PK\x03\x04"), has("PK\x05\x06"):
		return zipLayer
	case len(head) >= headSize && startsTar(head[:headSize]):
		return tarLayer
	case textio.IsWide(head):
		return wideLayer
	}
	return plain
}

// startsTar knows the oldest form, which has no magic, by the octal numbers that
// follow a member's name.
func startsTar(head []byte) bool {
	const numbersAt, numbersEnd = 100, 156
	if string(head[tarMagicAt:headSize-1]) == tarMagic {
		return bytes.IndexByte(head, 0) >= 0
	}
	numbers := head[numbersAt:numbersEnd]
	return head[0] != 0 && head[numbersAt-1] == 0 && len(bytes.Trim(numbers, "01234567 \x00")) == 0 &&
		len(bytes.Trim(numbers, " \x00")) > len(numbers)/2
}

// peekLayer identifies in. It waits for no more bytes than it must, so that a
// short record in a pipe is not held up: a line of text rules out tar.
func peekLayer(in *bufio.Reader) (layer, []byte) {
	for want := 4; ; want = in.Buffered() + 1 {
		_, err := in.Peek(want) // the error sticks, and comes again when the bytes are read
		head, _ := in.Peek(min(in.Buffered(), headSize))
		isText := bytes.ContainsAny(head, "\r\n") && bytes.IndexByte(head, 0) < 0
		if kind := identify(head); kind != plain || err != nil || len(head) == headSize || isText {
			return kind, head
		}
	}
}

// walk sends every member inside r, which is depth layers down.
func (s *Stream) walk(m Member, r *explainer, depth int) error {
	in := bufio.NewReaderSize(r, bufferSize)
	kind, head := peekLayer(in)
	switch {
	case kind == plain || kind == wideLayer:
		return locate(m, s.sendMember(m, textio.Narrow(in, head)))
	case depth == maxDepth:
		return locate(m, fmt.Errorf("archives and compression are nested over the limit of %d layers", maxDepth))
	case kind == tarLayer:
		return locate(m, s.walkTar(m, in, depth+1))
	case kind == zipLayer:
		return locate(m, s.walkZip(m, in, depth+1))
	case kind == gzipLayer && depth == 0 && s.threads > 1 && bgzfBlockSize(in) > 0:
		// A layer further out could be closed while blocks are still read from it.
		return s.walk(m, explain(kind, s.newBGZFReader(in)), depth+1)
	}
	inner, err := decompress(kind, in)
	if err != nil {
		return locate(m, damaged(kind, err))
	}
	defer inner.Close() //nolint:errcheck // only frees memory
	return s.walk(m, explain(kind, inner), depth+1)
}

func decompress(kind layer, in *bufio.Reader) (io.ReadCloser, error) {
	switch kind {
	case gzipLayer:
		return io.NopCloser(&gzipReader{in: in}), nil
	case zstdLayer:
		return newZstdReader(in)
	case xzLayer:
		return newXzReader(in)
	}
	return io.NopCloser(bzip2.NewReader(&bzip2Source{Reader: in})), nil
}
