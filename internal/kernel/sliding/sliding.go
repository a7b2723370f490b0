// Package sliding computes Gotoh's recurrence for affine gaps in a band of diagonals, one
// antidiagonal after another. Unlike a strip, such a band has no corners to fill.
//
//	H(i,j) = max(H(i-1,j-1) + s, E(i,j), F(i,j))
//	E(i,j+1) = max(E(i,j), H(i,j) - open) - extend, and F(i+1,j) likewise
//
// Lane x holds the diagonals j - i = 2x and 2x+1. Round t takes them to cell (t-x, t+x+1), the odd one, and
// then to (t-x+1, t+x+1), the even one. So H stays in its lane, and only one kind of gap crosses lanes in each step.
//
// Cells are plain scores in 16 bits. Unless the alignment is local they have the extend penalty of every letter
// paid back, and start so high that no path from a dead cell, which has the lowest number, can be the best.
// Outside the matrix a diagonal step then scores nothing. That carries a free start in, and an end out, to
// wherever a run of rounds begins or stops.
package sliding

import (
	"math"
	"math/bits"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./sliding ../sliding/sliding

// MaxRounds is the most rounds in one run.
const MaxRounds = 32

const (
	maxLanes = simd.MaxSize / 2
	// lowest stands for a dead cell. No H is under the gaps that lead to it, and those never fall, so it needs room for just one step.
	lowest = math.MinInt16 - math.MinInt8
)

// The flags of a sweep's variant. The generator knows them.
const (
	local = 1 << iota
	corrected
	recorded
	variants
)

// The most vectors that have a sweep of their own: with 16 registers or a record, and otherwise. The generator has the same.
const fewHeld, manyHeld = 4, 10

// frame is the memory that the assembly works on. The generator knows its layout.
type frame struct {
	best               [maxLanes]int16 // local: the highest score of the last sweep in each lane of a vector
	table              [16]int8        // the scores of the classes
	open, extend, dead int16
}

// Kernel sweeps the fronts of one pair at a time.
type Kernel struct {
	frame
	set   simd.Set
	lanes int
	shift uint // lanes, as a power of two
	pair  *kernel.Pair
	// A cell holds its score, and origin, and drift for each letter before it.
	origin, drift int64
	letters
	corrector
	steep, gentle ramp
	record        []int16
	window        Front
	windowMemory  []int16
}

// New returns a kernel that uses the given instructions.
func New(set simd.Set) *Kernel {
	lanes := set.Size() / 2
	return &Kernel{set: set, lanes: lanes, shift: uint(bits.TrailingZeros(uint(lanes)))}
}

// Suits reports whether the kernel can align a pair. Its sequences must not be empty.
func Suits(pair *kernel.Pair) bool {
	common := pair.Common()
	if common == nil || len(pair.Gaps) > 1 || pair.LongExtend == 0 || common.Mismatch > 0 {
		return false
	}
	if pair.Best+2*pair.LongExtend > math.MaxInt8 || -2*pair.GapCost(1)-1 < math.MinInt8 {
		return false
	}
	origin, drift := levels(pair)
	return origin+drift*int64(len(pair.Query)+len(pair.Target)+2)+ceiling(pair) < math.MaxInt16
}

func ceiling(pair *kernel.Pair) int64 {
	return pair.Best * int64(min(len(pair.Query), len(pair.Target)))
}

// levels leaves room under the origin for all that a path can gain, and for two gaps over all letters.
func levels(pair *kernel.Pair) (origin, drift int64) {
	if pair.Local {
		return 0, 0
	}
	return lowest + ceiling(pair) + pair.GapCost(len(pair.Query)) + pair.GapCost(len(pair.Target)) + 1, pair.LongExtend
}

// Bind readies the kernel for a pair that it suits.
func (k *Kernel) Bind(pair *kernel.Pair) {
	k.pair = pair
	k.origin, k.drift = levels(pair)
	k.open, k.extend, k.dead = int16(pair.Open), 0, lowest
	outside := k.fit(0)
	if pair.Local {
		k.open, k.extend, k.dead, outside = int16(pair.GapCost(1)), int16(pair.LongExtend), 0, k.fit(math.MinInt16)
	}
	common := pair.Common()
	match, mismatch := k.fit(common.Match), k.fit(common.Mismatch)
	k.table = [16]int8{match, mismatch, mismatch, mismatch, outside, outside, outside, outside}
	k.steep.set(pair.Best+2*pair.LongExtend, k.lanes)
	k.gentle.set(1, k.lanes)
	if k.load(pair); k.OddLetters() > 0 {
		k.bindCorrections()
	}
}

// fit pays back the drift, and raises a score that is too low ever to be optimal to one that fits and is still too low.
func (k *Kernel) fit(score int64) int8 { return int8(max(score, -2*k.pair.GapCost(1)-1) + 2*k.drift) }

// zero returns what stands for a score of 0 in a cell with some letters before it.
func (k *Kernel) zero(letters int) int64 { return k.origin + k.drift*int64(letters) }

// Rounds returns the number of rounds that reach the pair's last cell.
func (k *Kernel) Rounds() int { return (len(k.pair.Query) + len(k.pair.Target) + 1) / 2 }

// Advance takes a front through up to MaxRounds rounds, as many as it was laid for. If the alignment
// is local, it returns the highest score on the way.
func (k *Kernel) Advance(f *Front, rounds int) (best int64) { return int64(k.sweep(f, rounds, 0)) }

func (k *Kernel) sweep(f *Front, rounds, flags int) (best int16) {
	if k.pair.Local {
		flags |= local
	}
	var corrections *int8
	var record *int16
	if k.OddLetters() > 0 && k.correct(f, rounds) {
		flags, corrections = flags|corrected, &k.corrections[0]
	}
	if flags&recorded != 0 {
		k.record = kernel.Grow(k.record, rounds*recordPlanes*f.width())
		record = &k.record[0]
	}
	if query, target := k.at(f.Round, f.Lo); k.set == simd.Portable {
		best = k.sweepTwin(f, query, target, rounds, flags)
	} else {
		if vectors := f.width() >> (k.shift & 63); vectors <= fewHeld || vectors <= manyHeld && k.set != simd.AVX2 && flags&recorded == 0 {
			flags += vectors * variants
		}
		best = sweepVectors(k.set, flags, &k.frame, &f.cells[0], &k.query[query], &k.target[target], corrections, record, 2*f.width(), rounds)
	}
	f.Round += rounds
	return best
}
