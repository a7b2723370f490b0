package hirschberg

import (
	"encoding/binary"
	"math/bits"

	"github.com/galign/galign/internal/kernel"
)

// toll is what a global alignment must lose on the query's remaining letters. The query
// is cut into pieces. One that matches nowhere in the band costs an edit, and one that
// does not even match with an edit costs two (Groot Koerkamp and Ivanov 2024).
type toll struct {
	half  int     // of a piece; at most a word
	edits []uint8 // the fewest that each piece needs, up to 2
	from  []int64 // the toll of the pieces from each one on
}

// after returns the toll from row i on. The first whole piece is let off, since a gap
// that is already open breaks it for less.
func (t *toll) after(i int) int64 { return t.from[min(i/(2*t.half)+2, len(t.from)-1)] }

// From BenchmarkAlign: a toll saves more than it costs in a band of this many strip
// heights, with no more than this many edits to a piece.
const (
	minTolledBand  = 6
	maxPieceErrors = 2.5
)

// tollFor returns the toll for alignments that score at least floor, or nil if it would be of no use.
func (j *job) tollFor(pair *kernel.Pair, floor int64, tallest int) *toll {
	if !pair.Global() || !pair.Uniform() || detour(pair) == 0 {
		return nil
	}
	top, spare := ceiling(pair)
	n, m, t := len(pair.Query), len(pair.Target), &j.toll
	side := int(min(float64(top-floor)/detour(pair), float64(max(n, m)))) + 1
	band := 2*side + spare
	t.half = min(max((bits.Len(uint(band))+1)/2, 1), 8) // by chance, DNA matches a half about once in the band
	prices := [3]int64{0, breakPrice(pair, 2*t.half, 1), breakPrice(pair, 2*t.half, 2)}
	errors := float64(top-floor)/float64(max(prices[1], 1)) + float64(spare)
	if 2*side < minTolledBand*tallest || prices[1] == 0 || errors*float64(2*t.half) > maxPieceErrors*float64(n) {
		return nil
	}
	// Repeats give so many hits that it is cheaper to do without.
	if effort := m * (1 + band/8192); !t.countEdits(pair, &j.seeds, min(m-n, 0)-side, max(m-n, 0)+side, effort) {
		return nil
	}
	t.from = kernel.Grow(t.from, len(t.edits)+1)
	t.from[len(t.edits)] = 0
	for piece := len(t.edits) - 1; piece >= 0; piece-- {
		t.from[piece] = t.from[piece+1] + prices[t.edits[piece]]
	}
	return t
}

// countEdits looks for every piece on the diagonals lo to hi. With at most one edit,
// one of its halves is unbroken. It reports false after too many looks.
func (t *toll) countEdits(pair *kernel.Pair, index *seeds, lo, hi, effort int) bool {
	t.edits = kernel.Grow(t.edits, len(pair.Query)/(2*t.half))
	kernel.Fill(t.edits, 2)
	h := newGramHash(t.half, 4*len(t.edits))
	index.reset(h, 2*len(t.edits))
	for half := 2*len(t.edits) - 1; half >= 0; half-- {
		index.add(h.at(pair.Query, half*t.half), half)
	}
	for j := 0; j+t.half <= len(pair.Target) && effort > 0; j++ {
		// Chains run from left to right, and lose each half once it is matched or left behind.
		for link := &index.heads[h.at(pair.Target, j)]; *link != 0; {
			half := int(*link - 1)
			i, edits := half*t.half, &t.edits[half/2]
			if j-i < lo {
				break
			}
			if j-i > hi || *edits == 0 {
				*link = index.next[half]
				continue
			}
			if effort--; (word(pair.Query, i)^word(pair.Target, j))&h.first == 0 {
				*edits = min(*edits, t.otherHalf(pair, i, j, half%2 == 0, h.first))
			}
			link = &index.next[half]
		}
	}
	return effort > 0
}

// word returns eight letters, the first lowest. They may reach into the margin.
func word(codes []byte, i int) uint64 { return binary.LittleEndian.Uint64(codes[i : i+8]) }

// otherHalf returns the edits, up to 2, that the half after or before a match needs.
func (t *toll) otherHalf(pair *kernel.Pair, i, j int, after bool, mask uint64) uint8 {
	// The letters in order of their distance from the match; shifted leaves out the target's first.
	var query, target, shifted uint64
	switch {
	case after:
		query, target, shifted = word(pair.Query, i+t.half), word(pair.Target, j+t.half), word(pair.Target, j+t.half+1)
	case i < 8 || j < 9:
		return 0 // too close to the start to load, and too few to matter
	default:
		query = bits.ReverseBytes64(word(pair.Query, i-8))
		target, shifted = bits.ReverseBytes64(word(pair.Target, j-8)), bits.ReverseBytes64(word(pair.Target, j-9))
	}
	differ := (query ^ target) & mask
	if differ == 0 {
		return 0
	}
	here := ^uint64(0) << (bits.TrailingZeros64(differ) &^ 7)
	beyond := here << 8 & mask
	if differ&beyond == 0 || (query^target<<8)&beyond == 0 || (query^shifted)&here&mask == 0 {
		return 1 // a mismatch, an insertion or a deletion
	}
	return 2
}
