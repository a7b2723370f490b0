package locate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/internal/textio"
)

// The words that may head the columns of a list, surest first.
var (
	patternHeadings = []string{"sequence", "seq", "pattern", "motif", "primer"}
	nameHeadings    = []string{"name", "id", "primer"}
)

// headingRows is how far down a list its heading may be, under a title.
const headingRows = 3

// list is the layout of a table of patterns.
type list struct {
	separator     textio.Separator // 0 if there is no heading
	name, pattern int              // the columns
	named         bool             // some row has had a name
}

// parseList takes a pattern from each row of a list.
func parseList(lines []textio.Line, file string, notice func(string)) (patterns []Pattern, _ error) {
	lines = slices.DeleteFunc(lines, func(line textio.Line) bool {
		cells, _ := separatorOf(line.Text).Split(line.Text)
		return len(cells) == 0 || textio.IsComment(line.Text)
	})
	var l list
	for i, line := range lines[:min(len(lines), headingRows)] {
		if l = headed(line.Text); l.separator != 0 {
			if lines = lines[i+1:]; notice != nil {
				notice(fmt.Sprintf("%s: the patterns start under the heading on line %d", file, line.Number))
			}
			break
		}
	}
	for _, line := range lines {
		name, letters, err := l.read(line.Text)
		if err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", file, line.Number, err)
		}
		letters = strings.Join(strings.FieldsFunc(letters, textio.IsSpace), "")
		patterns = append(patterns, Pattern{[]byte(cmp.Or(name, letters, "*")), []byte(letters), file, line.Number})
	}
	return patterns, nil
}

func separatorOf(row string) textio.Separator {
	for _, separator := range []textio.Separator{textio.Tab, textio.Semicolon} {
		if strings.IndexByte(row, byte(separator)) >= 0 {
			return separator
		}
	}
	return textio.Comma
}

// headed returns the layout that a row announces, if it is a heading.
func headed(row string) list {
	separator := separatorOf(row)
	cells, _ := separator.Split(strings.ToLower(row))
	mayBePeptide := len(cells) == 1 && row == strings.ToUpper(row)
	pattern := findColumn(cells, patternHeadings)
	if pattern < 0 || mayBePeptide || slices.ContainsFunc(cells, isNucleotides) {
		return list{}
	}
	cells[pattern] = ""
	name := findColumn(cells, nameHeadings)
	if name < 0 && pattern == 0 {
		name = len(cells) - 1
	}
	return list{separator: separator, name: max(name, 0), pattern: pattern}
}

// isNucleotides tells a row whose name happens to be "primer" from a heading.
func isNucleotides(cell string) bool {
	return len(cell) > 3 && strand.IsNucleotides(cell)
}

func findColumn(cells, headings []string) int {
	for _, heading := range headings {
		if column := slices.Index(cells, heading); column >= 0 {
			return column
		}
	}
	return -1
}

// read returns a row's name and pattern. Either may be empty.
func (l *list) read(row string) (name, pattern string, _ error) {
	if l.separator != 0 {
		cells, _ := l.separator.Split(row)
		cells = append(cells, make([]string, max(l.name, l.pattern))...)
		return cells[l.name], cells[l.pattern], nil
	}
	cells, _ := separatorOf(row).Split(row)
	if len(cells) == 1 && l.named && strings.HasSuffix(row, string(rune(separatorOf(row)))) {
		return cells[0], "", nil
	}
	l.named = l.named || len(cells) == 2
	// Spaces also stand within primers, which are often written in groups of three.
	if words := strings.Fields(cells[0]); len(cells) == 1 && len(words) == 2 &&
		(len(words[0]) != 3 || !strand.IsNucleotides(words[0])) {
		cells = words
	}
	if len(cells) > 2 {
		return "", "", fmt.Errorf("there are %d columns, and no heading says which is the sequence", len(cells))
	}
	return cells[0], cells[len(cells)-1], nil
}
