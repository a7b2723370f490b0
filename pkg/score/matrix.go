package score

// Matrix is an immutable table of substitution scores or costs. Rows are target
// letters and columns query letters. A '-' row and column, if present, hold
// each letter's own gap value.
type Matrix struct {
	name          string
	rows, columns string
	values        []Value // by row, then column
}

// Name returns the name of a built-in matrix, or the name a file was read under.
func (m *Matrix) Name() string { return m.name }

// HasGaps reports whether the matrix has a '-' row and column.
func (m *Matrix) HasGaps() bool {
	return find(m.rows, gapLetter, Text) >= 0 && find(m.columns, gapLetter, Text) >= 0
}

const gapLetter = '-'

// find returns the place of a folded letter among labels, or -1. Its standard
// spelling wins over another, so a matrix with both T and U is read by its T.
func find(labels string, letter byte, a Alphabet) int {
	other := -1
	for i := range len(labels) {
		if labels[i] == letter {
			return i
		}
		if folded, _ := a.Fold(labels[i]); folded == letter && other < 0 {
			other = i
		}
	}
	return other
}

func (m *Matrix) at(row, column int) Value { return m.values[row*len(m.columns)+column] }
