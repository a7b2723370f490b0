// Package progress measures how far a run is, and tells the user.
package progress

import (
	"context"
	"sync"
	"sync/atomic"
)

// Meter adds up the work done on any number of lanes. Work is in any one unit.
// The zero value is ready, and all methods may be called from any goroutine.
type Meter struct {
	mu      sync.Mutex
	lanes   []*Lane
	survey  func(context.Context) (int64, bool)
	skipped atomic.Int64
	total   atomic.Int64 // zero while unknown
}

// Survey gives the way to find the total work. That may take a pass over the
// input, so it is used only once there is something to display.
func (m *Meter) Survey(total func(context.Context) (work int64, known bool)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.survey = total
}

func (m *Meter) startSurvey(ctx context.Context) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if survey := m.survey; survey != nil {
		m.survey = nil
		go func() {
			if work, known := survey(ctx); known {
				m.total.Store(work)
			}
		}()
	}
}

// Skip counts work that an earlier run did.
func (m *Meter) Skip(work int64) { m.skipped.Add(work) }

// NewLane returns a lane for one worker.
func (m *Meter) NewLane() *Lane {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.lanes = append(m.lanes, &Lane{})
	return m.lanes[len(m.lanes)-1]
}

// reading is the state of a meter at one time.
type reading struct {
	pairs, work, skipped, total int64
	finished                    int64 // the work of steps that have ended
}

func (m *Meter) read() reading {
	m.mu.Lock()
	defer m.mu.Unlock()
	r := reading{skipped: m.skipped.Load(), total: m.total.Load()}
	for _, lane := range m.lanes {
		r.pairs += lane.pairs.Load()
		r.finished += lane.finished.Load()
		r.work += lane.work.Load()
	}
	return r
}

// Pairs returns the number of pairs finished by this run.
func (m *Meter) Pairs() int64 { return m.read().pairs }

// Lane is the share of one goroutine, which takes one step at a time.
type Lane struct {
	pairs, work, finished atomic.Int64

	before, step int64
	_            [64]byte // keeps other lanes off this cache line
}

// Step ends the last step and starts one of so much work.
func (l *Lane) Step(work int64) { l.before, l.step = l.before+l.step, work }

// Report tells which share of a long step is done, from 0 to 1.
func (l *Lane) Report(done float64) {
	l.work.Store(l.before + int64(done*float64(l.step)))
	l.finished.Store(l.before)
}

// Finish shows the steps so far as done, and counts the pairs that they made up.
func (l *Lane) Finish(pairs int64) {
	l.Step(0)
	l.Report(0)
	l.pairs.Add(pairs)
}
