package score

import (
	"fmt"
	"strings"
)

// Matrix is an immutable table of substitution scores or costs. Rows are target
// letters and columns query letters. A '-' row and column, if present, hold
// each letter's own gap value. Get one from [BuiltinMatrix], [NewMatrix] or [ReadMatrix].
type Matrix struct {
	name    string
	letters string  // of the rows, and of the columns
	values  []Value // by row, then column
	// unknown is the letter that stands in for those a built-in matrix lacks, else 0.
	unknown byte
}

// NewMatrix makes a matrix in which values[i][j] is for letters[i] in the target
// against letters[j] in the query. Each byte of letters is one letter, and '-'
// is the gap. Numbers are taken as in [Params]. The name appears in messages.
func NewMatrix(name, letters string, values [][]float64) (*Matrix, error) {
	if strings.Trim(letters, string(gapLetter)) == "" {
		return nil, fmt.Errorf("matrix %s has no letters", name)
	}
	if len(values) != len(letters) {
		return nil, fmt.Errorf("matrix %s has %d rows for %d letters", name, len(values), len(letters))
	}
	m := &Matrix{name: name, letters: letters}
	for i, row := range values {
		if strings.IndexByte(letters, letters[i]) < i {
			return nil, fmt.Errorf("matrix %s has letter %q twice", name, letters[i])
		}
		if len(row) != len(letters) {
			return nil, fmt.Errorf("matrix %s: row %q has %d values for %d letters", name, letters[i], len(row), len(letters))
		}
		for j, f := range row {
			v, err := fromFloat(f)
			if err != nil {
				return nil, fmt.Errorf("matrix %s: row %q, column %q: %w", name, letters[i], letters[j], err)
			}
			m.values = append(m.values, v)
		}
	}
	return m, nil
}

// Name returns the name that the matrix was made or read under.
func (m *Matrix) Name() string { return m.name }

// HasGaps reports whether the matrix has a '-' row and column.
func (m *Matrix) HasGaps() bool { return strings.IndexByte(m.letters, gapLetter) >= 0 }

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

// standsInFor reports whether a folded letter that m lacks takes the scores of its
// unknown letter. A protein under the nucleotide matrix is a mistake, and so is
// lower case or punctuation in Text: those stay errors.
func (m *Matrix) standsInFor(letter byte, a Alphabet) bool {
	return m.unknown == unknownBase && a == DNA || m.unknown == unknownAminoAcid && 'A' <= letter && letter <= 'Z'
}

func (m *Matrix) at(row, column int) Value { return m.values[row*len(m.letters)+column] }
