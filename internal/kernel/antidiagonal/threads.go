package antidiagonal

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/relay"
)

// From BenchmarkThreads.
const (
	// shareWords are the fewest that are worth a thread.
	shareWords = 48
	// Ending a leg takes as long as a period of its band, and of turnWords more.
	turnWords = 256
)

// leg is some periods of a wide band, divided among threads. A row depends only on those above it,
// and on one more with every step. So each share starts higher up than its own words, by as many
// rows as the leg has steps, and needs nothing from the others until the leg ends.
type leg struct {
	relay.Relay
	shares  []*front
	edges   []int // of the shares, in words
	goal    goal
	periods int
	taken   atomic.Int64 // shares that have been copied out of the front
}

// share goes on with more threads after a look, if the band is wide enough and some are free.
func (a *Aligner) share(ctx context.Context, g goal) {
	if a.dense || !a.wideEnough(g, 2) {
		return
	}
	if helpers := relay.Borrow(a.Cores, a.width(g)/a.shareWords-1); helpers > 0 {
		a.together(ctx, g, helpers)
		a.work = wordsPerCheck
	}
}

func (a *Aligner) wideEnough(g goal, parts int) bool {
	return a.width(g) >= parts*a.shareWords && g.i+g.j-a.time > 2*periodSteps
}

// width returns the band's words, without those that only fill its last vector.
func (f *front) width(g goal) int {
	_, hi := f.liveRows(g)
	return min(hi, f.hi) - f.lo
}

// together takes legs for as long as the band is wide enough and has a live cell.
func (a *Aligner) together(ctx context.Context, g goal, helpers int) {
	l, least := &a.leg, 0
	for l.goal = g; len(l.shares) <= helpers; {
		l.shares = append(l.shares, &front{letters: &a.letters})
	}
	l.Run(a.Cores, helpers, func() bool {
		if least > g.limit || !a.wideEnough(g, helpers+1) || a.report(ctx, g.i+g.j) != nil {
			return false
		}
		l.plan(a.lo, a.width(g), (min(g.i+g.j-1, a.due)-a.time)/periodSteps)
		a.keep(&a.front)
		return true
	}, func(part int) time.Duration {
		return l.run(&a.front, part)
	}, func() {
		first := l.shares[0]
		a.time, a.lo, a.top, a.hi = first.time, first.lo, first.top, l.shares[helpers].hi
		least, _ = a.look(g)
		a.move(g)
	})
}

// plan sets out a leg of at most some periods for a band's live words.
func (l *leg) plan(lo, words, periods int) {
	// A longer leg has fewer ends, but repeats more words: about its periods for each helper.
	best := int(math.Sqrt(float64(words+turnWords) / float64(l.Parts()-1)))
	l.periods = min(max(min(best, words/(4*l.Parts())), 1), periods)
	// The band's top moves down by up to two words in a period, and must stay in the first share.
	l.edges = l.Edges(l.edges[:0], lo+2*l.periods-1, lo+words)
	l.taken.Store(0)
}

// run takes one share of the whole front through the leg, and returns how long that took.
func (l *leg) run(whole *front, part int) time.Duration {
	began, last := time.Now(), part == l.Parts()-1
	f, from, to := l.shares[part], l.edges[part], l.edges[part+1]
	if part == 0 {
		from = 0
	} else if last {
		to = whole.stride
	}
	f.band = whole.band
	f.lo, f.hi = max(f.lo, from-2*l.periods), min(f.hi, to)
	f.cover(f.lo, min(whole.hi+2*l.periods, to)+2*maxLanes)
	f.copyFrom(whole, f.lo, f.hi)
	l.taken.Add(1)
	for left := l.periods; left > 0; left-- {
		lo, hi := f.liveRows(l.goal)
		if !last {
			hi = to
		}
		f.moveTo(max(lo, from-2*left), hi)
		f.advance(periodSteps, nil)
	}
	worked := time.Since(began)
	kernel.Await(&l.taken, int64(l.Parts()))
	whole.copyFrom(f, max(f.lo, from), min(f.hi, to))
	return worked
}

func (f *front) copyFrom(other *front, lo, hi int) {
	for plane := 0; plane < len(differences{}) && lo < hi; plane++ {
		copy(f.state[plane*f.room+f.at(hi-1):][:hi-lo], other.state[plane*other.room+other.at(hi-1):])
	}
}
