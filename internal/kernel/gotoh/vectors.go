package gotoh

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// shearBytes is the room for each row's scores that are laid out at once; they should stay in cache.
const shearBytes = 5120

// vector has room for the largest. A smaller one lies at its start.
type vector [simd.MaxSize]byte

// frame is the memory that the assembly works on. The generator knows its layout.
// It is allocated on its own and without pointers, which aligns it to a cache line.
type frame struct {
	match, mismatch vector
	open, extend    [2]vector
	down            [3]vector // what each lane's last row hands to the next lane, as the planes of a row
	above           vector    // local: H above each lane's first row, in its last column
	best            vector    // local: each lane's highest score
	_               [3]vector // the tap: down, but of the row that is the strip's last
	when            [simd.MaxSize]int32

	step, end         int
	tapBytes, allRows int // the bytes of cells up to the tapped row, and in all
	tapLane, lag      int // in bytes: the last lane's place in a vector, and how far it is behind
	locate            int // 1 if each lane's best cell must be noted
}

// How a sweep treats its steps.
const (
	plain  = iota // every lane is inside the block
	masked        // lanes outside it keep their values
	traced        // as masked, and recorded for the walk back
	treatments
)

// variant returns the number of a sweep.
func (k *Kernel[T]) variant(treatment int) int {
	number := sizeOf[T]()/2*8 + (len(k.pair.Gaps)-1)*2
	if k.pair.Local {
		number += 4
	}
	if k.profiled {
		number++
	}
	// Held rows hand down only a lane's last, which does not matter to the walk back.
	if k.holds(treatment) && (k.tapBytes == k.allRows || treatment == traced) {
		number += 3 * 8
	}
	return number*treatments + treatment
}

// heldDepth returns the rows of a lane that some sweeps keep in registers, or 0.
func (k *Kernel[T]) heldDepth() int { return heldDepths[k.set][len(k.pair.Gaps)-1] }

// heldDepths is by set and gap lines. The generator has the same.
var heldDepths = [simd.Sets][2]int{simd.AVX2: {4, 0}, simd.AVX512: {4, 4}, simd.NEON: {8, 4}}

// holds reports whether there is a sweep that keeps the strip in registers. With 16, a local one has none left for a mask.
func (k *Kernel[T]) holds(treatment int) bool {
	return k.depth == k.heldDepth() && (k.set != simd.AVX2 || !k.pair.Local || treatment == plain)
}

func lanesOf[T kernel.Cell](v *vector) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(v)), simd.MaxSize/sizeOf[T]())
}

func (k *Kernel[T]) setConstants() {
	pair := k.pair
	if common := pair.Common(); common != nil {
		kernel.Fill(lanesOf[T](&k.match), k.fit(common.Match))
		kernel.Fill(lanesOf[T](&k.mismatch), k.fit(common.Mismatch))
	}
	for line, gap := range pair.Gaps {
		open, extend := gap.Open, pair.Steepness(line)
		if pair.Local {
			open, extend = min(gap.Open+gap.Extend, limit[T]()), min(gap.Extend, limit[T]())
		}
		kernel.Fill(lanesOf[T](&k.open[line]), T(open))
		kernel.Fill(lanesOf[T](&k.extend[line]), T(extend))
	}
	if k.mask == nil {
		k.mask = make([]T, kernel.MaxBlock+2*simd.MaxSize)
		kernel.Fill(k.mask[simd.MaxSize:], -1)
	}
}

// lastLane is the lane that holds the strip's last row.
func (k *Kernel[T]) lastLane() int { return (k.rows - 1) / k.depth }

func (k *Kernel[T]) sweepInVectors(lo, hi int, best *kernel.End, trace []T) {
	width, lag, size := hi-lo, k.lastLane(), sizeOf[T]()
	k.allRows = k.depth * fields * k.set.Size()
	k.tapBytes, k.tapLane, k.lag = (k.rows-lag*k.depth)*fields*k.set.Size(), (k.lanes-1-lag)*size, lag*size
	cells, target := unsafe.Pointer(&k.cells[0]), unsafe.Pointer(&k.pair.Target[lo])
	mask, border := unsafe.Pointer(&k.mask[simd.MaxSize+1-k.lanes]), unsafe.Pointer(&k.border[borderSlack])
	past := k.mask[simd.MaxSize+width:][:k.lanes]
	clear(past)
	if k.pair.Local {
		k.watch(best)
	}
	k.offsets, k.shearedTo = k.offsets[:0], 0
	alike := 0 // the step up to which all are profiled, or none
	for k.step = 0; k.step < width+lag; k.step = k.end {
		var scores, record unsafe.Pointer
		treatment := masked
		switch k.end = width + lag; {
		case trace != nil:
			treatment, record = traced, unsafe.Pointer(&trace[k.step*k.depth*k.recordSize()])
		case k.step < lag:
			k.end = lag
		case k.edgeSpent:
			treatment = plain
		case k.step < width:
			treatment, k.end = plain, width
		}
		if k.step == alike {
			alike = k.chooseScores(lo, hi)
		}
		if k.end = min(k.end, alike); k.profiled {
			scores = k.shear(alike)
		}
		sweepVectors(k.set, k.variant(treatment), k.frame, cells, target, scores, mask, border, record)
	}
	kernel.Fill(past, -1)
	if k.pair.Local && best != nil {
		k.report(best, lo)
	}
}

