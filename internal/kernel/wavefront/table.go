package wavefront

import "github.com/galign/galign/internal/kernel"

// table holds the wavefronts of the lowest costs, each in a place of its own between cells that stay unreached.
// Those places depend only on the costs, so all the steps are aimed once, and a pair takes them in one
// call with nothing to clear or copy. Narrow wavefronts spend most of their time on that otherwise.
type table struct {
	prices [6]int // those that it is laid out for
	cells  []int32
	free   int // where the next wavefront may start
	rows   []row
	steps  []step
	full   bool
}

// row is the place of a cost's diagonal 0 in each of its wavefronts.
type row struct {
	any   int32
	gaps  [2][2]int32 // by line: deletions and insertions
	wide  int32       // negative if no alignment has the cost
	steps int32       // those up to and with it
}

const (
	// tableCells stay in the cache, and a budget of tableBytes has room for them.
	tableCells, tableBytes = 1 << 16, 1 << 20
	tableWide              = 255
	// The table starts with a wavefront that reaches nothing, and one from which a mismatch leads to the first cell.
	nothingAt = tableWide + 2*overrun
	originAt  = 2 * nothingAt
)

var nothing = row{any: nothingAt, gaps: [2][2]int32{{nothingAt, nothingAt}, {nothingAt, nothingAt}}, wide: -1}

func (t *table) row(s int) *row {
	if s < 0 {
		return &nothing
	}
	return &t.rows[s]
}

// reset empties the table if it was laid out for other costs.
func (t *table) reset(c *costs) {
	if prices := [...]int{c.mismatch, c.lines, c.open[0], c.extend[0], c.open[1], c.extend[1]}; prices != t.prices {
		*t = table{prices: prices, cells: t.cells[:0], rows: t.rows[:0], steps: t.steps[:0]}
	}
}

// extendTo lays out the costs up to last while it has no more than some cells, and returns the highest that it holds.
func (t *table) extendTo(c *costs, last, cells int) int {
	if len(t.cells) == 0 {
		t.cells, t.free = kernel.Reserve(t.cells, cells+cells/8), originAt
		t.cells[t.place(0, 0)] = -1
	}
	for s := len(t.rows); s <= last && !t.full; s++ {
		r := nothing
		if c.possible(s, func(cost int) bool { return t.rows[cost].wide >= 0 }) {
			r = t.add(c, s)
		}
		r.steps = int32(len(t.steps))
		t.rows, t.full = append(t.rows, r), len(t.cells) > cells || r.wide >= tableWide
	}
	return min(last, len(t.rows)-1)
}

func (t *table) add(c *costs, s int) row {
	wide, r := c.widest(s), nothing
	r.wide, r.any = int32(wide), int32(t.place(wide, c.widest(s+c.dearest())))
	st := step{cost: s, lo: -wide, count: 2*wide + 1, any: int(r.any) - wide, mismatch: int(t.row(s-c.mismatch).any) - wide}
	if s == 0 {
		st.mismatch = originAt + 1
	}
	for line := range c.lines {
		g, before := &st.gaps[line], s-c.extend[line]
		if g.opened = int(t.row(before-c.open[line]).any) - wide; c.linear() {
			break
		}
		del, ins, old := t.place(wide, c.widest(s+c.extend[line])), t.place(wide, c.widest(s+c.extend[line])), t.row(before).gaps[line]
		r.gaps[line], g.del, g.ins, g.oldDel, g.oldIns = [2]int32{int32(del), int32(ins)}, del-wide, ins-wide, int(old[0])-wide, int(old[1])-wide
	}
	t.steps = append(t.steps, st)
	return r
}

// place returns diagonal 0 of a new wavefront of wide diagonals on each side, from which later ones of up to read are computed.
func (t *table) place(wide, read int) int {
	centre := max(t.free+read+1, len(t.cells)+wide)
	from, end := len(t.cells), centre+read+1+overrun
	t.cells, t.free = kernel.Reserve(t.cells, end-from)[:end], centre+wide+1
	kernel.Fill(t.cells[from:], unreached)
	return centre
}

// inTable takes the costs that the table holds for the pair, up to last. It returns
// the pair's cost if that is among them, or else the next one.
func (a *Aligner) inTable(last int, pace *pace) (s int, found bool) {
	t := &a.table
	// Wider wavefronts would leave the matrix.
	inside := a.gap(min(len(a.pair.Target), len(a.pair.Query))+1) - 1
	for end, from := t.extendTo(&a.costs, min(last, inside), a.tableCells), 0; s <= end; {
		until := min(end, pace.nextLook)
		steps := t.steps[from:t.rows[until].steps]
		if done := a.take(steps, t.cells); done < len(steps) {
			return steps[done].cost, true
		}
		if s, from = until+1, from+len(steps); until == pace.nextLook {
			if st := &t.steps[from-1]; a.hopeless(t.cells[st.any:][:st.count], st.lo, until, pace) {
				return last + 1, false
			}
		}
	}
	return s, false
}

// leaveTable hands the wavefronts below cost s over to the rings.
func (a *Aligner) leaveTable(s int) {
	t := &a.table
	a.wide = a.widest(max(s-1, 0))
	a.prepare(a.wide)
	for cost, r := range t.rows[:s] {
		a.spans = append(a.spans, span{count: max(2*r.wide+1, 0)})
		if r.wide < 0 || cost < s-a.dearest() {
			continue
		}
		move := func(to int, from int32) { copy(a.memory[to-int(r.wide):], t.cells[from-r.wide:from+r.wide+1]) }
		move(a.anyAt(cost), r.any)
		for line := 0; line < a.lines && !a.linear(); line++ {
			move(a.gapAt(line, 0, cost), r.gaps[line][0])
			move(a.gapAt(line, 1, cost), r.gaps[line][1])
		}
	}
}
