package search

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/galign/galign/internal/kernel/scan"
)

// The lengths of a block. Two of the longest fit a key.
const (
	shortestBlock = 2
	longestBlock  = 7
)

// pairIndex finds thousands of DNA probes whose k+1 pieces are too short to be rare.
// It cuts a probe into k+2 blocks. Of those, k edits leave two whole with exactly one
// edit in each block between them (Vroland et al. 2016; docs/search.md has the proof).
// So two blocks that are g apart are one key, to be looked for at 2g-1 spacings.
type pairIndex struct {
	block   int // letters
	members []member
	tables  []pairTable // for blocks 1, 2... apart
}

// member is a probe of an index.
type member struct {
	planes planes[uint32] // of its first letters
	probe  int32
	length int32
	lead   int32 // where its first block starts
}

// pairTable is a bit filter and a hash table. Where the filter has room for every
// key, its hash is the key itself.
type pairTable struct {
	factor  uint32
	shift   uint8 // from a hash to its bit in the filter
	filter  []uint32
	starts  []int32 // in entries, for each word of the filter and one more
	entries []pairEntry
}

type pairEntry struct {
	key   uint32
	place uint32 // the member, and in the low bits the first of the two blocks
}

const (
	blockBits = 4
	// pairBitsPerKey keeps the filter small enough for the cache, and false alarms rare.
	pairBitsPerKey = 32
)

// add takes a probe, unless its codes spell too many keys.
func (x *pairIndex) add(s *Searcher, probe int) bool {
	letters, blocks := s.probes[probe].letters, s.distance+2
	lead, spellings := s.letters.sharpest(letters, blocks*x.block)
	if spellings > mostSpellings {
		var first, second float64
		for block := range slices.Chunk(letters[lead:][:blocks*x.block], x.block) {
			count := s.letters.spellings(block)
			first, second = max(first, count), max(second, min(first, count))
		}
		if first*second > mostSpellings {
			return false
		}
	}
	x.members = append(x.members,
		member{s.letters.planesOf(letters[:min(len(letters), glanceLetters)]), int32(probe), int32(len(letters)), int32(lead)})
	return true
}

// build makes the tables once all members are added.
func (x *pairIndex) build(s *Searcher) {
	lists, spelled := make([][]pairEntry, s.distance+1), make([][]uint32, s.distance+2)
	for i := range lists {
		lists[i] = make([]pairEntry, 0, len(x.members)*(len(lists)-i))
	}
	var sets [longestBlock]scan.CodeSet
	for n, m := range x.members {
		for i := range spelled {
			for k, letter := range s.probes[m.probe].letters[int(m.lead)+i*x.block:][:x.block] {
				sets[k] = s.letters.keys[letter]
			}
			spelled[i] = appendSpellings(spelled[i][:0], sets[:x.block])
			for before := range i {
				list := &lists[i-before-1]
				for _, first := range spelled[before] {
					for _, second := range spelled[i] {
						*list = append(*list, pairEntry{first<<(2*x.block) | second, uint32(n<<blockBits | before)})
					}
				}
			}
		}
	}
	for i, entries := range lists {
		x.tables, lists[i] = append(x.tables, newPairTable(entries, 4*x.block)), nil
	}
}

// appendSpellings fills an empty slice with the keys that have a base of each set.
func appendSpellings(keys []uint32, sets []scan.CodeSet) []uint32 {
	keys = append(keys, 0)
	for _, set := range sets {
		if set == 0 {
			return keys[:0]
		}
		known := len(keys)
		for others := uint16(set & (set - 1)); others != 0; others &= others - 1 {
			for _, key := range keys[:known] {
				keys = append(keys, key<<2|uint32(bits.TrailingZeros16(others)))
			}
		}
		for i := range known {
			keys[i] = keys[i]<<2 | uint32(bits.TrailingZeros16(uint16(set)))
		}
	}
	return keys
}

func newPairTable(entries []pairEntry, keyBits int) pairTable {
	size := min(keyBits, max(bits.Len(uint(len(entries)*pairBitsPerKey)), 16))
	t := pairTable{factor: 0x9e3779b1, shift: uint8(32 - size), filter: make([]uint32, 1<<size/32)}
	if size == keyBits {
		t.factor = 1 << t.shift
	}
	t.starts, t.entries = make([]int32, len(t.filter)+1), make([]pairEntry, len(entries))
	for _, e := range entries {
		bit := t.bit(e.key)
		t.filter[bit/32] |= 1 << (bit % 32)
		t.starts[bit/32]++
	}
	for i := range t.filter {
		t.starts[i+1] += t.starts[i]
	}
	for _, e := range entries {
		start := &t.starts[t.bit(e.key)/32]
		*start--
		t.entries[*start] = e
	}
	return t
}

func (t *pairTable) bit(key uint32) uint32 { return key * t.factor >> (t.shift % 32) }

