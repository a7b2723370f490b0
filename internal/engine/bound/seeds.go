package bound

import (
	"math/bits"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
)

// seedHeuristic is what a global alignment must lose on the query's remaining letters (Groot
// Koerkamp and Ivanov 2024). The query is cut into seeds. One that matches nowhere in the band
// costs an edit, and one that does not even match with an edit costs two.
//
// Proof: an alignment that reaches the floor stays in the band, the seeds do not overlap, and
// each is charged the least that such edits can cost. An odd letter spares one seed its edits at most.
type seedHeuristic struct {
	half   int     // of a seed; at most a word
	lo, hi int     // the band, as diagonals
	edits  []uint8 // the fewest that each seed needs, up to 2
	from   []int64 // the loss on the seeds from each one on
	rows   int
	gain   int64
	tables []gram.Table // one for each goroutine
}

// Rest implements Bound. The first whole seed is let off, since a gap that is already open breaks it for less.
func (t *seedHeuristic) Rest(i, _, later int) int64 {
	return t.gain*int64(t.rows-i) - t.from[min(later/(2*t.half)+2, len(t.from)-1)]
}

// From BenchmarkAlign: seeds save more than they cost in a band of this many strip
// heights, with no more than this many edits to a seed.
const (
	minSeededBand = 6
	maxSeedErrors = 2.5
)

// build makes the bound for alignments that score at least floor, unless it would be of no use.
func (t *seedHeuristic) build(setup *engine.Setup, pair *kernel.Pair, floor int64, stripRows int) bool {
	if !pair.Global() || pair.Common() == nil || Detour(pair) == 0 {
		return false
	}
	top, spare := Ceiling(pair)
	n, m := len(pair.Query), len(pair.Target)
	side := int(min(float64(top-floor)/Detour(pair), float64(max(n, m)))) + 1
	band := 2*side + spare
	t.half = min(max((bits.Len(uint(band))+1)/2, 1), 8) // by chance, DNA matches a half about once in the band
	prices := [3]int64{0, BreakPrice(pair.Common(), 2*t.half, 1), BreakPrice(pair.Common(), 2*t.half, 2)}
	errors := float64(top-floor)/float64(max(prices[1], 1)) + float64(spare)
	if 2*side < minSeededBand*stripRows || prices[1] == 0 || errors*float64(2*t.half) > maxSeedErrors*float64(n) {
		return false
	}
	t.edits, t.rows, t.gain = kernel.Grow(t.edits, n/(2*t.half)), n, pair.Best
	t.lo, t.hi = min(m-n, 0)-side, max(m-n, 0)+side
	// Each chunk looks through a band more of the target, though it finds little there.
	most := n / max(band, setup.ForkRows)
	helpers := setup.Borrow(most - 1)
	for len(t.tables) <= helpers {
		t.tables = append(t.tables, gram.Table{})
	}
	if helpers > 0 {
		t.countEditsTogether(setup, pair, helpers, engine.Chunks(helpers, most))
	} else {
		t.countEdits(pair, &t.tables[0], 0, 1)
	}
	t.from = kernel.Grow(t.from, len(t.edits)+1)
	t.from[len(t.edits)] = -prices[2] * int64(oddLetters(pair))
	for seed := len(t.edits) - 1; seed >= 0; seed-- {
		t.from[seed] = t.from[seed+1] + prices[t.edits[seed]]
	}
	return true
}

func (t *seedHeuristic) countEditsTogether(setup *engine.Setup, pair *kernel.Pair, helpers, chunks int) {
	_ = setup.Deal(helpers, chunks, func(worker, chunk int) error { // which cannot fail
		t.countEdits(pair, &t.tables[worker], chunk, chunks)
		return nil
	})
}

// countEdits looks for a chunk of the seeds on the band's diagonals. With at most one
// edit, one of a seed's halves is unbroken. Repeats give so many hits that it is
// cheaper to do without, and then the seeds are counted as matched.
func (t *seedHeuristic) countEdits(pair *kernel.Pair, index *gram.Table, chunk, chunks int) {
	from, to := engine.Edge(len(t.edits), chunk, chunks), engine.Edge(len(t.edits), chunk+1, chunks)
	edits, first := t.edits[from:to], 2*from*t.half
	kernel.Fill(edits, 2)
	h := index.Reset(t.half, 4*len(edits), 2*len(edits))
	for half := 2*len(edits) - 1; half >= 0; half-- {
		index.Add(h.At(pair.Query, first+half*t.half), half)
	}
	start, end := max(first+t.lo, 0), min(2*to*t.half+t.hi, len(pair.Target)-t.half+1)
	effort := (end - start) * (1 + (t.hi-t.lo)/8192)
	for j := start; j < end; j++ {
		// Chains run from left to right, and lose each half once it is matched or left behind.
		for link := &index.Heads[h.At(pair.Target, j)]; *link != 0; {
			half := int(*link - 1)
			i, needs := first+half*t.half, &edits[half/2]
			if j-i < t.lo {
				break
			}
			if j-i > t.hi || *needs == 0 {
				*link = index.Next[half]
				continue
			}
			if effort--; effort < 0 {
				clear(edits)
				return
			}
			if (gram.Word(pair.Query, i)^gram.Word(pair.Target, j))&h.First == 0 {
				*needs = min(*needs, t.otherHalf(pair, i, j, half%2 == 0, h.First))
			}
			link = &index.Next[half]
		}
	}
}

// otherHalf returns the edits, up to 2, that the half after or before a match needs.
func (t *seedHeuristic) otherHalf(pair *kernel.Pair, i, j int, after bool, mask uint64) uint8 {
	// The letters in order of their distance from the match; shifted leaves out the target's first.
	var query, target, shifted uint64
	switch {
	case after:
		query, target, shifted = gram.Word(pair.Query, i+t.half), gram.Word(pair.Target, j+t.half), gram.Word(pair.Target, j+t.half+1)
	case i < 8 || j < 9:
		return 0 // too close to the start to load, and too few to matter
	default:
		query = bits.ReverseBytes64(gram.Word(pair.Query, i-8))
		target, shifted = bits.ReverseBytes64(gram.Word(pair.Target, j-8)), bits.ReverseBytes64(gram.Word(pair.Target, j-9))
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
