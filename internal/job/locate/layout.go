package locate

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/sheet"
)

// maxTitleRows is how many rows may stand above the patterns. A sample sheet has about twenty.
const maxTitleRows = 30

// listLayout says where a list has its patterns.
type listLayout struct {
	above   int       // rows before the first pattern
	heading sheet.Row // the last of those, if it names the columns
	// pattern and name are columns. If pattern is none, each row is a pattern or a
	// name and a pattern, and is divided by itself.
	pattern, name int
	passed        int // another column of sequences, or none
	doubt         error
	named         bool // some row without columns has had a name
	turned        bool // and some row has had it after the pattern
}

const none = -1

func layoutOf(sample []sheet.Row) listLayout {
	l := listLayout{pattern: none, name: none, passed: none}
	l.findStart(sample)
	rows := sample[l.above:]
	switch {
	case l.heading.Cells != nil:
		l.chooseByHeading(rows)
	case slices.ContainsFunc(rows, func(row sheet.Row) bool { return len(divide(row)) > 2 }):
		l.chooseByContent(rows)
	}
	if l.pattern != none {
		l.name = l.chooseName(rows)
	}
	return l
}

// fit rates a reading by the patterns that it gives, then by the rows that it divides and names.
func fit(sample []sheet.Row) (fit int) {
	const heading, nucleotides, letters = 10, 8, 4
	l, dna := layoutOf(sample), slices.ContainsFunc(sample, hasDNA)
	if isHeading(l.heading) {
		fit += heading
	}
	for _, row := range sample[l.above:] {
		// A row that will be refused counts too, so that no worse reading hides the fault.
		name, cell, _ := l.read(row)
		switch {
		case hasCodes(shortestCell, cell), !dna && isNucleotides(cell):
			fit += nucleotides
		case !dna && isLetters(cell):
			fit += letters
		}
		if len(row.Cells) > 1 && row.Separator != sheet.Spaces {
			fit++
		}
		if name != "" && name != cell {
			fit++
		}
	}
	return fit
}

func hasDNA(row sheet.Row) bool { return slices.ContainsFunc(divide(row), isDNA) && !isHeading(row) }

// findStart passes over the titles and the heading.
func (l *listLayout) findStart(rows []sheet.Row) {
	top := rows[:min(len(rows), maxTitleRows+1)]
	first := slices.IndexFunc(top, hasDNA)
	if first >= 0 {
		top = top[:first]
	} else {
		const nearTop = 3 // without DNA, nothing tells the patterns from the titles
		top = top[:min(len(top), nearTop)]
	}
	for i, row := range slices.Backward(top) {
		if isHeading(row) && (first >= 0 || !slices.ContainsFunc(top[:i], isHeading)) {
			l.above, l.heading = i+1, row
			return
		}
	}
	// Words that are not known can still stand above nothing but DNA.
	if first <= 0 || slices.ContainsFunc(rows[first:], func(row sheet.Row) bool { return isPeptide(lastCell(row)) && !hasDNA(row) }) {
		return
	}
	for l.above < first && !mayBePattern(top[l.above]) {
		l.above++
	}
	if l.above == 0 || rows[0].Separator == sheet.Spaces {
		return
	}
	if last := top[l.above-1]; len(last.Cells) > 2 && len(last.Cells) >= len(rows[l.above].Cells) {
		l.heading = last
	}
}

func lastCell(row sheet.Row) string {
	cells := divide(row)
	return cells[len(cells)-1]
}

// mayBePattern keeps a short site or a peptide above the first DNA from passing for a title.
func mayBePattern(row sheet.Row) bool {
	last := lastCell(row)
	if slices.ContainsFunc(divide(row), func(cell string) bool { return hasCodes(shortestCell, cell) && cell == strings.ToUpper(cell) }) {
		return true
	}
	return len(divide(row)) <= 2 && (isNucleotides(last) || isPeptide(last) && rank(last) < 0 && !strings.Contains(last, " "))
}

