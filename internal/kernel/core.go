package kernel

import (
	"encoding/binary"
	"math/bits"
)

// Common returns the uniform model that this one is on its lowest codes, or nil if there is
// none. The other letters are odd, as N is beside A, C, G and T. None scores above a match.
func (m *Model) Common() *Model {
	if m.Uniform() {
		return m
	}
	return m.Core
}

// NextFrom returns the first place, from at on, with a code of least or more, or else len(codes).
func NextFrom(codes []byte, at, least int) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	if least <= 0x80 {
		// A carry spoils only the bytes after one that is found.
		lift := uint64(0x80-least) * ones
		for ; at+32 <= len(codes); at += 32 {
			four := codes[at : at+32]
			a, b := binary.LittleEndian.Uint64(four), binary.LittleEndian.Uint64(four[8:])
			if all := a | b | binary.LittleEndian.Uint64(four[16:]) | binary.LittleEndian.Uint64(four[24:]); (all|(all+lift))&tops != 0 {
				break
			}
		}
		for ; at+8 <= len(codes); at += 8 {
			word := binary.LittleEndian.Uint64(codes[at : at+8])
			if found := (word | (word + lift)) & tops; found != 0 {
				return at + bits.TrailingZeros64(found)/8
			}
		}
	}
	for at < len(codes) && int(codes[at]) < least {
		at++
	}
	return min(at, len(codes))
}

// CodesUsed returns one more than the highest code, or least if that is more.
func CodesUsed(codes []byte, least int) int {
	for at := NextFrom(codes, 0, least); at < len(codes); at = NextFrom(codes, at, least) {
		least = int(codes[at]) + 1
	}
	return least
}
