// Bitvec generates the staggered bit-vector sweeps of package bitvec.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

// The layout of bitvec.state and bitvec.step, in bytes.
const (
	plusAt, minusAt, notUpAt, downAt, matchesAt = 0, 64, 128, 192, 256
	matchesStride                               = (256 + 8) * 8
	diagonalFreeAt, noDeletionAt, stepSize      = 0, 64, 128
)

func main() {
	sweep{name: "editAVX2"}.generate()
	sweep{name: "editTraceAVX2", traced: true}.generate()
	sweep{name: "lcsAVX2", lcs: true}.generate()
	sweep{name: "lcsTraceAVX2", lcs: true, traced: true}.generate()
	mark()
	Generate()
}

type sweep struct {
	name        string
	lcs, traced bool

	state, letters, at, trace reg.Register
	plus, minus, notUp, down  [2]reg.VecVirtual // even words, odd words
}

func (s sweep) generate() {
	TEXT(s.name, NOSPLIT, "func(s, rises, letters *byte, steps, lag, tap, bit int, trace *byte)")
	s.state, s.letters, s.at, s.trace = emit.Argument("s"), emit.Argument("letters"), emit.Argument("steps"), emit.Argument("trace")
	above, tap, bit := emit.Argument("rises"), emit.Argument("tap"), emit.Argument("bit")
	Comment("Count up to zero from the ends.")
	ADDQ(s.at, above)
	ADDQ(s.at, s.letters)
	NEGQ(s.at)
	below := emit.Word(above)
	SUBQ(emit.Argument("lag"), below)
	LEAQ(emit.Indexed(s.state, tap, 8, 0), tap)
	for v := range 2 {
		s.plus[v], s.notUp[v] = emit.Load(s.field(plusAt, v)), emit.Load(s.field(notUpAt, v))
		if !s.lcs {
			s.minus[v], s.down[v] = emit.Load(s.field(minusAt, v)), emit.Load(s.field(downAt, v))
		}
	}
	toSign := emit.Splat(0x7F7F7F7F)

	Label("step")
	rise := YMM()
	VPBROADCASTB(emit.Indexed(above, s.at, 1, 0), rise)
	notUp := carries(s.notUp, emit.Apply(VPADDB, rise, toSign))
	if s.lcs {
		s.stepLCS(0, notUp[0])
		s.stepLCS(1, notUp[1])
	} else {
		down := carries(s.down, emit.Apply(VPSLLQ, rise, U8(6)))
		s.stepEdit(0, notUp[0], down[0])
		s.stepEdit(1, notUp[1], down[1])
	}
	Comment("The last row's difference.")
	out := GP64()
	SHRXQ(bit, emit.At(tap, notUpAt), out)
	ANDL(U8(1), out.As32())
	if !s.lcs {
		BTQ(bit, emit.Word(emit.At(tap, downAt)))
		ADCL(U8(0), out.As32())
	}
	MOVB(out.As8(), emit.Indexed(below, s.at, 1, 0))
	if s.traced {
		ADDQ(U32(stepSize), s.trace)
	}
	INCQ(s.at)
	JNZ(LabelRef("step"))

	for v := range 2 {
		VMOVDQU(s.plus[v], s.field(plusAt, v))
		if s.lcs {
			VMOVDQU(emit.Splat(0), s.field(downAt, v))
		} else {
			VMOVDQU(s.minus[v], s.field(minusAt, v))
		}
	}
	emit.Return()
}

func (s sweep) field(at, v int) Mem { return emit.At(s.state, at+v*emit.Vector) }

// carries returns the top bit of the word above each word, for the even and the odd words.
func carries(last [2]reg.VecVirtual, first reg.VecVirtual) [2]reg.VecVirtual {
	emit.ShiftIn(last[1], first, 8)
	return [2]reg.VecVirtual{emit.Apply(VPSRLQ, last[1], U8(63)), emit.Apply(VPSRLQ, last[0], U8(63))}
}

// matches gathers each word's mask for its own column. Blended loads are faster than VPGATHER.
func (s sweep) matches(v int) reg.VecVirtual {
	var parts [4]reg.VecVirtual
	for i := range parts {
		word, letter := 2*i+v, GP64()
		MOVBQZX(emit.Indexed(s.letters, s.at, 1, -word), letter)
		masks := emit.Indexed(s.state, letter, 8, matchesAt+word*matchesStride)
		if i == 0 {
			parts[i] = emit.Load(masks)
		} else {
			parts[i] = YMM()
			VPBLENDD(U8(3<<(2*(3-i))), masks, parts[i-1], parts[i])
		}
	}
	return parts[3]
}

func (s sweep) stepEdit(v int, notUpIn, downIn reg.VecVirtual) {
	plus, minus, notUp, down := s.plus[v], s.minus[v], s.notUp[v], s.down[v]
	match := s.matches(v)
	matchOrMinus := emit.Apply(VPOR, match, minus)
	VPOR(downIn, match, match)
	free := emit.Apply(VPAND, match, plus)
	VPADDQ(plus, free, free)
	VPXOR(plus, free, free)
	VPOR(match, free, free)
	VPANDN(emit.Apply(VPOR, free, plus), minus, notUp)
	VPAND(free, plus, down)
	VMOVDQU(notUp, s.field(notUpAt, v))
	VMOVDQU(down, s.field(downAt, v))
	if s.traced {
		VMOVDQU(emit.Apply(VPOR, free, minus), emit.At(s.trace, diagonalFreeAt+v*emit.Vector))
		VMOVDQU(notUp, emit.At(s.trace, noDeletionAt+v*emit.Vector))
	}
	VPOR(emit.Apply(VPADDQ, notUp, notUp), notUpIn, notUpIn)
	VPOR(emit.Apply(VPADDQ, down, down), downIn, downIn)
	VPANDN(matchOrMinus, notUpIn, minus)
	VPOR(emit.Apply(VPANDN, matchOrMinus, notUpIn), downIn, plus)
}

func (s sweep) stepLCS(v int, carryIn reg.VecVirtual) {
	same, carries := s.plus[v], s.notUp[v]
	taken := emit.Apply(VPAND, s.matches(v), same)
	total := emit.Apply(VPADDQ, emit.Apply(VPADDQ, same, taken), carryIn)
	VPOR(emit.Apply(VPANDN, total, same), taken, carries)
	VMOVDQU(carries, s.field(notUpAt, v))
	if s.traced {
		VMOVDQU(carries, emit.At(s.trace, noDeletionAt+v*emit.Vector))
	}
	VPOR(emit.Apply(VPXOR, same, taken), total, same)
}

func mark() {
	TEXT("markAVX2", NOSPLIT, "func(masks *uint64, n int, rows *byte)")
	masks, n, rows := emit.Argument("masks"), emit.Argument("n"), emit.Argument("rows")
	halves := []reg.VecVirtual{emit.Load(emit.At(rows, 0)), emit.Load(emit.At(rows, emit.Vector))}
	code, one := emit.Splat(0), emit.Splat(0x01010101)
	Label("code")
	for i, half := range halves {
		bits := GP32()
		VPMOVMSKB(emit.Apply(VPCMPEQB, half, code), bits)
		MOVL(bits, emit.At(masks, 4*i))
	}
	VPADDB(one, code, code)
	ADDQ(U8(8), masks)
	DECQ(n)
	JNZ(LabelRef("code"))
	emit.Return()
}
