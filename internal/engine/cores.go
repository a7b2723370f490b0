package engine

import (
	"cmp"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Semaphore lends cores.
type Semaphore interface {
	TryAcquire(n int64) bool
	Release(n int64)
}

// Borrow returns how many further goroutines, up to wanted, may work now. They must go to Together.
func (s *Setup) Borrow(wanted int) int {
	if s.Threads <= 1 {
		return 0
	}
	wanted = max(min(wanted, s.Threads-1, runtime.GOMAXPROCS(0)-1), 0)
	if s.Cores == nil {
		return wanted
	}
	helpers := 0
	for helpers < wanted && s.Cores.TryAcquire(1) {
		helpers++
	}
	return helpers
}

// Together runs a task as part 0 here and as the further parts on borrowed helpers, and gives those back.
func (s *Setup) Together(helpers int, task func(part int) error) error {
	if s.Cores != nil {
		defer s.Cores.Release(int64(helpers))
	}
	var group errgroup.Group
	for part := 1; part <= helpers; part++ {
		group.Go(func() error { return task(part) })
	}
	err := task(0)
	return cmp.Or(group.Wait(), err)
}
