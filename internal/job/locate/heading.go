package locate

import (
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/sheet"
)

// The words that head the columns of a list, surest first.
var (
	patternHeadings = []string{"sequence", "seq", "pattern", "motif", "primer"}
	// These say less, and may be a part of a heading.
	patternStems = []string{"seq", "pattern", "motif", "peptide", "primer", "oligo", "probe", "barcode", "adapter", "adaptor"}
)

var (
	// direction is the "(5' to 3')" after a heading.
	direction = lazily(`(?i)([53])(?:[^\pL\pN]|ʹ|ʼ|to|prime)*([53])(?:prime|ʹ|ʼ)?`)
	nameWord  = lazily(`(?i:names?|(^|[^a-z])id)$|[a-z]I[Dd]$`)
)

func label(heading string) string { return sheet.Label(direction().ReplaceAllString(heading, "")) }

// isBackwards reports whether a heading says that its column runs from 3' to 5'.
func isBackwards(heading string) bool {
	ends := direction().FindStringSubmatch(heading)
	return ends != nil && ends[1] == "3" && ends[2] == "5"
}

func headsNames(heading string) bool { return nameWord().MatchString(heading) }

// isSure reports whether a heading is just a word for a pattern.
func isSure(heading string) bool { return slices.Contains(patternHeadings, label(heading)) }

// isFirm is isSure, but for "primer", which as often stands above names.
func isFirm(heading string) bool { return isSure(heading) && label(heading) != "primer" }

// rank is lowest for the heading that most surely stands above patterns, and -1 for one that does not.
func rank(heading string) int {
	word := label(heading)
	if isFirm(heading) {
		return slices.Index(patternHeadings, word)
	}
	i := slices.IndexFunc(patternStems, func(stem string) bool { return strings.Contains(word, stem) })
	if i < 0 || headsNames(heading) {
		return -1
	}
	return len(patternHeadings) + i
}

// headedColumns returns those that a row announces as patterns, surest first.
func headedColumns(row sheet.Row) (columns []int) {
	for column, cell := range row.Cells {
		if rank(cell) >= 0 {
			columns = append(columns, column)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return rank(row.Cells[a]) - rank(row.Cells[b]) })
	return columns
}

// isHeading tells a heading from a row such as "primer,ACGT" or "motif1,MKLV".
func isHeading(row sheet.Row) bool {
	switch {
	case row.Separator == sheet.Spaces && strings.ContainsAny(row.Text, "\t;,"), slices.ContainsFunc(row.Cells, func(cell string) bool {
		return isMostlyBases(lettersOf(cell)) || stretchOfBases().MatchString(cell) || len(row.Cells) <= 2 && hasCodes(shortestCell, cell)
	}):
		return false
	case len(row.Cells) == 1:
		return isSure(row.Cells[0]) && !isPeptide(row.Cells[0]) && row.Cells[0] != "SEQ"
	}
	return slices.ContainsFunc(row.Cells, isSure) || len(headedColumns(row)) > 0 && slices.ContainsFunc(row.Cells, headsNames)
}
