package locate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/textio"
	"github.com/galign/galign/internal/strand"
)

// The words that may head the columns of a list, surest first.
var (
	patternHeadings = []string{"sequence", "seq", "pattern", "motif", "primer"}
	nameHeadings    = []string{"name", "id", "primer"}
)

const (
	// headingRows is how far down a list its heading may be, under a title.
	headingRows = 3
	// Nucleotide codes also spell words. From shortestCell of them a cell is no
	// heading ("Tm" and "GC" are), and from shortestSite no name or title ("GATA" is).
	shortestCell = 4
	shortestSite = 6
)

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
		if cells, _ := separatorOf(line.Text).Split(line.Text); hasSequence(shortestSite, cells...) {
			break // the patterns have begun
		}
	}
	for _, line := range lines {
		name, letters, err := l.read(line.Text)
		if err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", file, line.Number, err)
		}
		letters = withoutSpaces(letters)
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
	if pattern < 0 || mayBePeptide || hasSequence(shortestCell, cells...) {
		return list{}
	}
	cells[pattern] = ""
	name := findColumn(cells, nameHeadings)
	if name < 0 && pattern == 0 {
		name = len(cells) - 1
	}
	return list{separator: separator, name: max(name, 0), pattern: pattern}
}

// hasSequence reports whether a cell is nucleotide codes, and at least so many.
func hasSequence(shortest int, cells ...string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		cell = withoutSpaces(cell)
		return len(cell) >= shortest && strand.IsNucleotides(cell)
	})
}

func withoutSpaces(text string) string {
	return strings.Join(strings.FieldsFunc(text, textio.IsSpace), "")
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
	name, pattern = cells[0], cells[len(cells)-1]
	if name != pattern && hasSequence(shortestSite, name) {
		return "", "", fmt.Errorf("%s stands where the name goes but looks like a sequence: "+
			"put the name first, or head the columns with name and sequence", textio.Quote(name))
	}
	return name, pattern, nil
}
