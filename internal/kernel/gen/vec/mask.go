package vec

import "fmt"

// Mask is a truth value for each lane. AVX-512 has seven registers for masks; elsewhere each takes a vector.
type Mask struct {
	lanes Lanes
	r     *register
}

func (l Lanes) mask(n node) Mask {
	if n.size = l.Size; l.f.evex {
		return Mask{l, l.f.value(mask, n)}
	}
	return Mask{l, l.f.value(vector, n)}
}

// Equal returns the lanes in which a == b.
func (a Vec) Equal(b Vec) Mask { return a.lanes.mask(node{op: opEqual, in: a.pair(b)}) }

// Greater returns the lanes in which a > b.
func (a Vec) Greater(b Vec) Mask { return a.lanes.mask(node{op: opGreater, in: a.pair(b)}) }

// Mask returns the lanes that are -1. The others must be 0.
func (a Vec) Mask() Mask {
	if !a.lanes.f.evex {
		return Mask(a.Copy())
	}
	return a.lanes.mask(node{op: opToMask, in: []*register{a.r}})
}

// Vec returns -1 in the mask's lanes and 0 in the others.
func (m Mask) Vec() Vec {
	if m.r.class == vector {
		return Vec(m).Copy()
	}
	return m.lanes.vector(node{op: opFromMask, in: []*register{m.r}})
}

// Set gives m the value of other.
func (m Mask) Set(other Mask) { m.lanes.f.move(m.r, other.r) }

func (m Mask) with(o op, other Mask) Mask {
	return m.lanes.mask(node{op: o, in: Vec(m).pair(Vec(other))})
}

// And returns the lanes that are in both masks.
func (m Mask) And(other Mask) Mask { return m.with(opAnd, other) }

// Or returns the lanes that are in either mask.
func (m Mask) Or(other Mask) Mask { return m.with(opOr, other) }

// AndNot returns the lanes that are in m alone.
func (m Mask) AndNot(other Mask) Mask { return other.with(opClear, m) }

// Not returns the other lanes.
func (m Mask) Not() Mask {
	if m.r.class == vector {
		return Mask(Vec(m).Not())
	}
	return m.lanes.fixed(func(int) bool { return true }).AndNot(m)
}

// Select returns then in the mask's lanes, and otherwise in the rest.
// On AVX-512 it is free if then was computed just for it.
func (m Mask) Select(then, otherwise Vec) Vec {
	Vec(m).pair(then)
	return m.lanes.vector(node{op: opSelect, in: append([]*register{m.r}, otherwise.pair(then)...)})
}

// Any tests whether the mask has a lane.
func (m Mask) Any() Cond { return Vec(m).Any() }

// Bits returns a bit for each lane, lane 0 lowest. NEON takes up to five instructions, and two for Any.
func (m Mask) Bits() Int {
	r := m.r
	if m.lanes.f.Target == neon {
		r = Vec(m).And(m.lanes.constant(func(lane int) int { return 1 << (lane % 8) })).r
	}
	return m.lanes.f.integer(node{op: opBits, size: m.lanes.Size, in: []*register{r}})
}

// First returns the first lane of a mask of bytes, or the number of lanes if it has none.
func (m Mask) First() Int {
	return m.firstIn(m.packed())
}

// FirstMissing returns the first lane that is not in a mask of bytes, or jumps to a label if all are.
func (m Mask) FirstMissing(none *Label) Int {
	f, all := m.lanes.f, -1
	if m.lanes.Count == 32 {
		all = 1<<32 - 1
	}
	missing := m.packed().Xor(f.Const(all))
	f.JumpIf(missing.NonZero().Not(), none)
	return m.firstIn(missing)
}

// packed is Bits for a mask of bytes, but on NEON with four bits for each lane, which is faster.
func (m Mask) packed() Int {
	switch {
	case m.lanes.Size != 1:
		panic("the mask must have lanes of one byte")
	case m.lanes.f.Target == neon:
		return Vec(m).unary(opNibbles, 0).As(8).First()
	}
	return m.Bits()
}

func (m Mask) firstIn(packed Int) Int {
	if m.lanes.f.Target == neon {
		return packed.TrailingZeros().ShiftRight(m.lanes.f.Const(2))
	}
	return packed.trailingZeros(m.lanes.Count / 8)
}

// fixed returns a constant mask.
func (l Lanes) fixed(has func(lane int) bool) Mask {
	var bits int
	for lane := range l.Count {
		if has(lane) {
			bits |= 1 << lane
		}
	}
	if !l.f.evex {
		return Mask(l.constant(func(lane int) int { return -(bits >> lane & 1) }))
	}
	return Mask{l, l.f.hoist(fmt.Sprint("mask ", bits), func() *register {
		return l.f.value(mask, node{op: opMove, in: []*register{l.f.Const(bits).r}})
	})}
}
