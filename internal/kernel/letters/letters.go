// Package letters turns bytes into other bytes through small tables.
package letters

import "github.com/galign/galign/internal/kernel/simd"

//go:generate go run -C ../gen ./letters ../letters/letters

// Invalid is the code of a byte that is not a letter.
const Invalid = 0xFF

// Encoder maps bytes to codes.
type Encoder struct {
	codes [256]byte
	// byLetter is codes by the low five bits of a letter, if that is all that matters.
	byLetter [32]byte
	set      simd.Set
}

// NewEncoder returns an encoder for a table of codes.
func NewEncoder(set simd.Set, codes *[256]byte) *Encoder {
	e := &Encoder{codes: *codes, byLetter: [32]byte(codes['@':]), set: set}
	if e.byLetter != [32]byte(codes['`':]) {
		e.set = simd.Portable
	}
	return e
}

// Code returns that of one byte.
func (e *Encoder) Code(b byte) byte { return e.codes[b] }

// Encode writes the codes of src to dst and returns the highest, or 0 if there are none.
func (e *Encoder) Encode(dst, src []byte) byte {
	dst = dst[:len(src)]
	if set := e.set.Fitting(len(src)); set != simd.Portable {
		// The vector code calls everything outside '@' to DEL invalid, '*' too.
		if highest := encodeVectors(set, &dst[0], &src[0], len(src), &e.byLetter); highest != Invalid {
			return highest
		}
	}
	var highest uint32
	for i, b := range src {
		code := e.codes[b]
		dst[i] = code
		highest = max(highest, uint32(code))
	}
	return byte(highest)
}

// Translate sets dst[i] to table[src[i]], or to 0 where src[i] is Invalid.
// Its other bytes must be below 32.
func Translate(set simd.Set, dst, src []byte, table *[32]byte) {
	dst = dst[:len(src)]
	if set = set.Fitting(len(src)); set != simd.Portable {
		translateVectors(set, &dst[0], &src[0], len(src), table)
		return
	}
	var wide [256]byte
	copy(wide[:], table[:])
	for i, b := range src {
		dst[i] = wide[b]
	}
}

// Fold sets dst[i] to table[src[i]%32]. Those five bits tell the letters apart, and are the same in either case.
func Fold(set simd.Set, dst, src []byte, table *[32]byte) {
	dst = dst[:len(src)]
	if set = set.Fitting(len(src)); set != simd.Portable {
		foldVectors(set, &dst[0], &src[0], len(src), table)
		return
	}
	done := 0
	for ; done+4 <= len(src); done += 4 {
		to, from := dst[done:done+4:done+4], src[done:done+4:done+4]
		to[0], to[1], to[2], to[3] = table[from[0]%32], table[from[1]%32], table[from[2]%32], table[from[3]%32]
	}
	for i, b := range src[done:] {
		dst[done+i] = table[b%32]
	}
}
