package hirschberg

import (
	"cmp"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/galign/galign/internal/kernel"
)

// borrow returns how many further goroutines, up to wanted, may work now. They must go to together.
func (j *job) borrow(wanted int) int {
	if j.Threads <= 1 {
		return 0
	}
	wanted = max(min(wanted, j.Threads-1, runtime.GOMAXPROCS(0)-1), 0)
	if j.Cores == nil {
		return wanted
	}
	helpers := 0
	for helpers < wanted && j.Cores.TryAcquire(1) {
		helpers++
	}
	return helpers
}

// together runs a task as part 0 here and as the further parts on borrowed helpers, and gives those back.
func (j *job) together(helpers int, task func(part int) error) error {
	if j.Cores != nil {
		defer j.Cores.Release(int64(helpers))
	}
	var group errgroup.Group
	for part := 1; part <= helpers; part++ {
		group.Go(func() error { return task(part) })
	}
	err := task(0)
	return cmp.Or(group.Wait(), err)
}

// fork runs a task for each of parts at once, and gives back the cores of all but one.
// Each part has a solver of its own, bound to the same pair, with a share of the memory.
func (s *solver[T]) fork(parts int, task func(helper *solver[T], part int) error) error {
	for len(s.forks) < parts {
		s.forks = append(s.forks, newSolver(&job{set: s.set}, s.newKernel))
	}
	return s.together(parts-1, func(part int) error {
		helper := s.forks[part]
		helper.ctx, helper.tuning, helper.Memory = s.ctx, s.tuning, s.Memory/int64(2*parts)
		helper.bind(s.pair)
		defer func() { helper.ctx = nil }()
		return task(helper, part)
	})
}

// walkAhead has idle cores walk back through parts of a global alignment before the
// path gets there. Each starts a mark below its part, at that row's best cell, and has
// nearly always joined the path by the part's start. If it has, the rest of its walk is the
// path's own, because each step depends only on the cell and the gap that the walk is in.
func (s *solver[T]) walkAhead(rows []kernel.Row[T], parts int) error {
	// rows[bounds[p]] and rows[bounds[p+1]] are the top and bottom of a part. Row 0 comes first.
	rows = slices.Concat([]kernel.Row[T]{s.first}, rows)
	bounds, starts := make([]int, parts+1), make([]kernel.Path, parts)
	for part := range bounds {
		bounds[part] = part * len(rows) / parts
	}
	err := s.fork(parts, func(helper *solver[T], part int) error {
		bottom := bounds[part+1]
		var err error
		if part == parts-1 {
			helper.path.Reset(s.path.I, s.path.J, s.path.Floor)
		} else {
			err = helper.joinPath(rows[bottom+1], rows[bottom])
		}
		starts[part], helper.path.Runs = helper.path, helper.path.Runs[:0]
		if err == nil {
			err = helper.traceRows(rows[bounds[part]:bottom], 1)
		}
		if errors.Is(err, errLost) {
			starts[part].I, err = -1, nil
		}
		return err
	})
	runs := 0
	for _, helper := range s.forks[:parts] {
		runs += len(helper.path.Runs)
	}
	s.path.Runs = slices.Grow(s.path.Runs, runs+s.tallest())
	for part := parts - 1; part >= 0 && err == nil; part-- {
		if s.path.SamePlace(&starts[part]) {
			s.path.Append(&s.forks[part].path)
		} else {
			err = s.traceRows(rows[bounds[part]:bounds[part+1]], 1)
		}
	}
	return err
}

// joinPath walks from the best cell of one row back to another.
func (s *solver[T]) joinPath(from, to kernel.Row[T]) error {
	s.row = from
	lo, hi, _ := s.best(0, -float64(s.pair.Best)/2)
	j := min(max((lo+hi)/2, from.Lo), from.Hi)
	s.path.Reset(from.I, j, from.At(&s.pair, j))
	return s.trace(to, 1)
}
