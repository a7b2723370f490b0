// Letters generates the table look-ups of package letters.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

func main() {
	encode()
	translate()
	Generate()
}

func encode() {
	TEXT("encodeAVX2", NOSPLIT, "func(dst, src *byte, n int, table *[32]byte) byte")
	highest, firstLetter := emit.Splat(0), emit.Splat(0x40404040)
	eachVector(func(text, codes reg.VecVirtual) {
		// As signed bytes, all but '@' to DEL are below '@'.
		VPOR(emit.Apply(VPCMPGTB, firstLetter, text), codes, codes)
		VPMAXUB(codes, highest, highest)
	})
	Store(emit.Highest(highest, VPMAXUB, 1).As8(), ReturnIndex(0))
	emit.Return()
}

func translate() {
	TEXT("translateAVX2", NOSPLIT, "func(dst, src *byte, n int, table *[32]byte)")
	eachVector(func(_, _ reg.VecVirtual) {})
	emit.Return()
}

// eachVector looks src up by its low five bits, lets amend change the result,
// and stores it. The last vector overlaps the one before.
func eachVector(amend func(text, codes reg.VecVirtual)) {
	dst, src, last, table := emit.Argument("dst"), emit.Argument("src"), emit.Argument("n"), emit.Argument("table")
	low, high, at := YMM(), YMM(), GP64()
	VBROADCASTI128(emit.At(table, 0), low)
	VBROADCASTI128(emit.At(table, 16), high)
	SUBQ(U8(emit.Vector), last)
	XORQ(at, at)

	Label("vector")
	text := emit.Load(emit.Indexed(src, at, 1, 0))
	codes, bit4 := emit.Apply(VPSHUFB, low, text), emit.Apply(VPSLLW, text, U8(3))
	VPBLENDVB(bit4, emit.Apply(VPSHUFB, high, text), codes, codes)
	amend(text, codes)
	VMOVDQU(codes, emit.Indexed(dst, at, 1, 0))
	ADDQ(U8(emit.Vector), at)
	CMPQ(at, last)
	JLE(LabelRef("vector"))
	SUBQ(U8(emit.Vector), at)
	CMPQ(at, last)
	MOVQ(last, at)
	JLT(LabelRef("vector"))
}
