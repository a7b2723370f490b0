package sliding

import (
	"math"
	"slices"
)

func saturated(value int) int16 { return int16(max(value, math.MinInt16)) }

// sweepTwin is the twin of the vector sweeps.
func (k *Kernel) sweepTwin(f *Front, query, target, rounds, flags int) (best int16) {
	clear(k.best[:])
	for round := range rounds {
		before := k.dead
		for x := range f.width() {
			lane := f.Lo + x
			cell := func(step int, stayed, crossed int16) (_, _ int16) {
				h := k.cell(f, oddPlane+step, lane)
				score := k.table[k.target[target+2*(x+round)+1-step]^k.query[query+2*(x-round)+1-step]]
				if flags&corrected != 0 {
					score += k.corrections[2*(round*f.width()+x)+1-step]
				}
				diagonal := *h + int16(score)
				if flags&recorded != 0 {
					record := k.record[k.recordAt(f.width(), round, step, x):]
					record[0], record[k.lanes], record[2*k.lanes] = diagonal, stayed, crossed
				}
				*h, k.best[x%k.lanes] = max(diagonal, stayed, crossed), max(k.best[x%k.lanes], diagonal)
				opened := max(*h-k.open, k.dead)
				return max(stayed-k.extend, opened), max(crossed-k.extend, opened)
			}
			deletion, insertion := cell(0, *k.cell(f, deletionPlane, lane), *k.cell(f, insertionPlane, lane+1))
			*k.cell(f, insertionPlane, lane), *k.cell(f, deletionPlane, lane) = cell(1, insertion, before)
			before = deletion
		}
	}
	return slices.Max(k.best[:])
}

// crestsTwin is the twin of crestVectors.
func (k *Kernel) crestsTwin(f *Front, tilt int64) (right, left int16) {
	right, left = math.MinInt16, math.MinInt16
	for x := range f.width() {
		h := int(max(*k.cell(f, oddPlane, f.Lo+x), *k.cell(f, evenPlane, f.Lo+x)))
		right, left = max(right, saturated(h-int(tilt)*(f.width()-1-x))), max(left, saturated(h-int(tilt)*x))
	}
	return right, left
}
