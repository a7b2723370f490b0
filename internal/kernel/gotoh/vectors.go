package gotoh

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
)

const (
	vectorSize = 32
	// heldDepth is the number of rows for each lane that fit in registers, with one gap line.
	heldDepth = 4
	// shearSteps is the number of steps whose scores are laid out at once; they should stay in cache.
	shearSteps = 153
)

type vector [vectorSize]byte

// frame is the memory that the assembly works on. The generator knows its layout.
// It is allocated on its own and without pointers, which aligns it to a cache line.
type frame struct {
	match, mismatch vector
	open, extend    [2]vector
	down            [3]vector // what each lane's last row hands to the next lane, as the planes of a row
	above           vector    // local: H above each lane's first row, in its last column
	best            vector    // local: each lane's highest score
	_               [3]vector // the tap: down, but of the row that is the strip's last
	when            [vectorSize]int32

	step, end         int
	tapBytes, allRows int // the bytes of cells up to the tapped row, and in all
	tapLane, lag      int // in bytes: the last lane's place in a vector, and how far it is behind
	locate            int // a bit for the first byte of each lane whose best cell must be noted
}

// sweep takes steps frame.step to frame.end. Its scores and trace start at the first
// of those, the rest at step 0. It reads up to a vector of letters on either side of the block.
type sweep func(f *frame, cells, target, scores, mask, border, trace unsafe.Pointer)

// How a sweep treats its steps.
const (
	plain  = iota // every lane is inside the block
	masked        // lanes outside it keep their values
	traced        // as masked, and recorded for the walk back
	held          // plain, with all of a lane's heldDepth rows in registers
	heldMasked
	heldTraced
	treatments
)

func lanesOf[T kernel.Cell](v *vector) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(v)), vectorSize/sizeOf[T]())
}

func (k *Kernel[T]) setConstants() {
	pair := k.pair
	kernel.Fill(lanesOf[T](&k.match), k.fit(pair.Match))
	kernel.Fill(lanesOf[T](&k.mismatch), k.fit(pair.Mismatch))
	for line, gap := range pair.Gaps {
		open, extend := gap.Open, pair.Steepness(line)
		if pair.Local {
			open, extend = min(gap.Open+gap.Extend, limit[T]()), min(gap.Extend, limit[T]())
		}
		kernel.Fill(lanesOf[T](&k.open[line]), T(open))
		kernel.Fill(lanesOf[T](&k.extend[line]), T(extend))
	}
	if k.mask == nil {
		k.mask = make([]T, kernel.MaxBlock+2*vectorSize)
		kernel.Fill(k.mask[vectorSize:], -1)
	}
}

// lastLane is the lane that holds the strip's last row.
func (k *Kernel[T]) lastLane() int { return (k.rows - 1) / k.depth }

func (k *Kernel[T]) sweepVectors(lo, hi int, best *kernel.End, trace []T) {
	width, lag, size := hi-lo, k.lastLane(), sizeOf[T]()
	k.allRows = k.depth * fields * vectorSize
	k.tapBytes, k.tapLane, k.lag = (k.rows-lag*k.depth)*fields*vectorSize, (k.lanes-1-lag)*size, lag*size
	cells, target := unsafe.Pointer(&k.cells[0]), unsafe.Pointer(&k.pair.Target[lo])
	mask, border := unsafe.Pointer(&k.mask[vectorSize+1-k.lanes]), unsafe.Pointer(&k.border[borderSlack])
	past := k.mask[vectorSize+width:][:k.lanes]
	clear(past)
	if k.pair.Local {
		k.watch(best)
	}
	if k.profiled {
		k.findProfiles(lo, hi)
	}
	sweeps := sweepsFor(size, k.pair.Local, len(k.pair.Gaps), k.profiled)
	// Held rows hand down only a lane's last, which does not matter to the walk back.
	holds := k.depth == heldDepth && (k.tapBytes == k.allRows || trace != nil)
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
		if k.profiled {
			scores = k.shear(width + lag)
		}
		if holds && sweeps[held+treatment] != nil {
			treatment += held
		}
		sweeps[treatment](k.frame, cells, target, scores, mask, border, record)
	}
	kernel.Fill(past, -1)
	if k.pair.Local && best != nil {
		k.report(best, lo)
	}
}

// findProfiles notes the profile of each column that a lane passes, in the block or not.
func (k *Kernel[T]) findProfiles(lo, hi int) {
	k.offsets = kernel.Grow(k.offsets, hi-lo+3*vectorSize)
	inside := k.offsets[k.lanes-1:][:hi-lo]
	clear(k.offsets[:k.lanes-1])
	clear(k.offsets[k.lanes-1+hi-lo:])
	size := uint32(k.depth * vectorSize)
	for j, letter := range k.pair.Target[lo:hi] {
		inside[j] = uint32(letter) * size
	}
}

// shear lays out the scores of the coming steps, each lane's from its own column,
// and shortens the sweep to those.
func (k *Kernel[T]) shear(steps int) unsafe.Pointer {
	done, warmUp := k.step%shearSteps, 8/sizeOf[T]()-1
	if done == 0 {
		rounds := (min(shearSteps, steps-k.step) + warmUp + 7) / 8
		k.sheared = kernel.Grow(k.sheared, 8*rounds*k.depth)
		shearFor(sizeOf[T]())(&k.sheared[0], unsafe.Pointer(&k.profile[0]), &k.offsets[k.step], rounds, k.depth)
	}
	k.end = min(k.end, k.step-done+shearSteps)
	return unsafe.Pointer(&k.sheared[(warmUp+done)*k.depth])
}

// watch readies the lanes for a local block, and has them look out for cells as good as best.
func (k *Kernel[T]) watch(best *kernel.End) {
	copy(lanesOf[T](&k.down[0]), k.vector(k.depth-1, scoreField))
	lanesOf[T](&k.above)[k.lanes-1] = k.corner
	lanes := lanesOf[T](&k.best)
	kernel.Fill(lanes, T(limit[T]()))
	if k.locate = 0; best == nil {
		return
	}
	kernel.Fill(lanes[k.lanes-1-k.lastLane():], T(min(best.Score, limit[T]())-1))
	if best.Locate {
		k.locate = [...]int{1: -1, 2: 0x55555555, 4: 0x11111111}[sizeOf[T]()]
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
					best.Offer(int64(score), k.top+row+1, lo+int(k.when[place*sizeOf[T]()])-lane+1)
					break
				}
			}
		}
	}
}
