package main

import (
	"slices"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

// The layout of gotoh.frame, which has room for the largest vectors.
const (
	slot       = 64
	matchAt    = 0 * slot
	mismatchAt = 1 * slot
	openAt     = 2 * slot
	extendAt   = 4 * slot
	downAt     = 6 * slot
	aboveAt    = 9 * slot
	bestAt     = 10 * slot
	tapAt      = 11 * slot
	whenAt     = 14 * slot
)

const (
	stepAt = whenAt + 4*slot + 8*iota
	endAt
	tapBytesAt
	allRowsAt
	tapLaneAt
	lagAt
	locateAt
)

// The vectors of a row of gotoh.Kernel.cells.
const (
	letterField = iota
	scoreField
	gapField
	_
	bestField
	fields
)

// borderStride is the cells in a plane of gotoh.Kernel.border.
const borderStride = 2048 + 4*64

// sweep is the registers that live through all of a variant.
type sweep struct {
	variant
	*vec.Func
	lanes vec.Lanes

	frame, cells, step, scores, trace   vec.Int
	down                                []vec.Vec
	letters, diagonal, best, twoExtends vec.Vec
	inside                              vec.Mask // the lanes that are in the block
	held                                []row
	constants                           map[int]vec.Vec
	recorded                            int // the bytes of trace that its pointer has yet to pass
}

func (s *sweep) number(at int) vec.Int { return s.frame.At(at).Int(8) }

// constant returns a vector of the frame, from a register if one was spared for it.
func (s *sweep) constant(at int) vec.Vec {
	if v, ok := s.constants[at]; ok {
		return v
	}
	return s.lanes.Load(s.frame.At(at))
}

// planes returns the places of a step in the planes of the border.
func (s *sweep) planes(border vec.Int) (places []vec.Mem) {
	for p := range s.down {
		places = append(places, border.Index(s.step, s.size).Plus(p*borderStride*s.size))
	}
	return places
}

func (s *sweep) generate(f *vec.Func) {
	s.Func, s.lanes, s.frame, s.cells = f, f.Lanes(s.size), f.Arg("f"), f.Arg("cells")
	s.step, s.scores, s.trace = s.number(stepAt), f.Arg("scores"), f.Arg("trace")
	target, above := f.Arg("target"), f.Arg("border")
	tapRow, allRows := s.cells.Add(s.number(tapBytesAt)), s.cells.Add(s.number(allRowsAt))
	tap, below := s.frame.Add(s.number(tapLaneAt)), above.Sub(s.number(lagAt))
	lower, bottom := f.Label("lower"), f.Label("bottom")
	var row vec.Int
	s.loadVectors()

	f.Repeat(func() vec.Cond {
		if s.beginStep(target, above); s.held != nil {
			s.descend(s.held)
		} else {
			row = s.cells.Copy()
			s.rows(row, tapRow)
		}
		// The strip's last row is in one lane of these vectors.
		for p, down := range s.down {
			down.Store(s.frame.At(tapAt + p*slot))
		}
		if s.held == nil {
			f.JumpIf(row.NotEqual(allRows), lower)
			f.Place(bottom)
		}
		for p, to := range s.planes(below) {
			tap.At(tapAt+p*slot).Uint(s.size).Store(to, s.size)
		}
		if s.local && s.treatment != traced {
			s.noteBest(allRows)
		}
		s.step.Advance(1)
		return s.step.Less(s.number(endAt))
	})
	for p, down := range s.down {
		down.Store(s.frame.At(downAt + p*slot))
	}
	for _, r := range s.held {
		s.store(r)
	}
	f.Return()

	if s.held == nil {
		f.Place(lower)
		s.rows(row, allRows)
		f.Jump(bottom)
	}
}

func (s *sweep) loadVectors() {
	for p := range 1 + s.lines {
		s.down = append(s.down, s.lanes.Load(s.frame.At(downAt+p*slot)))
	}
	for i := range s.depth {
		s.held = append(s.held, s.loadRow(s.cells.At(i*fields*s.Size)))
	}
	// The layer drops those that a variant does not use.
	wanted := []int{mismatchAt, openAt, matchAt, extendAt, openAt + slot, extendAt + slot}
	switch {
	case s.Vectors > 16:
	case s.held != nil && s.local:
		wanted = wanted[:1]
	case s.held != nil:
		wanted = wanted[:2]
	default:
		wanted = wanted[:5-s.lines]
	}
	s.constants = map[int]vec.Vec{}
	for _, at := range wanted {
		s.constants[at] = s.lanes.Load(s.frame.At(at))
	}
	s.twoExtends = s.constant(extendAt).ShiftLeft(1)
}

func (s *sweep) beginStep(target, above vec.Int) {
	// Insertions go first: theirs is the longest chain.
	for p, from := range slices.Backward(s.planes(above)) {
		s.down[p].Set(s.down[p].ShiftInFrom(from))
	}
	s.letters = s.lanes.Widen(target.Index(s.step, 1).Plus(1 - s.lanes.Count))
	s.inside = s.lanes.Load(s.Arg("mask").Index(s.step, s.size)).Mask()
	if s.local {
		s.diagonal, s.best = s.lanes.Load(s.frame.At(aboveAt)), s.lanes.Splat(0)
		s.down[0].Store(s.frame.At(aboveAt))
	}
}

// noteBest keeps each lane's highest score and, if asked, where it was.
func (s *sweep) noteBest(allRows vec.Int) {
	best, before, noted := s.best, s.lanes.Load(s.frame.At(bestAt)), s.Label("noted")
	if s.treatment != plain {
		best = best.And(s.inside.Vec())
	}
	best.Max(before).Store(s.frame.At(bestAt))
	s.JumpIf(s.number(locateAt).NonZero().Not(), noted)
	better := best.Greater(before)
	s.JumpIf(better.Any().Not(), noted)

	keep := func(at vec.Mem, score vec.Vec) {
		at = s.field(at, bestField)
		better.Select(score, s.lanes.Load(at)).Store(at)
	}
	for _, r := range s.held {
		keep(r.at, r.score)
	}
	if s.held == nil {
		row := s.cells.Copy()
		s.Repeat(func() vec.Cond {
			keep(row.At(0), s.lanes.Load(s.field(row.At(0), scoreField)))
			row.Advance(fields * s.Size)
			return row.NotEqual(allRows)
		})
	}
	lanes := better.Bits()
	s.Repeat(func() vec.Cond {
		s.step.Store(s.frame.Index(lanes.TrailingZeros(), 4).Plus(whenAt), 4)
		lanes.Set(lanes.And(lanes.Plus(-1)))
		return lanes.NonZero()
	})
	s.Place(noted)
}
