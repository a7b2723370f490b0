// Package pool spreads a stream of jobs over several goroutines and hands them
// back in their order of arrival.
//
// A fixed ring of jobs is used again and again, so memory does not depend on
// how many jobs pass or on how slow one of them is. Passing a job along takes
// a few microseconds: put many small items in one job.
package pool

import (
	"context"
	"errors"
	"io"

	"golang.org/x/sync/errgroup"
)

// jobsPerWorker lets the other workers go on for a while past a slow job.
const jobsPerWorker = 4

// Pipeline takes jobs of type J through three stages. A job belongs to one
// stage at a time. Read and Write are each called by one goroutine at a time,
// but may run alongside each other.
type Pipeline[J any] struct {
	// Workers is the number of goroutines that call Work. With one or fewer,
	// all stages take turns on the goroutine that called Run.
	Workers int
	// Read fills in the next job, or returns io.EOF itself, not wrapped, if there is
	// none. The job is either zero or as Write left it, so its buffers can be used again.
	Read func(job *J) error
	// Work does a job, and should return soon after ctx is done. Calls with the
	// same worker, a number from 0 to Workers-1, never overlap.
	Work func(ctx context.Context, worker int, job *J) error
	// Write receives the finished jobs in the order in which they were read.
	Write func(job *J) error
}

// Run passes every job through the stages, holding at most four per worker.
// The first error, or the end of ctx, stops all stages; Run returns that error,
// or the [context.Cause], once the calls in progress have returned.
func (p Pipeline[J]) Run(ctx context.Context) error {
	if p.Workers <= 1 {
		return p.runAlone(ctx)
	}
	size := jobsPerWorker * p.Workers
	r := ring[J]{
		Pipeline: p,
		free:     make(chan *slot[J], size),
		waiting:  make(chan *slot[J], size),
		ordered:  make(chan *slot[J], size),
	}
	for range size {
		r.free <- &slot[J]{done: make(chan struct{}, 1)}
	}
	group, running := errgroup.WithContext(ctx)
	group.Go(func() error { return r.read(running) })
	for worker := range p.Workers {
		group.Go(func() error { return r.work(running, worker) })
	}
	group.Go(func() error { return r.write(running) })
	return explain(ctx, group.Wait())
}

func (p Pipeline[J]) runAlone(ctx context.Context) error {
	var job J
	for ctx.Err() == nil {
		err := p.Read(&job)
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a failure, as for io.Reader
			return nil
		}
		if err == nil {
			err = p.Work(ctx, 0, &job)
		}
		if err == nil {
			err = p.Write(&job)
		}
		if err != nil {
			return explain(ctx, err)
		}
	}
	return context.Cause(ctx)
}

// explain replaces a stage's report that ctx has ended with the reason why.
func explain(ctx context.Context, err error) error {
	if ended := ctx.Err(); ended != nil && errors.Is(err, ended) {
		return context.Cause(ctx)
	}
	return err
}

type slot[J any] struct {
	job  J
	done chan struct{}
}

// ring is a running pipeline. Each channel can hold every slot, so no send blocks.
type ring[J any] struct {
	Pipeline[J]
	free, waiting, ordered chan *slot[J]
}

// each calls do for the slots from a channel until it is closed or ctx ends.
func each[J any](ctx context.Context, slots <-chan *slot[J], do func(*slot[J]) error) error {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case s, open := <-slots:
			if !open {
				return nil
			}
			if err := do(s); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func (r ring[J]) read(ctx context.Context) error {
	err := each(ctx, r.free, func(s *slot[J]) error {
		if err := r.Read(&s.job); err != nil {
			return err
		}
		r.ordered <- s
		r.waiting <- s
		return nil
	})
	if err != io.EOF { //nolint:errorlint // a wrapped EOF is a failure, as for io.Reader
		return err
	}
	close(r.waiting)
	close(r.ordered)
	return nil
}

func (r ring[J]) work(ctx context.Context, worker int) error {
	return each(ctx, r.waiting, func(s *slot[J]) error {
		if err := r.Work(ctx, worker, &s.job); err != nil {
			return err
		}
		s.done <- struct{}{}
		return nil
	})
}

func (r ring[J]) write(ctx context.Context) error {
	return each(ctx, r.ordered, func(s *slot[J]) error {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-s.done:
		}
		if err := r.Write(&s.job); err != nil {
			return err
		}
		r.free <- s
		return nil
	})
}
