package estimate

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
)

// chain is a chain of anchors, exact matches from one corner of the matrix to the other. It leads the beam
// across long gaps and runs of N, where the best cells mislead, and from a free start, where all look alike.
type chain struct {
	finder
	anchors []anchor
	hits    []anchor
	found   engine.Ordered[[]anchor]
	// tails[k] is the hit that ends the best chain of k+1, and before[h] the one before hit h.
	tails, before []int32
	runs          []run
	passed        int // see rows
}

// run is some anchors on about one diagonal. The best chain that ends with it has some worth, and another run before it.
type run struct {
	first, end, before int
	worth              float64
}

type anchor struct{ i, j int32 }

// build chains the grams that occur once among the query's samples.
func (c *chain) build(setup *engine.Setup, pair *kernel.Pair) {
	n, m := len(pair.Query), len(pair.Target)
	queryStride, targetStride := strides(n)
	// Long enough for hardly any hit by chance.
	c.length = min((bits.Len(uint(n/queryStride))+bits.Len(uint(m/targetStride))+3)/2, gram.MaxLength)
	c.index(setup, pair)
	c.hits, c.tails, c.before = c.hits[:0], c.tails[:0], c.before[:0]
	if helpers := setup.Borrow(m/(forkFactor*setup.ForkRows) - 1); helpers > 0 {
		c.findTogether(setup, pair, helpers)
	} else {
		c.hits = c.find(c.hits, pair, 0, m)
		c.addHits()
	}

	c.anchors = append(kernel.Reserve(c.anchors[:0], len(c.tails)+2), anchor{int32(n), int32(m)})
	if len(c.tails) > 0 {
		for hit := c.tails[len(c.tails)-1]; hit >= 0; hit = c.before[hit] {
			c.anchors = append(c.anchors, c.hits[hit])
		}
	}
	c.anchors = append(c.anchors, anchor{})
	slices.Reverse(c.anchors)
	if pair.Global() && pair.Common() != nil {
		c.straighten(pair.Common())
	}
}

// section returns one of some equal shares of the anchors. It begins with the last one of the share before.
func (c *chain) section(share, shares int) []anchor {
	holes := len(c.anchors) - 1
	return c.anchors[engine.Edge(holes, share, shares) : engine.Edge(holes, share+1, shares)+1]
}

// cutOut returns the part of a pair that a section of its chain crosses, and becomes the chain of that part.
func (c *chain) cutOut(whole *kernel.Pair, section []anchor) kernel.Pair {
	from, to, pair := section[0], section[len(section)-1], *whole
	pair.Query, pair.Target = pair.Query[from.i:to.i], pair.Target[from.j:to.j]
	c.anchors, c.passed = kernel.Grow(c.anchors, len(section)), 0
	for k, a := range section {
		c.anchors[k] = anchor{a.i - from.i, a.j - from.j}
	}
	return pair
}

func (a anchor) diagonal() int { return int(a.j - a.i) }

// straighten drops the runs of anchors that are not worth the gaps that lead out to them and
// back. The longest chain counts no gaps, and so takes in the wrong copies of repeats.
func (c *chain) straighten(model *kernel.Model) {
	// A run has no gap of longGap letters. Unrelated letters lose about this share of a mismatch each.
	const longGap, unrelated, lookBack = 32, 0.55, 32
	perRow, perDiagonal := unrelated*float64(model.Match-model.Mismatch), float64(model.Match+2*model.MinExtend)/2
	shift := func(from, to int) float64 {
		return math.Abs(float64(c.anchors[to].diagonal() - c.anchors[from].diagonal()))
	}
	c.runs = c.runs[:0]
	for first, end := 0, 1; first < len(c.anchors); first, end = end, end+1 {
		for end < len(c.anchors) && shift(end-1, end) < longGap {
			end++
		}
		r := run{first: first, end: end, before: -1}
		for k := max(len(c.runs)-lookBack, 0); k < len(c.runs); k++ {
			if worth := c.runs[k].worth - perDiagonal*shift(c.runs[k].end-1, first); r.before < 0 || worth >= r.worth {
				r.before, r.worth = k, worth
			}
		}
		r.worth += perRow * float64(int(c.anchors[end-1].i-c.anchors[first].i)+c.length)
		c.runs = append(c.runs, r)
	}
	kept := len(c.anchors)
	for k := len(c.runs) - 1; k >= 0; k = c.runs[k].before {
		own := c.anchors[c.runs[k].first:c.runs[k].end]
		kept -= copy(c.anchors[kept-len(own):], own)
	}
	c.anchors = slices.Delete(c.anchors, 0, kept)
}

