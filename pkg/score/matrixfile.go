package score

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// ReadMatrix reads a matrix in the format of NCBI and EMBOSS: a row of column
// letters, then one row for each letter. The name appears in messages.
func ReadMatrix(r io.Reader, name string) (*Matrix, error) {
	var letters string
	var values [][]float64
	lines := bufio.NewScanner(r)
	for n := 1; lines.Scan(); n++ {
		cells := strings.Fields(lines.Text())
		switch {
		case len(cells) == 0 || cells[0][0] == '#':
		case letters == "":
			letters = strings.Join(cells, "")
			values = make([][]float64, len(letters))
		default:
			i := strings.Index(letters, cells[0])
			if i < 0 {
				return nil, fmt.Errorf("%s:%d: row %q has no column", name, n, cells[0])
			}
			for _, cell := range cells[1:] {
				f, err := strconv.ParseFloat(cell, 64)
				if err != nil {
					return nil, fmt.Errorf("%s:%d: %q is not a number", name, n, cell)
				}
				values[i] = append(values[i], f)
			}
		}
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return NewMatrix(name, letters, values)
}
