package textio

import (
	"strings"
	"unicode/utf8"
)

// Separator is what stands between the cells of a row.
type Separator byte

// The separators.
const (
	Tab       Separator = '\t'
	Semicolon Separator = ';'
	Comma     Separator = ','
	Spaces    Separator = ' ' // any run of white space, so no cell is empty
)

// Split returns the cells of a row without their quotes and padding, and without
// empty cells at the end. If a quote is never closed, it is taken as typed and
// open is true: the cell may go on in the next line.
func (s Separator) Split(row string) (cells []string, open bool) {
	padding := func(r rune) bool { return IsSpace(r) && (s == Spaces || r != rune(s)) }
	divides := func(r rune) bool { return r == rune(s) || s == Spaces && IsSpace(r) }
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
		cells, row = append(cells, strings.TrimFunc(quoted+row[:end], IsSpace)), row[next:]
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

// IsComment reports whether a row starts with '#'. A spreadsheet may have put it in quotes.
func IsComment(row string) bool {
	return strings.HasPrefix(strings.TrimPrefix(strings.TrimLeftFunc(row, IsSpace), `"`), "#")
}
