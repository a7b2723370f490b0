package wavefront

import (
	"math"

	"github.com/galign/galign/internal/kernel/simd"
)

// span is the diagonals that are recorded for one cost, and where.
type span struct {
	lo, count, at int32
	// No other diagonal gets to an i + j of behind, and none at all past lead.
	behind, lead int32
	// If thinned, only three parts of fewLeaders diagonals are kept: the first, those from middle, and the last.
	thinned bool
	middle  int32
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
		front = a.leaders(front, sp, s)
	}
	if a.kept = *sp; len(front) <= fewLeaders {
		a.centre = sp.lo + sp.count/2
	}
	parts := [3][]int32{front}
	// In a long gap or a run of N, all diagonals keep pace. The path is then at an end of
	// their range, or where it was when there were few, so that is all that is kept if room is short.
	if len(a.reaches) > max(limit/4, a.dense) && len(front) > 3*fewLeaders {
		sp.thinned, sp.middle = true, min(max(a.centre-fewLeaders/2-sp.lo, 0), sp.count-fewLeaders)
		parts = [3][]int32{front[:fewLeaders], front[sp.middle:][:fewLeaders], front[len(front)-fewLeaders:]}
	}
	for _, part := range parts {
		need := len(a.reaches) + len(part)
		if need > limit {
			return false
		}
		if need > cap(a.reaches) {
			// Few steps leave little garbage behind, and room that is not touched costs nothing.
			a.reaches = append(make([]int32, 0, min(max(32*need, 4*denseCells), limit)), a.reaches...)
		}
		a.reaches = append(a.reaches, part...)
	}
	return true
}

// within reports whether a cell costs at most s. It is exact for cells on optimal
// paths that cost no less than s, which are the only ones asked about.
func (a *Aligner) within(s, i, j int) bool {
	if s >= a.tabled {
		return a.recorded(s, i, j)
	}
	r := a.row(s)
	return max(j-i, i-j) <= int(r.wide) && int(a.cells[int(r.any)+j-i]) >= j
}

func (a *Aligner) recorded(s, i, j int) bool {
	sp := &a.spans[s]
	k, count := j-i-int(sp.lo), int(sp.count)
	switch {
	case uint(k) >= uint(count):
		a.unsure = a.unsure || i+j < int(sp.behind)
		return false
	case !sp.thinned || k < fewLeaders:
	case k >= count-fewLeaders:
		k += 3*fewLeaders - count
	case uint(k-int(sp.middle)) < fewLeaders:
		k += fewLeaders - int(sp.middle)
	default:
		a.unsure = a.unsure || i+j <= int(sp.lead)
		return false
	}
	return int(a.reaches[int(sp.at)+k]) >= j
}

// leaders cuts a wavefront and its span down to the range of diagonals near the lead.
func (a *Aligner) leaders(front []int32, sp *span, s int) []int32 {
	lo := int(sp.lo)
	from := min(max(int(a.kept.lo)-drift-lo, 0), len(front))
	to := min(max(int(a.kept.lo+a.kept.count)+drift-lo, from), len(front))
	outside := max(a.furthest(front[:from], lo), a.furthest(front[to:], lo+to))
	lead := max(outside, a.furthest(front[from:to], lo+from), 0)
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
	sp.lo, sp.count, sp.behind, sp.lead = int32(lo+from), int32(to-from), int32(behind), int32(lead)
	return front[from:to]
}

// furthest returns the highest i + j of a wavefront that starts on diagonal lo, or a negative number.
func (a *Aligner) furthest(front []int32, lo int) int {
	best, done := math.MinInt32/2, 0
	if set := a.set.Fitting(4 * len(front)); set != simd.Portable {
		done = len(front) &^ (set.Size()/4 - 1)
		best = int(furthestVectors(set, &front[0], done)) - lo
	}
	for i, reach := range front[done:] {
		best = max(best, 2*int(reach)-lo-done-i)
	}
	return best
}
