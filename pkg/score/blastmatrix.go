package score

import "strings"

// blastPrefix opens the name of a matrix as BLAST has it today. NCBI has since
// added J and scored B, Z and X anew, and its BLOSUM80 is in half bits, not thirds.
const blastPrefix = "BLAST-"

// blastLetters is the order of the rows below. X scores -1 against all but '*'.
const blastLetters = "ARNDCQEGHILKMFPSTWYVBJZX*"

// blastMatrix is a matrix of BLAST, as far as it differs from the classic one.
type blastMatrix struct {
	classic string
	stop    int8     // '*' against any other letter; against itself it scores 1
	rows    [][]int8 // each up to the diagonal, so its length tells its letter
}

// The numbers are NCBI's, which are in the public domain.
var blastMatrices = [...]blastMatrix{
	{"BLOSUM45", -5, [][]int8{
		{-1, -1, 5, 6, -2, 0, 1, -1, 0, -3, -3, 0, -2, -3, -2, 0, 0, -4, -2, -3, 5},
		{-1, -3, -3, -3, -2, -2, -3, -4, -2, 4, 4, -3, 2, 1, -3, -2, -1, -2, 0, 2, -3, 4},
		{-1, 1, 0, 1, -3, 4, 5, -2, 0, -3, -2, 1, -1, -3, -1, 0, -1, -2, -2, -3, 1, -2, 5},
	}},
	{"BLOSUM50", -5, [][]int8{
		{-2, -1, 5, 6, -3, 0, 1, -1, 0, -4, -4, 0, -3, -4, -2, 0, 0, -5, -3, -3, 6},
		{-2, -3, -4, -4, -2, -3, -3, -4, -3, 4, 4, -3, 2, 1, -3, -3, -1, -2, -1, 2, -4, 4},
		{-1, 0, 0, 1, -3, 4, 5, -2, 0, -3, -3, 1, -1, -4, -1, 0, -1, -2, -2, -3, 1, -3, 5},
	}},
	{"BLOSUM62", -4, [][]int8{
		{-2, -1, 4, 4, -3, 0, 1, -1, 0, -3, -4, 0, -3, -3, -2, 0, -1, -4, -3, -3, 4},
		{-1, -2, -3, -3, -1, -2, -3, -4, -3, 3, 3, -3, 2, 0, -3, -2, -1, -2, -1, 2, -3, 3},
		{-1, 0, 0, 1, -3, 4, 4, -2, 0, -3, -3, 1, -1, -3, -1, 0, -1, -2, -2, -2, 0, -3, 4},
	}},
	{"BLOSUM80", -6, [][]int8{
		{5},
		{-2, 6},
		{-2, -1, 6},
		{-2, -2, 1, 6},
		{-1, -4, -3, -4, 9},
		{-1, 1, 0, -1, -4, 6},
		{-1, -1, -1, 1, -5, 2, 6},
		{0, -3, -1, -2, -4, -2, -3, 6},
		{-2, 0, 0, -2, -4, 1, 0, -3, 8},
		{-2, -3, -4, -4, -2, -3, -4, -5, -4, 5},
		{-2, -3, -4, -5, -2, -3, -4, -4, -3, 1, 4},
		{-1, 2, 0, -1, -4, 1, 1, -2, -1, -3, -3, 5},
		{-1, -2, -3, -4, -2, 0, -2, -4, -2, 1, 2, -2, 6},
		{-3, -4, -4, -4, -3, -4, -4, -4, -2, -1, 0, -4, 0, 6},
		{-1, -2, -3, -2, -4, -2, -2, -3, -3, -4, -3, -1, -3, -4, 8},
		{1, -1, 0, -1, -2, 0, 0, -1, -1, -3, -3, -1, -2, -3, -1, 5},
		{0, -1, 0, -1, -1, -1, -1, -2, -2, -1, -2, -1, -1, -2, -2, 1, 5},
		{-3, -4, -4, -6, -3, -3, -4, -4, -3, -3, -2, -4, -2, 0, -5, -4, -4, 11},
		{-2, -3, -3, -4, -3, -2, -3, -4, 2, -2, -2, -3, -2, 3, -4, -2, -2, 2, 7},
		{0, -3, -4, -4, -1, -3, -3, -4, -4, 3, 1, -3, 1, -1, -3, -2, 0, -3, -2, 4},
		{-2, -1, 5, 5, -4, 0, 1, -1, -1, -4, -4, -1, -3, -4, -2, 0, -1, -5, -3, -4, 5},
		{-2, -3, -4, -5, -2, -3, -4, -5, -4, 3, 3, -3, 2, 0, -4, -3, -1, -3, -2, 2, -4, 3},
		{-1, 0, 0, 1, -4, 4, 5, -3, 0, -4, -3, 1, -1, -4, -2, 0, -1, -3, -3, -3, 0, -3, 5},
	}},
	{"BLOSUM90", -6, [][]int8{
		{-2, -2, 5, 5, -4, -1, 1, -2, -1, -5, -5, -1, -4, -4, -3, 0, -1, -6, -4, -4, 5},
		{-2, -3, -4, -5, -2, -3, -4, -5, -4, 3, 4, -3, 2, 0, -4, -3, -2, -3, -2, 1, -5, 4},
		{-1, 0, -1, 1, -5, 5, 5, -3, 0, -4, -4, 1, -2, -4, -2, -1, -1, -4, -3, -3, 0, -4, 5},
	}},
	{"PAM30", -17, [][]int8{
		{-3, -7, 6, 6, -12, -3, 1, -3, -1, -6, -9, -2, -10, -10, -7, -1, -3, -10, -6, -8, 6},
		{-6, -7, -6, -10, -9, -5, -7, -10, -7, 5, 6, -7, 0, -2, -7, -8, -5, -7, -7, 0, -8, 6},
		{-3, -4, -3, 1, -14, 6, 6, -5, -1, -6, -7, -4, -5, -13, -4, -5, -6, -14, -9, -6, 0, -6, 6},
	}},
	{"PAM70", -11, [][]int8{
		{-1, -4, 5, 5, -8, -1, 2, -1, 0, -4, -6, -1, -6, -7, -4, 0, -1, -7, -4, -5, 5},
		{-3, -5, -4, -7, -7, -3, -5, -7, -4, 4, 5, -5, 2, -1, -5, -5, -3, -5, -4, 1, -5, 5},
		{-1, -2, -1, 2, -9, 5, 5, -3, 1, -4, -4, -2, -3, -9, -2, -2, -3, -10, -7, -4, 1, -4, 5},
	}},
	{"PAM250", -8, [][]int8{
		{0, -1, 2, 3, -4, 1, 3, 0, 1, -2, -3, 1, -2, -4, -1, 0, 0, -5, -3, -2, 3},
		{-1, -3, -3, -3, -5, -2, -3, -4, -2, 3, 5, -3, 3, 2, -2, -2, -1, -3, -1, 2, -3, 5},
		{0, 0, 1, 3, -5, 3, 3, 0, 2, -2, -3, 0, -2, -5, 0, 0, -1, -6, -4, -2, 2, -2, 3},
	}},
}

