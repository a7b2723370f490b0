package sliding

import "github.com/galign/galign/internal/kernel/simd"

// ramp is a tilt for each lane's distance from the last of a vector, and then from the first.
type ramp struct {
	tilt  int64
	lanes [2 * maxLanes]int16
}

func (r *ramp) set(tilt int64, lanes int) {
	if r.tilt == tilt {
		return
	}
	r.tilt = tilt
	for lane := range lanes {
		r.lanes[lane], r.lanes[lanes+lane] = int16(tilt)*int16(lanes-1-lane), int16(tilt)*int16(lane)
	}
}

// Crests bounds the scores of a front's lanes x: none has more than right - tilt*x or left + tilt*x, if its odd
// cell is taken for one extend penalty lower. The tilt is what a path loses by going one diagonal out and back.
func (k *Kernel) Crests(f *Front) (right, left int64) { return k.crests(f, &k.steep) }

// Peak returns a diagonal amid those of a front's best cells.
func (k *Kernel) Peak(f *Front) int {
	right, left := k.crests(f, &k.gentle)
	return int(right - left)
}

func (k *Kernel) crests(f *Front, by *ramp) (right, left int64) {
	tilt := by.tilt
	var r, l int16
	if k.set != simd.Portable {
		r, l = crestVectors(k.set, &f.cells[0], 2*planes*f.width(), &by.lanes[0], int(tilt)*k.lanes)
	} else {
		r, l = k.crestsTwin(f, tilt)
	}
	zero := k.zero(2 * f.Round)
	return int64(r) - zero + tilt*int64(f.Hi-1), int64(l) - zero - tilt*int64(f.Lo)
}
