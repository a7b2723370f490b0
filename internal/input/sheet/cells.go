package sheet

import (
	"strings"
	"unicode/utf8"

	"github.com/galign/galign/internal/input/textio"
)

// Separator is what stands between the cells of a row.
type Separator byte

// The separators.
const (
	Tab       Separator = '\t'
	Semicolon Separator = ';'
	Comma     Separator = ','
	Spaces    Separator = ' '  // any run of white space, so no cell is empty
	Tabs      Separator = '\v' // any run of tabs, which pad the cells into line
)

// IsTab reports whether s is Tab or Tabs.
func (s Separator) IsTab() bool { return s == Tab || s == Tabs }

// Row is a line of a sheet, or several if a cell in quotes has line breaks.
type Row struct {
	// Cells have no quotes or padding, and the last is not empty.
	Cells     []string
	Separator Separator
	Text      string
	Line      int // the first, from 1
	// Open says that a quote is never closed, and was taken as typed.
	Open bool
}

// By returns the row divided by a separator.
func (r Row) By(separator Separator) Row {
	r.Separator = separator
	r.Cells, r.Open = separator.split(r.Text)
	return r
}

// Cell returns "" for a column that the row lacks.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

func (s Separator) split(row string) (cells []string, open bool) {
	padding := func(r rune) bool { return textio.IsSpace(r) && (s != Tab || r != '\t') }
	divides := func(r rune) bool {
		return r == rune(s) && s != Tabs || s == Tabs && r == '\t' || s == Spaces && textio.IsSpace(r)
	}
	for row = strings.TrimLeftFunc(row, padding); row != ""; row = strings.TrimLeftFunc(row, padding) {
		quoted := ""
		if row[0] == '"' {
			if inside, rest, closed := cutQuoted(row[1:]); closed {
				quoted, row = inside, rest
			} else {
				open = true
			}
		}
		end, next := len(row), len(row)
		if i := strings.IndexFunc(row, divides); i >= 0 {
			_, size := utf8.DecodeRuneInString(row[i:])
			end, next = i, i+size
		}
		cells, row = append(cells, strings.TrimFunc(quoted+row[:end], textio.IsSpace)), row[next:]
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, open
}

// cutQuoted splits text at the quote that closes a cell. Two quotes stand for one.
func cutQuoted(text string) (inside, rest string, closed bool) {
	for i := 0; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if i++; i == len(text) || text[i] != '"' {
			return strings.ReplaceAll(text[:i-1], `""`, `"`), text[i:], true
		}
	}
	return "", "", false
}

// isComment reports whether a row starts with '#'. A spreadsheet may have put it in quotes.
func isComment(row string) bool {
	return strings.HasPrefix(strings.TrimPrefix(strings.TrimLeftFunc(row, textio.IsSpace), `"`), "#")
}
