// Package letters turns bytes into other bytes through small tables.
package letters

import "github.com/galign/galign/internal/kernel/simd"

//go:generate go run -C ../gen ./letters -out ../letters/letters_amd64.s

// Invalid is the code of a byte that is not a letter.
const Invalid = 0xFF

const vector = 32

// Encoder maps bytes to codes.
type Encoder struct {
	codes [256]byte
	// byLetter is codes by the low five bits of a letter, if that is all that matters.
	byLetter   [32]byte
	vectorised bool
}

// NewEncoder returns an encoder for a table of codes.
func NewEncoder(set simd.Set, codes *[256]byte) *Encoder {
	e := &Encoder{codes: *codes, byLetter: [32]byte(codes['@':]), vectorised: set == simd.AVX2}
	if e.byLetter != [32]byte(codes['`':]) {
		e.vectorised = false
	}
	return e
}

// Encode writes the codes of src to dst and returns the highest, or 0 if there are none.
func (e *Encoder) Encode(dst, src []byte) byte {
	dst = dst[:len(src)]
	if e.vectorised && len(src) >= vector {
		// The vector code calls everything outside '@' to DEL invalid, '*' too.
		if highest := encodeAVX2(&dst[0], &src[0], len(src), &e.byLetter); highest != Invalid {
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
// Its other bytes must be below 32, and for AVX2 its length a multiple of 32.
func Translate(set simd.Set, dst, src []byte, table *[32]byte) {
	dst = dst[:len(src)]
	if set == simd.AVX2 && len(src) > 0 {
		translateAVX2(&dst[0], &src[0], len(src), table)
		return
	}
	var wide [256]byte
	copy(wide[:], table[:])
	for i, b := range src {
		dst[i] = wide[b]
	}
}