// dense reports whether the chain has no hole of a quarter of the query.
func (c *chain) dense() bool {
	for k, next := range c.anchors[1:] {
		if next.i-c.anchors[k].i > c.anchors[len(c.anchors)-1].i/4 {
			return false
		}
	}
	return true
}

// findTogether looks up chunks of the target, and chains the hits of each while the next are found.
func (c *chain) findTogether(setup *engine.Setup, pair *kernel.Pair, helpers int) {
	m := len(pair.Target)
	chunks := engine.Chunks(helpers, m/setup.ForkRows)
	_ = c.found.Deal(setup, helpers, chunks, func(_, chunk int, hits *[]anchor) error { // which cannot fail
		*hits = c.find((*hits)[:0], pair, engine.Edge(m, chunk, chunks), engine.Edge(m, chunk+1, chunks))
		return nil
	}, func(_ int, hits *[]anchor) {
		c.hits = append(kernel.Reserve(c.hits, len(*hits)), *hits...)
		c.addHits()
	})
}

// addHits chains the hits that are new.
func (c *chain) addHits() {
	first := len(c.before)
	c.before = kernel.Reserve(c.before, len(c.hits)-first)[:len(c.hits)]
	for hit := first; hit < len(c.hits); hit++ {
		c.add(int32(hit))
	}
}

// add extends the longest chain that a hit can follow. Hits come from left to right.
func (c *chain) add(hit int32) {
	length, row := len(c.tails), c.hits[hit].i
	if length > 0 && c.hits[c.tails[length-1]].i >= row {
		length = sort.Search(length, func(k int) bool { return c.hits[c.tails[k]].i >= row })
	}
	if c.before[hit] = -1; length > 0 {
		c.before[hit] = c.tails[length-1]
	}
	if length == len(c.tails) {
		c.tails = append(kernel.Reserve(c.tails, len(c.hits)-int(hit)), 0)
	}
	c.tails[length] = hit
}

// narrowShare is how many times more cells the matrix has than a narrow beam.
const narrowShare = 4

// narrow reports whether the chain is more than chance, and strips of some rows can follow it in a small part of the matrix.
func (c *chain) narrow(rows int) bool {
	const corners, leastAnchors = 2, 3
	var cells float64
	for k, next := range c.anchors[1:] {
		down, across := next.i-c.anchors[k].i, next.j-c.anchors[k].j
		cells += float64(int(down)+rows/2) * math.Abs(float64(across-down))
	}
	end := c.anchors[len(c.anchors)-1]
	return len(c.anchors) >= corners+leastAnchors && narrowShare*cells <= float64(end.i)*float64(end.j)
}

// mayBeNarrow reports whether the lengths of a pair leave a narrow chain possible: it has to cross the spare letters somewhere.
func mayBeNarrow(pair *kernel.Pair, rows int) bool {
	n, m := float64(len(pair.Query)), float64(len(pair.Target))
	return narrowShare*float64(rows/2)*math.Abs(m-n) <= n*m
}

// diagonals returns the range of j - i that the chain takes around some rows.
func (c *chain) diagonals(top, bottom int) (lo, hi int) {
	first := sort.Search(len(c.anchors), func(k int) bool { return int(c.anchors[k].i) > top }) - 1
	lo = int(c.anchors[first].j - c.anchors[first].i)
	hi = lo
	for _, a := range c.anchors[first+1:] {
		lo, hi = min(lo, int(a.j-a.i)), max(hi, int(a.j-a.i))
		if int(a.i) >= bottom {
			break
		}
	}
	return lo, hi
}

// rows returns the range of i that the chain takes from one antidiagonal to another. It goes on from the anchor that it passed last.
func (c *chain) rows(from, to int) (top, bottom int) {
	time := func(k int) int { return int(c.anchors[k].i) + int(c.anchors[k].j) }
	for c.passed+2 < len(c.anchors) && time(c.passed+1) <= from {
		c.passed++
	}
	first, next := c.anchors[c.passed], c.passed
	lo, hi := first.diagonal(), first.diagonal()
	for next+1 < len(c.anchors) && time(next) < to {
		next++
		lo, hi = min(lo, c.anchors[next].diagonal()), max(hi, c.anchors[next].diagonal())
	}
	last := c.anchors[next]
	return max((from-hi)/2, int(first.i), from-int(last.j)), min((to-lo)/2, int(last.i), to-int(first.j))
}
