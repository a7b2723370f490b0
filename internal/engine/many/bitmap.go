package many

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

// span returns some bits from first on, which lie in one word.
func (b bitmap) span(first, count int) uint64 { return b[first>>6] >> (first & 63) & (1<<count - 1) }
