// Bitvec generates the staggered bit-vector sweeps of package bitvec.
package main

import (
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

// The layout of bitvec.state and bitvec.step, in bytes.
const (
	plusAt, minusAt, notUpAt, downAt, matchesAt = 0, 64, 128, 192, 256
	matchesStride                               = (256 + 8) * 8
	noMismatchAt, noDeletionAt, stepSize        = 0, 64, 128
)

func main() {
	// A rise of 0, 1 or 2 picks the two carries from here.
	carriesOf := GLOBL("carriesOf", RODATA|NOPTR)
	for i, carry := range []U64{0, 1, 1, 0, 0, 1, 0, 0, 0} {
		DATA(8*i, carry)
	}
	for _, measure := range []string{"edit", "lcs"} {
		for _, variant := range []string{"", "Trace", "Full", "FullTrace"} {
			sweep{
				lcs: measure == "lcs", traced: strings.HasSuffix(variant, "Trace"), full: strings.HasPrefix(variant, "Full"),
			}.generate(measure+variant+"AVX2", carriesOf)
		}
	}
	mark()
	Generate()
}

type sweep struct {
	lcs, traced bool
	full        bool // the strip's last row is the last bit of the last word

	state, letters, at, trace reg.Register
	plus, minus, notUp, down  [2]reg.VecVirtual // even words, odd words
}

func (s sweep) generate(name string, carriesOf Mem) {
	TEXT(name, NOSPLIT, "func(s, rises, letters *byte, steps, lag, tap, bit int, trace *byte)")
	s.state, s.letters, s.at, s.trace = emit.Argument("s"), emit.Argument("letters"), emit.Argument("steps"), emit.Argument("trace")
	above, tap, bit, table := emit.Argument("rises"), emit.Argument("tap"), emit.Argument("bit"), GP64()
	LEAQ(carriesOf, table)
	Comment("Count up to zero from the ends.")
	ADDQ(s.at, above)
	ADDQ(s.at, s.letters)
	NEGQ(s.at)
	below := emit.Word(above)
	SUBQ(emit.Argument("lag"), below)
	LEAQ(emit.Indexed(s.state, tap, 8, 0), tap)
	s.eachVector(func(at Mem, v *reg.VecVirtual) { *v = emit.Load(at) })

	Label("step")
	rise := GP64()
	MOVBQZX(emit.Indexed(above, s.at, 1, 0), rise)
	notUp := carries(s.notUp, emit.Indexed(table, rise, 8, 0))
	if s.lcs {
		s.stepLCS(1, notUp[1])
		s.stepLCS(0, notUp[0])
	} else {
		down := carries(s.down, emit.Indexed(table, rise, 8, 3*8))
		s.stepEdit(1, notUp[1], down[1])
		s.stepEdit(0, notUp[0], down[0])
	}
	s.lastRow(tap, bit, emit.Indexed(below, s.at, 1, 0))
	if s.traced {
		ADDQ(U32(stepSize), s.trace)
	}
	INCQ(s.at)
	JNZ(LabelRef("step"))

	s.eachVector(func(at Mem, v *reg.VecVirtual) { VMOVDQU(*v, at) })
	emit.Return()
}

// eachVector visits the vectors that live from step to step, with their place in the state.
func (s *sweep) eachVector(visit func(Mem, *reg.VecVirtual)) {
	for v := range 2 {
		visit(s.field(plusAt, v), &s.plus[v])
		visit(s.field(notUpAt, v), &s.notUp[v])
		if !s.lcs {
			visit(s.field(minusAt, v), &s.minus[v])
			visit(s.field(downAt, v), &s.down[v])
		}
	}
}

func (s sweep) field(at, v int) Mem { return emit.At(s.state, at+v*emit.Vector) }

// carries returns the carry from the word above each word, for the even and the odd words.
// The odd words must then go first, as they read what the even ones are about to replace.
func carries(last [2]reg.VecVirtual, first Mem) [2]reg.VecVirtual {
	upper, even := YMM(), YMM()
	VPERM2I128(U8(0x21), first, last[1], upper)
	VPALIGNR(U8(8), last[1], upper, even)
	return [2]reg.VecVirtual{even, last[0]}
}

// carryOut keeps the last bit of each word for the next step.
func (s sweep) carryOut(differences, carry reg.VecVirtual, at Mem) {
	VPSRLQ(U8(63), differences, carry)
	if !s.full {
		VMOVDQU(differences, at)
	}
}

// lastRow stores the rise in the strip's last row.
func (s sweep) lastRow(tap, bit reg.Register, to Mem) {
	if s.full {
		rise := s.notUp[1]
		if !s.lcs {
			rise = emit.Apply(VPADDQ, rise, s.down[1])
		}
		VPEXTRB(U8(0), rise.AsX(), to)
		return
	}
	rise := GP64()
	SHRXQ(bit, emit.At(tap, notUpAt), rise)
	ANDL(U8(1), rise.As32())
	if !s.lcs {
		BTQ(bit, emit.Word(emit.At(tap, downAt)))
		ADCL(U8(0), rise.As32())
	}
	MOVB(rise.As8(), to)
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
	plus, minus, match := s.plus[v], s.minus[v], s.matches(v)
	matchOrMinus := emit.Apply(VPOR, match, minus)
	VPOR(downIn, match, match)
	taken := emit.Apply(VPAND, match, plus)
	total := emit.Apply(VPADDQ, taken, plus)
	down := emit.Apply(VPOR, taken, emit.Apply(VPANDN, total, plus))
	notUp := emit.Apply(VPANDN, minus, emit.Apply(VPOR, emit.Apply(VPOR, match, plus), total))
	s.carryOut(down, s.down[v], s.field(downAt, v))
	s.carryOut(notUp, s.notUp[v], s.field(notUpAt, v))
	VPOR(emit.Apply(VPADDQ, notUp, notUp), notUpIn, notUpIn)
	VPOR(emit.Apply(VPADDQ, down, down), downIn, downIn)
	if s.traced {
		VMOVDQU(emit.Apply(VPOR, downIn, minus), emit.At(s.trace, noMismatchAt+v*emit.Vector))
		VMOVDQU(notUp, emit.At(s.trace, noDeletionAt+v*emit.Vector))
	}
	VPANDN(matchOrMinus, notUpIn, minus)
	VPOR(emit.Apply(VPANDN, matchOrMinus, notUpIn), downIn, plus)
}

func (s sweep) stepLCS(v int, carryIn reg.VecVirtual) {
	same := s.plus[v]
	taken := emit.Apply(VPAND, s.matches(v), same)
	total := emit.Apply(VPADDQ, emit.Apply(VPADDQ, same, taken), carryIn)
	carries := emit.Apply(VPOR, taken, emit.Apply(VPANDN, total, same))
	s.carryOut(carries, s.notUp[v], s.field(notUpAt, v))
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
