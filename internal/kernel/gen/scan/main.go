// Command scan generates the AVX2 kernels of internal/kernel/scan.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

func main() {
	encode()
	sieve()
	near()
	build.Generate()
}

// table loads 16 bytes into both halves of a vector.
func table(base reg.Register, index int) reg.VecVirtual {
	v := build.YMM()
	build.VBROADCASTI128(emit.At(base, 16*index), v)
	return v
}

func allOnes() reg.VecVirtual {
	v := build.YMM()
	build.VPCMPEQD(v, v, v)
	return v
}

func encode() {
	build.TEXT("encodeAVX2", build.NOSPLIT, "func(codes, text *byte, n int, table *[32]byte)")
	codes, text, n, entries := emit.Argument("codes"), emit.Argument("text"), emit.Argument("n"), emit.Argument("table")
	low, high, seven := table(entries, 0), table(entries, 1), allOnes()
	build.VPSRLW(operand.U8(9), seven, seven)
	build.VPACKUSWB(seven, seven, seven)

	build.Label("next")
	letters, fifthBit, ifClear, ifSet := build.YMM(), build.YMM(), build.YMM(), build.YMM()
	build.VPAND(emit.At(text, 0), seven, letters)
	build.VPSLLW(operand.U8(3), letters, fifthBit)
	build.VPSHUFB(letters, low, ifClear)
	build.VPSHUFB(letters, high, ifSet)
	build.VPBLENDVB(fifthBit, ifSet, ifClear, letters)
	build.VMOVDQU(letters, emit.At(codes, 0))
	build.ADDQ(operand.U8(32), text)
	build.ADDQ(operand.U8(32), codes)
	build.SUBQ(operand.U8(32), n)
	build.JG(operand.LabelRef("next"))
	emit.Return()
}

func sieve() {
	const half = 8
	build.TEXT("sieveAVX2", build.NOSPLIT,
		"func(codes *byte, from, n int, allowed *[16][16]byte, slots *[32]byte) (at int, places uint32)")
	codes, position, n, allowed := emit.Argument("codes"), emit.Argument("from"), emit.Argument("n"), emit.Argument("allowed")
	var held [half]reg.VecVirtual
	for i := range held {
		held[i] = table(allowed, i)
	}
	passed := build.YMM()
	sift := func(first int, tableFor func(int) reg.VecVirtual) {
		for i := first; i < first+half; i++ {
			letters, into := emit.Indexed(codes, position, 1, i), build.YMM()
			if i == 0 {
				build.VPSHUFB(letters, tableFor(i), passed)
				continue
			}
			build.VPSHUFB(letters, tableFor(i), into)
			build.VPAND(into, passed, passed)
		}
		build.VPTEST(passed, passed)
	}
	places := build.GP32()
	build.XORL(places, places)
	build.JMP(operand.LabelRef("test"))

	build.Label("next")
	build.ADDQ(operand.U8(32), position)
	build.Label("test")
	build.CMPQ(position, n)
	build.JGE(operand.LabelRef("done"))
	sift(0, func(i int) reg.VecVirtual { return held[i] })
	build.JZ(operand.LabelRef("next"))
	sift(half, func(i int) reg.VecVirtual { return table(allowed, i) })
	build.JZ(operand.LabelRef("next"))

	zero := build.YMM()
	build.VMOVDQU(passed, emit.At(emit.Argument("slots"), 0))
	build.VPXOR(zero, zero, zero)
	build.VPCMPEQB(zero, passed, passed)
	build.VPMOVMSKB(passed, places)
	build.NOTL(places)
	build.Label("done")
	build.Store(position, build.Return("at"))
	build.Store(places, build.Return("places"))
	emit.Return()
}

// lanes is eight runs of Myers' algorithm. Two sets hide each other's latency.
type lanes struct{ rise, fall, excess, seen reg.VecVirtual }

