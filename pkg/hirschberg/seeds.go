package hirschberg

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// seeds finds where in a long target a query can score well. Cut the query into more
// pieces than an alignment that reaches the floor can afford to break: one of them
// then stands in the target letter for letter, and the alignment lies around it.
type seeds struct {
	// heads and next chain entries, plus one, by the hash of their letters.
	heads, next []int32
	diagonals   []int
	windows     []window
}

// minSeededRatio is how many times longer than a span the target must be for seeds to pay.
const minSeededRatio = 4

// breakPrice returns the least that an alignment loses, under uniform scores, on a piece in
// which it makes one edit, or two. An insertion is shared by the pieces at its two ends.
func breakPrice(pair *kernel.Pair, pieceLength, edits int) int64 {
	mismatches, deletion := int64(edits)*(pair.Match-pair.Mismatch), pair.GapCost(edits)
	insertion := int64(edits)*pair.Match + pair.GapCost(2*edits)/2
	price := min(mismatches, deletion, insertion, int64(pieceLength)*(pair.Match+pair.MinExtend))
	if edits == 2 {
		return min(price, 2*breakPrice(pair, pieceLength, 1))
	}
	return price
}

// seedPrice returns the price of breaking a piece, or 0 if seeds do not apply, and
// how many pieces may break for less because the query's ends are free.
func seedPrice(pair *kernel.Pair, pieceLength int) (price int64, cheap int) {
	if !pair.Uniform() || !pair.FreeTargetStart || !pair.FreeTargetEnd {
		return 0, 0
	}
	if price = breakPrice(pair, pieceLength, 1); pair.FreeQueryStart || pair.FreeQueryEnd {
		return min(price, int64(pieceLength)*pair.Match), 2
	}
	return price, 0
}

// seededFloor returns the lowest floor for which pieces of the given length are enough, if there is one.
func seededFloor(pair *kernel.Pair, pieceLength int) (int64, bool) {
	price, cheap := seedPrice(pair, pieceLength)
	breakable := len(pair.Query)/pieceLength - cheap
	floor := pair.Best*int64(len(pair.Query)) - price*int64(breakable) + 1
	return floor, price > 0 && breakable > 0 && len(pair.Target) >= minSeededRatio*longestSpan(pair, floor)
}

// shortestSeed returns the length of piece that seldom matches DNA by chance within a span of the query.
func shortestSeed(queryLength, least int) int { return least + bits.Len(uint(queryLength))/2 }

// cover sets s.windows around every unbroken piece. It reports false if that is not
// possible or not worth it, as in repeats, or if a window would be longer than size.
func (s *seeds) cover(pair *kernel.Pair, floor int64, span, size, minSeed int) bool {
	n, m := len(pair.Query), len(pair.Target)
	shortest := shortestSeed(n, minSeed)
	price, cheap := seedPrice(pair, shortest)
	if price == 0 || m < minSeededRatio*span {
		return false
	}
	pieces := max(pair.Best*int64(n)-floor, 0)/price + 1 + int64(cheap)
	if int64(n)/pieces < int64(shortest) || !s.find(pair, int(pieces), min(shortest, 16)) {
		return false
	}
	slices.Sort(s.diagonals)
	s.windows = s.windows[:0]
	for _, diagonal := range s.diagonals {
		w, last := window{max(diagonal+n-span, 0), min(diagonal+span, m)}, len(s.windows)-1
		if last < 0 || w.lo > s.windows[last].hi {
			s.windows = append(s.windows, w)
		} else if s.windows[last].hi = w.hi; w.hi-s.windows[last].lo > size {
			return false
		}
	}
	return true
}

// find lists the diagonals on which a piece matches. Every gram of the pieces is
// indexed, so the target needs a look only as often as a whole piece must show one.
func (s *seeds) find(pair *kernel.Pair, pieces, gram int) bool {
	length := len(pair.Query) / pieces
	stride := min(length-gram+1, 64)
	h := newGramHash(gram, 8*pieces*stride)
	s.reset(h, len(pair.Query))
	for piece := range pieces {
		for i := piece * length; i < piece*length+stride; i++ {
			s.add(h.at(pair.Query, i), i)
		}
	}

	s.diagonals = s.diagonals[:0]
	target, effort := pair.Target, len(pair.Target)/2+4*pieces
	for j := 0; j+gram <= len(target); j += stride {
		for entry := s.heads[h.at(target, j)]; entry != 0; entry = s.next[entry-1] {
			i := int(entry - 1)
			inPiece := int(uint32(i) % uint32(length))
			start := j - inPiece
			if start >= 0 && start+length <= len(target) && bytes.Equal(target[start:start+length], pair.Query[i-inPiece:][:length]) {
				s.diagonals = append(s.diagonals, j-i)
				effort -= 32
			}
			if effort--; effort < -minEffort {
				return false
			}
		}
	}
	return true
}

func (s *seeds) reset(h gramHash, entries int) {
	s.heads, s.next = kernel.Grow(s.heads, h.size()), kernel.Grow(s.next, entries)
	clear(s.heads)
}

func (s *seeds) add(hash uint64, entry int) {
	s.next[entry], s.heads[hash] = s.heads[hash], int32(entry+1)
}

// minEffort lets short targets have a few hits.
const minEffort = 256

// gramHash hashes up to 16 letters with two loads, which may reach into the margin.
type gramHash struct {
	first, second uint64
	shift         uint
}

func newGramHash(gram, entries int) gramHash {
	const all = ^uint64(0)
	return gramHash{all >> (8 * max(8-gram, 0)), all >> (8 * (16 - gram)), uint(64 - bits.Len(uint(max(entries, 1<<10))))}
}

func (h gramHash) size() int { return 1 << (64 - h.shift) }

func (h gramHash) at(codes []byte, i int) uint64 {
	const golden = 0x9E3779B97F4A7C15
	first, second := word(codes, i)&h.first, word(codes, i+8)&h.second
	return (first + bits.RotateLeft64(second, 4)) * golden >> (h.shift & 63)
}
