package search

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/galign/galign/internal/kernel/scan"
)

// shape is the length of an index's keys, and how far apart they are taken from
// the text. Each piece gives the keys at stride neighbouring places.
type shape struct{ length, stride int }

// shapes come fastest first. Each one in use costs a pass over the text.
var shapes = [...]shape{{16, 4}, {12, 4}, {12, 1}, {11, 1}, {10, 1}, {9, 1}, {8, 1}, {7, 1}, {6, 1}, {5, 1}, {4, 1}}

const (
	// mostSpellings is the most keys that one degenerate piece may add.
	mostSpellings = 256
	// filterBitsPerKey makes a false alarm, and its missed branch, rare.
	filterBitsPerKey = 64
	// largestFilter, in bits, is 16 MiB.
	largestFilter = 1 << 27
)

// index finds any number of pieces in one pass, by a rolling key of the last few
// codes. A bit filter that stays in the cache stands before a hash table.
type index struct {
	shape
	mask    uint64 // the bits of a key, which has four for each letter
	anchors []anchor
	filter  []uint64
	starts  []int32 // of each bucket in entries, and of the one after the last
	entries []entry
}

// entry has no pointer, which would make the garbage collector read them all.
type entry struct {
	key    uint64
	anchor int
}

// newIndexes indexes each piece in the first shape that suits enough of them to
// beat the sieves, and returns the pieces that are left.
func newIndexes(l *letters, pieces []*piece, cost costs) (indexes []finder, _ []*piece) {
	for _, shape := range shapes {
		span := shape.length + shape.stride - 1
		if !slices.ContainsFunc(pieces, func(p *piece) bool { return len(p.letters) >= span }) {
			continue
		}
		anchors, rest := make([]anchor, 0, shape.stride*len(pieces)), []*piece(nil)
		for _, p := range pieces {
			lead, spellings := l.anchorIn(p.letters, span)
			if len(p.letters) < span || spellings*float64(shape.stride) > mostSpellings {
				rest = append(rest, p)
				continue
			}
			for i := range shape.stride {
				anchors = append(anchors, anchor{p, lead + i})
			}
		}
		if float64(len(anchors))*cost.sieve/scan.SieveSlots >= cost.index {
			indexes, pieces = append(indexes, newIndex(l, anchors, shape)), rest
		}
	}
	return indexes, pieces
}

func newIndex(l *letters, anchors []anchor, shape shape) *index {
	x := &index{shape: shape, anchors: anchors}
	for range x.length {
		x.mask = x.mask<<4 | uint64(l.keyMask())
	}
	sets := make([]scan.CodeSet, x.length)
	x.entries = make([]entry, 0, len(anchors))
	for i, a := range anchors {
		for k := range sets {
			sets[k] = l.keys[a.letters[a.lead+k]]
		}
		x.spell(0, sets, func(key uint64) { x.entries = append(x.entries, entry{key, i}) })
	}
	size := 1 << bits.Len(uint(len(x.entries)))
	x.starts, x.filter = make([]int32, size+1), make([]uint64, min(size*filterBitsPerKey, largestFilter)/64)
	for _, e := range x.entries {
		h := hash(e.key)
		x.filter[h/64&uint64(len(x.filter)-1)] |= 1 << (h % 64)
		x.starts[x.bucket(e.key)]++
	}
	for i := range size {
		x.starts[i+1] += x.starts[i]
	}
	sorted := make([]entry, len(x.entries))
	for _, e := range x.entries {
		start := &x.starts[x.bucket(e.key)]
		*start--
		sorted[*start] = e
	}
	x.entries = sorted
	return x
}

// hash is Fibonacci hashing, folded so that the low bits depend on the whole key.
func hash(key uint64) uint64 {
	high, low := bits.Mul64(key, 0x9e3779b97f4a7c15)
	return high ^ low
}

func (x *index) bucket(key uint64) uint64 { return hash(key) >> 32 & uint64(len(x.starts)-2) }

// spell calls use with each key that goes on from prefix with one value of each set.
func (x *index) spell(prefix uint64, sets []scan.CodeSet, use func(key uint64)) {
	for ; len(sets) > 0 && bits.OnesCount16(uint16(sets[0])) == 1; sets = sets[1:] {
		prefix = prefix<<4 | uint64(bits.TrailingZeros16(uint16(sets[0])))
	}
	if len(sets) == 0 {
		use(prefix)
		return
	}
	for set := uint16(sets[0]); set != 0; set &= set - 1 {
		x.spell(prefix<<4|uint64(bits.TrailingZeros16(set)), sets[1:], use)
	}
}

func (x *index) find(w *worker) {
	codes, key := w.encoded().Bytes(), uint64(0)
	for end := 0; end+x.stride <= len(codes) && w.err == nil; {
		end, key = x.roll(key, codes, end)
		x.lookUp(w, key&x.mask, end-x.length)
	}
	for start := range w.wildStretches(x.length) {
		if (start+x.length)%x.stride == 0 {
			x.findWild(w, start)
		}
	}
}

// roll reads on from at until a key passes the filter.
func (x *index) roll(key uint64, codes []byte, at int) (end int, _ uint64) {
	filter, mask := x.filter, x.mask
	passes := func(key uint64) bool {
		h := hash(key & mask)
		return filter[h/64&uint64(len(filter)-1)]&(1<<(h%64)) != 0
	}
	for x.stride == 4 && at+4 <= len(codes) {
		four := binary.BigEndian.Uint32(codes[at : at+4])
		four = (four | four>>4) & 0x00ff00ff
		if key, at = key<<16|uint64(uint16(four|four>>8)), at+4; passes(key) {
			return at, key
		}
	}
	for x.stride == 1 && at < len(codes) {
		if key, at = key<<4|uint64(codes[at]), at+1; passes(key) {
			break
		}
	}
	return at, key
}

func (x *index) lookUp(w *worker, key uint64, start int) {
	bucket := x.bucket(key)
	for _, e := range x.entries[x.starts[bucket]:x.starts[bucket+1]] {
		if e.key == key && !w.try(x.anchors[e.anchor], start) {
			return
		}
	}
}

// findWild serves a stretch of the text with ambiguity codes, by trying either
// every base in their place or every piece, whichever are fewer.
func (x *index) findWild(w *worker, start int) {
	var space [16]scan.CodeSet
	sets, spellings := wildSets(space[:0], w.encoded().Bytes()[start:][:x.length])
	if spellings < int64(len(x.anchors)) {
		x.spell(0, sets, func(key uint64) { x.lookUp(w, key, start) })
		return
	}
	for _, a := range x.anchors {
		if !w.try(a, start) {
			return
		}
	}
}
