package score

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/galign/galign/internal/input/sheet"
	"github.com/galign/galign/internal/input/textio"
)

// The limits on a matrix file. The largest in use are a few kilobytes.
const (
	maxMatrixBytes = 1 << 20
	maxTitleRows   = 20
)

// ReadMatrix reads a matrix in the format of NCBI and EMBOSS: a row of column
// letters, then a row for each letter, which starts with it. Rows are target
// letters, and may come in any order. Lines that start with '#' are comments.
//
// It also reads what a spreadsheet saves: tabs, commas or semicolons, quotes,
// decimal commas, a title, and UTF-16. The file may have up to 1 MiB. The name
// appears in messages.
func ReadMatrix(r io.Reader, name string) (*Matrix, error) {
	in, err := sheet.Open(&cappedReader{r, maxMatrixBytes}, name, sheet.Kind{Fit: fitAsMatrix})
	if errors.Is(err, errMatrixTooLarge) {
		return nil, fmt.Errorf("%s: %w", name, errMatrixTooLarge)
	} else if err != nil {
		return nil, err
	}
	defer in.Close()
	var f matrixFile
	for row, err := range in.Rows(0) {
		if err != nil {
			return nil, err
		}
		if err := f.add(row); err != nil {
			return nil, in.Fault(row, err)
		}
	}
	if err := f.complete(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return NewMatrix(name, f.letters, f.rows)
}

var errMatrixTooLarge = fmt.Errorf("the matrix file is over the limit of %d bytes", maxMatrixBytes)

// cappedReader fails after so many bytes.
type cappedReader struct {
	io.Reader
	left int
}

func (r *cappedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if r.left -= n; r.left < 0 {
		return 0, errMatrixTooLarge
	}
	return n, err
}

// fitAsMatrix says how far a sample reads as a matrix. Of two readings that fail,
// the one that finds a heading or values knows the fault.
func fitAsMatrix(sample []sheet.Row) (fit int) {
	var f matrixFile
	for _, row := range sample {
		if err := f.add(row); err != nil && f.titleRows <= maxTitleRows {
			return fit + 1
		} else if f.letters != "" {
			fit += 2
		}
	}
	if f.complete() == nil {
		fit += 2
	}
	return fit
}

// matrixFile is a matrix as far as it has been read.
type matrixFile struct {
	heading
	titleRows int
	rows      [][]float64 // in the order of letters; nil until read
	mark      byte        // the decimal mark, once one has been seen
}

// heading is the row of column letters.
type heading struct {
	separator  sheet.Separator
	letters    string
	cornerless bool // the first cell is a letter
	remarks    int  // named columns after the letters
}

var errNoHeading = errors.New("no row of column letters, such as \"A C G T\", starts the matrix")

func (f *matrixFile) add(row sheet.Row) error {
	if f.letters != "" {
		return f.addRow(row.Cells)
	}
	if isRowOfValues(row.Cells) {
		return errNoHeading
	}
	if h, ok := parseHeading(row.Cells); ok {
		return f.setHeading(h, row.Separator)
	}
	if f.titleRows++; f.titleRows > maxTitleRows {
		return errNoHeading
	}
	return nil
}

func (f *matrixFile) setHeading(h heading, separator sheet.Separator) error {
	for i := range len(h.letters) {
		if strings.IndexByte(h.letters, h.letters[i]) < i {
			return fmt.Errorf("there are two columns for %q", h.letters[i])
		}
	}
	f.heading, f.separator, f.rows = h, separator, make([][]float64, len(h.letters))
	return nil
}

// letterOf returns the letter that a cell names.
func letterOf(cell string) (byte, bool) {
	switch strings.ToLower(cell) {
	case "gap", "\u2013", "\u2212", "'-":
		return gapLetter, true
	}
	if len(cell) != 1 || cell[0] <= ' ' || cell[0] > '~' {
		return 0, false
	}
	return cell[0], true
}

// parseHeading takes two or more letters, perhaps after a label for the corner
// and before named columns of remarks.
func parseHeading(cells []string) (h heading, ok bool) {
	for i, cell := range cells {
		letter, isLetter := letterOf(cell)
		switch {
		case isLetter && h.remarks > 0:
			return h, false
		case isLetter:
			h.letters, h.cornerless = h.letters+string(letter), h.cornerless || i == 0
		case i > 0 && h.letters == "":
			return h, false
		case i > 0:
			h.remarks++
		}
	}
	return h, len(h.letters) >= 2 && h.remarks < len(h.letters)
}

// isRowOfValues keeps "A 0 1 2" from being taken for a heading.
func isRowOfValues(cells []string) bool {
	notNumber := func(cell string) bool { _, err := strconv.ParseFloat(cell, 64); return err != nil }
	return len(cells) > 2 && len(cells[0]) == 1 && notNumber(cells[0]) && !slices.ContainsFunc(cells[1:], notNumber)
}

func (f *matrixFile) addRow(cells []string) error {
	if f.separator == sheet.Tab && f.remarks == 0 {
		cells = f.respace(cells)
	}
	cells = letterFirst(cells)
	f.dropCorner(cells)
	letter, ok := letterOf(cells[0])
	if !ok {
		return fmt.Errorf("a row must start with its letter, not %s", textio.Quote(cells[0]))
	}
	i := strings.IndexByte(f.letters, letter)
	if folded, ok := Protein.Fold(letter); i < 0 && ok {
		i = find(f.letters, folded, Protein) // the heading is in the other case
	}
	switch {
	case i < 0:
		return fmt.Errorf("there is a row for %q but no column", letter)
	case f.rows[i] != nil:
		return fmt.Errorf("there are two rows for %q", letter)
	}
	cells = cells[1:]
	if letter == gapLetter {
		cells = fillGapCorner(cells, i, len(f.letters))
	}
	if extra := len(cells) - len(f.letters); extra < 0 || extra > f.remarks {
		return fmt.Errorf("row %q has %d values for the %d columns %s", letter, len(cells), len(f.letters), f.letters)
	}
	for j, cell := range cells[:len(f.letters)] {
		v, err := f.number(cell)
		if err != nil {
			return fmt.Errorf("row %q, column %q: %w", letter, f.letters[j], err)
		}
		f.rows[i] = append(f.rows[i], v)
	}
	return nil
}

// letterFirst turns round a row that has its letter after its values.
func letterFirst(cells []string) []string {
	last := len(cells) - 1
	if turned := append([]string{cells[last]}, cells[:last]...); isRowOfValues(turned) {
		return turned
	}
	return cells
}

// dropCorner takes a first column letter for the label of the corner, such as "x",
// if the first row is one value short and is for the second letter. Only a
// spreadsheet has a corner cell, so this never applies to cells divided by spaces.
func (f *matrixFile) dropCorner(cells []string) {
	first := !slices.ContainsFunc(f.rows, func(row []float64) bool { return row != nil })
	if first && f.cornerless && f.separator != sheet.Spaces && len(cells) == len(f.letters) && len(cells) > 2 && cells[0] == f.letters[1:2] {
		f.letters, f.rows, f.cornerless = f.letters[1:], f.rows[1:], false
	}
}

// respace splits a row again that was lined up by hand, with tabs and spaces.
func (f *matrixFile) respace(cells []string) []string {
	if words := strings.Fields(strings.Join(cells, " ")); len(words) > len(f.letters) {
		return words
	}
	return cells
}

// fillGapCorner lets the cell for a gap against a gap, which is never used, be left empty.
func fillGapCorner(cells []string, i, columns int) []string {
	if i == columns-1 && len(cells) == i {
		return append(cells, "0")
	}
	if i < len(cells) && (cells[i] == "" || cells[i] == "-") {
		cells[i] = "0"
	}
	return cells
}

// number reads a decimal with a point or a comma, and refuses what could be
// meant either way.
func (f *matrixFile) number(cell string) (float64, error) {
	text := strings.Replace(cell, "\u2212", "-", 1)
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || strings.Trim(text, "0123456789+-.,eE") != "" {
		return 0, fmt.Errorf("%s is not a number", textio.Quote(cell))
	}
	if i := strings.IndexAny(text, ".,"); i >= 0 {
		if f.mark != 0 && f.mark != text[i] {
			return 0, fmt.Errorf("%s mixes decimal points and commas in one file", textio.Quote(cell))
		}
		whole := strings.TrimLeft(text[:i], "+-0")
		if text[i] == ',' && f.mark == 0 && f.separator != sheet.Semicolon && whole != "" && len(text[i+1:]) == 3 {
			return 0, fmt.Errorf("the comma in %s may mark decimals or thousands: use a point, or no mark", textio.Quote(cell))
		}
		f.mark = text[i]
	}
	_, err = fromFloat(v)
	return v, err
}

func (f *matrixFile) complete() error {
	if f.letters == "" {
		return errNoHeading
	}
	for i, row := range f.rows {
		if row == nil {
			return fmt.Errorf("there is a column for %q but no row: is the file truncated?", f.letters[i])
		}
	}
	return nil
}
