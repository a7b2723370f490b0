package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// "across" is a cell's best score without its insertions. Those open from it, because an insertion never
// gains by opening from another. That costs an instruction, but leaves two in the chain from row to row.

// update sets the lanes of a row's value that are inside the block.
func (s *sweep) update(value, to vec.Vec) {
	if s.treatment != plain {
		to = s.inside.Select(to, value)
	}
	value.Set(to)
}

// differenceCell is the difference recurrence for one vector of cells. It moves down on by a row.
func (s *sweep) differenceCell(r row, down []vec.Vec, across vec.Vec) (passed insertion) {
	v, b, u := down[0], down[1:], r.score
	for _, a := range r.gaps {
		across = across.Max(a)
	}
	z := across
	for _, b := range b {
		z = z.Max(b)
	}
	for line, a := range r.gaps {
		open, lost, deleted := s.constant(openAt+line*slot), u, v
		if line < s.lines-1 {
			steepness := s.constant(extendAt)
			lost, deleted = u.Add(steepness), v.Add(steepness)
		}
		passed = insertion{b[line], across.Sub(open), lost.Copy()}
		b[line] = b[line].Max(passed.opened).Sub(lost)
		s.update(a, z.Sub(open).Max(a).Sub(deleted))
	}
	down[0] = z.Sub(u)
	s.update(u, z.Sub(v))
	return passed
}

// localCell is Smith-Waterman for one vector of cells, given the diagonal step's score.
// Where subtraction saturates, gap scores stop at zero and so keep H from going below it.
func (s *sweep) localCell(r row, down []vec.Vec, h vec.Vec) (passed insertion) {
	f := down[1:]
	if s.size == 4 {
		h = h.Max(s.lanes.Splat(0))
	}
	// No best cell ends in a gap.
	s.best.Set(s.best.Max(h))
	for _, e := range r.gaps {
		h = h.Max(e)
	}
	across := h
	for _, f := range f {
		h = h.Max(f)
	}
	for line, e := range r.gaps {
		open, extend := openAt+line*slot, extendAt+line*slot
		passed = insertion{f[line], s.subLocal(across, s.constant(open)), s.constant(extend)}
		f[line] = s.subLocal(f[line], passed.lost).Max(passed.opened)
		s.update(e, s.subLocal(e, s.constant(extend)).Max(s.subLocal(h, s.constant(open))))
	}
	s.update(r.score, h)
	down[0] = r.score
	return passed
}

func (s *sweep) addLocal(a, b vec.Vec) vec.Vec {
	if s.size == 4 {
		return a.Add(b)
	}
	return a.AddSat(b)
}

func (s *sweep) subLocal(a, b vec.Vec) vec.Vec {
	if s.size == 4 {
		return a.Sub(b)
	}
	return a.SubSatU(b)
}