// blastBuiltin returns one of BLAST's matrices by the name of the classic one.
func blastBuiltin(classic string) (*Matrix, bool) {
	for i := range blastMatrices {
		if b := &blastMatrices[i]; b.classic == classic {
			return b.matrix(), true
		}
	}
	return nil, false
}

func (b *blastMatrix) matrix() *Matrix {
	const size = len(blastLetters)
	classic, _ := BuiltinMatrix(b.classic)
	m := &Matrix{name: blastPrefix + b.classic, letters: blastLetters, unknown: unknownAminoAcid, values: make([]Value, size*size)}
	for row := range size {
		for column := range row + 1 {
			v := b.at(classic, row, column)
			m.values[row*size+column], m.values[column*size+row] = v, v
		}
	}
	return m
}

// at needs column <= row.
func (b *blastMatrix) at(classic *Matrix, row, column int) Value {
	x, y, firstRow := blastLetters[row], blastLetters[column], len(b.rows[0])-1
	switch {
	case y == '*':
		return Point
	case x == '*':
		return Value(b.stop) * Point
	case x == unknownAminoAcid:
		return -Point
	case row >= firstRow:
		return Value(b.rows[row-firstRow][column]) * Point
	}
	return classic.at(strings.IndexByte(classic.letters, x), strings.IndexByte(classic.letters, y))
}
