package main

import (
	"fmt"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

const stepsPerRound = 8

// shear generates the function that gives each lane the scores of its own column,
// and returns its name. Four loads bring each quarter of a vector from its column.
// Within a quarter, blends with the vectors of 4, 2 and 1 steps before do the rest.
func shear(w width) string {
	name := fmt.Sprintf("shear%d", 8*w.size)
	TEXT(name, NOSPLIT, "func(dst, profile, offsets *byte, rounds, depth int)")
	dst, profile, rows := emit.Argument("dst"), emit.Argument("profile"), emit.Argument("depth")
	stride, perQuarter := emit.Word(rows), 8/w.size
	SHLQ(U8(5), stride)
	oddBytes, earlier := emit.Splat(0xFF00FF00), map[int][]reg.VecVirtual{}
	for delay := perQuarter / 2; delay > 0; delay /= 2 {
		for range delay {
			earlier[delay] = append(earlier[delay], emit.Splat(0))
		}
	}

	Label("row")
	out, offsets, rounds := emit.Word(dst), emit.Argument("offsets"), emit.Argument("rounds")
	Label("round")
	homes := map[int][]reg.VecVirtual{}
	for delay, registers := range earlier {
		homes[delay] = slices.Clone(registers)
	}
	for step := range stepsPerRound {
		var scores reg.VecVirtual
		for quarter := range 4 {
			offset := GP64()
			MOVL(emit.At(offsets, 4*(step+quarter*perQuarter)), offset.As32())
			if from := emit.Indexed(profile, offset, 1, 0); quarter == 0 {
				scores = emit.Load(from)
			} else {
				VPBLENDD(U8(3<<(2*quarter)), from, scores, scores)
			}
		}
		for delay := perQuarter / 2; delay > 0; delay /= 2 {
			old, mixed := earlier[delay][step%delay], YMM()
			switch delay * w.size {
			case 4:
				VPBLENDD(U8(0xAA), scores, old, mixed)
			case 2:
				VPBLENDW(U8(0xAA), scores, old, mixed)
			default:
				VPBLENDVB(oddBytes, scores, old, mixed)
			}
			earlier[delay][step%delay], scores = scores, mixed
		}
		VMOVDQU(scores, emit.At(out, 0))
		ADDQ(stride, out)
	}
	for delay := perQuarter / 2; delay > 0; delay /= 2 {
		for i, home := range homes[delay] {
			VMOVDQA(earlier[delay][i], home)
		}
	}
	ADDQ(U8(4*stepsPerRound), offsets)
	DECQ(rounds)
	JNZ(LabelRef("round"))
	ADDQ(U8(emit.Vector), dst)
	ADDQ(U8(emit.Vector), profile)
	DECQ(rows)
	JNZ(LabelRef("row"))
	emit.Return()
	return name
}
