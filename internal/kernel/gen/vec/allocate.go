package vec

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// graph joins the registers that cannot share one of the machine's (Chaitin 1982).
type graph struct {
	edges  map[*register]map[*register]bool
	merged map[*register]*register
}

// allocate gives every register a number, and both sides of a move the same if it can.
func allocate(t *Target, nodes []*node) {
	g, all := newGraph(nodes)
	for _, n := range movesByDepth(nodes) {
		g.merge(g.find(n.out), g.find(n.in[0]))
	}
	g.colour(t)
	for _, r := range all {
		r.number = g.find(r).number
	}
}

func isCopy(n *node) bool { return n.op == opMove && n.out.class == n.in[0].class }

func newGraph(nodes []*node) (g graph, all []*register) {
	g = graph{map[*register]map[*register]bool{}, map[*register]*register{}}
	for _, n := range nodes {
		if n.out != nil && g.edges[n.out] == nil {
			g.edges[n.out], all = map[*register]bool{}, append(all, n.out)
		}
	}
	after := liveAfter(nodes)
	for i, n := range nodes {
		if n.out == nil {
			continue
		}
		for _, r := range all {
			if after[i].Bit(r.id) == 1 && r != n.out && r.class == n.out.class && (!isCopy(n) || r != n.in[0]) {
				g.edges[r][n.out], g.edges[n.out][r] = true, true
			}
		}
	}
	return g, all
}

// movesByDepth returns the moves, those in the innermost loops first.
func movesByDepth(nodes []*node) (moves []*node) {
	depth, placed := map[*node]int{}, map[*Label]int{}
	for i, n := range nodes {
		if start, back := placed[n.label]; back {
			for _, inside := range nodes[start:i] {
				depth[inside]++
			}
		} else if n.op == opLabel {
			placed[n.label] = i
		} else if isCopy(n) {
			moves = append(moves, n)
		}
	}
	slices.SortStableFunc(moves, func(a, b *node) int { return depth[b] - depth[a] })
	return moves
}

func (g graph) find(r *register) *register {
	for g.merged[r] != nil {
		r = g.merged[r]
	}
	return r
}

func (g graph) merge(a, b *register) {
	if a == b || g.edges[a][b] {
		return
	}
	for r := range g.edges[b] {
		delete(g.edges[r], b)
		g.edges[r][a], g.edges[a][r] = true, true
	}
	delete(g.edges, b)
	g.merged[b] = a
}

// colour numbers next the register with the most numbered neighbours, which is optimal for straight code.
func (g graph) colour(t *Target) {
	left := slices.SortedFunc(maps.Keys(g.edges), func(a, b *register) int { return a.id - b.id })
	taken, seen := map[*register]uint64{}, map[*register]int{}
	for len(left) > 0 {
		r := slices.MaxFunc(left, func(a, b *register) int { return cmp.Compare(seen[a], seen[b]) })
		left = slices.DeleteFunc(left, func(other *register) bool { return other == r })
		numbers := t.numbers(r.class)
		free := slices.IndexFunc(numbers, func(n int) bool { return taken[r]>>n&1 == 0 })
		if free < 0 {
			panic(fmt.Sprintf("more than %d %s are needed at once", len(numbers), [...]string{"integers", "vectors", "masks"}[r.class]))
		}
		r.number = numbers[free]
		for neighbour := range g.edges[r] {
			taken[neighbour] |= 1 << r.number
			seen[neighbour]++
		}
	}
}
