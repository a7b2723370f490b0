package antidiagonal

import (
	"encoding/binary"
	"math/bits"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/relay"
	"github.com/galign/galign/internal/kernel/simd"
)

const (
	maxPlanes = 5
	// padBytes of zeros lie on both sides of packed letters. No cell that counts is further from the matrix.
	padBytes = 48
	// spareWords lie below the last row, for a band that is rounded up to whole vectors.
	spareWords = maxLanes + 4
	// A word of the target starts at every multiple of haloRows, so there are this many for each word of rows.
	phases = wordRows / haloRows
)

// letters is a pair in planes: one for each bit of the codes.
//
// Words lie in memory from the last to the first, since vectors shift their lanes that way.
type letters struct {
	set    simd.Set
	lanes  int
	pair   *kernel.Pair
	planes int

	// The packed planes have a bit for each letter, the target's from last to first.
	packedQuery, packedTarget [maxPlanes][]byte
	// query has stride words in each plane, and target has targetStride in each phase of each plane.
	query, target        []uint64
	stride, targetStride int
}

func (l *letters) load(pair *kernel.Pair) {
	l.layOut(pair)
	for plane := range l.planes {
		l.loadPlane(plane)
	}
}

// loadShared is load, on two threads if the pair is long.
func (a *Aligner) loadShared(pair *kernel.Pair) {
	const lettersPerEdit = 64 // in the time that they take
	if len(pair.Target) < lettersPerEdit*a.forkEdits || relay.Borrow(a.Cores, 1) == 0 {
		a.load(pair)
		return
	}
	a.layOut(pair)
	_ = a.Cores.Together(1, func(part int) error { // which cannot fail
		for plane := part; plane < a.planes; plane += 2 {
			a.loadPlane(plane)
		}
		return nil
	})
}

func (l *letters) layOut(pair *kernel.Pair) {
	l.pair, l.planes = pair, [...]int{2, 2, 2, 3, 5, 5}[bits.Len(uint(pair.Used-1))]
	rowWords, columnWords := len(pair.Query)/wordRows+2, len(pair.Target)/wordRows+6
	l.stride, l.targetStride = rowWords+spareWords, columnWords+spareWords
	l.query, l.target = kernel.Grow(l.query, l.planes*l.stride), kernel.Grow(l.target, l.planes*phases*l.targetStride)
}

func (l *letters) loadPlane(plane int) {
	l.packedQuery[plane] = l.pack(l.packedQuery[plane], l.pair.Query, plane)
	words, packed := l.query[plane*l.stride:][spareWords:l.stride], l.packedQuery[plane][padBytes-haloRows/8:]
	for w := range words {
		words[len(words)-1-w] = binary.LittleEndian.Uint64(packed[w*wordRows/8:])
	}

	l.packedTarget[plane] = l.pack(l.packedTarget[plane], l.pair.Target, plane)
	reverse(l.packedTarget[plane])
	packed = l.packedTarget[plane][:len(l.packedTarget[plane])-padBytes+6]
	phase := func(p int) []uint64 { return l.target[(plane*phases+p)*l.targetStride:][spareWords:l.targetStride] }
	first, second, third := phase(0), phase(1), phase(2)
	for w := range first {
		three := (*[12]byte)(packed[len(packed)-12:])
		first[w], second[w], third[w] = binary.LittleEndian.Uint64(three[4:]), binary.LittleEndian.Uint64(three[2:]), binary.LittleEndian.Uint64(three[:])
		packed = packed[:len(packed)-wordRows/8]
	}
}

// pack returns one bit of each code, between pads.
func (l *letters) pack(packed, codes []byte, bit int) []byte {
	whole := len(codes) / 64 * 8
	packed = kernel.Grow(packed, padBytes+whole+8+padBytes)
	if l.set != simd.Portable {
		packVectors(l.set, &packed[padBytes], &codes[0], len(codes), bit)
	} else {
		for i := 0; i < len(codes); i += 8 {
			eight := binary.LittleEndian.Uint64(codes[i:i+8]) >> bit & 0x0101010101010101
			packed[padBytes+i/8] = byte(eight * 0x0102040810204080 >> 56)
		}
	}
	last := packed[padBytes+whole:]
	binary.LittleEndian.PutUint64(last, binary.LittleEndian.Uint64(last)&(1<<(len(codes)%64)-1))
	*(*[padBytes]byte)(packed), *(*[padBytes]byte)(last[8:]) = [padBytes]byte{}, [padBytes]byte{}
	return packed
}

// reverse turns the bits between the pads round.
func reverse(packed []byte) {
	for lo, hi := padBytes, len(packed)-padBytes-8; lo <= hi; lo, hi = lo+8, hi-8 {
		low, high := binary.LittleEndian.Uint64(packed[lo:]), binary.LittleEndian.Uint64(packed[hi:])
		binary.LittleEndian.PutUint64(packed[lo:], bits.Reverse64(high))
		binary.LittleEndian.PutUint64(packed[hi:], bits.Reverse64(low))
	}
}

// queryWindow returns 64 letters from a multiple of 8 on.
func (l *letters) queryWindow(plane, first int) uint64 {
	return binary.LittleEndian.Uint64(l.packedQuery[plane][padBytes+first>>3:])
}

// targetWindow returns the 64 letters before a multiple of 8, the last lowest.
func (l *letters) targetWindow(plane, end int) uint64 {
	packed := l.packedTarget[plane]
	return binary.LittleEndian.Uint64(packed[len(packed)-padBytes-end>>3:])
}

func (l *letters) wholeVectors(words int) int { return (words + l.lanes - 1) & -l.lanes }
