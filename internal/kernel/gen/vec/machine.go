package vec

import (
	"fmt"
	"slices"
	"strings"
)

// machine collects the instructions that a function's nodes become.
type machine struct {
	*Func
	code      []*node
	constants map[*register]int64
}

// backend turns a node into instructions.
type backend interface {
	lower(n *node)
	// copyText is the instruction that copies a register.
	copyText(to, from *register) string
}

// assemble returns the function's body.
func (f *Func) assemble() string {
	if len(f.nodes) == 0 || f.nodes[len(f.nodes)-1].fallsThrough() {
		f.Return()
	}
	nodes := prune(slices.Concat(f.prologue, f.nodes))
	if f.evex {
		newFuser(nodes).fuseLogic()
		nodes = prune(nodes)
	}
	if f.Target != neon {
		newFuser(nodes).foldLoads(f.Target)
		nodes = prune(nodes)
	}
	if f.evex {
		newFuser(nodes).fuseSelects()
		nodes = prune(nodes)
	}

	m := &machine{Func: f, constants: newFuser(nodes).constants()}
	var b backend = x86{m}
	if f.Target == neon {
		b = &arm64{m, map[Mem]*register{}}
	}
	for _, n := range nodes {
		b.lower(n)
	}
	m.code = prune(m.code)
	allocate(f.Target, m.code)

	var text strings.Builder
	for i, n := range m.code {
		switch {
		case n.onlyZero && m.code[i-1].notesZero && m.code[i-1].out == n.in[0]:
		case n.op == opLabel:
			fmt.Fprintf(&text, "\n%s:\n", n.label.name)
		case n.op != opMove:
			fmt.Fprintf(&text, "\t%s\n", n.text())
		case !isCopy(n) || n.out.number != n.in[0].number:
			fmt.Fprintf(&text, "\t%s\n", b.copyText(n.out, n.in[0]))
		}
	}
	return text.String()
}

// operand is part of an instruction. Its text is known once its registers have numbers.
type operand struct {
	text      func() string
	registers []*register
}

func literal(format string, n int64) operand {
	return named(fmt.Sprintf(format, n))
}

func named(text string) operand { return operand{text: func() string { return text }} }

func immediate(n int64) operand { return literal("$%d", n) }

// use adds an instruction that writes no register.
func (m *machine) use(name string, operands ...operand) *node {
	n := &node{op: opStore, text: func() string {
		texts := make([]string, len(operands))
		for i, o := range operands {
			texts[i] = o.text()
		}
		return strings.TrimSpace(name + " " + strings.Join(texts, ", "))
	}}
	for _, o := range operands {
		n.in = append(n.in, o.registers...)
	}
	m.code = append(m.code, n)
	return n
}

// update adds an instruction that reads and writes its last operand.
func (m *machine) update(name string, operands ...operand) *node {
	n := m.use(name, operands...)
	n.out = n.in[len(n.in)-1]
	return n
}

// define adds an instruction that only writes its last operand.
func (m *machine) define(name string, operands ...operand) *node {
	n := m.update(name, operands...)
	n.in = n.in[:len(n.in)-1]
	return n
}

func (m *machine) assign(to, from *register) {
	m.code = append(m.code, &node{op: opMove, out: to, in: []*register{from}})
}

// branch adds a conditional jump.
func (m *machine) branch(name string, to *Label, operands ...operand) *node {
	n := m.use(name, append(operands, named(to.name))...)
	n.label = to
	return n
}

// lowerFlow lowers what is the same on every machine, and reports whether n was that.
func (m *machine) lowerFlow(n *node) bool {
	switch n.op {
	case opMove, opLabel:
		m.code = append(m.code, n)
	case opJump:
		m.branch("JMP", n.label).op = opJump
	case opAlign:
		if m.Target != neon {
			m.use("PCALIGN", immediate(64))
		}
	case opReturn:
		if m.Target != neon {
			m.use("VZEROUPPER")
		}
		m.use("RET").op = opReturn
	default:
		return false
	}
	return true
}

// isScalar reports whether a node works on integers alone.
func isScalar(n *node) bool {
	return !slices.ContainsFunc(append(n.reads(), n.out), func(r *register) bool { return r != nil && r.class != scalar })
}

// log2 indexes tables by a size of 1, 2, 4, 8, 16 or 32 bytes.
func log2(size int) int { return slices.Index([]int{1, 2, 4, 8, 16, 32}, size) }
