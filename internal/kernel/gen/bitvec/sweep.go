package main

import (
	"slices"

	"github.com/galign/galign/internal/kernel/gen/myers"
	"github.com/galign/galign/internal/kernel/gen/vec"
)

// The layout of bitvec.state, in bytes.
const (
	plusAt, minusAt, notUpAt, downAt, carriesAt, matchesAt = 0, 128, 256, 384, 512, 576
	matchesStride                                          = (256 + 8) * 8
)

// sweep is one variant. Word w is in vector w % vectors, so that only the
// first vector needs carries from another lane. The first words are in the last lane.
type sweep struct {
	words       int
	lcs, traced bool
	full        bool // the strip's last row is the last bit of the last word

	*vec.Func
	lanes                     vec.Lanes
	state, letters, at, trace vec.Int
	plus, minus, notUp, down  []vec.Vec
}

func (s sweep) generate(f *vec.Func) {
	s.Func, s.lanes, s.state, s.trace = f, f.Lanes(8), f.Arg("s"), f.Arg("trace")
	// Count up to zero from the ends.
	steps := f.Arg("steps")
	s.at, s.letters = f.Const(0).Sub(steps), f.Arg("letters").Add(steps)
	above := f.Arg("rises").Add(steps)
	below, tap, bit := above.Sub(f.Arg("lag")), s.state.Index(f.Arg("tap"), 8).Address(), f.Arg("bit")
	s.eachField(func(at int, vectors *[]vec.Vec) {
		for v := range s.words / s.lanes.Count {
			*vectors = append(*vectors, s.lanes.Load(s.field(at, v)))
		}
	})

	f.Repeat(func() vec.Cond {
		carries := s.state.Index(above.Index(s.at, 1).Uint(1), 8).Plus(carriesAt)
		notUp, down := carriesIn(s.notUp, carries), carriesIn(s.down, carries.Plus(3*8))
		// Each vector reads what the one before it is about to replace.
		for v := range slices.Backward(notUp) {
			if s.lcs {
				s.stepLCS(v, notUp[v])
			} else {
				s.stepEdit(v, notUp[v], down[v])
			}
		}
		s.lastRow(tap, bit, below.Index(s.at, 1))
		s.trace.Advance(2 * 8 * s.words)
		s.at.Advance(1)
		return s.at.NonZero()
	})

	s.eachField(func(at int, vectors *[]vec.Vec) {
		for v, vector := range *vectors {
			vector.Store(s.field(at, v))
		}
	})
}

// eachField visits the vectors that live from step to step, with their place in the state.
func (s *sweep) eachField(visit func(at int, vectors *[]vec.Vec)) {
	visit(plusAt, &s.plus)
	visit(notUpAt, &s.notUp)
	if !s.lcs {
		visit(minusAt, &s.minus)
		visit(downAt, &s.down)
	}
}

func (s *sweep) field(at, v int) vec.Mem { return s.state.At(at + v*s.Size) }

// carriesIn returns the carry from the word above each word, given each word's own from the last step.
func carriesIn(out []vec.Vec, first vec.Mem) []vec.Vec {
	if out == nil {
		return nil
	}
	return append([]vec.Vec{out[len(out)-1].ShiftInFrom(first)}, out[:len(out)-1]...)
}

// carryOut keeps the last bit of each word for the next step.
func (s *sweep) carryOut(differences, carry vec.Vec, at vec.Mem) {
	carry.Set(differences.ShiftRight(63))
	if !s.full {
		differences.Store(at)
	}
}

// lastRow stores the rise in the strip's last row.
func (s *sweep) lastRow(tap, bit vec.Int, to vec.Mem) {
	if last := len(s.plus) - 1; s.full {
		rise := s.notUp[last]
		if !s.lcs {
			rise = rise.Add(s.down[last])
		}
		rise.As(1).StoreFirst(to)
		return
	}
	tapped := func(at int) vec.Int { return tap.At(at).Uint(8).ShiftRight(bit).And(s.Const(1)) }
	rise := tapped(notUpAt)
	if !s.lcs {
		rise = rise.Add(tapped(downAt))
	}
	rise.Store(to, 1)
}

// matches gathers each word's mask for its own column.
func (s *sweep) matches(v int) vec.Vec {
	return s.lanes.Mix(8, func(lane int) vec.Mem {
		word := (s.lanes.Count-1-lane)*len(s.plus) + v
		return s.state.Index(s.letters.Index(s.at, 1).Plus(-word).Uint(1), 8).Plus(matchesAt + word*matchesStride)
	})
}

// record stores one of the two halves of a step's trace.
func (s *sweep) record(half, v int, bits vec.Vec) {
	if s.traced {
		bits.Store(s.trace.At(half*8*s.words + v*s.Size))
	}
}

func (s *sweep) stepEdit(v int, notUpIn, downIn vec.Vec) {
	match := s.matches(v)
	matchOrMinus := match.Or(s.minus[v])
	notUp, down := myers.Across(s.plus[v], s.minus[v], match.Or(downIn))
	notUpIn, downIn = notUp.ShiftLeft(1).Or(notUpIn), down.ShiftLeft(1).Or(downIn)
	s.carryOut(down, s.down[v], s.field(downAt, v))
	s.carryOut(notUp, s.notUp[v], s.field(notUpAt, v))
	s.record(0, v, notUp)
	s.record(1, v, downIn.Or(s.minus[v]))
	plus, minus := myers.Along(notUpIn, downIn, matchOrMinus)
	s.plus[v].Set(plus)
	s.minus[v].Set(minus)
}

func (s *sweep) stepLCS(v int, carryIn vec.Vec) {
	same := s.plus[v]
	taken := s.matches(v).And(same)
	total := same.Add(taken).Add(carryIn)
	carries := taken.Or(same.AndNot(total))
	s.carryOut(carries, s.notUp[v], s.field(notUpAt, v))
	s.record(0, v, carries)
	same.Set(same.Xor(taken).Or(total))
}
