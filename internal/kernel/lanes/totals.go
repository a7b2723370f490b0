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
	sums, bests, lengths Scores
	start                int32 // is added to the sums first
	// A sum may be a lane's best in the columns from the lesser of from and its
	// length to the greater of to and its length. A run's first step ends in column.
	column, from, to int32
}

var nones = func() (s Scores) {
	kernel.Fill(s[:], None)
	return s
}()

// scan adds a run to the sums of some lanes, and with ends also raises their bests.
func scan[T narrow](t *totals, set simd.Set, lanes int, r run[T], ends bool) {
	switch {
	case r.steps <= 0:
		return
	case set == simd.Portable || unsafe.Sizeof(T(0)) > 1:
		scanTwin(t, lanes, r, ends)
	case r.unsigned:
		scanVectors(set, bit(1, ends), t, &kernel.Bytes(r.gains)[0], r.steps, r.stride, 0, int(r.slope))
	default:
		scanVectors(set, bit(1, ends), t, &kernel.Bytes(r.gains)[0], r.steps, r.stride, 0x80, int(r.slope)+0x80)
	}
	t.start, t.column = 0, t.column+int32(r.steps)
}

func scanTwin[T narrow](t *totals, lanes int, r run[T], ends bool) {
	for lane, length := range t.lengths[:lanes] {
		sum := t.sums[lane] + t.start
		for step := range r.steps {
			sum += r.gain(step, lane)
			if column := t.column + int32(step); ends && column >= min(t.from, length) && column <= max(t.to, length) {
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

// best sets the best score at which some lanes of a group, from the first on, may end.
func (o *outline[T]) best(t *totals, set simd.Set, g *Group, first, lanes int, ends Ends, scores []int32) {
	lengths, columns := g.lengths[first:min(first+lanes, g.Len())], int32(o.foot.steps-1)
	t.sums, t.bests, t.start, t.column, t.from, t.to = Scores{}, nones, o.descent+o.foot.slope, 0, MaxLength, 0
	if copy(t.lengths[:], lengths); ends.TargetEnd {
		t.from = 0
	}
	if ends.QueryEnd && o.carried {
		t.to = columns
	}
	earliest := min(max(int(min(t.from, g.shortest)), o.reached), o.foot.steps)
	scan(t, set, len(lengths), o.foot.slice(0, earliest), false)
	scan(t, set, len(lengths), o.foot.slice(earliest, o.foot.steps), true)
	if copy(scores, t.bests[:len(lengths)]); !ends.QueryEnd {
		return
	}

	corners := t.sums
	t.sums, t.bests, t.column, t.from, t.to = Scores{}, Scores{}, 0, 0, MaxLength
	scan(t, set, len(lengths), o.side, true)
	lost := o.foot.slope * int32(bit(1, !o.carried))
	for lane, length := range lengths {
		if length <= columns {
			scores[lane] = max(scores[lane], corners[lane]-t.sums[lane]+t.bests[lane]+lost*(columns-length))
		}
	}
}
