package lanes

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// narrow is the type of a cell in a lane.
type narrow interface{ int8 | int16 }

// run is a line of cells, as the gain in each lane from one to the next.
type run[T narrow] struct {
	gains         []T
	steps, stride int
	unsigned      bool  // the gains are bytes from 0 to 255
	slope         int32 // is to be taken from each
}

func (r run[T]) gain(step, lane int) int32 {
	if r.unsigned {
		return int32(uint8(r.gains[step*r.stride+lane])) - r.slope
	}
	return int32(r.gains[step*r.stride+lane]) - r.slope
}

func (r run[T]) slice(from, to int) run[T] {
	r.gains, r.steps = r.gains[from*r.stride:], to-from
	return r
}

// totals adds up runs. The generator knows its layout.
type totals struct {
	sums, bests Scores
	// A sum may be a lane's best after a step that is past before, and not past last.
	before, last Scores
}

// scan adds a run to the sums of some lanes, and with ends also raises their bests.
func scan[T narrow](t *totals, set simd.Set, lanes int, r run[T], ends bool) {
	switch {
	case r.steps <= 0:
	case set == simd.Portable || unsafe.Sizeof(T(0)) > 1:
		scanTwin(t, lanes, r, ends)
	case r.unsigned:
		scanVectors(set, bit(1, ends), t, &kernel.Bytes(r.gains)[0], r.steps, r.stride, 0, int(r.slope))
	default:
		scanVectors(set, bit(1, ends), t, &kernel.Bytes(r.gains)[0], r.steps, r.stride, 0x80, int(r.slope)+0x80)
	}
}

func scanTwin[T narrow](t *totals, lanes int, r run[T], ends bool) {
	for lane := range lanes {
		sum := t.sums[lane]
		for step := range int32(r.steps) {
			if sum += r.gain(int(step), lane); ends && step > t.before[lane] && step <= t.last[lane] {
				t.bests[lane] = max(t.bests[lane], sum)
			}
		}
		t.sums[lane] = sum
	}
}

// outline is the far sides of a band that has been computed.
//
// Its foot runs along the band's lowest row from column to column, where the lanes differ, and down
// the rows that enter the band, where they do not. The foot's first step is a stand-in for column 0.
type outline[T narrow] struct {
	foot    run[T]
	descent int32  // the sum of all steps down
	reached int    // the first column in which the band has the query's last row, or past the last
	side    run[T] // the last column from the top of the band, if the query's end is free
	// carried says that a lane's ends go on down their diagonals, at no cost, through the columns
	// after its target. If not, they stay in their rows and lose the foot's slope in each column.
	carried bool
}

// best sets the best score at which each of some lanes may end.
func (o *outline[T]) best(t *totals, set simd.Set, lengths []int32, ends Ends, scores []int32) {
	columns, first := int32(o.foot.steps-1), o.foot.steps
	for _, length := range lengths {
		first = min(first, int(length))
	}
	if ends.TargetEnd {
		first = 0
	}
	first = max(first, min(o.reached, o.foot.steps))
	start, stop := o.descent+o.foot.slope, int32(0)
	for lane, length := range lengths {
		before, last := length-1, length
		if ends.TargetEnd {
			before = -1
		}
		if ends.QueryEnd && o.carried {
			last = columns
		}
		t.sums[lane], t.bests[lane], t.before[lane], t.last[lane], stop = start, None, before-int32(first), last-int32(first), max(stop, last)
	}
	if ends.QueryEnd {
		stop = columns
	}
	scan(t, set, len(lengths), o.foot.slice(0, first), false)
	scan(t, set, len(lengths), o.foot.slice(first, int(min(stop, columns))+1), true)
	if copy(scores, t.bests[:len(lengths)]); !ends.QueryEnd {
		return
	}

	corners := t.sums
	for lane := range lengths {
		t.sums[lane], t.bests[lane], t.before[lane], t.last[lane] = 0, 0, -1, MaxLength
	}
	scan(t, set, len(lengths), o.side, true)
	for lane, length := range lengths {
		score := corners[lane] - t.sums[lane] + t.bests[lane]
		if !o.carried {
			score += o.foot.slope * (columns - length)
		}
		if length <= columns {
			scores[lane] = max(scores[lane], score)
		}
	}
}
