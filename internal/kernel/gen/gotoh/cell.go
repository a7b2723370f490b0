package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

// row is one row of every lane: where it is in memory, and its values in registers.
type row struct {
	at    Mem
	score reg.VecVirtual
	gaps  []reg.VecVirtual
}

func (s *sweep) loadRow(at Mem) row {
	r := row{at: at, score: emit.Load(at.Offset(scoreField))}
	for line := range s.lines {
		r.gaps = append(r.gaps, emit.Load(at.Offset(gapField+line*emit.Vector)))
	}
	return r
}

func (r row) store() {
	VMOVDQU(r.score, r.at.Offset(scoreField))
	for line, gap := range r.gaps {
		VMOVDQU(gap, r.at.Offset(gapField+line*emit.Vector))
	}
}

// substitution returns a row's scores in a new register. A profile has them some vectors ahead.
func (s *sweep) substitution(r row, ahead int) reg.VecVirtual {
	if s.profiled {
		return emit.Load(emit.At(s.scores, ahead*emit.Vector))
	}
	score := emit.Apply(s.equal, s.letters, r.at.Offset(letterField))
	VPBLENDVB(score, s.constant(matchAt), s.constant(mismatchAt), score)
	return score
}

// update sets dst to "a op b" in the lanes that are inside the block. It may spoil a.
func (s *sweep) update(dst reg.VecVirtual, op instruction, a, b reg.VecVirtual) {
	if s.masked() {
		op(b, a, a)
		VPBLENDVB(s.mask, a, dst, dst)
	} else {
		op(b, a, dst)
	}
}

// differenceCell is the difference recurrence for one vector of cells.
func (s *sweep) differenceCell(r row, score reg.VecVirtual) {
	v, b, u, a := s.down[0], s.down[1:], r.score, r.gaps
	for line := range s.lines {
		s.max(a[line], score, score)
	}
	z := emit.Apply(s.max, score, b[0])
	if s.lines == 2 {
		s.max(b[1], z, z)
	}
	for line := range s.lines {
		open, opened := s.constant(openAt+line*emit.Vector), score
		if s.lines == 1 {
			// An insertion never opens from an insertion. Leaving b out halves the chain from row to row.
			s.sub(open, score, opened)
		} else {
			s.sub(open, z, opened)
		}
		s.max(opened, b[line], b[line])
		s.sub(u, b[line], b[line])
		if s.lines == 1 {
			s.sub(open, z, opened)
		}
		s.max(a[line], opened, opened)
		if line < s.lines-1 {
			s.sub(s.constant(extendAt), b[line], b[line])
			s.sub(s.constant(extendAt), opened, opened)
		}
		s.update(a[line], s.sub, opened, v)
	}
	// The new v goes to another register, as the old one is still needed.
	s.down[0] = emit.Apply(s.sub, z, u)
	s.update(u, s.sub, z, v)
}

// localCell is Smith-Waterman for one vector of cells; h comes in as the diagonal step's
// score. Where subtraction saturates, gap scores stop at zero and so keep H from going below it.
func (s *sweep) localCell(r row, h reg.VecVirtual) {
	f := s.down[1:]
	if s.size == 4 {
		s.max(emit.Apply(VPXOR, h, h), h, h)
	}
	// No best cell ends in a gap.
	s.max(h, s.best, s.best)
	for _, gap := range append(r.gaps[:s.lines:s.lines], f...) {
		s.max(gap, h, h)
	}
	for line, e := range r.gaps {
		opened, extend := emit.Apply(s.subLocal, h, s.constant(openAt+line*emit.Vector)), s.constant(extendAt+line*emit.Vector)
		s.subLocal(extend, f[line], f[line])
		s.max(opened, f[line], f[line])
		s.update(e, s.max, emit.Apply(s.subLocal, e, extend), opened)
	}
}

// rows takes every lane down its rows in memory, until the given one.
func (s *sweep) rows(label string, end reg.Register) {
	Label(label)
	r, v := s.loadRow(emit.At(s.row, 0)), s.down[0]
	score := s.substitution(r, 0)
	if s.profiled {
		ADDQ(U8(emit.Vector), s.scores)
	}
	s.recordGaps(r)
	if s.local {
		s.addLocal(score, s.diagonal, v)
		s.record(v)
		VMOVDQA(r.score, s.diagonal)
		s.localCell(r, v)
		if r.score = v; s.masked() {
			VPBLENDVB(s.mask, v, s.diagonal, v)
		}
	} else {
		s.differenceCell(r, score)
		s.settle(v)
	}
	r.store()
	ADDQ(U32(rowSize), s.row)
	CMPQ(s.row, end)
	JNE(LabelRef(label))
}

// settle moves v back to the register where the loop expects it.
func (s *sweep) settle(home reg.VecVirtual) {
	VMOVDQA(s.down[0], home)
	s.down[0] = home
}

// heldRows takes every lane down the rows that it holds in registers.
func (s *sweep) heldRows() {
	v := s.down[0]
	if s.local {
		// From the bottom up, each H is read as a diagonal before it is replaced.
		for i := len(s.held) - 1; i >= 0; i-- {
			diagonal := s.diagonal
			if i > 0 {
				diagonal = s.held[i-1].score
			}
			s.addLocal(s.substitution(s.held[i], i), diagonal, s.held[i].score)
		}
	}
	for i, r := range s.held {
		if s.local {
			s.localCell(r, r.score)
			s.down[0] = r.score
		} else {
			s.recordGaps(r)
			s.differenceCell(r, s.substitution(r, i))
		}
	}
	s.settle(v)
	if s.profiled {
		ADDQ(U32(len(s.held)*emit.Vector), s.scores)
	}
}

func (s *sweep) recordGaps(r row) {
	for line, gap := range r.gaps {
		s.record(gap)
		s.record(s.down[1+line])
	}
}

func (s *sweep) record(v reg.VecVirtual) {
	if s.traced() {
		VMOVDQU(v, emit.At(s.trace, 0))
		ADDQ(U8(emit.Vector), s.trace)
	}
}
