package sheet

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/galign/galign/internal/input/textio"
)

// Holds reports whether a column has a cell that passes a test in over half of rows.
func Holds(rows []Row, column int, test func(cell string) bool) bool {
	passed := 0
	for _, row := range rows {
		if cell := row.Cell(column); cell != "" && test(cell) {
			passed++
		}
	}
	return 2*passed > len(rows)
}

// Holding returns the columns for which [Holds] is true.
func Holding(rows []Row, test func(cell string) bool) (columns []int) {
	for column := range Width(rows) {
		if Holds(rows, column, test) {
			columns = append(columns, column)
		}
	}
	return columns
}

// Width returns the most cells that a row has.
func Width(rows []Row) (width int) {
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// Label reduces a heading to its letters and digits in lower case, so "#Target_ID" to "targetid".
func Label(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// Describe names a column in a message, with its cell in a row such as the heading.
func (r Row) Describe(column int) string {
	return fmt.Sprintf("column %d (%s)", column+1, textio.Quote(r.Cell(column)))
}

// TwoReadings refuses a sheet in which either of two columns may hold what is
// wanted. The heading given would settle that.
func (r Row) TwoReadings(one, other int, wanted, heading string) error {
	return fmt.Errorf("the %s may be in %s or in %s: head just one of them %q",
		wanted, r.Describe(min(one, other)), r.Describe(max(one, other)), heading)
}
