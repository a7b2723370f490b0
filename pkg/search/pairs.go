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

// blockBits are the low bits of a place in a pairTable. They give the first of the
// two blocks, and the others the member.
const blockBits = 4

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

// pairSpace is the working memory of a pairIndex.
type pairSpace struct {
	planes []planes[uint64]
	blocks []uint32 // the key of the block at each position
	found  []bucket
	sites  []site
}

// site is a position in the text, and a place from a pairTable that may lie there.
type site struct {
	at    int32
	place uint32
}

// sitesAtOnce keeps the members that were fetched in the nearest cache.
const sitesAtOnce = 256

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
	w.blocks = slices.Grow(w.blocks[:0], len(codes))[:len(codes)]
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
		w.found = t.sift(w.found[:0], blocks, blocks[spacing:], uint8(2*x.block))
		x.examine(w, t, t.open(w.found))
	})
	if w.letters.wild && bytes.IndexByte(codes, ambiguousCode) >= 0 {
		x.findWild(w)
	}
}

// examine adds the probes of some buckets, if the letters around each key bear them out.
func (x *pairIndex) examine(w *worker, t *pairTable, found []bucket) {
	for _, b := range found {
		for _, place := range t.places[b.from:b.to] {
			if w.sites = append(w.sites, site{b.at, place}); len(w.sites) == sitesAtOnce {
				x.glanceAtSites(w)
			}
		}
	}
	x.glanceAtSites(w)
}

// glanceAtSites fetches all the members first, so that their cache misses overlap.
func (x *pairIndex) glanceAtSites(w *worker) {
	sites := w.sites
	if w.sites = sites[:0]; !w.spend(len(sites) * glanceLetters) {
		return
	}
	for i, s := range sites {
		sites[i].at -= x.members[s.place>>blockBits].lead + int32(s.place%(1<<blockBits))*int32(x.block)
	}
	for _, s := range sites {
		m, start := &x.members[s.place>>blockBits], int(s.at)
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
			w.found = w.found[:0]
			for _, key := range keys {
				if bit := t.bit(key); t.has(bit) == 1 {
					w.found = append(w.found, bucket{at: int32(first), from: bit})
				}
			}
			x.examine(w, t, t.open(w.found))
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
