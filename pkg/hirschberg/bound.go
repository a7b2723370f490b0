package hirschberg

import (
	"sort"

	"github.com/galign/galign/internal/kernel"
)

// goal is where a pass is heading and what it must score. A cell is live if its
// score plus the most that the rest can add reaches that. Every cell of every
// alignment that reaches it is live, so dropping the others loses no tie.
type goal struct {
	i, j int
	// end holds the score to reach. If searching, it is offered every possible end on the way.
	end       kernel.End
	searching bool
	// What the rest can gain for each diagonal step, and must pay for each spare letter.
	gain, spareTarget, spareQuery int64
	toll                          *toll    // may be nil
	outlook                       *outlook // may be nil
}

// cellGoal returns the goal of reaching one cell with at least a score.
func cellGoal(pair *kernel.Pair, i, j int, floor int64) goal {
	return goal{
		i: i, j: j, end: kernel.End{Score: floor},
		gain: pair.Best, spareTarget: pair.MinExtend, spareQuery: pair.MinExtend,
	}
}

// searchGoal returns the goal of finding a pair's best end, if that scores at least floor.
func searchGoal(pair *kernel.Pair, floor int64, locate bool) goal {
	g := cellGoal(pair, len(pair.Query), len(pair.Target), floor)
	g.searching, g.end.Locate = true, locate
	if pair.FreeTargetEnd {
		g.spareTarget = 0
	}
	if pair.FreeQueryEnd {
		g.spareQuery = 0
	}
	return g
}

// rest bounds what a path can add from a cell on. It counts no gap as opened,
// because the path may be in one.
func (g *goal) rest(i, j int) int64 { return g.restFrom(i, j, i) }

// restFrom is rest with no look at the query's letters before a later row.
func (g *goal) restFrom(i, j, later int) int64 {
	rows, columns := int64(g.i-i), int64(g.j-j)
	loss := max(g.spareTarget*(columns-rows), (g.gain+g.spareQuery)*(rows-columns))
	if g.toll != nil {
		loss = max(loss, g.toll.after(later))
	}
	if g.outlook != nil {
		return min(g.gain*rows-loss, g.outlook.rest(i, j, later))
	}
	return g.gain*rows - loss
}

// dead reports whether columns from to to of row i are all dead, given H at the
// last of them. No H to the left can be higher than that by more than a deletion costs.
func (g *goal) dead(pair *kernel.Pair, i, from, to int, last int64) bool {
	return last+pair.Open+pair.MaxExtend*int64(to-from)+g.rest(i, from) < g.end.Score
}

// startsLater reports whether a path that reaches the goal may yet start in column 0.
func (g *goal) startsLater(pair *kernel.Pair, i, lo int) bool {
	return pair.FreeQueryStart && lo == 0 && g.rest(max(i, g.i-g.j), 0) >= g.end.Score
}

// Rows are trimmed in strides that double while they succeed. A look costs as much as computing some five columns.
const (
	finestStride = 16
	firstStride  = 64
)

// trim cuts the dead columns off both sides of a row and reports whether any are left.
func trim[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], g *goal) bool {
	row.CutRight(g.j)
	if !trimLeft(pair, row, g, row.Hi) {
		return false
	}
	hi, h := row.Hi, row.At(pair, row.Hi)
	for stride := firstStride; stride >= finestStride && hi > row.Lo; {
		if from := max(hi-stride, row.Lo); g.dead(pair, row.I, from, hi, h) {
			hi, h, stride = from, h-row.Rise(pair, from, hi), 2*stride
		} else {
			stride /= 4
		}
	}
	row.CutRight(hi)
	return true
}

// trimLeft cuts off dead columns up to limit, and reports false if all are dead.
// The row then starts with a dead column or column 0, so no walk back gets to its edge elsewhere.
func trimLeft[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], g *goal, limit int) bool {
	if g.startsLater(pair, row.I, row.Lo) {
		return true
	}
	lo, h := row.Lo, row.Base
	for stride := firstStride; stride >= finestStride; {
		to := min(lo+stride, limit)
		next := h + row.Rise(pair, lo, to)
		switch {
		case !g.dead(pair, row.I, lo, to, next):
			stride /= 4
		case to == row.Hi:
			return false
		case to == limit:
			lo, h, stride = to, next, 0
		default:
			lo, h, stride = to, next, 2*stride
		}
	}
	row.CutLeft(pair, lo, h)
	return true
}

// crest bounds H(j) + MinExtend*j over columns lo to hi of a row, given H at hi. So a path
// through one of them has at most crest - MinExtend*j left if it deletes its way to column j.
func crest[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], lo, hi int, h int64) int64 {
	most := h + pair.MinExtend*int64(hi)
	for to := hi; to > lo && pair.Deletion != nil; to -= firstStride {
		from := max(to-firstStride, lo)
		most = max(most, h+pair.MaxExtend*int64(to-from)+pair.MinExtend*int64(from))
		if from > lo { // another thread may be writing at lo
			h -= row.Rise(pair, from, to)
		}
	}
	return most + pair.Open
}

func wholeCrest[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T]) int64 {
	return crest(pair, row, row.Lo, row.Hi, row.At(pair, row.Hi))
}

// lastDiagonal returns the highest j - i that a live cell can have from a trimmed row down to row until.
func lastDiagonal[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], until int, g *goal) int {
	return g.lastColumn(pair, row.I, row.Hi, until, wholeCrest(pair, row)) - row.I
}

// lastColumn returns the column of row i, from lo on, whose diagonal is the last with a live cell down
// to row until. A path to such a cell could as well do its deletions in row i, and be live there.
func (g *goal) lastColumn(pair *kernel.Pair, i, lo, until int, crest int64) int {
	deadAfter := func(further int) bool {
		j := lo + further + 1
		return crest-pair.MinExtend*int64(j)+g.restFrom(i, j, until) < g.end.Score
	}
	if deadAfter(0) {
		return lo
	}
	return lo + sort.Search(g.j-lo, deadAfter)
}
