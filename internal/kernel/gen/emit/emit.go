// Package emit holds the few idioms that the assembly generators share.
package emit

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Vector is the size of an AVX2 register in bytes.
const Vector = 32

// At addresses memory at a fixed distance from a pointer.
func At(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// Indexed addresses memory at base + index*scale + offset.
func Indexed(base, index reg.Register, scale, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: uint8(scale), Disp: offset}
}

// Argument loads a pointer or integer argument of the function.
func Argument(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// Word loads 64 bits into a new register.
func Word(from operand.Op) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(from, r)
	return r
}

// Load loads a vector into a new register.
func Load(from operand.Op) reg.VecVirtual {
	r := build.YMM()
	build.VMOVDQU(from, r)
	return r
}

// Splat returns a vector with the same 32 bits throughout.
func Splat(value uint32) reg.VecVirtual {
	scalar, r := build.GP32(), build.YMM()
	build.MOVL(operand.U32(value), scalar)
	build.VMOVD(scalar, r.AsX())
	build.VPBROADCASTD(r.AsX(), r)
	return r
}

// Apply returns a new register that holds "a op b". Avo gives its instructions two signatures.
func Apply[Op func(...operand.Op) | func(_, _, _ operand.Op)](op Op, a reg.Register, b operand.Op) reg.VecVirtual {
	r := build.YMM()
	switch op := any(op).(type) {
	case func(...operand.Op):
		op(b, a, r)
	case func(_, _, _ operand.Op):
		op(b, a, r)
	}
	return r
}

// ShiftIn moves v down by size bytes and fills the gap with the first bytes of next.
func ShiftIn(v reg.Register, next operand.Op, size int) {
	upper := build.YMM()
	build.VPERM2I128(operand.U8(0x21), next, v, upper)
	build.VPALIGNR(operand.U8(size), v, upper, v)
}

// Return leaves a function that used vector registers.
func Return() {
	build.VZEROUPPER()
	build.RET()
}

// Highest returns a register whose lowest size bytes are the highest lane of v by maximum. It spoils v.
func Highest(v reg.VecVirtual, maximum func(...operand.Op), size int) reg.GPVirtual {
	rest, result := build.XMM(), build.GP32()
	build.VEXTRACTI128(operand.U8(1), v, rest)
	for shift := 8; shift >= size; shift /= 2 {
		maximum(rest, v.AsX(), v.AsX())
		build.VPSRLDQ(operand.U8(shift), v.AsX(), rest)
	}
	maximum(rest, v.AsX(), v.AsX())
	build.VMOVD(v.AsX(), result)
	return result
}
