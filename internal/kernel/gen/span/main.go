// Command span generates the AVX2 form of span.Copy.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

func main() {
	build.TEXT("copyAVX2", build.NOSPLIT, "func(dst, src *byte, n int, c *[3]byte) int")
	dst, src := emit.Argument("dst"), emit.Argument("src")
	last := emit.Argument("n")
	class := emit.Argument("c")
	var bounds [3]reg.VecVirtual
	for i := range bounds {
		bounds[i] = build.YMM()
		build.VPBROADCASTB(emit.At(class, i), bounds[i])
	}
	fold, low, high := bounds[0], bounds[1], bounds[2]
	at, outside := build.GP64(), build.GP64()
	build.XORL(at.As32(), at.As32())
	build.SUBQ(operand.Imm(emit.Vector), last)

	// Bytes past ASCII are negative, and so below low.
	block := func() {
		v, below := emit.Load(emit.Indexed(src, at, 1, 0)), build.YMM()
		build.VMOVDQU(v, emit.Indexed(dst, at, 1, 0))
		build.VPOR(fold, v, v)
		build.VPCMPGTB(v, low, below)
		build.VPCMPGTB(high, v, v)
		build.VPOR(below, v, v)
		build.VPMOVMSKB(v, outside.As32())
	}
	build.Label("loop")
	block()
	build.TESTL(outside.As32(), outside.As32())
	build.JNZ(operand.LabelRef("done"))
	build.ADDQ(operand.Imm(emit.Vector), at)
	build.CMPQ(at, last)
	build.JLT(operand.LabelRef("loop"))

	build.Comment("The last block overlaps the one before. If it is clean, TZCNT gives its width.")
	build.MOVQ(last, at)
	block()
	build.Label("done")
	build.TZCNTL(outside.As32(), outside.As32())
	build.ADDQ(outside, at)
	build.VZEROUPPER()
	build.Store(at, build.ReturnIndex(0))
	build.RET()
	build.Generate()
}
