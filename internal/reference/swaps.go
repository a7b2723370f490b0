package reference

import (
	"bytes"
	"slices"

	"github.com/galign/galign/pkg/score"
)

// swapTable is the matrix of edit distances with swaps (Lowrance and Wagner 1975).
type swapTable struct {
	Table
	distance [][]int
	// swapFrom holds the cell before the swap that may end in each cell; its
	// numbers are negative if there is none.
	swapFrom [][][2]int
}

// AlignSwaps is [Align] for the measures score.OSA and score.Damerau. The walk
// back takes a swap only when no other step is optimal, and then with the
// nearest letters that allow one. A swap is two X columns around the letters
// that are deleted or inserted between them.
func AlignSwaps(s *score.Scheme, mode Mode, target, query []byte) Result {
	return fillSwaps(s, mode, target, query).walk()
}

func fillSwaps(s *score.Scheme, mode Mode, target, query []byte) *swapTable {
	t := &swapTable{Table: Table{scheme: s, mode: mode, target: target, query: query}}
	t.fill(s.Params().Measure == score.Damerau)
	return t
}

func (t *swapTable) walk() Result {
	r := Result{Score: impossible}
	for j := 0; j <= len(t.target); j++ {
		for i := 0; i <= len(t.query); i++ {
			if value := -score.Value(t.distance[i][j]) * score.Point; t.mayEnd(i, j) && value > r.Score {
				r.Score, r.QueryEnd, r.TargetEnd = value, i, j
			}
		}
	}
	i, j := r.QueryEnd, r.TargetEnd
	for !t.mayStart(i, j) {
		var columns []byte
		i, j, columns = t.stepBack(i, j)
		r.Columns = append(r.Columns, columns...)
	}
	r.QueryStart, r.TargetStart = i, j
	slices.Reverse(r.Columns)
	return r
}

func (t *swapTable) fill(full bool) {
	lastRow := make([]int, len(t.target)+1) // in each column, the last row so far that matches
	for i := 0; i <= len(t.query); i++ {
		row, from := make([]int, len(t.target)+1), make([][2]int, len(t.target)+1)
		t.distance, t.swapFrom = append(t.distance, row), append(t.swapFrom, from)
		lastColumn := 0
		for j := range row {
			if t.mayStart(i, j) {
				continue
			}
			if i == 0 || j == 0 {
				row[j] = i + j
				continue
			}
			mismatch := t.mismatch(i, j)
			row[j] = min(t.distance[i-1][j-1]+mismatch, row[j-1]+1, t.distance[i-1][j]+1)
			k, l := lastRow[j], lastColumn
			from[j] = [2]int{k - 1, l - 1}
			if k > 0 && l > 0 && (full || k == i-1 && l == j-1) {
				row[j] = min(row[j], t.distance[k-1][l-1]+(i-k-1)+1+(j-l-1))
			}
			if mismatch == 0 {
				lastRow[j], lastColumn = i, j
			}
		}
	}
}

func (t *swapTable) mismatch(i, j int) int {
	if t.scheme.Matches(t.target[j-1], t.query[i-1]) {
		return 0
	}
	return 1
}

// stepBack returns the cell that the walk goes to, and the columns on the way.
func (t *swapTable) stepBack(i, j int) (row, column int, columns []byte) {
	switch d := t.distance; {
	case i > 0 && j > 0 && d[i-1][j-1]+t.mismatch(i, j) == d[i][j]:
		return i - 1, j - 1, []byte{"=X"[t.mismatch(i, j)]}
	case j > 0 && d[i][j-1]+1 == d[i][j]:
		return i, j - 1, []byte("D")
	case d[i-1][j]+1 == d[i][j]:
		return i - 1, j, []byte("I")
	}
	row, column = t.swapFrom[i][j][0], t.swapFrom[i][j][1]
	deleted, inserted := bytes.Repeat([]byte("D"), j-column-2), bytes.Repeat([]byte("I"), i-row-2)
	return row, column, slices.Concat([]byte("X"), deleted, inserted, []byte("X"))
}
