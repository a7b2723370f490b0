package vec

import "fmt"

// Func is a kernel being written for one target.
type Func struct {
	*Target
	file      *File
	signature signature
	// The prologue makes the constants that the layer itself keeps in registers.
	prologue, nodes   []*node
	hoisted           map[string]*register
	registers, labels int
}

func (f *Func) register(c class) *register {
	f.registers++
	return &register{class: c, id: f.registers - 1}
}

func (f *Func) do(n node) { f.nodes = append(f.nodes, &n) }

// value records a node that has a result.
func (f *Func) value(c class, n node) *register {
	n.out = f.register(c)
	f.do(n)
	return n.out
}

func (f *Func) move(to, from *register) { f.do(node{op: opMove, out: to, in: []*register{from}}) }

func (f *Func) copy(from *register) *register {
	return f.value(from.class, node{op: opMove, in: []*register{from}})
}

// hoist builds a constant once, at the function's start.
func (f *Func) hoist(key string, build func() *register) *register {
	if f.hoisted[key] == nil {
		body := f.nodes
		f.nodes = nil
		f.hoisted[key] = build()
		f.prologue, f.nodes = append(f.prologue, f.nodes...), body
	}
	return f.hoisted[key]
}

// Arg loads an argument. A slice s has the parts s_base and s_len.
func (f *Func) Arg(name string) Int {
	p := f.signature.argument(name)
	return f.integer(node{op: opArgument, size: p.size, name: p.operand(), n: p.sign()})
}

// Return leaves the function. It is implied at the end of one that has no results.
func (f *Func) Return(results ...Int) {
	if len(results) != len(f.signature.results) {
		panic(fmt.Sprintf("%d results for %d", len(results), len(f.signature.results)))
	}
	for i, p := range f.signature.results {
		f.do(node{op: opResult, size: p.size, name: p.operand(), in: []*register{results[i].r}})
	}
	f.do(node{op: opReturn})
}

// Label is a place to jump to.
type Label struct{ name string }

// Label returns a label that is yet to be placed.
func (f *Func) Label(name string) *Label {
	f.labels++
	return &Label{fmt.Sprint(name, f.labels)}
}

// Place puts a label before the next instruction.
func (f *Func) Place(l *Label) { f.do(node{op: opLabel, label: l}) }

// Align starts a cache line on x86, where a very short loop is slower if it straddles two.
func (f *Func) Align() { f.do(node{op: opAlign}) }

// Jump goes on at a label.
func (f *Func) Jump(l *Label) { f.do(node{op: opJump, label: l}) }

// Cond is a test, which is made where it is jumped on.
type Cond struct {
	op       op
	relation relation
	in       []*register
}

// Relations come in pairs of opposites.
type relation int64

const (
	equal relation = iota
	notEqual
	less
	atLeast
	greater
	atMost
)

// Not returns the opposite test.
func (c Cond) Not() Cond { return Cond{c.op, c.relation ^ 1, c.in} }

// JumpIf goes on at a label if c holds.
func (f *Func) JumpIf(c Cond, l *Label) {
	f.do(node{op: c.op, n: int64(c.relation), in: c.in, label: l})
}

// If runs body if c holds.
func (f *Func) If(c Cond, body func()) {
	skip := f.Label("skip")
	f.JumpIf(c.Not(), skip)
	body()
	f.Place(skip)
}

// Repeat runs body, and again for as long as the test that it returns holds.
func (f *Func) Repeat(body func() Cond) {
	loop := f.Label("loop")
	f.Place(loop)
	f.JumpIf(body(), loop)
}

// Count runs body for i = 0, step and so on below end, and at least once.
func (f *Func) Count(end Int, step int, body func(i Int)) {
	i := f.Const(0)
	f.Repeat(func() Cond {
		body(i)
		i.Advance(step)
		return i.Less(end)
	})
}
