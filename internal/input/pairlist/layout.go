package pairlist

import (
	"slices"
	"strings"
	"unicode"

	"github.com/galign/galign/internal/input/sheet"
	"github.com/galign/galign/internal/input/textio"
)

// maxHeadingRows is how many rows of titles and headers may stand above the pairs.
const maxHeadingRows = 10

// layout says where a list has its pairs.
type layout struct {
	Options
	target, query int  // the columns
	above         int  // rows before the first pair
	headed        bool // the last of those names the columns
	moved         bool // the columns were found by the names in them
	doubt         error
}

func (o Options) layoutOf(sample []sheet.Row) layout {
	l := layout{Options: o, query: 1}
	rows := make([]sheet.Row, len(sample))
	for i, row := range sample {
		rows[i] = respace(row)
	}
	top := rows[:min(len(rows), maxHeadingRows+1)]
	if l.useHeader(top); !l.headed {
		l.useContent(rows)
		l.skipTitles(top)
	}
	return l
}

// fit says how much a sample looks like pairs. Names may hold commas and
// semicolons themselves, as in "otu1;size=20".
func (o Options) fit(sample []sheet.Row) (fit int) {
	l := o.layoutOf(sample)
	for _, row := range sample {
		fit += 2 * l.merit(row)
	}
	if l.moved {
		fit--
	}
	return fit
}

func (l *layout) merit(row sheet.Row) int {
	if len(row.Cells) < 2 {
		return 0
	}
	merit, deliberate := 1, row.Separator != sheet.Spaces || len(row.Cells) == 2
	if row.Separator.IsTab() {
		merit = 4 // a tab is never there by chance
	} else if !strings.ContainsFunc(row.Cells[0]+row.Cells[1], textio.IsSpace) && deliberate {
		merit = 2
	}
	if _, _, ok := columnsOf(row.Cells); ok && deliberate {
		merit += 8
	}
	for _, column := range [...]int{l.target, l.query} {
		if l.exists(firstWord(row.Cell(column))) {
			merit += 8
		}
	}
	return merit
}

// useHeader looks for a row that says which columns hold the target and the query.
func (l *layout) useHeader(rows []sheet.Row) {
	for i, row := range rows {
		first, second := l.names(row)
		target, query, ok := columnsOf(row.Cells)
		// Among bare words, a sentence about queries and targets is no header.
		if ok && row.Separator == sheet.Spaces && i+1 < len(rows) {
			ok = len(row.Cells) == len(rows[i+1].Cells)
		}
		switch {
		case ok && (!l.exists(first) || !l.exists(second)):
			l.target, l.query, l.above, l.headed = target, query, i+1, true
			l.preferNames(row, rows[i+1:])
			return
		case l.exists(first) || l.exists(second):
			return
		}
	}
}

// preferNames leaves a headed column that names no records, as "Reference" with a
// citation or "Read" with 1 or 2, for the one other column that does.
func (l *layout) preferNames(header sheet.Row, rows []sheet.Row) {
	move := func(column *int, taken int, is func(string) bool, wanted, heading string) {
		if is == nil || slices.ContainsFunc(rows, func(row sheet.Row) bool { return is(firstWord(row.Cell(*column))) }) {
			return
		}
		switch others := slices.DeleteFunc(naming(rows, is), func(c int) bool { return c == taken }); len(others) {
		case 0:
		case 1:
			*column, l.moved = others[0], true
		default:
			l.doubt = header.TwoReadings(others[0], others[1], wanted, heading)
		}
	}
	move(&l.target, l.query, l.IsTarget, "targets", "target")
	move(&l.query, l.target, l.IsQuery, "queries", "query")
}

// useContent finds the columns of a list without a header by the names in them,
// unless a row has a pair in the first two.
func (l *layout) useContent(rows []sheet.Row) {
	if l.IsTarget == nil || l.IsQuery == nil || slices.ContainsFunc(rows, func(row sheet.Row) bool {
		return l.IsTarget(firstWord(row.Cell(0))) && l.IsQuery(firstWord(row.Cell(1)))
	}) {
		return
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(row sheet.Row) bool {
		return !slices.ContainsFunc(row.Cells, func(cell string) bool { return l.exists(firstWord(cell)) })
	})
	targets, queries := naming(rows, l.IsTarget), naming(rows, l.IsQuery)
	for _, target := range targets {
		for _, query := range queries {
			// Where both columns could be either, the target comes first.
			switch {
			case target == query, target > query && slices.Contains(targets, query) && slices.Contains(queries, target):
			case !l.moved:
				l.target, l.query, l.moved = target, query, true
			case l.doubt == nil && target != l.target:
				l.doubt = rows[0].TwoReadings(l.target, target, "targets", "target")
			case l.doubt == nil:
				l.doubt = rows[0].TwoReadings(l.query, query, "queries", "query")
			}
		}
	}
}

// naming returns the columns that name records.
func naming(rows []sheet.Row, is func(name string) bool) []int {
	return sheet.Holding(rows, func(cell string) bool { return is(firstWord(cell)) })
}

func (l *layout) skipTitles(rows []sheet.Row) {
	n := 0
	for n < min(len(rows), maxHeadingRows) && l.isTitle(rows[n]) {
		n++
	}
	// With nothing below them they were meant as pairs, and the caller will refuse them.
	if n < len(rows) || n > 0 && isHeader(rows[n-1].Cells) {
		l.above = n
	}
}

// isTitle reports whether a row above any pair can be skipped. A row that names
// a record is a pair, and so is one that looks like two mistyped names.
func (l *layout) isTitle(row sheet.Row) bool {
	first, second := l.names(row)
	switch {
	case l.exists(first) || l.exists(second):
		return false
	case first == "" || second == "" || isHeader(row.Cells):
		return true
	case l.IsTarget == nil || l.IsQuery == nil:
		return false
	}
	return row.Separator == sheet.Spaces && len(row.Cells) > 2 || first != row.Cell(l.target) ||
		!strings.ContainsFunc(first+second, unicode.IsDigit)
}

// names returns the target and the query of a row. Either may be empty.
func (l *layout) names(row sheet.Row) (target, query string) {
	target, query = row.Cell(l.target), row.Cell(l.query)
	if (target == "" || query == "") && row.Separator == sheet.Tab && max(l.target, l.query) == 1 {
		if padded := row.By(sheet.Tabs); len(padded.Cells) == 2 && l.exists(firstWord(padded.Cells[1])) {
			target, query = padded.Cell(l.target), padded.Cell(l.query)
		}
	}
	return firstWord(target), firstWord(query)
}

// firstWord is all of a cell that counts, as a record's name is the first word of its header.
func firstWord(cell string) string {
	if i := strings.IndexFunc(cell, textio.IsSpace); i >= 0 {
		return cell[:i]
	}
	return cell
}

// respace lets lists typed by hand mix tabs and spaces.
func respace(row sheet.Row) sheet.Row {
	if row.Separator.IsTab() && !strings.Contains(row.Text, "\t") {
		return row.By(sheet.Spaces)
	}
	return row
}
