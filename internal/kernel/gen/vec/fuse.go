package vec

import "slices"

// fuser merges nodes into the one node that uses their result.
type fuser struct {
	nodes []*node
	place map[*register]int // of a register's only definition, or -1
	uses  map[*register]int
}

func newFuser(nodes []*node) *fuser {
	u := &fuser{nodes, map[*register]int{}, map[*register]int{}}
	for i, n := range nodes {
		if _, again := u.place[n.out]; again {
			u.place[n.out] = -1
		} else {
			u.place[n.out] = i
		}
		for _, r := range n.reads() {
			u.uses[r]++
		}
	}
	return u
}

// source returns the node that computes r, if it could do so at node i and nothing else needs it.
func (u *fuser) source(r *register, i int) *node {
	at := u.place[r]
	if at < 0 || at >= i || u.uses[r] > 1 {
		return nil
	}
	source := u.nodes[at]
	reads := source.reads()
	for _, n := range u.nodes[at+1 : i] {
		stores := n.op == opStore || n.op == opStoreFirst
		if n.label != nil || slices.Contains(reads, n.out) || stores && source.mem != nil {
			return nil
		}
	}
	return source
}

// The truth tables of a VPTERNLOG's inputs.
var truths = [3]uint8{0xF0, 0xCC, 0xAA}

func isLogic(n *node) bool {
	return n != nil && slices.Contains([]op{opAnd, opOr, opXor, opClear, opNot, opLogic}, n.op) && n.out.class == vector
}

// truth applies a logical node to the truth tables of its inputs.
func (n *node) truth(of func(*register) uint8) (table uint8) {
	a, b := of(n.in[0]), of(n.in[min(1, len(n.in)-1)])
	if n.op != opLogic {
		return map[op]uint8{opAnd: a & b, opOr: a | b, opXor: a ^ b, opClear: b &^ a, opNot: ^a}[n.op]
	}
	c := of(n.in[len(n.in)-1])
	for bit := range 8 {
		table |= uint8(n.n>>(a>>bit&1<<2|b>>bit&1<<1|c>>bit&1)&1) << bit
	}
	return table
}

// over returns the truth tables of up to three inputs in the given order.
func over(in []*register) func(*register) uint8 {
	return func(r *register) uint8 { return truths[slices.Index(in, r)] }
}

// fuseLogic makes ternary logic. It goes backward, so that the outermost operation takes in most.
func (u *fuser) fuseLogic() {
	for i, n := range slices.Backward(u.nodes) {
		for k := 0; isLogic(n) && k < len(n.in); k++ {
			inner := u.source(n.in[k], i)
			if !isLogic(inner) {
				continue
			}
			var in []*register
			for _, r := range slices.Concat(n.in[:k], n.in[k+1:], inner.in) {
				if !slices.Contains(in, r) {
					in = append(in, r)
				}
			}
			if len(in) > len(truths) {
				continue
			}
			n.n = int64(n.truth(func(r *register) uint8 {
				if r == inner.out {
					return inner.truth(over(in))
				}
				return over(in)(r)
			}))
			n.op, n.in, k = opLogic, in, -1
			*inner = node{op: opZero, out: inner.out} // unused now
		}
	}
}

var (
	commutative = []op{opAdd, opAnd, opOr, opXor, opAddSat, opAddSatU, opMin, opMinU, opMax, opMaxU, opEqual}
	guardable   = []op{opAdd, opSub, opAddSat, opAddSatU, opSubSat, opSubSatU, opMin, opMinU, opMax, opMaxU, opLookup}
	readsMemory = slices.Concat(commutative, guardable, []op{opClear, opGreater, opSelect, opBlend, opShiftIn, opSumOctets, opCompare})
)

// foldLoads has x86 instructions read their last input from memory.
func (u *fuser) foldLoads(t *Target) {
	for i, n := range u.nodes {
		if !slices.Contains(readsMemory, n.op) || n.op == opShiftIn && (t.evex || n.n > block) {
			continue
		}
		load := func(k int) *node {
			source := u.source(n.in[k], i)
			if source == nil || source.op != opLoad || source.out.class == scalar && source.size != 8 {
				return nil
			}
			return source
		}
		last := len(n.in) - 1
		if load(last) == nil && slices.Contains(commutative, n.op) && load(0) != nil {
			n.in = []*register{n.in[1], n.in[0]}
		}
		if source := load(last); source != nil {
			n.in, n.mem = n.in[:last], source.mem
		}
	}
}

// fuseSelects has AVX-512 instructions write only the selected lanes.
func (u *fuser) fuseSelects() {
	for i, n := range u.nodes {
		if n.op != opSelect || n.mem != nil {
			continue
		}
		then := u.source(n.in[2], i)
		if then == nil || then.guard != nil {
			continue
		}
		// A table of 16 bytes is broadcast under a mask of 8-byte lanes.
		if then.op == opBroadcast && then.mem != nil && min(then.size, 8) == n.size || slices.Contains(guardable, then.op) && then.size == n.size {
			guarded := *then
			guarded.out, guarded.guard, guarded.keep = n.out, n.in[0], n.in[1]
			*n = guarded
		}
	}
}

// constants returns the registers that only ever hold one number.
func (u *fuser) constants() map[*register]int64 {
	values := map[*register]int64{}
	for _, n := range u.nodes {
		if n.op == opConst && u.place[n.out] >= 0 {
			values[n.out] = n.n
		}
	}
	return values
}
