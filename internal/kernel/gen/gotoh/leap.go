package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// insertion is the way of insertions through a cell: the score of the one
// from above and of one that opens, and what is lost on the way to the next row.
type insertion struct{ above, opened, lost vec.Vec }

// leaps reports whether a sweep takes insertions down two rows at a time, which halves their chain for a few
// more instructions. On Zen 5 that makes narrow strips a fifth faster (BenchmarkStrip). AVX2 lacks the
// registers, and most ARM cores the units.
func (s *sweep) leaps() bool { return s.Size == 64 && s.held != nil && s.lines == 1 && s.size < 4 }

// leap returns the insertion that leaves the second of two cells.
func (s *sweep) leap(first, second insertion) vec.Vec {
	if s.local {
		return first.above.SubSatU(s.twoExtends).Max(first.opened.SubSatU(second.lost).Max(second.opened))
	}
	// If the sum saturates, the result is still under the -2 open that the other term is sure to reach.
	through := first.above.SubSat(first.lost.AddSat(second.lost))
	return through.Max(first.opened.Sub(first.lost).Max(second.opened).Sub(second.lost))
}
