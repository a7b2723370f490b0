package scan

import (
	"math/bits"

	"github.com/galign/galign/internal/kernel/simd"
)

// The size of a [Sieve].
const (
	SieveSlots   = 8
	SieveLetters = 16
	// SieveFirst letters are tested everywhere, the others only where those pass.
	SieveFirst = 8
)

// Sieve finds the places where any of eight short patterns may start. Each
// pattern has one bit of a byte; the bytes that the next codes select are ANDed.
// With vectors that is a shuffle per letter for a vector of places (Hyperscan's Teddy), and
// otherwise Shift-Or (Baeza-Yates and Gonnet 1992) on all patterns in one word.
type Sieve struct {
	allowed [SieveLetters][16]byte // by letter and code, the slots that may match
	barred  [16]uint64             // by code, the opposite for the first letters, a byte each
}

// Place is a position in the codes and the slots that may start there.
type Place struct {
	At    int32
	Slots uint8
}

// NewSieve returns the sieve for at most SieveSlots patterns. It looks at their
// first SieveLetters letters.
func NewSieve(patterns [][]CodeSet) *Sieve {
	s := new(Sieve)
	for i := range s.allowed {
		for code := range s.allowed[i] {
			for slot, pattern := range patterns {
				if i >= len(pattern) || pattern[i]>>code&1 != 0 {
					s.allowed[i][code] |= 1 << slot
				}
			}
			if i < SieveFirst {
				s.barred[code] |= uint64(^s.allowed[i][code]) << (8 * i)
			}
		}
	}
	return s
}

// Append appends the places in order. A pattern may pass where it runs off the end.
func (s *Sieve) Append(set simd.Set, places []Place, c *Codes) []Place {
	if set == simd.Portable {
		return s.appendPortable(places, c)
	}
	var slots [simd.MaxSize]byte
	for at := 0; at < c.n; at += set.Size() {
		var passed uint64
		for at, passed = sieveVectors(set, &c.padded[0], at, c.n, &s.allowed, &slots); passed != 0; passed &= passed - 1 {
			if i := bits.TrailingZeros64(passed); at+i < c.n {
				places = append(places, Place{int32(at + i), slots[i]})
			}
		}
	}
	return places
}

func (s *Sieve) appendPortable(places []Place, c *Codes) []Place {
	const lag = SieveFirst - 1
	state, codes := ^uint64(0), c.padded[:c.n+lag]
	for next := 0; next < len(codes); {
		var read int
		read, state = s.shiftOr(state, codes[next:])
		next += read
		at, slots := next-SieveFirst, ^byte(state>>(8*lag))
		for i := SieveFirst; i < SieveLetters && slots != 0; i++ {
			slots &= s.allowed[i][c.padded[at+i]]
		}
		if slots != 0 {
			places = append(places, Place{int32(at), slots})
		}
	}
	return places
}

// shiftOr reads codes until the first letters of some pattern have passed.
func (s *Sieve) shiftOr(state uint64, codes []byte) (read int, _ uint64) {
	for i, code := range codes {
		if state = state<<8 | s.barred[code%16]; state < 0xff<<56 {
			return i + 1, state
		}
	}
	return len(codes), state
}
