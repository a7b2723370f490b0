// Package bitvec computes edit distance and LCS with one bit per cell.
//
// For edit distance (Myers 1999, in blocks as in Hyyrö 2003) a word holds, for 64
// rows of one column, where the distance goes up (plus) or down (minus) from the
// row above. For LCS (Hyyrö 2004) it holds where the length stays the same. One
// addition carries a run of matches through a whole word.
//
// A strip is eight words. Word w needs only the last row's difference from word
// w-1 in the same column, so the vector code runs word w a step behind word w-1,
// all eight at once. The triangles that this leaves at the two ends of a block
// are done by the Go twin.
package bitvec

import (
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./bitvec -out ../bitvec/bitvec_amd64.s

const (
	wordRows = 64
	words    = 8

	// Below these sizes the Go twin is as fast as setting up the vectors (BenchmarkStrip).
	minVectorWords   = 3
	minVectorColumns = 16
)

// edge is a strip's last computed column, by slot.
type edge struct{ plus, minus [words]uint64 }

// state is the memory that the assembly works on. The generator knows its layout.
// It is allocated on its own and without pointers, which aligns it to a cache line.
type state struct {
	edge
	// Whether the horizontal difference in each word's last row, at its last step, was
	// not +1, and was -1. For LCS only the first is used, and says +1.
	notUp, down [words]uint64
	// matches[w][lane(w)+code] marks the rows of word w that match a target code.
	// The offset lets a vector load put that mask in the word's lane.
	matches [words][256 + 8]uint64
}

// slot is a word's place in two vectors: even words in the first, top lane first.
func slot(word int) int { return word&1*4 + lane(word) }
func lane(word int) int { return 3 - word>>1 }

// step is what one step of all words records for the walk back, by slot.
type step struct {
	noMismatch [words]uint64 // a mismatch is not optimal
	noDeletion [words]uint64 // a deletion is not optimal
}

// Kernel implements kernel.Kernel for the models that Suits accepts.
type Kernel struct {
	*state
	set       simd.Set
	pair      *kernel.Pair
	lcs       bool
	top, rows int
	rises     [kernel.MaxBlock]int8 // the horizontal differences above the next word
	trace     []step
	saved     []edge
}

// New returns a kernel that uses the given instructions.
func New(set simd.Set) *Kernel { return &Kernel{state: new(state), set: set} }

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
func (*Kernel) MaxHeight() int { return words * wordRows }

// Height implements kernel.Kernel. The vectors cost the same however few rows they hold.
func (k *Kernel) Height(rows, width int) int {
	if k.set == simd.Portable && width < words*wordRows {
		return min(rows, 2*wordRows)
	}
	return min(rows, words*wordRows)
}

// Start implements kernel.Kernel.
func (k *Kernel) Start(top *kernel.Row[int8], rows int) {
	k.top, k.rows, k.edge = top.I, rows, edge{}
	if !top.StartsFree(k.pair) {
		for w := range k.plus {
			k.plus[w] = ^uint64(0)
		}
	}
	for w := range k.words() {
		first := k.top + w*wordRows
		k.markMatches(k.matches[w][lane(w):][:k.pair.Used], k.pair.Query[first:min(first+wordRows, k.top+rows)])
	}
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
		s, bit := slot(r/wordRows), r%wordRows
		rises[r] = int64(k.minus[s]>>bit&1) - int64(k.plus[s]>>bit&1)
	}
}

// compute turns rises from the row above columns lo+1 to hi into their last row.
func (k *Kernel) compute(top *kernel.Row[int8], lo, hi int, trace []step) {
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
		k.notUp[slot(w)], k.down[slot(w)] = (rise+1)>>1, rise>>1
	}
	k.sweepAll(letters, trace)
	for w := range last {
		k.rises[width-w-1] = int8(k.notUp[slot(w)] + k.down[slot(w)])
		k.sweep(w+1, letters, width-w-1, trace)
	}
}

// sweepAll takes every step in which all the strip's words are inside the block.
func (k *Kernel) sweepAll(letters []byte, trace []step) {
	last := k.words() - 1
	var record *step
	if trace != nil {
		record = &trace[last:len(letters)][0]
	}
	variant := 0
	for i, set := range [...]bool{trace != nil, k.rows == words*wordRows, k.lcs} {
		if set {
			variant |= 1 << i
		}
	}
	sweeps[variant](k.state, &k.rises[last], &letters[last], len(letters)-last, last, slot(last), (k.rows-1)%wordRows, record)
}

// vectorSweep takes steps > 0 steps. The first word starts at rises and letters; the last word
// of the strip is lag steps behind, sits in slot tap and has its last row in bit. It reads up
// to seven bytes before letters.
type vectorSweep func(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)
