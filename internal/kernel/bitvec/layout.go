package bitvec

import "github.com/galign/galign/internal/kernel/simd"

// layout says where a strip's words are in the vectors. Word w is in vector w modulo their
// number, and the first words are in the last lane.
type layout struct {
	room         int             // the words that the vectors hold
	lanes, slots [maxWords]uint8 // by word: its lane, and its place among those of all vectors
}

func newLayout(lanes, room int) *layout {
	l := &layout{room: room}
	for word := range room {
		lane := lanes - 1 - word/(room/lanes)
		l.lanes[word], l.slots[word] = uint8(lane), uint8(word%(room/lanes)*lanes+lane)
	}
	return l
}

// layouts lists those that the generator makes, by set and from the smallest.
var layouts = [simd.Sets][]*layout{
	simd.Portable: {newLayout(1, 8)},
	simd.AVX2:     {newLayout(4, 8)},
	simd.AVX512:   {newLayout(4, 8), newLayout(8, 16)}, // one vector would put its shift into every step's chain
	simd.NEON:     {newLayout(2, 4), newLayout(2, 8)},
}

func layoutFor(set simd.Set, words int) *layout {
	fitting := layouts[set]
	for fitting[0].room < words {
		fitting = fitting[1:]
	}
	return fitting[0]
}
