package format

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zstd"
)

const (
	// bgzfBlock is the most plain bytes in a block, as in htslib: even bytes that
	// do not compress then fit the 16 bits of its size field.
	bgzfBlock = 0xff00
	bgzfPiece = 4 * bgzfBlock
	zstdPiece = 512 << 10

	bgzfStart = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00"
	bgzfEnd   = bgzfStart + "\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"
)

func newCodec(kind Compression) codec {
	if kind == Zstd {
		return &zstdCodec{}
	}
	return &bgzfCodec{}
}

// bgzfCodec writes the blocks of section 4.1 of the SAM specification.
type bgzfCodec struct {
	deflater *flate.Writer
	deflated bytes.Buffer
}

func (c *bgzfCodec) appendPiece(dst, plain []byte) ([]byte, error) {
	for len(plain) > 0 {
		block := plain[:min(len(plain), bgzfBlock)]
		if err := c.deflate(block); err != nil {
			return dst, err
		}
		const framing = len(bgzfStart) + 2 + 4 + 4
		dst = binary.LittleEndian.AppendUint16(append(dst, bgzfStart...), uint16(framing+c.deflated.Len()-1))
		dst = binary.LittleEndian.AppendUint32(append(dst, c.deflated.Bytes()...), crc32.ChecksumIEEE(block))
		dst = binary.LittleEndian.AppendUint32(dst, uint32(len(block)))
		plain = plain[len(block):]
	}
	return dst, nil
}

func (c *bgzfCodec) deflate(block []byte) (err error) {
	if c.deflater == nil {
		if c.deflater, err = flate.NewWriter(nil, flate.DefaultCompression); err != nil {
			return err
		}
	}
	c.deflated.Reset()
	c.deflater.Reset(&c.deflated)
	if _, err = c.deflater.Write(block); err != nil {
		return err
	}
	return c.deflater.Close()
}

// zstdCodec writes each piece as a frame.
type zstdCodec struct{ encoder *zstd.Encoder }

func (c *zstdCodec) appendPiece(dst, plain []byte) (_ []byte, err error) {
	if c.encoder == nil {
		c.encoder, err = zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(zstdPiece),
			zstd.WithZeroFrames(true), zstd.WithLowerEncoderMem(true))
		if err != nil {
			return dst, err
		}
	}
	return c.encoder.EncodeAll(plain, dst), nil
}
