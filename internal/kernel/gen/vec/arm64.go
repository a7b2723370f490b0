package vec

import (
	"fmt"
	"maps"
)

// arm64 is the backend for NEON.
type arm64 struct {
	*machine
	// sums holds base + index*scale for the addresses met since the last label. A load has no room for both those and an offset.
	sums map[Mem]*register
}

// format names a register by its number.
func format(pattern string, r *register) operand {
	return operand{func() string { return fmt.Sprintf(pattern, r.number) }, []*register{r}}
}

func integer(r *register) operand { return format("R%d", r) }

func (*arm64) copyText(to, from *register) string {
	if to.class == scalar {
		return fmt.Sprintf("MOVD R%d, R%d", from.number, to.number)
	}
	return fmt.Sprintf("VMOV V%d.B16, V%d.B16", from.number, to.number)
}

func (a *arm64) lower(n *node) {
	switch {
	case a.lowerFlow(n):
	case isScalar(n):
		a.lowerScalar(n)
	default:
		a.lowerVector(n)
	}
	maps.DeleteFunc(a.sums, func(m Mem, _ *register) bool { return n.op == opLabel || n.out == m.base || n.out == m.index })
}

// base returns a register that holds an address without its offset.
func (a *arm64) base(m *Mem) *register {
	if m.symbol != "" {
		r := a.register(scalar)
		a.define("MOVD", named("$"+m.symbol+"(SB)"), integer(r))
		return r
	}
	if m.index == nil {
		return m.base
	}
	key := m.Plus(-m.offset)
	if a.sums[key] == nil {
		a.sums[key] = a.register(scalar)
		a.define("ADD", format(fmt.Sprintf("R%%d<<%d", log2(m.scale)), m.index), integer(m.base), integer(a.sums[key]))
	}
	return a.sums[key]
}

// memory returns the operand for an access of some bytes.
func (a *arm64) memory(m *Mem, size int) operand {
	if m.index == nil || m.offset != 0 || m.scale != 1 && m.scale != size || size == block {
		return format(fmt.Sprintf("%d(R%%d)", m.offset), a.base(m))
	}
	return operand{func() string {
		if m.scale == 1 {
			return fmt.Sprintf("(R%d)(R%d)", m.base.number, m.index.number)
		}
		return fmt.Sprintf("(R%d)(R%d<<%d)", m.base.number, m.index.number, log2(m.scale))
	}, []*register{m.base, m.index}}
}

// address puts an address in a register.
func (a *arm64) address(m *Mem, to *register) {
	switch base := a.base(m); {
	case m.offset > 0:
		a.define("ADD", immediate(int64(m.offset)), integer(base), integer(to))
	case m.offset < 0:
		a.define("SUB", immediate(int64(-m.offset)), integer(base), integer(to))
	default:
		a.assign(to, base)
	}
}

var (
	armMoves      = [2][4]string{{"MOVBU", "MOVHU", "MOVWU", "MOVD"}, {"MOVB", "MOVH", "MOVW", "MOVD"}}
	armJumps      = [...]string{equal: "BEQ", notEqual: "BNE", less: "BLT", atLeast: "BGE", greater: "BGT", atMost: "BLE"}
	armZeroJumps  = [...]string{equal: "CBZ", notEqual: "CBNZ"}
	armArithmetic = map[op]string{
		opAdd: "ADD", opSub: "SUB", opMul: "MUL", opAnd: "AND", opOr: "ORR", opXor: "EOR", opShiftLeft: "LSL", opShiftRight: "LSR",
	}
)

// second returns a node's second input, as an immediate if it is a small constant.
func (a *arm64) second(n *node) operand {
	if value, ok := a.constants[n.in[1]]; ok && value >= 0 && value < 1<<12 && n.op != opMul {
		return immediate(value)
	}
	return integer(n.in[1])
}

func (a *arm64) lowerScalar(n *node) {
	out := integer(n.out)
	switch n.op {
	case opArgument:
		a.define(armMoves[n.n][log2(n.size)], named(n.name), out)
	case opLoad:
		a.define(armMoves[n.n][log2(n.size)], a.memory(n.mem, n.size), out)
	case opResult:
		a.use(armMoves[1][log2(n.size)], integer(n.in[0]), named(n.name))
	case opStore:
		a.use(armMoves[1][log2(n.size)], integer(n.in[0]), a.memory(n.mem, n.size))
	case opConst:
		a.define("MOVD", immediate(n.n), out)
	case opAddress:
		a.address(n.mem, n.out)
	case opTrailingZeros:
		a.define("RBIT", integer(n.in[0]), out)
		a.update("CLZ", out, out)
	case opCompare:
		value, constant := a.constants[n.in[1]]
		switch zero := constant && value == 0; {
		case zero && relation(n.n) <= notEqual:
			a.branch(armZeroJumps[n.n], n.label, integer(n.in[0]))
		case zero && relation(n.n) == less:
			a.branch("TBNZ", n.label, immediate(63), integer(n.in[0]))
		default:
			a.use("CMP", a.second(n), integer(n.in[0]))
			a.branch(armJumps[n.n], n.label)
		}
	default:
		a.define(armArithmetic[n.op], a.second(n), integer(n.in[0]), out)
	}
}
