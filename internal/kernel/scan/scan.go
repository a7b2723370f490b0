// Package scan holds the inner loops of pattern search.
//
// The filters, [Sieve] and [Near], read a text as 4-bit codes, so that a letter
// is looked up with one shuffle. Letters may share a code: a filter then passes
// places that do not match, but it never drops one that does.
package scan

import (
	"slices"

	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./scan -out ../scan/scan_amd64.s

// CodeTable gives a byte's code, below 16, by its low five bits, which tell the
// letters apart and are the same in either case.
type CodeTable [32]byte

// Code returns the code of a byte.
func (t *CodeTable) Code(b byte) byte { return t[b%32] }

// CodeSet has a bit for each code that may match a letter of a pattern.
type CodeSet uint16

// padding is how far the filters may read past the last code.
const padding = nearLanes*NearGroup + nearWarmUp

// Codes is an encoded text. Its zero value is ready for use.
type Codes struct {
	padded []byte
	n      int
}

// Bytes returns the codes, one to a byte.
func (c *Codes) Bytes() []byte { return c.padded[:c.n] }

// Encode replaces the codes with those of text.
func (c *Codes) Encode(set simd.Set, table *CodeTable, text []byte) {
	c.n = len(text)
	c.padded = slices.Grow(c.padded[:0], c.n+padding)[:c.n+padding]
	if set == simd.AVX2 && c.n >= 32 {
		encodeAVX2(&c.padded[0], &text[0], c.n&^31, (*[32]byte)(table))
		encodeAVX2(&c.padded[c.n-32], &text[c.n-32], 32, (*[32]byte)(table))
		return
	}
	codes := c.padded
	for ; len(text) >= 4 && len(codes) >= 4; text, codes = text[4:], codes[4:] {
		codes[0], codes[1], codes[2], codes[3] = table.Code(text[0]), table.Code(text[1]), table.Code(text[2]), table.Code(text[3])
	}
	for i, b := range text {
		codes[i] = table.Code(b)
	}
}
