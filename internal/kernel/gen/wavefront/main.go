// Wavefront generates the steps of package wavefront.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

// The layout of wavefront.step and wavefront.gapStep.
const (
	loAt, countAt, anyAt, mismatchAt, gapsAt               = 0, 8, 16, 24, 32
	openedAt, delAt, insAt, oldDelAt, oldInsAt, gapsStride = 0, 8, 16, 24, 32, 40
)

func main() {
	ramp := GLOBL("ramp", RODATA|NOPTR)
	for lane := range 8 {
		DATA(4*lane, U32(lane))
	}
	for lines, name := range []string{"linearAVX2", "affineAVX2", "twoPieceAVX2"} {
		TEXT(name, NOSPLIT, "func(s, memory *byte, target, query []byte)")
		step := emit.Argument("s")
		combine(step, lines, ramp)
		extend(step)
	}
	furthest(ramp)
	Generate()
}

func furthest(ramp Mem) {
	TEXT("furthestAVX2", NOSPLIT, "func(front *int32, n int) int32")
	front, left := emit.Argument("front"), emit.Argument("n")
	best, diagonals, eight := emit.Splat(1<<31), emit.Load(ramp), emit.Splat(8)
	Label("vector")
	reach := emit.Load(emit.At(front, 0))
	VPMAXSD(emit.Apply(VPSUBD, emit.Apply(VPADDD, reach, reach), diagonals), best, best)
	VPADDD(eight, diagonals, diagonals)
	ADDQ(U8(emit.Vector), front)
	SUBQ(U8(8), left)
	JNZ(LabelRef("vector"))
	Store(emit.Highest(best, VPMAXSD, 4), ReturnIndex(0))
	emit.Return()
}

func broadcast(value reg.Register) reg.VecVirtual {
	v := YMM()
	VMOVQ(value, v.AsX())
	VPBROADCASTD(v.AsX(), v)
	return v
}

// combine applies the recurrence to eight diagonals at a time. No lines means linear gaps.
func combine(step reg.Register, lines int, ramp Mem) {
	lastColumn := broadcast(Load(Param("target").Len(), GP64()))
	edge := Load(Param("query").Len(), GP64())
	ADDQ(emit.At(step, loAt), edge)
	lastRow := emit.Apply(VPADDD, broadcast(edge), ramp)
	one, eight := emit.Splat(1), emit.Splat(8)
	memory, left := emit.Argument("memory"), emit.Word(emit.At(step, countAt))
	front := func(field, shift int) Mem {
		return emit.Indexed(memory, emit.Word(emit.At(step, field)), 4, 4*shift)
	}

	Label("combine")
	ahead, level := emit.Load(front(mismatchAt, 0)), reg.VecVirtual(nil)
	for line := range max(lines, 1) {
		at := gapsAt + line*gapsStride
		opened := front(at+openedAt, 0)
		del, ins := emit.Load(opened.Offset(-4)), emit.Load(opened.Offset(4))
		if lines > 0 {
			VPMAXSD(front(at+oldDelAt, -1), del, del)
			VPMAXSD(front(at+oldInsAt, 1), ins, ins)
			VMOVDQU(emit.Apply(VPADDD, del, one), front(at+delAt, 0))
			VMOVDQU(ins, front(at+insAt, 0))
		}
		VPMAXSD(del, ahead, ahead)
		if line > 0 {
			VPMAXSD(level, ins, ins)
		}
		level = ins
	}
	VPADDD(one, ahead, ahead)
	VPMAXSD(level, ahead, ahead)
	VPMINSD(lastColumn, ahead, ahead)
	VPMINSD(lastRow, ahead, ahead)
	VMOVDQU(ahead, front(anyAt, 0))
	VPADDD(eight, lastRow, lastRow)
	ADDQ(U8(emit.Vector), memory)
	SUBQ(U8(8), left)
	JGT(LabelRef("combine"))
}

// extend runs each diagonal on over equal letters: a word at first, then vectors.
func extend(step reg.Register) {
	const unrolled = 4
	target, query := Load(Param("target").Base(), GP64()), Load(Param("query").Base(), GP64())
	front, end := emit.Argument("memory"), emit.Word(emit.At(step, countAt))
	LEAQ(emit.Indexed(front, emit.Word(emit.At(step, anyAt)), 4, 0), front)
	LEAQ(emit.Indexed(front, end, 4, 0), end)
	SUBQ(emit.At(step, loAt), query)
	reach, differ := GP64(), GP64()
	label := func(name string, k int) string { return fmt.Sprint(name, k) }

	Label("diagonals")
	for k := range unrolled {
		MOVL(emit.At(front, 4*k), reach.As32())
		TESTL(reach.As32(), reach.As32())
		JS(LabelRef(label("next", k)))
		MOVQ(emit.Indexed(target, reach, 1, 0), differ)
		XORQ(emit.Indexed(query, reach, 1, -k), differ)
		JZ(LabelRef(label("long", k)))
		TZCNTQ(differ, differ)
		SHRL(U8(3), differ.As32())
		Label(label("found", k))
		ADDL(differ.As32(), reach.As32())
		MOVL(reach.As32(), emit.At(front, 4*k))
		Label(label("next", k))
	}
	SUBQ(U8(unrolled), query)
	ADDQ(U8(4*unrolled), front)
	CMPQ(front, end)
	JCS(LabelRef("diagonals"))
	emit.Return()

	for k := range unrolled {
		Label(label("further", k))
		ADDQ(U8(emit.Vector), reach)
		Label(label("long", k))
		VPMOVMSKB(emit.Apply(VPCMPEQB, emit.Load(emit.Indexed(target, reach, 1, 0)), emit.Indexed(query, reach, 1, -k)), differ.As32())
		INCL(differ.As32())
		JZ(LabelRef(label("further", k)))
		TZCNTL(differ.As32(), differ.As32())
		JMP(LabelRef(label("found", k)))
	}
}
