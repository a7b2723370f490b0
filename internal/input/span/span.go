// Package span copies the leading bytes of a slice that lie in one range. For a
// parser, that one pass finds the end of a line, checks it and stores it.
package span

import (
	"encoding/binary"
	"math/bits"

	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../../kernel/gen ./span ../../input/span/copy

// Class is a set of ASCII bytes: those b with low <= b|fold <= high. The generator knows its layout.
type Class struct{ fold, low, high byte }

// The classes that sequence files are made of.
var (
	Letters   = &Class{0x20, 'a', 'z'} // in either case
	Graphic   = &Class{0, '!', '~'}
	Printable = &Class{0, ' ', '~'}
)

// Has reports whether b is in the class.
func (c *Class) Has(b byte) bool { return (b|c.fold)-c.low <= c.high-c.low }

// Copy copies bytes from src to dst while they are in c, and returns how many.
// It may overwrite the rest of dst. The slices must not overlap.
func Copy(dst, src []byte, c *Class) int { return copyWith(vectors, dst, src, c) }

// Most lines are short, and for those vectors of 64 bytes are a tenth slower (seqio's BenchmarkReadBatch).
var vectors = simd.Active().Fitting(32)

func copyWith(set simd.Set, dst, src []byte, c *Class) int {
	if n := min(len(dst), len(src)); set != simd.Portable && n >= set.Size() {
		return copyVectors(set, &dst[0], &src[0], n, c)
	}
	return copyPortable(dst, src, c)
}

// copyPortable is Copy on eight bytes at a time. With the top bits cleared, the
// sums cannot carry between bytes, and each sum's top bit is one comparison.
func copyPortable(dst, src []byte, c *Class) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	fold, toLow, toHigh := ones*uint64(c.fold), ones*uint64(0x80-c.low), ones*uint64(0x7f-c.high)
	n, i := min(len(dst), len(src)), 0
	for ; i+8 <= n; i += 8 {
		word := binary.LittleEndian.Uint64(src[i : i+8 : i+8])
		binary.LittleEndian.PutUint64(dst[i:i+8:i+8], word)
		ascii := word&^tops | fold
		if outside := (word | ^(ascii + toLow) | (ascii + toHigh)) & tops; outside != 0 {
			return i + bits.TrailingZeros64(outside)/8
		}
	}
	for ; i < n && c.Has(src[i]); i++ {
		dst[i] = src[i]
	}
	return i
}
