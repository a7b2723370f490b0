package locate

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/sheet"
	"github.com/galign/galign/internal/input/textio"
)

// readList takes a pattern from each row of a list.
func readList(text io.Reader, file string, notice func(string)) (patterns []Pattern, _ error) {
	in, err := sheet.Open(text, file, sheet.Kind{Fit: fit})
	if err != nil {
		return nil, err
	}
	defer in.Close()
	l := layoutOf(in.Sample)
	if l.doubt != nil {
		return nil, in.Fault(in.Sample[max(l.above-1, 0)], l.doubt)
	}
	if notice != nil {
		l.explain(in, file, notice)
	}
	backwards := isBackwards(l.heading.Cell(l.pattern))
	for row, err := range in.Rows(l.above) {
		if err != nil {
			return nil, err
		}
		if slices.Equal(row.Cells, l.heading.Cells) { // lists were joined
			continue
		}
		name, cell, err := l.read(row)
		if err = cmp.Or(err, l.checkQuotes(row)); err != nil {
			return nil, in.Fault(row, err)
		}
		letters, marked := readCell(cell)
		if backwards && !marked {
			letters = reversed(letters)
		}
		patterns = append(patterns, Pattern{[]byte(cmp.Or(name, letters, "*")), []byte(letters), file, row.Line})
	}
	return patterns, nil
}

// explain tells what was left out.
func (l *listLayout) explain(in *sheet.Reader, file string, notice func(string)) {
	if l.heading.Cells == nil {
		for _, row := range in.Sample[:l.above] {
			notice(in.Skipped(row))
		}
		return
	}
	text := fmt.Sprintf("%s: the patterns start under the heading on line %d", file, l.heading.Line)
	if l.passed != none {
		text += fmt.Sprintf(", in %s; %s is not searched", l.heading.Describe(l.pattern), l.heading.Describe(l.passed))
	}
	notice(text)
}

// read returns a row's name and the cell with its pattern. Either may be empty.
func (l *listLayout) read(row sheet.Row) (name, pattern string, _ error) {
	if l.pattern != none {
		if row.Separator == sheet.Spaces && isCodes(row.Cell(l.pattern+1)) && isCodes(row.Cell(l.pattern)) && len(row.Cell(l.pattern)) <= longestGroup {
			if cells := splitName(row.Text); l.pattern == 1 && len(cells) == 2 {
				return cells[0], cells[1], nil
			}
			return "", row.Cell(l.pattern), fmt.Errorf("the pattern may end with %s or go on in %s: divide the columns with tabs or commas",
				row.Describe(l.pattern), row.Describe(l.pattern+1))
		}
		if l.name == none {
			return row.Cell(l.pattern), row.Cell(l.pattern), nil
		}
		return row.Cell(l.name), row.Cell(l.pattern), nil
	}
	cells := divide(row)
	switch {
	case len(cells) > 2:
		return "", "", fmt.Errorf("there are %d columns, and no heading says which is the sequence", len(cells))
	case len(cells) == 1 && l.named && strings.TrimRight(row.Text, "\t;,") != row.Text && !isSite(cells[0]):
		return cells[0], "", nil
	case len(cells) == 1:
		return cells[0], cells[0], nil
	}
	l.named = true
	switch name, pattern = cells[0], cells[1]; {
	case name == pattern || !isSite(name):
		return name, pattern, nil
	case isMostlyBases(lettersOf(name)) && !isDNA(pattern) && (l.turned || !isNucleotides(pattern) || len(pattern) < 3):
		l.turned = true
		return pattern, name, nil
	}
	row.Cells = cells
	return name, pattern, row.TwoReadings(0, 1, "pattern", "sequence")
}

// divide returns the cells of a row that may have a separator of its own, as in a
// list that was pasted together. There is at least one.
func divide(row sheet.Row) []string {
	if row.Separator != sheet.Tabs && strings.Contains(row.Text, "\t") && !strings.Contains(row.Text, `"`) || row.Separator == sheet.Tab {
		if padded := row.By(sheet.Tabs); len(padded.Cells) > 1 {
			return padded.Cells
		}
	}
	for _, separator := range []sheet.Separator{sheet.Semicolon, sheet.Comma} {
		if len(row.Cells) == 1 && strings.Contains(row.Text, string(rune(separator))) {
			if other := row.By(separator); len(other.Cells) > 0 {
				row = other
			}
		}
	}
	if row.Separator == sheet.Spaces && isCodes(lettersOf(row.Text)) {
		return splitName(strings.TrimFunc(row.Text, textio.IsSpace))
	}
	if len(row.Cells) == 1 {
		return splitName(row.Cells[0])
	}
	return row.Cells
}

// checkQuotes refuses a cell of several lines if one of those is a row with a
// pattern, as between two ditto marks.
func (l *listLayout) checkQuotes(row sheet.Row) error {
	column := l.pattern
	if column == none {
		column = 1
	}
	_, rest, _ := strings.Cut(row.Text, "\n")
	for line := range strings.Lines(rest) {
		inner := sheet.Row{Text: line}.By(row.Separator)
		if cell := inner.Cell(column); len(inner.Cells) > 1 && cell != row.Cell(column) && isSite(cell) {
			return fmt.Errorf("%s may be part of a cell in quotes, or a row of its own: remove the quotes or the line break",
				textio.Quote(strings.TrimSpace(line)))
		}
	}
	return nil
}