// pairSpace is the working memory of a pairIndex.
type pairSpace struct {
	planes []planes[uint64]
	blocks []uint32 // the key of the block at each position
	passed []int32
}

// spacings calls use with each table, and each distance between the starts of its two
// blocks in the text. Every block between them may have gained or lost a letter.
func (x *pairIndex) spacings(slack int, use func(t *pairTable, spacing int)) {
	for between := range x.tables {
		for drift := -min(between, slack); drift <= min(between, slack); drift++ {
			use(&x.tables[between], (between+1)*x.block+drift)
		}
	}
}

func (x *pairIndex) find(w *worker) {
	codes := w.encoded().Bytes()
	w.textPlanes()
	w.blocks, w.passed = slices.Grow(w.blocks[:0], len(codes))[:len(codes)], slices.Grow(w.passed[:0], len(codes))[:len(codes)]
	key, mask := uint32(0), uint32(1)<<(2*x.block)-1
	for i, code := range codes {
		key = key<<2 | uint32(code&3)
		w.blocks[i] = key & mask
	}
	blocks := w.blocks[min(x.block-1, len(codes)):]
	x.spacings(w.slack, func(t *pairTable, spacing int) {
		if spacing >= len(blocks) || !w.spend(len(blocks)) {
			return
		}
		for _, at := range t.sift(w.passed, blocks, blocks[spacing:], uint8(2*x.block)) {
			x.lookUp(w, t, blocks[at]<<(2*x.block)|blocks[int(at)+spacing], int(at))
		}
	})
	if w.letters.wild && bytes.IndexByte(codes, ambiguousCode) >= 0 {
		x.findWild(w)
	}
}

// sift returns the places whose two blocks pass the filter. It has no branch to miss.
func (t *pairTable) sift(passed []int32, first, second []uint32, blockBits uint8) []int32 {
	n, filter, factor, high, shift := 0, t.filter, t.factor, t.factor<<blockBits, t.shift%32
	first = first[:len(second)]
	for at, key := range second {
		bit := (first[at]*high + key*factor) >> shift
		passed[n] = int32(at)
		n += int(filter[bit/32] >> (bit % 32) & 1)
	}
	return passed[:n]
}

// lookUp adds the probes that have a key, if the letters around it bear them out.
func (x *pairIndex) lookUp(w *worker, t *pairTable, key uint32, at int) {
	bucket := t.bit(key) / 32
	for _, e := range t.entries[t.starts[bucket]:t.starts[bucket+1]] {
		if e.key != key || !w.spend(glanceLetters) {
			continue
		}
		m := &x.members[e.place>>blockBits]
		start := at - int(m.lead) - int(e.place%(1<<blockBits))*x.block
		if start >= -w.slack && w.glance(&m.planes, min(int(m.length), glanceLetters), start) {
			w.addEnd(int(m.probe), start+int(m.length))
		}
	}
}

// findWild serves the pairs of blocks in the text that hold ambiguity codes, by trying
// every base in their place. Where those are too many, every probe is a candidate.
func (x *pairIndex) findWild(w *worker) {
	codes, from, to := w.encoded().Bytes(), 0, -1 // the first blocks that were given up
	giveUp := func() {
		for i := 0; i < len(x.members) && from <= to && w.err == nil; i++ {
			w.add(candidate{int(x.members[i].probe), from, to + int(x.members[i].length) + w.slack})
		}
	}
	var keys []uint32
	try := func(t *pairTable, first, second int) {
		if first < 0 || second+x.block > len(codes) {
			return
		}
		var space [2 * longestBlock]scan.CodeSet
		sets, spellings := wildSets(space[:0], codes[first:][:x.block], codes[second:][:x.block])
		switch {
		case spellings <= mostSpellings:
			keys = appendSpellings(keys[:0], sets)
			for _, key := range keys {
				x.lookUp(w, t, key, first)
			}
		case from > to || first > to+w.reach:
			giveUp()
			from, to = first, first
		default:
			from, to = min(from, first), max(to, first)
		}
	}
	for at := range w.wildStretches(x.block) {
		x.spacings(w.slack, func(t *pairTable, spacing int) {
			try(t, at, at+spacing)
			try(t, at-spacing, at)
		})
		w.spend(len(x.tables) * mostSpellings)
	}
	giveUp()
}

// wildSets appends the bases that each code of a wild text may be, and counts the spellings.
func wildSets(sets []scan.CodeSet, stretches ...[]byte) (_ []scan.CodeSet, spellings int64) {
	spellings = 1
	for _, codes := range stretches {
		for _, code := range codes {
			set := scan.CodeSet(1) << (code & 3)
			if code == ambiguousCode {
				set, spellings = 1<<len(bases)-1, spellings*int64(len(bases))
			}
			sets = append(sets, set)
		}
	}
	return sets, spellings
}
