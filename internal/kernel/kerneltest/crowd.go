package kerneltest

import "golang.org/x/sync/errgroup"

// Crowd lends a kernel up to Helpers goroutines, whatever the cores, and counts them in Lent.
type Crowd struct{ Helpers, Lent int }

// Borrow implements relay.Cores.
func (c *Crowd) Borrow(wanted int) int { return min(wanted, c.Helpers) }

// Together implements relay.Cores.
func (c *Crowd) Together(helpers int, task func(part int) error) error {
	c.Lent += helpers
	var group errgroup.Group
	for part := range helpers + 1 {
		group.Go(func() error { return task(part) })
	}
	return group.Wait()
}
