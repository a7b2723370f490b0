package vec

import (
	"math/big"
	"slices"
)

// liveAfter returns, for each node, the registers whose value may yet be read, as bits by id.
// A read counts only if its own node is needed.
func liveAfter(nodes []*node) []big.Int {
	after, atLabel := make([]big.Int, len(nodes)), map[*Label]*big.Int{}
	for _, n := range nodes {
		if n.op == opLabel {
			atLabel[n.label] = new(big.Int)
		}
	}
	for changed := true; changed; {
		changed = false
		live := new(big.Int)
		for i, n := range slices.Backward(nodes) {
			if !n.fallsThrough() {
				live.SetInt64(0)
			}
			if n.op == opLabel {
				changed = changed || atLabel[n.label].Cmp(live) != 0
				atLabel[n.label].Set(live)
			} else if n.label != nil {
				live.Or(live, atLabel[n.label])
			}
			if after[i].Set(live); n.out != nil {
				if live.Bit(n.out.id) == 0 {
					continue
				}
				live.SetBit(live, n.out.id, 0)
			}
			for _, r := range n.reads() {
				live.SetBit(live, r.id, 1)
			}
		}
	}
	return after
}

// prune drops the nodes whose result is never read, and notes which inputs each of the others reads last.
func prune(nodes []*node) (needed []*node) {
	after := liveAfter(nodes)
	for i, n := range nodes {
		if n.out == nil || after[i].Bit(n.out.id) == 1 {
			n.dying = slices.DeleteFunc(n.reads(), func(r *register) bool { return after[i].Bit(r.id) == 1 })
			needed = append(needed, n)
		}
	}
	return needed
}
