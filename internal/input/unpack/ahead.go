package unpack

import (
	"io"
	"io/fs"
)

// Ahead works on a fixed ring of jobs ahead of its caller, who gets them in order.
// Unlike in package pool, the caller pulls, and wakes for no job that is ready.
type Ahead[J any] struct {
	ordered, free chan *slot[J] // each can hold every slot, so no send blocks
	held          *slot[J]
	stop          <-chan struct{}
}

type slot[J any] struct {
	job    J
	finish func() // made once, so that no job allocates
	done   chan struct{}
}

// RunAhead has one goroutine call take for job after job, until it reports that
// there are no more or s is closed. Each job then gets a goroutine to finish it,
// up to threads at once. Jobs are used again as they were left.
func RunAhead[J any](s *Stream, threads int, take func(*J) (more bool), finish func(*J)) *Ahead[J] {
	size := threads + 1 // the caller holds one
	a := &Ahead[J]{ordered: make(chan *slot[J], size), free: make(chan *slot[J], size), stop: s.stop, held: newSlot(finish)}
	for range threads {
		a.free <- newSlot(finish)
	}
	go a.deal(take)
	return a
}

func newSlot[J any](finish func(*J)) *slot[J] {
	s := &slot[J]{done: make(chan struct{}, 1)}
	s.finish = func() {
		finish(&s.job)
		s.done <- struct{}{}
	}
	return s
}

func (a *Ahead[J]) deal(take func(*J) bool) {
	for more := true; more; {
		select {
		case <-a.stop:
			return
		case s := <-a.free:
			more = take(&s.job)
			go s.finish()
			a.ordered <- s
		}
	}
	close(a.ordered)
}

// Next returns the next job, which is the caller's until the next call, or io.EOF
// after the last.
func (a *Ahead[J]) Next() (*J, error) {
	if a.held != nil {
		a.free <- a.held
		a.held = nil
	}
	select {
	case <-a.stop:
		return nil, fs.ErrClosed
	case a.held = <-a.ordered:
	}
	if a.held == nil {
		return nil, io.EOF
	}
	<-a.held.done
	return &a.held.job, nil
}
