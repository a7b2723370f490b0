// Package bitvec computes edit distance and LCS with one bit per cell.
//
// A word holds 64 rows of one column: for edit distance as in package myers, in
// blocks as in Hyyrö 2003, and for LCS (Hyyrö 2004) where the length stays the same.
//
// A strip is up to 16 words. Word w needs only the last row's difference from word
// w-1 in the same column, so the vector code runs word w a step behind word w-1,
// all at once. The triangles that this leaves at the two ends of a block
// are done by the Go twin.
package bitvec

import (
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./bitvec ../bitvec/bitvec

const (
	wordRows = 64
	maxWords = 16

	// Below these sizes the Go twin is as fast as setting up the vectors (BenchmarkStrip).
	minVectorWords   = 3
	minVectorColumns = 16
	// From this width on, a strip gains more from twice the rows than it loses in following the band.
	wideBand = 2048
)

// edge is a strip's last computed column, by slot.
type edge struct{ plus, minus [maxWords]uint64 }

// state is the memory that the assembly works on. The generator knows its layout.
// It is allocated on its own and without pointers, which aligns it to a cache line.
type state struct {
	edge
	// Whether the horizontal difference in each word's last row, at its last step, was
	// not +1, and was -1. For LCS only the first is used, and says +1.
	notUp, down [maxWords]uint64
	// A rise of 0, 1 or 2 above the strip picks the first word's notUp from here, and its down three further on.
	carries [8]uint64
	// matches[w][lane+code] marks the rows of word w that match a target code.
	// The offset lets a vector load put that mask in the word's lane.
	matches [maxWords][256 + 8]uint64
}

// Kernel implements kernel.Kernel for the models that Suits accepts.
type Kernel struct {
	*state
	set       simd.Set
	pair      *kernel.Pair
	lcs       bool
	top, rows int
	*layout
	rises [kernel.MaxBlock]int8 // the horizontal differences above the next word
	// trace has, for each step and by slot, the rows where a deletion is not optimal, and then those where a mismatch is not.
	trace []uint64
	saved []edge
}

// New returns a kernel that uses the given instructions.
func New(set simd.Set) *Kernel {
	return &Kernel{state: &state{carries: [8]uint64{0, 1, 1, 0, 0, 1}}, set: set}
}

// Suits reports whether a pair is scored as edit distance or as LCS.
func Suits(pair *kernel.Pair) bool {
	if !pair.Binary || pair.Deletion != nil || pair.Open != 0 || pair.Local {
		return false
	}
	edit := pair.Match == 0 && pair.Mismatch == -1 && pair.LongExtend == 1
	lcs := pair.Match == 1 && pair.Mismatch < 0 && pair.LongExtend == 0 && pair.Global()
	return edit || lcs
}

// Bind implements kernel.Kernel.
func (k *Kernel) Bind(pair *kernel.Pair) { k.pair, k.lcs, k.saved = pair, pair.Match == 1, k.saved[:0] }

// Planes implements kernel.Kernel.
func (*Kernel) Planes() int { return 1 }

// MaxHeight implements kernel.Kernel.
func (k *Kernel) MaxHeight() int { return max(8, k.set.Size()/4) * wordRows }

// UsualHeight implements kernel.Kernel.
func (*Kernel) UsualHeight() int { return 8 * wordRows }

// Height implements kernel.Kernel. The vectors cost the same however few rows they hold.
func (k *Kernel) Height(rows, width int) int {
	switch {
	case k.set == simd.Portable && width < 8*wordRows:
		return min(rows, 2*wordRows)
	case width < wideBand:
		return min(rows, 8*wordRows)
	}
	return min(rows, k.MaxHeight())
}

// Start implements kernel.Kernel.
func (k *Kernel) Start(top *kernel.Row[int8], rows int) {
	k.top, k.rows, k.edge = top.I, rows, edge{}
	k.layout = layoutFor(k.set, k.words())
	if !top.StartsFree(k.pair) {
		for w := range k.plus {
			k.plus[w] = ^uint64(0)
		}
	}
	for w := range k.words() {
		first := k.top + w*wordRows
		k.markMatches(k.masks(w)[:k.pair.Used], k.pair.Query[first:min(first+wordRows, k.top+rows)])
	}
}

func (k *Kernel) masks(word int) *[256]uint64 {
	return (*[256]uint64)(k.matches[word][k.lanes[word]:])
}

func (k *Kernel) words() int { return (k.rows + wordRows - 1) / wordRows }

// Block implements kernel.Kernel.
func (k *Kernel) Block(top, bottom *kernel.Row[int8], lo, hi int, _ *kernel.End) {
	k.compute(top, lo, hi, nil)
	if bottom != nil {
		copy(bottom.Planes[0][lo-bottom.Lo:], k.rises[:hi-lo])
	}
}

// Push implements kernel.Kernel.
func (k *Kernel) Push() { k.saved = append(k.saved, k.edge) }

// Pop implements kernel.Kernel.
func (k *Kernel) Pop() { k.edge, k.saved = k.saved[len(k.saved)-1], k.saved[:len(k.saved)-1] }

// Edge implements kernel.Kernel, for edit distance: LCS has no free ends.
func (k *Kernel) Edge(rises []int64) {
	for r := range rises {
		s, bit := k.slots[r/wordRows], r%wordRows
		rises[r] = int64(k.minus[s]>>bit&1) - int64(k.plus[s]>>bit&1)
	}
}

// compute turns rises from the row above columns lo+1 to hi into their last row.
func (k *Kernel) compute(top *kernel.Row[int8], lo, hi int, trace []uint64) {
	width, last := hi-lo, k.words()-1
	top.Read(k.pair, 0, lo, k.rises[:width])
	letters := k.pair.Target[lo:hi]
	if k.set == simd.Portable || k.words() < minVectorWords || width < minVectorColumns {
		for w := range k.words() {
			k.sweep(w, letters, 0, trace)
		}
		return
	}
	for w := range last {
		k.sweep(w, letters[:last-w], 0, trace)
		rise := uint64(k.rises[last-w-1])
		k.notUp[k.slots[w]], k.down[k.slots[w]] = (rise+1)>>1, rise>>1
	}
	k.sweepAll(letters, trace)
	for w := range last {
		k.rises[width-w-1] = int8(k.notUp[k.slots[w]] + k.down[k.slots[w]])
		k.sweep(w+1, letters, width-w-1, trace)
	}
}

// sweepAll takes every step in which all the strip's words are inside the block.
func (k *Kernel) sweepAll(letters []byte, trace []uint64) {
	last := k.words() - 1
	var record *uint64
	if trace != nil {
		record = &trace[2*k.room*last : 2*k.room*len(letters)][0]
	}
	variant := 2 * k.room
	for i, set := range [...]bool{trace != nil, k.rows == k.room*wordRows, k.lcs} {
		if set {
			variant |= 1 << i
		}
	}
	sweepVectors(k.set, variant, k.state, &k.rises[last], &letters[last], len(letters)-last, last, int(k.slots[last]), (k.rows-1)%wordRows, record)
}
