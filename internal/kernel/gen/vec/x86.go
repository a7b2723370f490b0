package vec

import (
	"fmt"
	"slices"
)

// x86 is the backend for AVX2 and AVX-512.
type x86 struct{ *machine }

var x86Scalars = []string{"AX", "CX", "DX", "BX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}

// part names a register, or the first bytes of a vector.
func (x86) part(r *register, size int) operand {
	return operand{func() string {
		switch r.class {
		case scalar:
			return x86Scalars[r.number]
		case mask:
			return fmt.Sprint("K", r.number)
		}
		return fmt.Sprint(map[int]string{16: "X", 32: "Y", 64: "Z"}[size], r.number)
	}, []*register{r}}
}

func (x x86) reg(r *register) operand { return x.part(r, x.Size) }

func (x86) memory(m *Mem) operand {
	if m.symbol != "" {
		return literal(m.symbol+"+%d(SB)", int64(m.offset))
	}
	return operand{func() (text string) {
		if m.offset != 0 {
			text = fmt.Sprint(m.offset)
		}
		if text += "(" + x86Scalars[m.base.number] + ")"; m.index != nil {
			text += fmt.Sprintf("(%s*%d)", x86Scalars[m.index.number], m.scale)
		}
		return text
	}, (&node{mem: m}).reads()}
}

// last returns the input that may be in memory or, for integers, an immediate.
func (x x86) last(n *node) operand {
	if n.mem != nil {
		return x.memory(n.mem)
	}
	r := n.in[len(n.in)-1]
	if value, ok := x.constants[r]; ok && value == int64(int32(value)) {
		return immediate(value)
	}
	return x.reg(r)
}

func (x x86) copyText(to, from *register) string {
	name := [...]string{scalar: "MOVQ", vector: x.suffixed("VMOVDQA", "64"), mask: "KMOVQ"}[to.class]
	return fmt.Sprintf("%s %s, %s", name, x.reg(from).text(), x.reg(to).text())
}

// suffixed adds the suffix that an instruction has on AVX-512.
func (x x86) suffixed(name, suffix string) string {
	if x.evex {
		return name + suffix
	}
	return name
}

func (x x86) lower(n *node) {
	switch {
	case x.lowerFlow(n):
	case isScalar(n):
		x.lowerScalar(n)
	default:
		x.lowerVector(n)
	}
}

var (
	x86Loads      = [2][4]string{{"MOVBQZX", "MOVWQZX", "MOVL", "MOVQ"}, {"MOVBQSX", "MOVWQSX", "MOVLQSX", "MOVQ"}}
	x86Stores     = [4]string{"MOVB", "MOVW", "MOVL", "MOVQ"}
	x86Jumps      = [...]string{equal: "JEQ", notEqual: "JNE", less: "JLT", atLeast: "JGE", greater: "JGT", atMost: "JLE"}
	x86Arithmetic = map[op]string{
		opAdd: "ADDQ", opSub: "SUBQ", opMul: "IMULQ", opAnd: "ANDQ", opOr: "ORQ", opXor: "XORQ", opShiftLeft: "SHLQ", opShiftRight: "SHRQ",
	}
)

func (x x86) lowerScalar(n *node) {
	out := x.reg(n.out)
	switch n.op {
	case opArgument:
		x.define(x86Loads[n.n][log2(n.size)], named(n.name), out)
	case opLoad:
		x.define(x86Loads[n.n][log2(n.size)], x.memory(n.mem), out)
	case opResult:
		x.use(x86Stores[log2(n.size)], x.reg(n.in[0]), named(n.name))
	case opStore:
		x.use(x86Stores[log2(n.size)], x.reg(n.in[0]), x.memory(n.mem))
	case opConst:
		x.define("MOVQ", immediate(n.n), out)
	case opAddress:
		x.define("LEAQ", x.memory(n.mem), out)
	case opTrailingZeros:
		x.define(map[int]string{4: "TZCNTL", 8: "TZCNTQ"}[n.size], x.reg(n.in[0]), out)
	case opCompare:
		x.lowerCompare(n)
	default:
		b := x.last(n)
		if (n.op == opShiftLeft || n.op == opShiftRight) && b.registers != nil {
			x.define(x86Arithmetic[n.op][:3]+"XQ", b, x.reg(n.in[0]), out)
			return
		}
		x.assign(n.out, n.in[0])
		x.update(x86Arithmetic[n.op], b, out).notesZero = slices.Contains([]op{opAdd, opSub, opAnd, opOr, opXor}, n.op)
	}
}

func (x x86) lowerCompare(n *node) {
	if a, b := x.reg(n.in[0]), x.last(n); b.registers == nil && b.text() == "$0" {
		x.use("TESTQ", a, a).onlyZero = relation(n.n) <= notEqual
	} else {
		x.use("CMPQ", a, b)
	}
	x.branch(x86Jumps[n.n], n.label)
}
