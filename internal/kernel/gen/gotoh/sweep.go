package main

import (
	"fmt"
	"slices"
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

// The layout of gotoh.frame.
const (
	matchAt    = 0 * emit.Vector
	mismatchAt = 1 * emit.Vector
	openAt     = 2 * emit.Vector
	extendAt   = 4 * emit.Vector
	downAt     = 6 * emit.Vector
	aboveAt    = 9 * emit.Vector
	bestAt     = 10 * emit.Vector
	tapAt      = 11 * emit.Vector
	whenAt     = 14 * emit.Vector
)

const (
	stepAt = whenAt + 4*emit.Vector + 8*iota
	endAt
	tapBytesAt
	allRowsAt
	tapLaneAt
	lagAt
	locateAt
)

// The layout of a row of gotoh.Kernel.cells, and of its border.
const (
	letterField  = 0 * emit.Vector
	scoreField   = 1 * emit.Vector
	gapField     = 2 * emit.Vector
	bestField    = 4 * emit.Vector
	rowSize      = 5 * emit.Vector
	heldDepth    = 4
	borderStride = 2048 + 4*32
)

// sweep is one variant, and the registers that live through all of it.
type sweep struct {
	width
	local, profiled bool
	lines           int
	treatment       string

	frame, step, row, scores, trace reg.Register
	down                            []reg.VecVirtual
	letters, mask, diagonal, best   reg.VecVirtual
	held                            []row
	constants                       map[int]reg.VecVirtual
}

func (s *sweep) masked() bool { return s.treatment != "Plain" && s.treatment != "Held" }
func (s *sweep) traced() bool { return strings.HasSuffix(s.treatment, "Traced") }
func (s *sweep) holds() bool  { return strings.HasPrefix(s.treatment, "Held") }

// exists reports whether there are registers enough for the variant.
func (s *sweep) exists() bool { return !s.holds() || s.lines == 1 && (!s.local || !s.masked()) }

func (s *sweep) name() string {
	kind, gaps, source := "diff", "Affine", "Equal"
	if s.local {
		kind = "local"
	}
	if s.lines == 2 {
		gaps = "TwoPiece"
	}
	if s.profiled {
		source = "Profile"
	}
	return fmt.Sprintf("%s%d%s%s%s", kind, 8*s.size, gaps, source, s.treatment)
}

func (s *sweep) field(at int) Mem { return emit.At(s.frame, at) }

// constant returns a vector of the frame, from a register if one was spared for it.
func (s *sweep) constant(at int) Op {
	if r, ok := s.constants[at]; ok {
		return r
	}
	return s.field(at)
}

func (s *sweep) generate() {
	TEXT(s.name(), NOSPLIT, "func(f, cells, target, scores, mask, border, trace *byte)")
	s.frame = emit.Argument("f")
	s.step, s.scores, s.trace = emit.Word(s.field(stepAt)), emit.Argument("scores"), emit.Argument("trace")
	cells, target, above := emit.Argument("cells"), emit.Argument("target"), emit.Argument("border")
	tapRow, allRows, tap, below := emit.Word(s.field(tapBytesAt)), emit.Word(s.field(allRowsAt)), emit.Word(s.field(tapLaneAt)), emit.Word(above)
	ADDQ(cells, tapRow)
	ADDQ(cells, allRows)
	ADDQ(s.frame, tap)
	SUBQ(s.field(lagAt), below)
	s.loadVectors(cells)

	Label("step")
	s.beginStep(target, above)
	if s.row = GP64(); s.holds() {
		s.heldRows()
	} else {
		MOVQ(cells, s.row)
		s.rows("upper", tapRow)
	}
	Comment("The strip's last row is in one lane of this vector.")
	for p, down := range s.down {
		VMOVDQU(down, s.field(tapAt+p*emit.Vector))
	}
	if !s.holds() {
		CMPQ(s.row, allRows)
		JNE(LabelRef("lower"))
		Label("bottom")
	}
	for p := range s.down {
		value := GP64()
		map[int]func(_, _ Op){1: MOVBLZX, 2: MOVWLZX, 4: MOVL}[s.size](emit.At(tap, tapAt+p*emit.Vector), value.As32())
		s.move(map[int]Op{1: value.As8(), 2: value.As16(), 4: value.As32()}[s.size], emit.Indexed(below, s.step, s.size, p*borderStride*s.size))
	}
	if s.local && !s.traced() {
		s.noteBest(cells, allRows)
	}
	INCQ(s.step)
	CMPQ(s.step, s.field(endAt))
	JLT(LabelRef("step"))
	for p, down := range s.down {
		VMOVDQU(down, s.field(downAt+p*emit.Vector))
	}
	for _, r := range s.held {
		r.store()
	}
	emit.Return()

	if !s.holds() {
		s.rows("lower", allRows)
		JMP(LabelRef("bottom"))
	}
}

func (s *sweep) loadVectors(cells reg.Register) {
	for p := range 1 + s.lines {
		s.down = append(s.down, emit.Load(s.field(downAt+p*emit.Vector)))
	}
	wanted := []int{openAt}
	if !s.profiled {
		wanted = append(wanted, mismatchAt, matchAt)
	}
	if s.local && s.lines == 1 {
		wanted = append(wanted, extendAt)
	}
	if s.holds() {
		for i := range heldDepth {
			s.held = append(s.held, s.loadRow(emit.At(cells, i*rowSize)))
		}
		if wanted = nil; !s.profiled {
			wanted = []int{mismatchAt}
		}
		if !s.local {
			wanted = append(wanted, openAt)
		}
	}
	s.constants = map[int]reg.VecVirtual{}
	for _, at := range wanted {
		s.constants[at] = emit.Load(s.field(at))
	}
}

func (s *sweep) beginStep(target, above reg.Register) {
	// Insertions go first: theirs is the longest chain.
	for p, down := range slices.Backward(s.down) {
		emit.ShiftIn(down, emit.Indexed(above, s.step, s.size, p*borderStride*s.size), s.size)
	}
	if !s.profiled {
		s.letters = YMM()
		s.load(emit.Indexed(target, s.step, 1, 1-emit.Vector/s.size), s.letters)
	}
	if s.masked() {
		s.mask = emit.Load(emit.Indexed(emit.Argument("mask"), s.step, s.size, 0))
	}
	if s.local {
		s.diagonal, s.best = emit.Load(s.field(aboveAt)), YMM()
		VMOVDQU(s.down[0], s.field(aboveAt))
		VPXOR(s.diagonal, s.diagonal, s.best)
	}
}

// noteBest keeps each lane's highest score and, if asked, where it was.
func (s *sweep) noteBest(cells, allRows reg.Register) {
	if s.masked() {
		VPAND(s.mask, s.best, s.best)
	}
	better, lanes := emit.Apply(s.greater, s.best, s.field(bestAt)), GP64()
	VMOVDQU(emit.Apply(s.max, s.best, s.field(bestAt)), s.field(bestAt))
	VPMOVMSKB(better, lanes.As32())
	ANDQ(s.field(locateAt), lanes)
	JZ(LabelRef("noted"))
	for _, r := range s.held {
		r.store()
	}
	MOVQ(cells, s.row)
	Label("keep")
	kept := emit.Load(emit.At(s.row, bestField))
	VPBLENDVB(better, emit.At(s.row, scoreField), kept, kept)
	VMOVDQU(kept, emit.At(s.row, bestField))
	ADDQ(U32(rowSize), s.row)
	CMPQ(s.row, allRows)
	JNE(LabelRef("keep"))
	Label("lane")
	TZCNTQ(lanes, s.row)
	MOVL(s.step.(reg.GPVirtual).As32(), emit.Indexed(s.frame, s.row, 4, whenAt))
	BLSRQ(lanes, lanes)
	JNZ(LabelRef("lane"))
	Label("noted")
}
