package progress

import (
	"math"
	"testing"
)

func TestNoEstimateUntilItIsCredible(t *testing.T) {
	const length, total = 40.0, 1e9 // seconds, and work
	for name, c := range map[string]struct {
		done     func(seconds float64) float64
		onePair  bool
		wantFrom float64 // there is an estimate from then on
	}{
		"steady pairs":       {func(s float64) float64 { return s / length }, false, 2},
		"one steady pair":    {func(s float64) float64 { return s / length }, true, 11},
		"a slow start":       {func(s float64) float64 { return max(s-10, 0) / (length - 10) }, false, 21},
		"silence and a rush": {func(s float64) float64 { return max(s-26, 0) / (length - 26) }, true, length},
		"a creep and a jump": {func(s float64) float64 { return s / 1600 }, true, length},
		"one early jump":     {func(s float64) float64 { return 0.3 * min(math.Floor(s/3), 1) }, true, length},
	} {
		var f forecast
		for elapsed := firstShown; elapsed.Seconds() < length; elapsed += readingInterval {
			r := reading{total: total, work: int64(total * c.done(elapsed.Seconds()))}
			if !c.onePair {
				r.finished = r.work
			}
			f.add(elapsed, r)
			left, credible := f.left(elapsed, r)
			truth := length - elapsed.Seconds()
			if credible && math.Abs(left.Seconds()-truth) > truth/2 || !credible && elapsed.Seconds() >= c.wantFrom {
				t.Fatalf("%s after %v: got %v, %v with %.0f s to go", name, elapsed, left, credible, truth)
			}
		}
	}
}
