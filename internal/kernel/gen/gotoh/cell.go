package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

// differenceCell is the difference recurrence for one vector of cells.
func (s *sweep) differenceCell(score reg.VecVirtual, a []reg.VecVirtual) {
	v, b, u := s.down[0], s.down[1:], emit.Load(emit.At(s.row, scoreField))
	for line := range s.lines {
		s.max(a[line], score, score)
	}
	z := emit.Apply(s.max, score, b[0])
	if s.lines == 2 {
		s.max(b[1], z, z)
	}
	for line := range s.lines {
		open := s.constant(openAt + line*emit.Vector)
		opened := emit.Apply(s.sub, z, open)
		next := emit.Apply(s.max, a[line], opened)
		s.sub(v, next, next)
		if s.lines == 1 {
			// An insertion never opens from an insertion. Leaving b out halves the chain from row to row.
			s.sub(open, score, opened)
		}
		s.max(opened, b[line], b[line])
		if line < s.lines-1 {
			s.sub(s.constant(extendAt), next, next)
			s.sub(emit.Apply(s.add, u, s.constant(extendAt)), b[line], b[line])
		} else {
			s.sub(u, b[line], b[line])
		}
		s.update(gapField+line*emit.Vector, a[line], next)
	}
	s.update(scoreField, u, emit.Apply(s.sub, z, v))
	s.sub(u, z, v)
}

// localCell is Smith-Waterman for one vector of cells. Where subtraction saturates,
// gap scores stop at zero and so keep H from going below it.
func (s *sweep) localCell(score reg.VecVirtual, e []reg.VecVirtual) {
	h, f := s.down[0], s.down[1:]
	s.addLocal(score, s.diagonal, h)
	s.record(h)
	VMOVDQU(emit.At(s.row, scoreField), s.diagonal)
	if s.size == 4 {
		s.max(emit.Apply(VPXOR, h, h), h, h)
	}
	for _, gap := range append(e[:s.lines:s.lines], f...) {
		s.max(gap, h, h)
	}
	s.max(h, s.best, s.best)
	for line := range s.lines {
		opened, extend := emit.Apply(s.subLocal, h, s.constant(openAt+line*emit.Vector)), s.constant(extendAt+line*emit.Vector)
		s.update(gapField+line*emit.Vector, e[line], emit.Apply(s.max, emit.Apply(s.subLocal, e[line], extend), opened))
		s.subLocal(extend, f[line], f[line])
		s.max(opened, f[line], f[line])
	}
	s.update(scoreField, s.diagonal, h)
}
