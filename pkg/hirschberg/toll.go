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
	half   int     // of a piece; at most a word
	lo, hi int     // the band, as diagonals
	edits  []uint8 // the fewest that each piece needs, up to 2
	from   []int64 // the toll of the pieces from each one on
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
func (s *solver[T]) tollFor(floor int64) *toll {
	pair := &s.pair
	if !pair.Global() || !pair.Uniform() || detour(pair) == 0 {
		return nil
	}
	top, spare := ceiling(pair)
	n, m, t := len(pair.Query), len(pair.Target), &s.toll
	side := int(min(float64(top-floor)/detour(pair), float64(max(n, m)))) + 1
	band := 2*side + spare
	t.half = min(max((bits.Len(uint(band))+1)/2, 1), 8) // by chance, DNA matches a half about once in the band
	prices := [3]int64{0, breakPrice(pair, 2*t.half, 1), breakPrice(pair, 2*t.half, 2)}
	errors := float64(top-floor)/float64(max(prices[1], 1)) + float64(spare)
	if 2*side < minTolledBand*s.tallest() || prices[1] == 0 || errors*float64(2*t.half) > maxPieceErrors*float64(n) {
		return nil
	}
	t.edits = kernel.Grow(t.edits, n/(2*t.half))
	t.lo, t.hi = min(m-n, 0)-side, max(m-n, 0)+side
	if helpers := s.borrow(n/max(band, s.forkRows) - 1); helpers == 0 {
		t.countEdits(pair, &s.seeds, 0, len(t.edits))
	} else {
		s.countEditsTogether(helpers + 1)
	}
	t.from = kernel.Grow(t.from, len(t.edits)+1)
	t.from[len(t.edits)] = 0
	for piece := len(t.edits) - 1; piece >= 0; piece-- {
		t.from[piece] = t.from[piece+1] + prices[t.edits[piece]]
	}
	return t
}

func (s *solver[T]) countEditsTogether(parts int) {
	pieces := len(s.toll.edits)
	_ = s.fork(parts, func(helper *solver[T], part int) error { // which cannot fail
		s.toll.countEdits(&helper.pair, &helper.seeds, part*pieces/parts, (part+1)*pieces/parts)
		return nil
	})
}

// countEdits looks for a range of pieces on the band's diagonals. With at most one
// edit, one of a piece's halves is unbroken. Repeats give so many hits that it is
// cheaper to do without, and then the pieces are counted as matched.
func (t *toll) countEdits(pair *kernel.Pair, index *seeds, from, to int) {
	edits, first := t.edits[from:to], 2*from*t.half
	kernel.Fill(edits, 2)
	h := newGramHash(t.half, 4*len(edits))
	index.reset(h, 2*len(edits))
	for half := 2*len(edits) - 1; half >= 0; half-- {
		index.add(h.at(pair.Query, first+half*t.half), half)
	}
	start, end := max(first+t.lo, 0), min(2*to*t.half+t.hi, len(pair.Target)-t.half+1)
	effort := (end - start) * (1 + (t.hi-t.lo)/8192)
	for j := start; j < end; j++ {
		// Chains run from left to right, and lose each half once it is matched or left behind.
		for link := &index.heads[h.at(pair.Target, j)]; *link != 0; {
			half := int(*link - 1)
			i, needs := first+half*t.half, &edits[half/2]
			if j-i < t.lo {
				break
			}
			if j-i > t.hi || *needs == 0 {
				*link = index.next[half]
				continue
			}
			if effort--; effort < 0 {
				clear(edits)
				return
			}
			if (word(pair.Query, i)^word(pair.Target, j))&h.first == 0 {
				*needs = min(*needs, t.otherHalf(pair, i, j, half%2 == 0, h.first))
			}
			link = &index.next[half]
		}
	}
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
