package strand

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

const (
	wordSize = 16
	// The words of a sequence come from this many windows, spread over it.
	windows, windowSize = 4, 128
	// A long sequence is read at every few letters, so that it costs a small share of aligning it.
	lettersPerStride, longestStride = 16 << 10, 8
	// A repeat of up to three letters has fewer distinct words than this.
	fewestWords = 4
)

// Detector tells by shared words whether two sequences lie on opposite strands.
// The zero value is ready to use.
type Detector struct {
	// Steps counts the work so far, in words that were entered or looked up.
	Steps int

	slots    []slot // by hash; a word may push out another
	reversed []byte
}

type slot struct {
	word  uint64 // zero if the slot is free
	minus bool
}

// word packs wordSize letters by two of their bits, which ignore case and make U a T.
func word(letters []byte) uint64 {
	const mask = 0x0606060606060606
	return binary.LittleEndian.Uint64(letters)&mask | binary.LittleEndian.Uint64(letters[8:])&mask<<2 | 1
}

func (d *Detector) slot(word uint64) *slot {
	const oddMultiplier = 0x9e3779b97f4a7c15
	at, _ := bits.Mul64((word^word>>29)*oddMultiplier, uint64(len(d.slots)))
	return &d.slots[at]
}

// Opposite reports whether one sequence evidently shares more with the other's reverse
// complement than with the other itself. It returns early if they lie on one strand.
func (d *Detector) Opposite(a, b []byte) bool {
	short, long := a, b
	if d.Steps++; len(a) > len(b) {
		short, long = b, a
	}
	if len(short) < wordSize+fewestWords-1 {
		return false
	}
	words, stride := d.enter(short), min(1+len(long)/lettersPerStride, longestStride)
	var plus, minus, at int
	for ; at+wordSize <= len(long) && (plus < fewestWords || plus < minus); at += stride {
		w := word(long[at:])
		s := d.slot(w)
		if s.word != w {
			continue
		}
		if s.word = 0; s.minus { // a word counts once
			minus++
		} else {
			plus++
		}
	}
	d.Steps += 2*words + at/stride
	return minus >= fewestWords && minus > 4*plus && 64*minus*stride >= words
}

// enter fills the slots with words of both strands, and returns how many each has.
func (d *Detector) enter(letters []byte) (words int) {
	count := min((len(letters)+windowSize-1)/windowSize, windows)
	size := min(len(letters), windowSize)
	words = count * (size - wordSize + 1)
	d.slots = slices.Grow(d.slots[:0], 8*words)[:8*words]
	clear(d.slots)
	for _, minus := range []bool{true, false} { // a word of both counts as plus
		for i := range count {
			window := letters[(len(letters)-size)/count*i:][:size]
			if minus {
				d.reversed = AppendReverseComplement(d.reversed[:0], window)
				window = d.reversed
			}
			for ; len(window) >= wordSize; window = window[1:] {
				w := word(window)
				*d.slot(w) = slot{w, minus}
			}
		}
	}
	return words
}
