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
	drift = 8
)

// record keeps a wavefront for the walk back: of a large one only the diagonals that
// lead. It reports false if that would take more than limit cells.
func (a *Aligner) record(front []int32, s, limit int) bool {
	sp := &a.spans[s]
	if len(a.reaches) > a.dense {
		front = a.leaders(front, sp, s)
	}
	a.kept = *sp
	need := len(a.reaches) + len(front)
	if need > limit {
		return false
	}
	if need > cap(a.reaches) {
		// Fourfold steps leave little garbage behind.
		a.reaches = append(make([]int32, 0, min(max(4*need, 2*denseCells), limit)), a.reaches...)
	}
	a.reaches = append(a.reaches, front...)
	return true
}

// leaders cuts a wavefront and its span down to the range of diagonals near the lead.
func (a *Aligner) leaders(front []int32, sp *span, s int) []int32 {
	lo := int(sp.lo)
	from := min(max(int(a.kept.lo)-drift-lo, 0), len(front))
	to := min(max(int(a.kept.lo+a.kept.count)+drift-lo, from), len(front))
	outside := max(a.furthest(front[:from], lo), a.furthest(front[to:], lo+to))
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
	sp.lo, sp.count, sp.behind = int32(lo+from), int32(to-from), int32(behind)
	return front[from:to]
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
