package engine

import (
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/galign/galign/internal/kernel"
)

// chunksPerWorker keeps the wait for the last chunk to a few percent of the work.
const chunksPerWorker = 24

// Chunks returns into how many chunks some helpers and the caller should divide work that is worth at most some.
// Equal shares would leave them waiting for the slowest core, or for the hardest stretch of a pair.
func Chunks(helpers, most int) int { return max(min(chunksPerWorker*(helpers+1), most), 1) }

// Edge returns where one of some equal chunks of a length begins.
func Edge(length, chunk, chunks int) int { return int(int64(length) * int64(chunk) / int64(chunks)) }

// Deal is Together for chunks of work: each goroutine takes the next one as soon as it is free. An error stops the rest.
func (s *Setup) Deal(helpers, chunks int, task func(worker, chunk int) error) error {
	d := &dealer{chunks: int64(chunks), task: task}
	return s.Together(helpers, d.work)
}

// DealLong is Deal for chunks that could use threads of their own. A task is given the setup to work
// under, which lends it the cores of the goroutines that have found no chunk left.
func (s *Setup) DealLong(helpers, chunks int, task func(worker, chunk int, own Setup) error) error {
	own, idle := s.Part(helpers+1), semaphore.NewWeighted(int64(helpers+1))
	idle.TryAcquire(int64(helpers + 1))
	own.Threads, own.Cores = helpers+1, idle
	d := &dealer{chunks: int64(chunks), task: func(worker, chunk int) error { return task(worker, chunk, own) }}
	return s.Together(helpers, func(worker int) error {
		defer idle.Release(1)
		return d.work(worker)
	})
}

type dealer struct {
	chunks int64
	taken  atomic.Int64
	task   func(worker, chunk int) error
}

func (d *dealer) work(worker int) error {
	for chunk := d.taken.Add(1) - 1; chunk < d.chunks; chunk = d.taken.Add(1) - 1 {
		if err := d.task(worker, int(chunk)); err != nil {
			d.taken.Store(d.chunks)
			return err
		}
	}
	return nil
}

// Ordered deals out chunks whose results must be taken up one by one. That happens while later chunks
// are still at work, so it adds no serial time, and the results' memory serves again and again.
type Ordered[Result any] struct {
	lock  sync.Mutex
	spare []*Result
	ready []*Result // by chunk
	next  int       // the first chunk that has not been taken up
}

// Deal is [Setup.Deal]. A result is zero or as an earlier chunk left it. take gets them in order, and is never called twice at once.
func (o *Ordered[Result]) Deal(setup *Setup, helpers, chunks int, task func(worker, chunk int, into *Result) error, take func(chunk int, result *Result)) error {
	o.ready, o.next = append(o.ready[:0], make([]*Result, chunks+1)...), 0
	return setup.Deal(helpers, chunks, func(worker, chunk int) error {
		result := o.unused()
		if err := task(worker, chunk, result); err != nil {
			return err
		}
		o.lock.Lock()
		defer o.lock.Unlock()
		// A result leaves ready while it is taken up, which keeps the other goroutines from those after it.
		for o.ready[chunk] = result; o.ready[o.next] != nil; o.next++ {
			next, result := o.next, o.ready[o.next]
			o.ready[next] = nil
			o.lock.Unlock()
			take(next, result)
			o.lock.Lock()
			o.spare = append(o.spare, result)
		}
		return nil
	})
}

func (o *Ordered[Result]) unused() (result *Result) {
	o.lock.Lock()
	defer o.lock.Unlock()
	if len(o.spare) == 0 {
		return new(Result)
	}
	result, o.spare = o.spare[len(o.spare)-1], o.spare[:len(o.spare)-1]
	return result
}

// Shares divides a range of work that is costly to start on. Goroutines go through it in twos, one up and
// one down, until they meet. If their number is odd, the last goes up alone.
type Shares struct {
	length, parts int
	unclaimed     []atomic.Int64 // by two
}

// Divide readies a range from 0 up to a length for some goroutines.
func (s *Shares) Divide(length, parts int) {
	s.length, s.parts, s.unclaimed = length, parts, kernel.Grow(s.unclaimed, (parts+1)/2)
	for two := range s.unclaimed {
		s.unclaimed[two].Store(int64(s.edge(2*two+2) - s.edge(2*two)))
	}
}

func (s *Shares) edge(part int) int { return Edge(s.length, min(part, s.parts), s.parts) }

// Start returns where a goroutine begins, and its step: 1 or -1.
func (s *Shares) Start(part int) (first, step int) {
	if part%2 == 0 {
		return s.edge(part), 1
	}
	return s.edge(part+1) - 1, -1
}

// Claim returns how many more steps a goroutine may take, up to some. Once that is none, it stays so.
func (s *Shares) Claim(part, wanted int) int {
	return wanted + int(max(min(s.unclaimed[part/2].Add(int64(-wanted)), 0), int64(-wanted)))
}
