package many

import (
	"math/bits"
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// bitmap is a set of slots.
type bitmap []uint64

func newBitmap(size int) bitmap { return make(bitmap, (size+63)/64) }

func (b bitmap) has(i int32) bool { return b[i>>6]>>(i&63)&1 != 0 }

func (b bitmap) add(i int32) { b[i>>6] |= 1 << (i & 63) }

// fill adds all of the size that it was made for.
func (b bitmap) fill(size int) {
	for word := range b {
		b[word] = 1<<min(size-64*word, 64) - 1
	}
}

// fillFrom makes it the slots whose value is at least some number.
func (b bitmap) fillFrom(values []int32, least int32) {
	for word := range b {
		var slots uint64
		for _, value := range slices.Backward(values[64*word : min(64*word+64, len(values))]) {
			slots = slots<<1 | uint64(uint32(least-1-value)>>31)
		}
		b[word] = slots
	}
}

// span returns some bits from first on, which lie in one word.
func (b bitmap) span(first, count int) uint64 { return b[first>>6] >> (first & 63) & (1<<count - 1) }

// numbered is a bitmap with a number for each of its slots. It takes a few bits for a slot that it does not have.
type numbered struct {
	bitmap
	before  []int32 // by word: the slots in earlier words
	numbers []int32
}

// seal makes room for the numbers, once all slots have been added.
func (n *numbered) seal() {
	n.before = kernel.Grow(n.before, len(n.bitmap))
	count := 0
	for word, slots := range n.bitmap {
		n.before[word], count = int32(count), count+bits.OnesCount64(slots)
	}
	n.numbers = kernel.Grow(n.numbers, count)
}

// at returns the place of a slot's number.
func (n *numbered) at(slot int32) *int32 {
	return &n.numbers[int(n.before[slot>>6])+bits.OnesCount64(n.bitmap[slot>>6]&(1<<(slot&63)-1))]
}
