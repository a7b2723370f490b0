// Package relay shares a kernel's band among threads, a leg of some microseconds at a time. That is too short
// to sleep between legs, and too short to deal out in chunks, so each thread's share follows its speed instead.
package relay

import (
	"sync/atomic"
	"time"

	"github.com/galign/galign/internal/kernel"
)

// Cores lends goroutines, as engine.Setup does.
type Cores interface {
	Borrow(wanted int) int
	Together(helpers int, task func(part int) error) error
}

// Borrow is that of cores, which may be nil.
func Borrow(cores Cores, wanted int) int {
	if cores == nil || wanted <= 0 {
		return 0
	}
	return cores.Borrow(wanted)
}

// From BenchmarkThreads.
const (
	// A thread's speed is averaged over this many legs.
	pacedLegs = 8
	// leastWeight, of an equal share, keeps enough work with a slow thread to show when it is quick again.
	leastWeight = 0.25
	// loan is how long the threads are kept. One that has slept can take milliseconds to start again.
	loan = 250 * time.Millisecond
)

// Relay runs the legs of one band at a time.
type Relay struct {
	runners []runner
	over    bool
	// Legs that have begun, and shares that have been finished.
	begun, finished atomic.Int64
}

// runner has a part of the band, its weight, and would take a whole leg in pace nanoseconds.
type runner struct{ weight, pace float64 }

// Run takes legs with borrowed helpers until plan reports false or they are due back. The caller's goroutine calls plan
// before each leg and end after it. In between, every thread calls share, which returns how long it worked without its waits.
func (r *Relay) Run(cores Cores, helpers int, plan func() bool, share func(part int) time.Duration, end func()) {
	r.runners, r.over = kernel.Grow(r.runners, helpers+1), false
	for part := range r.runners {
		r.runners[part].weight = 1 / float64(helpers+1)
	}
	r.begun.Store(0)
	r.finished.Store(0)
	run := func(part int) {
		own := &r.runners[part]
		own.pace = float64(share(part)+1) / own.weight
		r.finished.Add(1)
	}
	_ = cores.Together(helpers, func(part int) error { // which cannot fail
		for leg := int64(1); part > 0; leg++ {
			if kernel.Await(&r.begun, leg); r.over {
				return nil
			}
			run(part)
		}
		for start := time.Now(); time.Since(start) < loan && plan(); end() {
			leg := r.begun.Add(1)
			run(0)
			kernel.Await(&r.finished, leg*int64(helpers+1))
			r.balance()
		}
		r.over = true
		r.begun.Add(1)
		return nil
	})
}

// balance gives the threads that were quicker more of the next leg.
func (r *Relay) balance() {
	var speed float64
	for _, own := range r.runners {
		speed += 1 / own.pace
	}
	for part, own := range r.runners {
		r.runners[part].weight = max(own.weight+(1/own.pace/speed-own.weight)/pacedLegs, leastWeight/float64(len(r.runners)))
	}
}

// Parts returns the number of threads.
func (r *Relay) Parts() int { return len(r.runners) }

// Edges appends, while a leg is planned, where each share of a range begins and the last one ends.
// None is empty unless the range is shorter than their number.
func (r *Relay) Edges(edges []int, from, to int) []int {
	spare, before := float64(max(to-from-len(r.runners), 0)), 0.0
	for part, own := range r.runners {
		edges, before = append(edges, min(from+part+int(before*spare), to)), min(before+own.weight, 1)
	}
	return append(edges, to)
}
