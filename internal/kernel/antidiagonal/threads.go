package antidiagonal

import (
	"context"
	"sync/atomic"

	"github.com/galign/galign/internal/kernel"
)

// Cores lends goroutines, as engine.Setup does.
type Cores interface {
	Borrow(wanted int) int
	Together(helpers int, task func(part int) error) error
}

// From BenchmarkThreads.
const (
	// shareWords are the fewest that are worth a thread.
	shareWords = 64
	// A share has this many words for each period of a leg.
	wordsPerPeriod = 16
	// loanWords is some tenths of a second of work. A thread that has slept can take milliseconds to start again.
	loanWords = 1 << 24
)

// relay divides a wide band among threads, a leg of some periods at a time. A row depends only on those above it,
// and on one more with every step. So each share starts higher up than its own words, by as many
// rows as the leg has steps, and needs nothing from the others until the leg ends.
type relay struct {
	shares []*front
	goal   goal
	// The leg at hand. Without periods it tells the helpers to stop.
	parts, periods int
	// Legs that have begun, and shares that have been copied out of the front and back.
	begun, taken, returned atomic.Int64
}

// share goes on with more threads after a look, if the band is wide enough and some are free.
func (a *Aligner) share(ctx context.Context, g goal) {
	if a.Cores == nil || a.dense || !a.wideEnough(g, 2) {
		return
	}
	if helpers := a.Cores.Borrow((a.hi-a.lo)/a.shareWords - 1); helpers > 0 {
		a.together(ctx, g, helpers)
		a.work = wordsPerCheck
	}
}

func (a *Aligner) wideEnough(g goal, parts int) bool {
	return a.hi-a.lo >= parts*a.shareWords && g.i+g.j-a.time > 2*periodSteps
}

// together takes legs for as long as the band is wide enough and the threads are not due back.
func (a *Aligner) together(ctx context.Context, g goal, helpers int) {
	r := &a.relay
	for len(r.shares) <= helpers {
		r.shares = append(r.shares, &front{letters: &a.letters})
	}
	r.goal, r.parts = g, helpers+1
	r.begun.Store(0)
	r.taken.Store(0)
	r.returned.Store(0)
	_ = a.Cores.Together(helpers, func(part int) error { // which cannot fail
		if part == 0 {
			a.lead(ctx)
			return nil
		}
		for leg := int64(1); ; leg++ {
			if kernel.Await(&r.begun, leg); r.periods == 0 {
				return nil
			}
			r.run(&a.front, part, leg)
		}
	})
}

// lead sets out the legs, and takes the first share of each.
func (a *Aligner) lead(ctx context.Context) {
	r, g, work := &a.relay, a.relay.goal, 0
	for leg := int64(1); work < loanWords*r.parts && a.wideEnough(g, r.parts) && a.report(ctx, g.i+g.j) == nil; leg++ {
		r.periods = min(max((a.hi-a.lo)/(r.parts*wordsPerPeriod), 1), (min(g.i+g.j-1, a.due)-a.time)/periodSteps)
		work += r.periods * (a.hi - a.lo)
		a.keep(&a.front)
		r.begun.Store(leg)
		r.run(&a.front, 0, leg)
		kernel.Await(&r.returned, leg*int64(r.parts))
		first := r.shares[0]
		a.time, a.lo, a.top, a.hi = first.time, first.lo, first.top, r.shares[r.parts-1].hi
		least, _ := a.look(g)
		if a.move(g); least > g.limit {
			break
		}
	}
	r.periods = 0
	r.begun.Add(1)
}

// run takes one share of the whole front through a leg.
func (r *relay) run(whole *front, part int, leg int64) {
	// The band moves down by about a word in each period, and the shares with it.
	edge := func(part int) int { return whole.lo + r.periods + (whole.hi-whole.lo)*part/r.parts }
	f, from, to := r.shares[part], 0, whole.stride
	if part > 0 {
		from = edge(part)
	}
	if part < r.parts-1 {
		to = edge(part + 1)
	}
	f.band = whole.band
	f.lo, f.hi = max(f.lo, from-2*r.periods), min(f.hi, to)
	f.cover(f.lo, min(whole.hi+2*r.periods, to)+2*maxLanes)
	f.copyFrom(whole, f.lo, f.hi)
	r.taken.Add(1)
	for left := r.periods; left > 0; left-- {
		lo, hi := f.liveRows(r.goal)
		if part < r.parts-1 {
			hi = to
		}
		f.moveTo(max(lo, from-2*left), hi)
		f.advance(periodSteps, nil)
	}
	kernel.Await(&r.taken, leg*int64(r.parts))
	whole.copyFrom(f, max(f.lo, from), min(f.hi, to))
	r.returned.Add(1)
}

func (f *front) copyFrom(other *front, lo, hi int) {
	for plane := 0; plane < len(differences{}) && lo < hi; plane++ {
		copy(f.state[plane*f.room+f.at(hi-1):][:hi-lo], other.state[plane*other.room+other.at(hi-1):])
	}
}
