package wavefront

import (
	"math"

	"github.com/galign/galign/internal/simd"
)

// span is the diagonals that are recorded for one cost, and where.
type span struct {
	lo, count, at int32
	// behind is a value of i + j that none of the other diagonals gets to.
	behind int32
}

const (
	// denseCells of whole wavefronts stay in cache, and are faster to keep than to sift.
	denseCells = 1 << 16
	// An optimal path is seldom further behind the leading diagonal than this many
	// letters, plus the letters that lagEdits edits have covered on average.
	lagLetters = 512
	lagEdits   = 16
	// drift is how far the leaders are expected to move between wavefronts.
	drift      = 8
	fewLeaders = 64
)

// record keeps a wavefront for the walk back: of a large one only the diagonals that
// lead. It reports false if that would take more than limit cells.
func (a *Aligner) record(front []int32, s, limit int) bool {
	sp := &a.spans[s]
	if len(a.reaches) > a.dense {
		front = a.leaders(front, sp, s, len(a.reaches) > limit-limit/8)
	}
	a.kept = *sp
	need := len(a.reaches) + len(front)
	if need > limit {
		return false
	}
	if need > cap(a.reaches) {
		// Few steps leave little garbage behind, and room that is not touched costs nothing.
		a.reaches = append(make([]int32, 0, min(max(32*need, 4*denseCells), limit)), a.reaches...)
	}
	a.reaches = append(a.reaches, front...)
	return true
}

// leaders cuts a wavefront and its span down to the range of diagonals near the lead. In a run
// of N all are near it, so when room is short it keeps those that led when only few did.
func (a *Aligner) leaders(front []int32, sp *span, s int, short bool) []int32 {
	lo := int(sp.lo)
	from, to, outside := a.around(front, lo, a.kept)
	lead := max(outside, a.furthest(front[from:to], lo+from))
	behind := max(lead-a.lag*(lagLetters+lagEdits*a.mismatch*lead/max(s, 1)), 0)
	if outside >= behind {
		from, to = 0, len(front)
	}
	for from < to-1 && 2*int(front[from])-lo-from < behind {
		from++
	}
	for from < to-1 && 2*int(front[to-1])-lo-(to-1) < behind {
		to--
	}
	if to-from <= fewLeaders {
		a.few = span{lo: int32(lo + from), count: int32(to - from)}
	} else if short {
		from, to, outside = a.around(front, lo, a.few)
		behind = max(outside+1, 0)
	}
	sp.lo, sp.count, sp.behind = int32(lo+from), int32(to-from), int32(behind)
	return front[from:to]
}

// around returns the part of a wavefront near an earlier span, and how far the rest of it gets.
func (a *Aligner) around(front []int32, lo int, earlier span) (from, to, outside int) {
	from = min(max(int(earlier.lo)-drift-lo, 0), len(front))
	to = min(max(int(earlier.lo+earlier.count)+drift-lo, from), len(front))
	return from, to, max(a.furthest(front[:from], lo), a.furthest(front[to:], lo+to))
}

// furthest returns the highest i + j of a wavefront that starts on diagonal lo, or a negative number.
func (a *Aligner) furthest(front []int32, lo int) int {
	best, done := math.MinInt32/2, 0
	if a.set == simd.AVX2 && len(front) >= 8 {
		done = len(front) &^ 7
		best = int(furthestAVX2(&front[0], done)) - lo
	}
	for i, reach := range front[done:] {
		best = max(best, 2*int(reach)-lo-done-i)
	}
	return best
}
