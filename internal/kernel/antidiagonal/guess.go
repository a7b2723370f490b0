package antidiagonal

import (
	"context"
	"math"

	"github.com/galign/galign/internal/kernel"
)

// From BenchmarkSearch and noisy long reads.
const (
	firstSlack = 4 * periodSteps
	// The pace is judged once an attempt has spent this share of its slack.
	earlyShare = 8
	// Noise alone moves a path by up to this many diagonals for each edit.
	drift = 0.45
	// beamRows lie on each side of a lead.
	beamRows = 2 * wordRows
)

// expected returns the distance if the path goes on as it began, and a limit that allows for chance.
// It is given a distance that the goal is not below, and a row near the one with the lowest.
func (a *Aligner) expected(g goal, least, near int) (likely, enough int) {
	spent := float64(a.lowest(near))
	noise := spent * float64(g.i+g.j) / float64(a.time)
	likely = max(int(max(noise, float64(g.spare())+(1-drift)*noise)), least)
	rest := float64(least-g.spare()) * float64(g.i+g.j-a.time) / float64(max(a.time-g.spare(), 1))
	if least > g.limit {
		likely = max(likely, least+int(rest))
	}
	return likely, likely + int(float64(likely-g.spare())*(0.05+1/math.Sqrt(spent+1)))
}

// lowest returns the lowest distance within a word of the row between two.
func (f *front) lowest(near int) int {
	first := max(near/wordRows-1, f.lo)
	cost := f.cost(first * wordRows)
	lowest := cost
	for w := first; w < min(first+2, f.hi); w++ {
		for rows := 4; rows <= wordRows; rows += 4 {
			lowest = min(lowest, cost+f.rise(w, rows))
		}
		cost += f.rise(w, wordRows)
	}
	return lowest
}

// Follow returns a distance that some alignment of a pair has: the lowest near a lead. That gives
// the rows in which a path is expected from one antidiagonal to a later one, and is asked in order.
func (a *Aligner) Follow(ctx context.Context, pair *kernel.Pair, lead func(from, to int) (top, bottom int)) (int, error) {
	g := goal{i: len(pair.Query), j: len(pair.Target), limit: len(pair.Query) + len(pair.Target)}
	a.load(pair)
	a.start(g)
	for a.exact = false; a.time < g.i+g.j; {
		top, bottom := lead(a.time, a.time+periodSteps)
		lo, hi := a.liveRows(g)
		a.moveTo(max(lo, min((top-beamRows)/wordRows, hi-1)), min(hi, (bottom+beamRows)/wordRows+1))
		if err := a.proceed(ctx, g.i+g.j, nil); err != nil {
			return 0, err
		}
	}
	return a.arrival(g), nil
}
