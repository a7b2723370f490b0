package bitvec

import "github.com/galign/galign/internal/kernel/simd"

// layout says where a strip's words are in the vectors. Word w is in vector w modulo their
// number, and the first words are in the last lane.
type layout struct {
	vectors      simd.Set
	room         int             // the words that the vectors hold
	lanes, slots [maxWords]uint8 // by word: its lane, and its place among those of all vectors
}

func newLayout(set simd.Set, room int) *layout {
	l, lanes := &layout{vectors: set, room: room}, set.Size()/8
	for word := range room {
		lane := lanes - 1 - word/(room/lanes)
		l.lanes[word], l.slots[word] = uint8(lane), uint8(word%(room/lanes)*lanes+lane)
	}
	return l
}

// layouts lists those that the generator makes, by set and from the smallest.
var layouts = [simd.Sets][]*layout{
	simd.Portable: {newLayout(simd.Portable, 8)},
	simd.AVX2:     {newLayout(simd.AVX2, 4), newLayout(simd.AVX2, 8)},
	simd.AVX512:   {newLayout(simd.AVX2, 4), newLayout(simd.AVX512, 8), newLayout(simd.AVX512, 16)},
	simd.NEON:     {newLayout(simd.NEON, 4), newLayout(simd.NEON, 8)},
}

func layoutFor(set simd.Set, words int) *layout {
	fitting := layouts[set]
	for fitting[0].room < words {
		fitting = fitting[1:]
	}
	return fitting[0]
}
