// Striped generates the sweep of package striped.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

func broadcast(argument string) reg.VecVirtual {
	v := YMM()
	VMOVQ(emit.Argument(argument), v.AsX())
	VPBROADCASTB(v.AsX(), v)
	return v
}

func main() {
	TEXT("scoreAVX2", NOSPLIT, "func(cells, profile *byte, target []byte, size, first, extend, descent int) byte")
	cells, profile, size := emit.Argument("cells"), emit.Argument("profile"), emit.Argument("size")
	target, left := Load(Param("target").Base(), GP64()), Load(Param("target").Len(), GP64())
	first, extend, descent := broadcast("first"), broadcast("extend"), broadcast("descent")
	wholeLane := emit.Apply(VPADDUSB, descent, extend)
	zero, best, carried, last := emit.Splat(0), emit.Splat(0), emit.Splat(0), emit.Splat(0)

	Label("column")
	scores, at, insertion := GP64(), GP64(), emit.Apply(VPXOR, zero, zero)
	MOVBQZX(emit.At(target, 0), scores)
	IMULQ(size, scores)
	ADDQ(profile, scores)
	XORQ(at, at)
	diagonal := emit.Apply(VPMAXSB, last, emit.Apply(VPSUBUSB, carried, descent))
	emit.ShiftIn(diagonal, zero, 1)

	Label("row")
	h, deletion := emit.Indexed(cells, at, 2, 0), emit.Load(emit.Indexed(cells, at, 2, emit.Vector))
	across := emit.Apply(VPADDSB, diagonal, emit.Indexed(scores, at, 1, 0))
	VPMAXSB(h, carried, diagonal)
	VPSUBUSB(extend, carried, carried)
	VPMAXSB(deletion, across, across)
	VPMAXSB(across, best, best)
	VPMAXSB(across, insertion, last)
	VMOVDQU(last, h)
	VPSUBUSB(first, across, across)
	for _, gap := range []reg.VecVirtual{insertion, deletion} {
		VPSUBUSB(extend, gap, gap)
		VPMAXSB(across, gap, gap)
	}
	VMOVDQU(deletion, h.Offset(emit.Vector))
	ADDQ(U8(emit.Vector), at)
	CMPQ(at, size)
	JNE(LabelRef("row"))

	Comment("Hand insertions down from lane to lane while any is worth something.")
	emit.ShiftIn(insertion, zero, 1)
	VMOVDQA(insertion, carried)
	Label("lane")
	VPSUBUSB(wholeLane, insertion, insertion)
	VPTEST(insertion, insertion)
	JZ(LabelRef("next"))
	emit.ShiftIn(insertion, zero, 1)
	VPMAXSB(insertion, carried, carried)
	JMP(LabelRef("lane"))
	Label("next")
	INCQ(target)
	DECQ(left)
	JNZ(LabelRef("column"))

	Store(emit.Highest(best, VPMAXUB, 1).As8(), ReturnIndex(0))
	emit.Return()
	Generate()
}
