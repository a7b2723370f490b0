package band

import (
	"sort"

	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
)

// Goal is where a sweep is heading and what it must score. A cell is live if its
// score plus the most that the rest can add reaches that. Every cell of every
// alignment that reaches it is live, so dropping the others loses no tie.
type Goal struct {
	I, J int
	// End holds the score to reach. If searching, it is offered every possible end on the way.
	End       kernel.End
	searching bool
	// What the rest can gain for each diagonal step, and must pay for each spare letter.
	gain, spareTarget, spareQuery int64
	bound                         bound.Bound // may be nil
	// If starts is set, it says where paths may start. Unlike the distance to the last
	// diagonal, that bound may drop a cell and yet not the later ones on its diagonal.
	starts *bound.FreeEnds
}

// CellGoal returns the goal of reaching one cell with at least a score.
func CellGoal(pair *kernel.Pair, i, j int, floor int64) Goal {
	return Goal{
		I: i, J: j, End: kernel.End{Score: floor},
		gain: pair.Best, spareTarget: pair.MinExtend, spareQuery: pair.MinExtend,
	}
}

// RowGoal returns the goal of reaching any cell of a pair's last row with at least a score.
func RowGoal(pair *kernel.Pair, floor int64) Goal {
	g := CellGoal(pair, len(pair.Query), len(pair.Target), floor)
	g.spareTarget = 0
	return g
}

// SearchGoal returns the goal of finding a pair's best end, if that scores at least floor.
func SearchGoal(pair *kernel.Pair, floor int64, locate bool) Goal {
	g := CellGoal(pair, len(pair.Query), len(pair.Target), floor)
	g.searching, g.End.Locate = true, locate
	if pair.FreeTargetEnd {
		g.spareTarget = 0
	}
	if pair.FreeQueryEnd {
		g.spareQuery = 0
	}
	return g
}

// OfferRow offers a goal the ends in the first or last row. Local ends come from the kernel.
func OfferRow[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], g *Goal) {
	switch {
	case pair.Local:
	case row.I == g.I && pair.FreeTargetEnd:
		score, j := row.Peak(pair)
		g.End.Offer(score, row.I, j)
	case row.Hi == g.J && (row.I == g.I || pair.FreeQueryEnd):
		g.End.Offer(row.At(pair, g.J), row.I, g.J)
	}
}

// rest bounds what a path can add from a cell on: the best score for each row, less the gap letters
// that lead to the last diagonal. It counts no gap as opened, because the path may be in one.
func (g *Goal) rest(i, j int) int64 { return g.restFrom(i, j, i) }

// restFrom is rest with no look at the query's letters before a later row.
func (g *Goal) restFrom(i, j, later int) int64 {
	if g.bound != nil {
		return min(g.byDistance(i, j), g.bound.Rest(i, j, later))
	}
	return g.byDistance(i, j)
}

func (g *Goal) byDistance(i, j int) int64 {
	rows, columns := int64(g.I-i), int64(g.J-j)
	return g.gain*rows - max(g.spareTarget*(columns-rows), (g.gain+g.spareQuery)*(rows-columns))
}

// dead reports whether columns from to to of row i are all dead, given H at the
// last of them. No H to the left can be higher than that by more than a deletion costs.
func (g *Goal) dead(pair *kernel.Pair, i, from, to int, last int64) bool {
	return last+pair.Open+pair.MaxExtend*int64(to-from)+g.rest(i, from) < g.End.Score
}

// startsLater returns the columns that row i, from lo on, must keep for the paths that may yet start below it, if there
// are such. Without a bound for free ends that is column lo: the others are live with a score of zero.
func (g *Goal) startsLater(pair *kernel.Pair, i, lo int) (from, to int, may bool) {
	if !pair.FreeQueryStart || lo > 0 && !pair.Local || g.byDistance(max(i, g.I-g.J+lo), lo) < g.End.Score {
		return 0, 0, false
	}
	if g.starts == nil {
		return lo, lo, true
	}
	first, diagonal, may := g.starts.Starts(i)
	return max(first-1, 0), i + diagonal, may
}

// lastColumn returns the column of row i, from lo on, whose diagonal is the last with a live cell down
// to row until. A path to such a cell could as well do its deletions in row i, and be live there.
func (g *Goal) lastColumn(pair *kernel.Pair, i, lo, until int, crest int64) int {
	deadAfter := func(further int) bool {
		j := lo + further + 1
		return crest-pair.MinExtend*int64(j)+g.restFrom(i, j, until) < g.End.Score
	}
	if deadAfter(0) {
		return lo
	}
	return lo + sort.Search(g.J-lo, deadAfter)
}
