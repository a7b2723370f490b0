package kernel

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

func differ(a, b []byte) uint64 { return binary.LittleEndian.Uint64(a) ^ binary.LittleEndian.Uint64(b) }

// sameBlock compares with one branch what a loop over words would with four.
func sameBlock(a, b *[32]byte) bool {
	return differ(a[:], b[:])|differ(a[8:], b[8:])|differ(a[16:], b[16:])|differ(a[24:], b[24:]) == 0
}

// CommonPrefix returns the number of equal bytes at the starts of a and b.
func CommonPrefix(a, b []byte) int {
	n, done := min(len(a), len(b)), 0
	for ; done+8 <= n; done += 8 {
		if word := differ(a[done:done+8], b[done:done+8]); word != 0 {
			return done + bits.TrailingZeros64(word)/8
		}
		for done >= 24 && done+40 <= n && sameBlock((*[32]byte)(a[done+8:]), (*[32]byte)(b[done+8:])) {
			done += 32
		}
	}
	for done < n && a[done] == b[done] {
		done++
	}
	return done
}

// CommonSuffix returns the number of equal bytes at the ends of a and b.
func CommonSuffix(a, b []byte) int {
	n := min(len(a), len(b))
	a, b = a[len(a)-n:], b[len(b)-n:]
	left := n
	for ; left >= 8; left -= 8 {
		if word := differ(a[left-8:left], b[left-8:left]); word != 0 {
			return n - left + bits.LeadingZeros64(word)/8
		}
		for n-left >= 24 && left >= 40 && sameBlock((*[32]byte)(a[left-40:]), (*[32]byte)(b[left-40:])) {
			left -= 32
		}
	}
	for left > 0 && a[left-1] == b[left-1] {
		left--
	}
	return n - left
}

// ShortRun is the letters that ShortSuffix looks at.
const ShortRun = 16

// WithMargin returns codes that lie in margins, with the ShortRun bytes before them.
func WithMargin(codes []byte) []byte {
	return unsafe.Slice((*byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(codes)), -ShortRun)), len(codes)+ShortRun)
}

// ShortSuffix is CommonSuffix for the first ShortRun bytes of a and b. It has no branch to mispredict.
func ShortSuffix(a, b []byte) int {
	near, far := bits.LeadingZeros64(differ(a[8:], b[8:])), bits.LeadingZeros64(differ(a, b))
	return (near + far&-(near>>6)) >> 3
}
