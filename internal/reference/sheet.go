package reference

import (
	"slices"

	"github.com/galign/galign/pkg/score"
)

// Place is the cell after Row query letters and Column target letters.
type Place struct{ Row, Column int }

// Entry is a cell as a textbook shows it.
type Entry struct {
	Best score.Value
	// From lists the cells from which a last step gives Best: a neighbour, or the
	// cell before a swap. It is empty where the walk back stops.
	From []Place
}

// Sheet is a whole table, for showing.
type Sheet struct {
	Entries [][]Entry // by row, then column
	// Path lists the cells of the one answer from its start. Inside a gap with an
	// opening penalty it may pass cells whose Best comes another way.
	Path []Place
}

// NewSheet fills the table of a pair under any measure.
func NewSheet(s *score.Scheme, mode Mode, target, query []byte) Sheet {
	if m := s.Params().Measure; m == score.OSA || m == score.Damerau {
		t := fillSwaps(s, mode, target, query)
		return Sheet{t.entries(t.swapEntry), t.swapPath(t.walk())}
	}
	t := Fill(s, mode, target, query)
	return Sheet{t.entries(t.entry), t.Walk().path()}
}

func (t *Table) entries(entry func(i, j int) Entry) [][]Entry {
	rows := make([][]Entry, len(t.query)+1)
	for i := range rows {
		for j := range len(t.target) + 1 {
			rows[i] = append(rows[i], entry(i, j))
		}
	}
	return rows
}

func (t *Table) entry(i, j int) Entry {
	c := t.at(i, j)
	e := Entry{Best: c.best}
	if t.mayStart(i, j) && c.best == 0 {
		return e
	}
	e.addIf(i > 0 && j > 0 && t.diagonal(i, j) == c.best, i-1, j-1)
	e.addIf(slices.Contains(c.del[:], c.best), i, j-1)
	e.addIf(slices.Contains(c.ins[:], c.best), i-1, j)
	return e
}

func (t *swapTable) swapEntry(i, j int) Entry {
	d := t.distance
	e := Entry{Best: -score.Value(d[i][j]) * score.Point}
	if t.mayStart(i, j) {
		return e
	}
	e.addIf(i > 0 && j > 0 && d[i-1][j-1]+t.mismatch(i, j) == d[i][j], i-1, j-1)
	e.addIf(j > 0 && d[i][j-1]+1 == d[i][j], i, j-1)
	e.addIf(i > 0 && d[i-1][j]+1 == d[i][j], i-1, j)
	if k, l := t.swapFrom[i][j][0], t.swapFrom[i][j][1]; i > 0 && j > 0 && k >= 0 && l >= 0 {
		between := i - k - 2 + j - l - 2
		e.addIf((between == 0 || t.scheme.Params().Measure == score.Damerau) && d[k][l]+1+between == d[i][j], k, l)
	}
	return e
}

func (e *Entry) addIf(optimal bool, row, column int) {
	if optimal {
		e.From = append(e.From, Place{row, column})
	}
}

func (r Result) path() []Place {
	at := Place{r.QueryStart, r.TargetStart}
	path := []Place{at}
	for _, column := range r.Columns {
		if column != 'D' {
			at.Row++
		}
		if column != 'I' {
			at.Column++
		}
		path = append(path, at)
	}
	return path
}

// swapPath is [Result.path] with each swap as a single step.
func (t *swapTable) swapPath(r Result) []Place {
	i, j := r.QueryEnd, r.TargetEnd
	path := []Place{{i, j}}
	for !t.mayStart(i, j) {
		i, j, _ = t.stepBack(i, j)
		path = append(path, Place{i, j})
	}
	slices.Reverse(path)
	return path
}
