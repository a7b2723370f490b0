// Sum generates the sum of bytes of package kernel.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

func main() {
	// A vector from k bytes in selects the last k.
	tail := GLOBL("tail", RODATA|NOPTR)
	for word := range 8 {
		DATA(8*word, U64(-uint64(word/4)))
	}
	TEXT("sumAVX2", NOSPLIT, "func(bytes *byte, n int) int64")
	bytes, left, masks := emit.Argument("bytes"), emit.Argument("n"), GP64()
	signs, zero, total := emit.Splat(0x80808080), YMM(), YMM()
	VPXOR(signs, signs, zero)
	VPXOR(signs, signs, total)
	Label("vector")
	VPADDQ(emit.Apply(VPSADBW, emit.Apply(VPXOR, signs, emit.At(bytes, 0)), zero), total, total)
	ADDQ(U8(emit.Vector), bytes)
	SUBQ(U8(emit.Vector), left)
	CMPQ(left, U8(emit.Vector))
	JGE(LabelRef("vector"))

	LEAQ(tail, masks)
	last := emit.Apply(VPXOR, signs, emit.Indexed(bytes, left, 1, -emit.Vector))
	VPADDQ(emit.Apply(VPSADBW, emit.Apply(VPAND, last, emit.Indexed(masks, left, 1, 0)), zero), total, total)
	rest := XMM()
	VEXTRACTI128(U8(1), total, rest)
	VPADDQ(rest, total.AsX(), total.AsX())
	VPSRLDQ(U8(8), total.AsX(), rest)
	VPADDQ(rest, total.AsX(), total.AsX())
	VMOVQ(total.AsX(), left)
	Store(left, ReturnIndex(0))
	emit.Return()
	Generate()
}