// chooseScores readies the coming steps to compare codes or to read the profile, and returns the step at which that may change.
func (k *Kernel[T]) chooseScores(lo, hi int) (end int) {
	lag := k.lastLane()
	if end = hi - lo + lag; k.mixed && !k.oddRows {
		// The lanes pass a column in lag+1 steps. Half as many between odd letters do not pay for a new shear.
		target, least := k.pair.Target[lo:hi], k.pair.Core.Letters
		odd := kernel.NextFrom(target, max(k.step-lag, 0), least)
		if k.profiled = odd < len(target) && odd <= k.step; !k.profiled && odd < len(target) {
			return odd
		}
		for until := k.step; odd < len(target) && odd <= until; odd = kernel.NextFrom(target, odd+1, least) {
			end = odd + lag + 1
			until = end + lag/2
		}
	}
	if k.profiled && !k.loaded {
		k.loadProfile()
	}
	if k.profiled && len(k.offsets) == 0 {
		k.findProfiles(lo, hi)
	}
	return end
}

// findProfiles notes the profile of each column that a lane passes, in the block or not.
func (k *Kernel[T]) findProfiles(lo, hi int) {
	k.offsets = kernel.Grow(k.offsets, hi-lo+3*simd.MaxSize)
	inside := k.offsets[k.lanes-1:][:hi-lo]
	clear(k.offsets[:k.lanes-1])
	clear(k.offsets[k.lanes-1+hi-lo:])
	size := uint32(k.depth * k.set.Size())
	for j, letter := range k.pair.Target[lo:hi] {
		inside[j] = uint32(letter) * size
	}
}

// shear lays out the scores of the coming steps, each lane's from its own column,
// and shortens the sweep to those.
func (k *Kernel[T]) shear(steps int) unsafe.Pointer {
	// A part of a vector, which one load fills, takes a step to warm up for each lane but its first.
	part, size := 16, k.set.Size()
	if k.set == simd.AVX2 {
		part = 8
	}
	warmUp := part/sizeOf[T]() - 1
	if k.step >= k.shearedTo {
		k.shearedFrom, k.shearedTo = k.step, min(k.step+shearBytes/size-warmUp, steps)
		rounds := (k.shearedTo - k.step + warmUp + 7) / 8
		k.sheared = kernel.Grow(k.sheared, 8*rounds*k.depth*size)
		shearVectors(k.set, sizeOf[T](), &k.sheared[0], unsafe.Pointer(&k.profile[0]), &k.offsets[k.step], rounds, k.depth)
	}
	k.end = min(k.end, k.shearedTo)
	return unsafe.Pointer(&k.sheared[(warmUp+k.step-k.shearedFrom)*k.depth*size])
}

// watch readies the lanes for a local block, and has them look out for cells as good as best.
func (k *Kernel[T]) watch(best *kernel.End) {
	copy(lanesOf[T](&k.down[0]), k.vector(k.depth-1, scoreField))
	lanesOf[T](&k.above)[k.lanes-1] = k.corner
	lanes := lanesOf[T](&k.best)[:k.lanes]
	kernel.Fill(lanes, T(limit[T]()))
	if k.locate = 0; best == nil {
		return
	}
	kernel.Fill(lanes[k.lanes-1-k.lastLane():], T(min(best.Score, limit[T]())-1))
	if best.Locate {
		k.locate = 1
	}
}

// report offers the lanes' best cells.
func (k *Kernel[T]) report(best *kernel.End, lo int) {
	lanes := lanesOf[T](&k.best)
	for lane := range k.lastLane() + 1 {
		place := k.lanes - 1 - lane
		score := lanes[place]
		switch {
		case int64(score) == limit[T]():
			best.Saturated = true
		case int64(score) < best.Score:
		case !best.Locate:
			best.Offer(int64(score), 0, 0)
		default:
			// If only a row past the strip's end has the score, an earlier cell has it too.
			for row := lane * k.depth; row < min((lane+1)*k.depth, k.rows); row++ {
				if *k.cell(row, bestField) == score {
					best.Offer(int64(score), k.top+row+1, lo+int(k.when[place])-lane+1)
					break
				}
			}
		}
	}
}
