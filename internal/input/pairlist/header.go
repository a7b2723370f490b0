package pairlist

import (
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/sheet"
	"github.com/galign/galign/internal/input/textio"
)

// The words of column names.
var (
	targetWords = []string{"target", "targets", "reference", "ref", "subject", "tname", "rname", "sseqid"}
	queryWords  = []string{"query", "queries", "read", "qname", "qseqid"}
	plainWords  = []string{"seq", "sequence", "name", "id", "record", "sample", "accession"}
)

// label reduces "#Target_ID" and the like to "target".
func label(cell string) string {
	word := sheet.Label(cell)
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
