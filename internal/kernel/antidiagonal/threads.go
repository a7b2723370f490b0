package antidiagonal

import (
	"context"
	"math"
	"sync/atomic"
	"time"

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
	shareWords = 48
	// Ending a leg takes as long as a period of its band, and of turnWords more.
	turnWords = 256
	// The shares follow the speeds of their threads, which they average over this many legs.
	pacedLegs = 8
	// leastWeight, of an equal share, keeps enough work with a slow thread to show when it is quick again.
	leastWeight = 0.25
	// loanWords is some tenths of a second of work. A thread that has slept can take milliseconds to start again.
	loanWords = 1 << 24
)

// relay divides a wide band among threads, a leg of some periods at a time. A row depends only on those above it,
// and on one more with every step. So each share starts higher up than its own words, by as many
// rows as the leg has steps, and needs nothing from the others until the leg ends.
type relay struct {
	shares []*share
	goal   goal
	// The leg at hand. Without periods it tells the helpers to stop.
	parts, periods int
	// Legs that have begun, and shares that have been copied out of the front and back.
	begun, taken, returned atomic.Int64
}

// share is one thread's part of the band.
type share struct {
	front
	// It takes the words from one up to another, and some more above them.
	from, to int
	// weight is its part of the band, of which it would take a leg's whole in pace nanoseconds.
	weight, pace float64
}

// share goes on with more threads after a look, if the band is wide enough and some are free.
func (a *Aligner) share(ctx context.Context, g goal) {
	if a.dense || !a.wideEnough(g, 2) {
		return
	}
	if helpers := a.borrow(a.width(g)/a.shareWords - 1); helpers > 0 {
		a.together(ctx, g, helpers)
		a.work = wordsPerCheck
	}
}

func (a *Aligner) borrow(wanted int) int {
	if a.Cores == nil || wanted <= 0 {
		return 0
	}
	return a.Cores.Borrow(wanted)
}

func (a *Aligner) wideEnough(g goal, parts int) bool {
	return a.width(g) >= parts*a.shareWords && g.i+g.j-a.time > 2*periodSteps
}

// width returns the band's words, without those that only fill its last vector.
func (f *front) width(g goal) int {
	_, hi := f.liveRows(g)
	return min(hi, f.hi) - f.lo
}

// together takes legs for as long as the band is wide enough and the threads are not due back.
func (a *Aligner) together(ctx context.Context, g goal, helpers int) {
	r := &a.relay
	for len(r.shares) <= helpers {
		r.shares = append(r.shares, &share{front: front{letters: &a.letters}})
	}
	r.goal, r.parts = g, helpers+1
	for _, s := range r.shares[:r.parts] {
		s.weight = 1 / float64(r.parts)
	}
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
		r.plan(a.lo, a.width(g), (min(g.i+g.j-1, a.due)-a.time)/periodSteps)
		work += r.periods * (a.hi - a.lo)
		a.keep(&a.front)
		r.begun.Store(leg)
		r.run(&a.front, 0, leg)
		kernel.Await(&r.returned, leg*int64(r.parts))
		first := r.shares[0]
		a.time, a.lo, a.top, a.hi = first.time, first.lo, first.top, r.shares[r.parts-1].hi
		r.balance()
		least, _ := a.look(g)
		if a.move(g); least > g.limit {
			break
		}
	}
	r.periods = 0
	r.begun.Add(1)
}

// plan sets out a leg of at most some periods for a band's live words.
func (r *relay) plan(lo, words, periods int) {
	// A longer leg has fewer ends, but repeats more words: about its periods for each helper.
	best := int(math.Sqrt(float64(words+turnWords) / float64(r.parts-1)))
	r.periods = min(max(min(best, words/(4*r.parts)), 1), periods)
	// The band's top moves down by up to two words in a period, and must stay in the first share.
	first, spare := lo+2*r.periods, max(words-2*r.periods-r.parts, 0)
	edge, above := 0, 0.0
	for part, s := range r.shares[:r.parts] {
		above = min(above+s.weight, 1)
		s.from, edge = edge, first+part+int(above*float64(spare))
		s.to = edge
	}
}

// balance gives the threads that were quicker more of the next leg.
func (r *relay) balance() {
	var speed float64
	for _, s := range r.shares[:r.parts] {
		speed += 1 / s.pace
	}
	for _, s := range r.shares[:r.parts] {
		s.weight = max(s.weight+(1/s.pace/speed-s.weight)/pacedLegs, leastWeight/float64(r.parts))
	}
}

// run takes one share of the whole front through a leg.
func (r *relay) run(whole *front, part int, leg int64) {
	began, s := time.Now(), r.shares[part]
	f, from, to := &s.front, s.from, s.to
	if part == r.parts-1 {
		to = whole.stride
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
	s.pace = float64(time.Since(began)+1) / s.weight
	kernel.Await(&r.taken, leg*int64(r.parts))
	whole.copyFrom(f, max(f.lo, from), min(f.hi, to))
	r.returned.Add(1)
}

func (f *front) copyFrom(other *front, lo, hi int) {
	for plane := 0; plane < len(differences{}) && lo < hi; plane++ {
		copy(f.state[plane*f.room+f.at(hi-1):][:hi-lo], other.state[plane*other.room+other.at(hi-1):])
	}
}
