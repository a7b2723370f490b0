package progress

import "time"

const (
	// earliestForecast leaves a few readings in each quarter of the time so far.
	earliestForecast = 2 * time.Second
	// steadiness is the factor within which the pace of two quarters must agree.
	steadiness = 1.5
	// An aligner's reports on an unfinished pair are rough: it may try a pair several
	// times, and says nothing while it prepares. Alone they count from this share of the run.
	leastReportedShare = 0.25
	// finestSpacing is the share of the time so far that lies between two kept readings.
	finestSpacing = 1.0 / 64
)

// forecast tells the time left from the last half of a run, so that a slow start does not count.
type forecast struct{ history []sample }

type sample struct {
	elapsed time.Duration
	work    int64
}

// add takes readings in the order of their time.
func (f *forecast) add(elapsed time.Duration, r reading) {
	if n := len(f.history); n == 0 || float64(elapsed-f.history[n-1].elapsed) >= finestSpacing*float64(elapsed) {
		f.history = append(f.history, sample{elapsed, r.work})
	}
	for len(f.history) > 1 && f.history[1].elapsed <= elapsed/2 {
		f.history = f.history[1:]
	}
}

// left reports whether the pace is steady enough to go by, and the time that it gives.
func (f *forecast) left(elapsed time.Duration, r reading) (_ time.Duration, credible bool) {
	todo := r.total - r.skipped
	if elapsed < earliestForecast || r.total == 0 || len(f.history) == 0 ||
		2*r.finished < r.work && float64(r.work) < leastReportedShare*float64(todo) {
		return 0, false
	}
	first, middle, now := f.history[0], f.history[0], sample{elapsed, r.work}
	for _, s := range f.history {
		if s.elapsed <= (first.elapsed+elapsed)/2 {
			middle = s
		}
	}
	before, after := pace(first, middle), pace(middle, now)
	if min(before, after) <= 0 || max(before, after) > steadiness*min(before, after) {
		return 0, false
	}
	const century = 100 * 365 * 24 * float64(time.Hour)
	return time.Duration(min(float64(max(todo-r.work, 0))/pace(first, now), century)), true
}

// pace is in work for each nanosecond.
func pace(from, to sample) float64 {
	return float64(to.work-from.work) / float64(max(to.elapsed-from.elapsed, 1))
}
