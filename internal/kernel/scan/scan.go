// Package scan holds the inner loops of pattern search.
//
// The filters, [Sieve] and [Near], read a text as 4-bit codes, so that a letter
// is looked up with one shuffle. Letters may share a code: a filter then passes
// places that do not match, but it never drops one that does.
package scan

import (
	"slices"

	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./scan ../scan/scan

// CodeTable gives a byte's code, below 16, by its low five bits, which tell the
// letters apart and are the same in either case.
type CodeTable [32]byte

// Code returns the code of a byte.
func (t *CodeTable) Code(b byte) byte { return t[b%32] }

// CodeSet has a bit for each code that may match a letter of a pattern.
type CodeSet uint16

// padding is how far the filters may read past the last code.
const padding = maxNearLanes*NearGroup + nearWarmUp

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
	letters.Fold(set, c.padded, text, (*[32]byte)(table))
}
