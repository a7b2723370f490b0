// Package suffixes bounds the matches that an alignment can still make from a cell on.
//
// That is the length of the longest common subsequence of the two suffixes, found
// for all cells by one backward pass with a bit for each (Allison and Dix 1986). Bit p
// of a row is set if the p-th letter from the target's end adds to the length. With
// x the row's bits and those that match, the row above is x & (2*row - x). A word
// has 63 such bits, so that the borrow shows in its last.
//
// The pass covers only the cells that an alignment with enough matches can cross, and
// the bound holds only for such alignments. They lie wholly in what was covered, so
// leaving out the rest takes no match from them.
package suffixes

import (
	"math/bits"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// Table keeps evenly spaced rows of the pass.
type Table struct {
	pass
	n, m   int
	shift  uint // the spacing of rows, as a power of two
	stride int  // the room for each row in words
	rows   []row
	words  []word
}

// row says which of a row's words are kept. One more after them has only a length.
type row struct{ first, count int }

type word struct {
	gains  uint64
	length int // before the word's lowest bit
}

// New returns a table that uses the given instructions.
func New(set simd.Set) *Table { return &Table{pass: pass{set: set}} }

// Plan says which table is wanted.
type Plan struct {
	Pair    *kernel.Pair
	Least   int // the fewest matches in an alignment of interest
	Spacing int // of the rows that are kept: a power of two
	// Slope is how much the lengths rise along the last row and column in SlopeRun letters from the corner. With one, Least must be 0.
	Slope int
}

// SlopeRun makes all words of the last row alike.
const SlopeRun = wordBits

// border is the last row and column.
type border struct {
	slope int
	gains uint64
	steps [SlopeRun + maxRun]uint64 // 1 for each letter that adds to the length
}

// at returns the length some letters from the corner, rounded up.
func (b *border) at(letters int) int {
	return int((int64(b.slope)*int64(letters) + SlopeRun - 1) / SlopeRun)
}

func (b *border) setSlope(slope int) {
	if b.slope == slope {
		return
	}
	b.slope, b.gains = slope, 0
	for k := range b.steps {
		b.steps[k] = uint64(b.at(k+1) - b.at(k))
		b.gains |= b.steps[k] << (k % SlopeRun)
	}
}

// Band returns the most columns that the pass covers in a row.
func (p Plan) Band() int {
	return min(max(len(p.Pair.Query)+len(p.Pair.Target)-2*p.Least, 0), len(p.Pair.Target))
}

// shape returns the rows that are kept, and the words for each.
func (p Plan) shape() (rows, stride int) {
	return (len(p.Pair.Query)+p.Spacing-1)/p.Spacing + 1, (p.Band()+maxRun)/wordBits + 4
}

// Size returns the bytes that the kept rows take.
func (p Plan) Size() int64 {
	const wordSize = 16
	rows, stride := p.shape()
	return int64(rows) * int64(stride) * wordSize
}

// Start readies the table for a plan. Each of some workers must then call Fill, all at once.
func (t *Table) Start(p Plan, workers int) {
	var rows int
	rows, t.stride = p.shape()
	t.n, t.m, t.shift = len(p.Pair.Query), len(p.Pair.Target), uint(bits.TrailingZeros(uint(p.Spacing)))
	t.rows, t.words = kernel.Grow(t.rows, rows), kernel.Grow(t.words, rows*t.stride)
	t.rows[rows-1], t.words[(rows-1)*t.stride] = row{}, word{}
	t.start(p, workers)
	if t.border.setSlope(p.Slope); p.Slope == 0 {
		return
	}
	count := (t.m + wordBits - 1) / wordBits
	last := t.words[(rows-1)*t.stride:]
	t.rows[rows-1].count, last[count] = count, word{length: count * p.Slope}
	for w := range count {
		t.gains[w], last[w] = t.border.gains, word{t.border.gains, w * p.Slope}
	}
}

// Hopeless reports whether Fill found that no alignment has enough matches. The table is then of no use.
func (t *Table) Hopeless() bool { return t.stopped.Load() }

// Most bounds the matches after cell (i,j). It takes the query's letters before
// a later row for matches, and falls by at most one from each column to the next.
func (t *Table) Most(i, j, later int) int {
	k := min((later+1<<t.shift-1)>>t.shift, len(t.rows)-1)
	r, free := t.rows[k], min(k<<t.shift, t.n)-i
	// A length changes by one a column at most, so no path does better than down the diagonal.
	p := t.m - j - free - r.first*wordBits
	inside := uint(max(p, 0))
	w := &t.words[k*t.stride+min(int(inside/wordBits), r.count)]
	if t.border.slope == 0 {
		free += min(p, 0) // the diagonal has left the matrix
	}
	return free + w.length + bits.OnesCount64(w.gains&(1<<(inside%wordBits&63)-1))
}
