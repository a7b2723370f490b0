package pairlist

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/galign/galign/internal/input/textio"
)

// separators are in order of preference.
var separators = []textio.Separator{textio.Tab, textio.Semicolon, textio.Comma, textio.Spaces}

// chooseSeparator returns the one under which the sample looks most like pairs.
// Names may hold commas and semicolons themselves, as in "otu1;size=20".
func (l *list) chooseSeparator() textio.Separator {
	best, bestMerit := textio.Spaces, 0
	for _, separator := range separators {
		merit := 0
		for _, line := range l.ahead {
			cells, _ := separator.Split(line.Text)
			merit += l.merit(cells, separator)
		}
		if merit > bestMerit {
			best, bestMerit = separator, merit
		}
	}
	return best
}

func (l *list) merit(cells []string, separator textio.Separator) int {
	if len(cells) < 2 {
		return 0
	}
	merit := 1
	if separator == textio.Tab {
		merit = 4 // a tab is never there by chance
	} else if !strings.ContainsFunc(cells[0]+cells[1], textio.IsSpace) && (separator != textio.Spaces || len(cells) == 2) {
		merit = 2
	}
	if _, _, ok := columnsOf(cells); ok && (separator != textio.Spaces || len(cells) == 2) {
		merit += 8
	}
	target, query := l.names(cells)
	for _, name := range [...]string{target, query} {
		if l.exists(name) {
			merit += 8
		}
	}
	return merit
}

func (l *list) exists(name string) bool {
	return l.IsTarget != nil && l.IsTarget(name) || l.IsQuery != nil && l.IsQuery(name)
}

// maxHeadingRows is how many rows of titles and headers may stand above the pairs.
const maxHeadingRows = 10

// skipHeading drops the title and header from the sample.
func (l *list) skipHeading() {
	rows := make([][]string, min(len(l.ahead), maxHeadingRows+1))
	for i := range rows {
		rows[i], _ = l.split(l.ahead[i].Text)
	}
	n := l.useHeader(rows)
	header := n - 1
	if n == 0 {
		for n < min(len(rows), maxHeadingRows) && l.isTitle(rows[n], l.ahead[n].Text) {
			n++
		}
		// With nothing below them they were meant as pairs, and the caller will refuse them.
		if n == len(rows) && n > 0 && !isHeader(rows[n-1]) {
			return
		}
	}
	for i, line := range l.ahead[:n] {
		if expected := i == header || isHeader(rows[i]) || len(rows[i]) == 0 || strings.HasPrefix(line.Text, "sep="); !expected && l.Notice != nil {
			l.Notice(fmt.Sprintf("%s: line %d: skipped as a title: %s", l.name, line.Number, textio.Quote(line.Text)))
		}
	}
	l.ahead = l.ahead[n:]
}

// useHeader looks for a row that says which columns hold the target and the
// query. It returns how many rows end with that one, or 0.
func (l *list) useHeader(rows [][]string) int {
	for i, cells := range rows {
		first, second := l.names(cells)
		target, query, ok := columnsOf(cells)
		// Among bare words, a sentence about queries and targets is no header.
		if ok && l.separator == textio.Spaces && i+1 < len(rows) {
			ok = len(cells) == len(rows[i+1])
		}
		switch {
		case ok && (!l.exists(first) || !l.exists(second)):
			l.target, l.query = target, query
			return i + 1
		case l.exists(first) || l.exists(second):
			return 0
		}
	}
	return 0
}

// isTitle reports whether a row above any pair can be skipped. A row that names
// a record is a pair, and so is one that looks like two mistyped names.
func (l *list) isTitle(cells []string, line string) bool {
	first, second := l.names(cells)
	switch {
	case l.exists(first) || l.exists(second):
		return false
	case first == "" || second == "" || isHeader(cells) || strings.HasPrefix(line, "sep="):
		return true
	case l.IsTarget == nil || l.IsQuery == nil:
		return false
	}
	spaced := l.separator == textio.Spaces || !strings.Contains(line, string(l.separator))
	return spaced && len(cells) > 2 || first != cells[0] || !strings.ContainsFunc(first+second, unicode.IsDigit)
}

// The words of column names.
var (
	targetWords = []string{"target", "targets", "reference", "ref", "subject", "tname", "rname", "sseqid"}
	queryWords  = []string{"query", "queries", "read", "qname", "qseqid"}
	plainWords  = []string{"seq", "sequence", "name", "id", "record", "sample", "accession"}
)

// label reduces "#Target_ID" and the like to "target".
func label(cell string) string {
	word := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
	for _, suffix := range []string{"name", "id", "accession", "sequence", "seq"} {
		if stem, ok := strings.CutSuffix(word, suffix); ok && (slices.Contains(targetWords, stem) || slices.Contains(queryWords, stem)) {
			return stem
		}
	}
	return word
}

// columnsOf finds the target's and the query's column in a header.
func columnsOf(cells []string) (target, query int, ok bool) {
	column := func(words []string) int {
		return slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(words, label(cell)) })
	}
	target, query = column(targetWords), column(queryWords)
	return target, query, target >= 0 && query >= 0
}

// isHeader reports whether a row is a header such as "seq1, seq2" or "name_a, name_b".
func isHeader(cells []string) bool {
	if len(cells) < 2 {
		return false
	}
	first, second := label(cells[0]), label(cells[1])
	return slices.ContainsFunc(plainWords, func(word string) bool {
		return first == word+"1" && second == word+"2" || first == word+"a" && second == word+"b"
	}) || first == "first" && second == "second"
}

// commentedHeader returns a comment that is just the two column names, as in
// "# query target", with the '#' joined to the first. For others it returns "".
func commentedHeader(line string) string {
	_, text, _ := strings.Cut(line, "#")
	cells := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' || textio.IsSpace(r) })
	if _, _, ok := columnsOf(cells); !ok || len(cells) != 2 {
		return ""
	}
	return "#" + strings.TrimLeftFunc(text, textio.IsSpace)
}
