package hirschberg

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/galign/galign/internal/kernel"
)

// guide is a chain of exact matches from one corner of the matrix to the other. It leads the beam
// across long gaps and runs of N, where the best cells mislead, and from a free start, where all look alike.
type guide struct {
	chain []anchor
	hits  []anchor
	// tails[k] is the hit that ends the best chain of k+1, and before[h] the one before hit h.
	tails, before []int32
}

type anchor struct{ i, j int32 }

// strides returns how far apart the samples of each sequence are. They share no
// factor, so they meet on every diagonal. A long pair has a wide band, and can
// afford longer stretches without an anchor.
func strides(queryLength int) (query, target int) {
	if queryLength < 1<<18 {
		return 7, 4
	}
	return 17, 8
}

// build chains the grams that occur once among the query's samples.
func (g *guide) build(pair *kernel.Pair, index *seeds) {
	n, m := len(pair.Query), len(pair.Target)
	queryStride, targetStride := strides(n)
	// Long enough for hardly any hit by chance.
	gram := min((bits.Len(uint(n/queryStride))+bits.Len(uint(m/targetStride))+3)/2, 16)
	h := newGramHash(gram, 2*n/queryStride)
	index.reset(h, 0)
	const repeated = -1
	for i := 0; i+gram <= n; i += queryStride {
		if slot := &index.heads[h.at(pair.Query, i)]; *slot == 0 {
			*slot = int32(i + 1)
		} else {
			*slot = repeated
		}
	}
	g.hits, g.tails, g.before = g.hits[:0], g.tails[:0], g.before[:0]
	for j := 0; j+gram <= m; j += targetStride {
		if i := int(index.heads[h.at(pair.Target, j)]) - 1; i >= 0 && bytes.Equal(pair.Query[i:i+gram], pair.Target[j:j+gram]) {
			g.add(anchor{int32(i), int32(j)})
			j += gram &^ (targetStride - 1) // the next hits would say the same
		}
	}

	g.chain = append(slices.Grow(g.chain[:0], len(g.tails)+2), anchor{int32(n), int32(m)})
	if len(g.tails) > 0 {
		for hit := g.tails[len(g.tails)-1]; hit >= 0; hit = g.before[hit] {
			g.chain = append(g.chain, g.hits[hit])
		}
	}
	g.chain = append(g.chain, anchor{})
	slices.Reverse(g.chain)
}

// dense reports whether the chain has no hole of a quarter of the query.
func (g *guide) dense() bool {
	for k, next := range g.chain[1:] {
		if next.i-g.chain[k].i > g.chain[len(g.chain)-1].i/4 {
			return false
		}
	}
	return true
}

// add extends the longest chain that a hit can follow. Hits come from left to right.
func (g *guide) add(hit anchor) {
	length := len(g.tails)
	if length > 0 && g.hits[g.tails[length-1]].i >= hit.i {
		length = sort.Search(length, func(k int) bool { return g.hits[g.tails[k]].i >= hit.i })
	}
	before := int32(-1)
	if length > 0 {
		before = g.tails[length-1]
	}
	if length == len(g.tails) {
		g.tails = append(kernel.Reserve(g.tails, 1), 0)
	}
	g.tails[length] = int32(len(g.hits))
	g.hits, g.before = append(kernel.Reserve(g.hits, 1), hit), append(kernel.Reserve(g.before, 1), before)
}

// narrow reports whether the chain is more than chance, and strips of some rows can follow it in a small part of the matrix.
func (g *guide) narrow(rows int) bool {
	const corners, leastAnchors, share = 2, 3, 4
	var cells float64
	for k, next := range g.chain[1:] {
		down, across := next.i-g.chain[k].i, next.j-g.chain[k].j
		cells += float64(int(down)+rows/2) * math.Abs(float64(across-down))
	}
	end := g.chain[len(g.chain)-1]
	return len(g.chain) >= corners+leastAnchors && share*cells <= float64(end.i)*float64(end.j)
}

// diagonals returns the range of j - i that the chain takes around some rows.
func (g *guide) diagonals(top, bottom int) (lo, hi int) {
	first := sort.Search(len(g.chain), func(k int) bool { return int(g.chain[k].i) > top }) - 1
	lo = int(g.chain[first].j - g.chain[first].i)
	hi = lo
	for _, a := range g.chain[first+1:] {
		lo, hi = min(lo, int(a.j-a.i)), max(hi, int(a.j-a.i))
		if int(a.i) >= bottom {
			break
		}
	}
	return lo, hi
}