// chooseByHeading takes the column that both the heading and the cells speak for.
func (l *listLayout) chooseByHeading(rows []sheet.Row) {
	headed := headedColumns(l.heading)
	sites := slices.DeleteFunc(dnaColumns(rows), func(c int) bool { return headsNames(l.heading.Cell(c)) })
	holding := func(test func(string) bool) (column int, firm bool) {
		if i := slices.IndexFunc(headed, func(c int) bool { return sheet.Holds(rows, c, test) }); i >= 0 {
			return headed[i], isFirm(l.heading.Cell(headed[i]))
		}
		return none, false
	}
	nucleotides, firmNucleotides := holding(isNucleotides)
	letters, firmLetters := holding(isLetters)
	switch {
	case len(sites) == 0 && len(headed) == 0:
		l.chooseByContent(rows)
	case len(sites) == 0 && letters == none:
		l.pattern = headed[0]
	case len(sites) == 0 && (firmLetters || nucleotides == none):
		l.pattern = letters
	case len(sites) == 0, firmNucleotides:
		l.pattern = nucleotides
	case firmLetters && sheet.Holds(rows, letters, isPeptide):
		l.pattern = letters // peptides beside the DNA that codes for them, or names in capitals
	case slices.Contains(sites, nucleotides):
		l.pattern = nucleotides
	default:
		l.pattern = sites[0]
	}
	for _, other := range sites {
		if other != l.pattern && l.doubt == nil {
			l.weigh(other, rows)
		}
	}
}

// weigh passes over another column of sequences if the heading leaves no doubt.
func (l *listLayout) weigh(other int, rows []sheet.Row) {
	chosen, rival := l.heading.Cell(l.pattern), l.heading.Cell(other)
	settled := isSure(chosen) && label(chosen) != label(rival)
	if !sheet.Holds(rows, l.pattern, isSite) {
		settled = settled && strings.HasPrefix(label(chosen), "seq") && rank(rival) < 0
	}
	if settled {
		l.passed = other
	} else {
		l.doubt = l.heading.TwoReadings(l.pattern, other, "patterns", "sequence")
	}
}

// chooseByContent takes the one column that holds DNA.
func (l *listLayout) chooseByContent(rows []sheet.Row) {
	columns := dnaColumns(rows)
	if len(columns) == 0 {
		columns = sheet.Holding(rows, func(cell string) bool { return hasCodes(shortestCell, cell) })
	}
	switch {
	case len(columns) > 1:
		l.pattern, l.doubt = columns[0], rows[0].TwoReadings(columns[0], columns[1], "patterns", "sequence")
	case len(columns) == 1:
		l.pattern = columns[0]
	case isBED(rows):
		l.doubt = errors.New("this BED file has places but no sequences: get those with bedtools getfasta -s -name")
	default:
		l.doubt = fmt.Errorf("there are %d columns, and no heading says which is the sequence", sheet.Width(rows))
	}
}

// dnaColumns returns the columns that hold sequences. Failing any, it returns those
// with some DNA, so that a faulty cell is refused rather than the names searched for.
func dnaColumns(rows []sheet.Row) []int {
	columns := sheet.Holding(rows, isSite)
	if len(columns) > 0 {
		return columns
	}
	for column := range sheet.Width(rows) {
		if slices.ContainsFunc(rows, func(row sheet.Row) bool { return stretchOfBases().MatchString(row.Cell(column)) }) {
			columns = append(columns, column)
		}
	}
	return columns
}

func isBED(rows []sheet.Row) bool {
	return sheet.Holds(rows, 1, isInteger) && sheet.Holds(rows, 2, isInteger)
}

// chooseName returns the column of names, or none.
func (l *listLayout) chooseName(rows []sheet.Row) int {
	const bedName = 3
	if l.heading.Cells == nil && isBED(rows) && l.pattern > bedName {
		return bedName
	}
	width := max(sheet.Width(rows), len(l.heading.Cells))
	for _, suits := range []func(column int, heading string) bool{
		func(_ int, heading string) bool { return label(heading) == "name" },
		func(_ int, heading string) bool { return label(heading) == "id" },
		func(_ int, heading string) bool { return label(heading) == "primer" },
		func(_ int, heading string) bool { return headsNames(heading) },
		func(c int, _ string) bool { return c < l.pattern && sheet.Holds(rows, c, isText) },
		func(c int, _ string) bool { return c < l.pattern },
		func(c int, heading string) bool { return c == width-1 && heading != "" && sheet.Holds(rows, c, isText) },
		func(c int, _ string) bool { return sheet.Holds(rows, c, isText) },
		func(c int, _ string) bool { return c == width-1 && sheet.Holds(rows, c, isInteger) },
	} {
		for column := range width {
			if column != l.pattern && suits(column, l.heading.Cell(column)) {
				return column
			}
		}
	}
	return none
}