func near() {
	build.TEXT("nearAVX2", build.NOSPLIT,
		"func(codes *byte, stride int, marks *[8]uint32, rise uint32, excess int32, flags *uint16, groups int)")
	codes, stride, flags, groups := emit.Argument("codes"), emit.Argument("stride"), emit.Argument("flags"), emit.Argument("groups")
	marks, ones := build.YMM(), allOnes()
	build.VMOVDQU(emit.At(emit.Argument("marks"), 0), marks)
	var sets [2]lanes
	for i := range sets {
		sets[i] = lanes{broadcast("rise"), build.YMM(), broadcast("excess"), build.YMM()}
		build.VPXOR(sets[i].fall, sets[i].fall, sets[i].fall)
	}
	turned := build.AllocLocal(len(sets) * 4 * 32)

	build.Label("group")
	lane := build.GP64()
	build.MOVQ(codes, lane)
	for i, set := range sets {
		transpose(lane, stride, turned.Offset(i*4*32))
		build.VPXOR(set.seen, set.seen, set.seen)
	}
	for step := range 16 {
		for i, set := range sets {
			match := emit.Load(turned.Offset((i*4 + step/4) * 32))
			if step%4 > 0 {
				build.VPSRLD(operand.U8(8*(step%4)), match, match)
			}
			build.VPERMD(marks, match, match)
			set.step(match, ones)
		}
	}
	for i, set := range sets {
		signs := build.GP32()
		build.VMOVMSKPS(set.seen, signs)
		build.MOVB(signs.As8(), emit.At(flags, i))
	}
	build.ADDQ(operand.U8(16), codes)
	build.ADDQ(operand.U8(2), flags)
	build.DECQ(groups)
	build.JG(operand.LabelRef("group"))
	emit.Return()
}

func broadcast(name string) reg.VecVirtual {
	one, v := build.XMM(), build.YMM()
	build.VMOVD(build.Load(build.Param(name), build.GP32()), one)
	build.VPBROADCASTD(one, v)
	return v
}

// transpose reads 16 codes from each of eight lanes, moving the pointer on, and
// stores four vectors that each hold four codes of every lane.
func transpose(lane, stride reg.Register, out operand.Mem) {
	var rows [4]reg.VecVirtual
	for i := range 8 {
		if i < 4 {
			rows[i] = table(lane, 0)
		} else {
			build.VINSERTI128(operand.U8(1), emit.At(lane, 0), rows[i-4], rows[i-4])
		}
		build.ADDQ(stride, lane)
	}
	for i := 0; i < 4; i += 2 {
		low := build.YMM()
		build.VPUNPCKLDQ(rows[i+1], rows[i], low)
		build.VPUNPCKHDQ(rows[i+1], rows[i], rows[i+1])
		rows[i] = low
	}
	for i := range 2 {
		column := build.YMM()
		build.VPUNPCKLQDQ(rows[i+2], rows[i], column)
		build.VMOVDQU(column, out.Offset(64*i))
		build.VPUNPCKHQDQ(rows[i+2], rows[i], column)
		build.VMOVDQU(column, out.Offset(64*i+32))
	}
}

// step is one column; the names are those of the Go twin. It overwrites match.
func (l lanes) step(match, ones reg.VecVirtual) {
	level, grew, shrank := build.YMM(), build.YMM(), build.YMM()
	build.VPAND(match, l.rise, level)
	build.VPOR(match, l.fall, match)
	build.VPADDD(l.rise, level, level)
	build.VPXOR(l.rise, level, level)
	build.VPOR(match, level, level)
	build.VPOR(level, l.rise, grew)
	build.VPAND(level, l.rise, shrank)
	build.VPXOR(ones, grew, grew)
	build.VPOR(l.fall, grew, grew)
	build.VPSRLD(operand.U8(31), grew, match)
	build.VPADDD(match, l.excess, l.excess)
	build.VPSRLD(operand.U8(31), shrank, match)
	build.VPSUBD(match, l.excess, l.excess)
	build.VPOR(l.excess, l.seen, l.seen)
	build.VPADDD(grew, grew, grew)
	build.VPADDD(shrank, shrank, shrank)
	build.VPAND(level, grew, l.fall)
	build.VPOR(level, grew, grew)
	build.VPXOR(ones, grew, grew)
	build.VPOR(shrank, grew, l.rise)
}
