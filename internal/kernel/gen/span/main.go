// Command span generates the AVX2 form of span.Copy.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const width = 32

func main() {
	build.TEXT("copyAVX2", build.NOSPLIT, "func(dst, src *byte, n int, c *[3]byte) int")
	dst, src := build.Load(build.Param("dst"), build.GP64()), build.Load(build.Param("src"), build.GP64())
	last := build.Load(build.Param("n"), build.GP64())
	class := build.Load(build.Param("c"), build.GP64())
	var bounds [3]reg.VecVirtual
	for i := range bounds {
		bounds[i] = build.YMM()
		build.VPBROADCASTB(operand.Mem{Base: class, Disp: i}, bounds[i])
	}
	fold, low, high := bounds[0], bounds[1], bounds[2]
	at, outside := build.GP64(), build.GP64()
	build.XORL(at.As32(), at.As32())
	build.SUBQ(operand.Imm(width), last)

	// Bytes past ASCII are negative, and so below low.
	block := func() {
		v, below := build.YMM(), build.YMM()
		build.VMOVDQU(operand.Mem{Base: src, Index: at, Scale: 1}, v)
		build.VMOVDQU(v, operand.Mem{Base: dst, Index: at, Scale: 1})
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
	build.ADDQ(operand.Imm(width), at)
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
