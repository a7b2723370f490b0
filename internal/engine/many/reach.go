package many

import (
	"sort"

	"github.com/galign/galign/internal/kernel/lanes"
)

// reach bounds a score by the diagonals that a path visits.
//
// Proof: a path that touches diagonal d has at most as many diagonal steps as d has cells. It needs
// gap letters to get from diagonal 0 to d and from d to the last, unless those ends are free.
type reach struct {
	best, extend int64 // the most that a diagonal step gains, and the least that a gap letter costs
	ends         lanes.Ends
}

// steps returns the cells on diagonal d of a matrix of n rows and m columns.
func steps(n, m, d int) int { return min(n+min(d, 0), m-max(d, 0)) }

// through bounds the paths that touch diagonal d, for n query letters and targets of some lengths. It is concave in d.
func (r reach) through(d, n, shortest, longest int) int64 {
	var gaps int
	if d > 0 && !r.ends.TargetStart || d < 0 && !r.ends.QueryStart {
		gaps = max(d, -d)
	}
	if !r.ends.TargetEnd {
		gaps += max(shortest-n-d, 0)
	}
	if !r.ends.QueryEnd {
		gaps += max(d-(longest-n), 0)
	}
	return r.best*int64(steps(n, longest, d)) - r.extend*int64(gaps)
}

// peak returns a diagonal with the highest bound. All the corners of that function lie from 0 to the last diagonals.
func (r reach) peak(n, shortest, longest int) (diagonal int, score int64) {
	score = r.through(0, n, shortest, longest)
	for _, d := range [...]int{shortest - n, longest - n} {
		if s := r.through(d, n, shortest, longest); s > score {
			diagonal, score = d, s
		}
	}
	return diagonal, score
}

// ceiling returns a score that no alignment of two lengths passes.
func (r reach) ceiling(n, m int) int64 {
	return max(r.through(0, n, m, m), r.through(m-n, n, m, m))
}

// band returns the diagonals of all paths that reach a floor with at least some diagonal steps, or false if there is none.
func (r reach) band(floor int64, leastSteps, n, shortest, longest int) (lanes.Band, bool) {
	peak, score := r.peak(n, shortest, longest)
	dead := func(d int) bool { return r.through(d, n, shortest, longest) < floor }
	band := lanes.Band{Lo: -n, Hi: longest}
	if dead(band.Lo) {
		band.Lo = peak - sort.Search(peak+n, func(k int) bool { return dead(peak - k - 1) })
	}
	if dead(band.Hi) {
		band.Hi = peak + sort.Search(longest-peak, func(k int) bool { return dead(peak + k + 1) })
	}
	band = lanes.Band{Lo: max(band.Lo, leastSteps-n), Hi: min(band.Hi, longest-leastSteps)}
	starts := (band.Lo <= 0 || r.ends.TargetStart) && (band.Hi >= 0 || r.ends.QueryStart)
	return band, score >= floor && band.Lo <= band.Hi && starts
}
