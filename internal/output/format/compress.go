package format

import (
	"io"
	"path/filepath"
	"strings"
)

// Compression is the way a document is compressed.
type Compression uint8

// The kinds of compression.
const (
	Plain Compression = iota
	BGZF              // gzip in blocks, for .gz and BAM
	Zstd
)

// SplitCompression returns the compression that the extension of path asks for,
// and path without that extension.
func SplitCompression(path string) (Compression, string) {
	extension := filepath.Ext(path)
	switch strings.ToLower(extension) {
	case ".gz", ".bgz":
		return BGZF, strings.TrimSuffix(path, extension)
	case ".zst":
		return Zstd, strings.TrimSuffix(path, extension)
	}
	return Plain, path
}

// codec compresses pieces that are each valid alone. One goroutine uses it at a time.
type codec interface {
	appendPiece(dst, plain []byte) ([]byte, error)
}

// piece is a part of the document on its way through a codec.
type piece struct {
	codec         codec
	plain, packed []byte
	done          chan error
}

// Compressor compresses a document on several goroutines. It cuts pieces at fixed
// offsets, so its output does not depend on the threads or on the sizes of writes.
// It writes to its destination only during its own methods, and the first error sticks.
type Compressor struct {
	dst     io.Writer
	kind    Compression
	threads int
	filling *piece
	busy    []*piece // oldest first
	idle    []*piece
	err     error
}

// NewCompressor returns a compressor that writes to dst. With Plain it passes
// writes straight on.
func NewCompressor(dst io.Writer, kind Compression, threads int) *Compressor {
	return &Compressor{dst: dst, kind: kind, threads: max(threads, 1), filling: &piece{}}
}

func (c *Compressor) pieceSize() int {
	if c.kind == Zstd {
		return zstdPiece
	}
	return bgzfPiece
}

// Write takes the next bytes of the document.
func (c *Compressor) Write(p []byte) (int, error) {
	if c.kind == Plain {
		return c.dst.Write(p)
	}
	n := 0
	for n < len(p) && c.err == nil {
		// A full piece waits for one more byte, so the tail of a started document is never empty.
		if len(c.filling.plain) == c.pieceSize() {
			c.start()
		}
		take := min(len(p)-n, c.pieceSize()-len(c.filling.plain))
		c.filling.plain = append(c.filling.plain, p[n:n+take]...)
		n += take
	}
	return n, c.err
}

// start hands the piece being filled to a goroutine and takes another.
func (c *Compressor) start() {
	p := c.filling
	if p.codec == nil {
		p.codec, p.done = newCodec(c.kind), make(chan error, 1)
	}
	go func() {
		var err error
		p.packed, err = p.codec.appendPiece(p.packed[:0], p.plain)
		p.done <- err
	}()
	c.busy = append(c.busy, p)
	c.drain(c.threads - 1)
	if last := len(c.idle) - 1; last >= 0 {
		c.filling, c.idle = c.idle[last], c.idle[:last]
	} else {
		c.filling = &piece{}
	}
}

// drain writes the oldest pieces until at most keep are under way.
func (c *Compressor) drain(keep int) {
	for len(c.busy) > keep {
		p := c.busy[0]
		if err := <-p.done; c.err == nil {
			c.err = err
		}
		if c.err == nil {
			_, c.err = c.dst.Write(p.packed)
		}
		p.plain = p.plain[:0]
		c.busy, c.idle = c.busy[1:], append(c.idle, p)
	}
}

// Sync writes all whole pieces and returns the bytes that are still held, at most
// 512 KiB, valid until the next call. To carry on later from this point, cut the
// destination back to its present size and write tail to a new compressor.
func (c *Compressor) Sync() (tail []byte, err error) {
	c.drain(0)
	return c.filling.plain, c.err
}

// Close writes the rest of the document. It does not close the destination.
func (c *Compressor) Close() error {
	// An empty document still needs one frame to be a zstd file.
	if len(c.filling.plain) > 0 || c.kind == Zstd {
		c.start()
	}
	c.drain(0)
	if c.kind == BGZF && c.err == nil {
		_, c.err = io.WriteString(c.dst, bgzfEnd)
	}
	return c.err
}
