package search

import "math/bits"

// pairBitsPerKey keeps a filter small enough for the cache, and false alarms rare.
const pairBitsPerKey = 64

// pairTable finds the places of a key. It is a bit filter in which the nth bit that is
// set owns the nth bucket. Where there is room for every key, its hash is the key itself.
type pairTable struct {
	factor uint32
	shift  uint8 // from a hash to its bit
	filter []uint64
	ranks  []uint32 // the bits set before each word
	starts []uint32 // of each bucket in places, and of the one after the last
	places []uint32
}

type pairEntry struct{ key, place uint32 }

// bucket is the places from and to of a table, for a position in the text. Until
// it is opened, from is its bit.
type bucket struct {
	at       int32
	from, to uint32
}

// newPairTable spoils the entries.
func newPairTable(entries []pairEntry, keyBits int) pairTable {
	size := min(keyBits, max(bits.Len(uint(len(entries)*pairBitsPerKey)), 16))
	t := pairTable{factor: 0x9e3779b1, shift: uint8(32 - size), filter: make([]uint64, 1<<size/64)}
	if size == keyBits {
		t.factor = 1 << t.shift
	}
	for _, e := range entries {
		bit := t.bit(e.key)
		t.filter[bit/64] |= 1 << (bit % 64)
	}
	t.ranks = make([]uint32, len(t.filter)+1)
	for i, word := range t.filter {
		t.ranks[i+1] = t.ranks[i] + uint32(bits.OnesCount64(word))
	}
	t.starts, t.places = make([]uint32, t.ranks[len(t.filter)]+1), make([]uint32, len(entries))
	for i, e := range entries {
		entries[i].key = t.rank(t.bit(e.key))
		t.starts[entries[i].key]++
	}
	for i := range t.starts[1:] {
		t.starts[i+1] += t.starts[i]
	}
	for _, e := range entries {
		t.starts[e.key]--
		t.places[t.starts[e.key]] = e.place
	}
	return t
}

func (t *pairTable) bit(key uint32) uint32 { return key * t.factor >> (t.shift % 32) }

func (t *pairTable) has(bit uint32) int { return int(t.filter[bit/64] >> (bit % 64) & 1) }

func (t *pairTable) rank(bit uint32) uint32 {
	return t.ranks[bit/64] + uint32(bits.OnesCount64(t.filter[bit/64]&(1<<(bit%64)-1)))
}

// sift appends a bucket for each position whose two blocks pass the filter.
func (t *pairTable) sift(found []bucket, first, second []uint32, blockBits uint8) []bucket {
	for from := 0; from < len(second); from += 64 {
		to := min(from+64, len(second))
		for passed := t.passes(first[from:to], second[from:to], blockBits); passed != 0; passed &= passed - 1 {
			at := from + bits.TrailingZeros64(passed)
			found = append(found, bucket{at: int32(at), from: t.bit(first[at]<<blockBits | second[at])})
		}
	}
	return found
}

// passes has a bit for each of up to 64 positions. Its loop has no store to wait for and no branch to miss.
func (t *pairTable) passes(first, second []uint32, blockBits uint8) (passed uint64) {
	filter, factor, high, shift := t.filter, t.factor, t.factor<<blockBits, t.shift%32
	first = first[:len(second)]
	for at := len(second) - 1; at >= 0; at-- {
		bit := (first[at]*high + second[at]*factor) >> shift
		if passed += passed; filter[bit/64]&(1<<(bit%64)) != 0 {
			passed++
		}
	}
	return passed
}

// open finds the places of buckets.
func (t *pairTable) open(buckets []bucket) []bucket {
	for i := range buckets {
		rank := t.rank(buckets[i].from)
		buckets[i].from, buckets[i].to = t.starts[rank], t.starts[rank+1]
	}
	return buckets
}
