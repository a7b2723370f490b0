package sheet

import (
	"fmt"
	"strings"
	"testing"
)

func TestBy(t *testing.T) {
	for _, c := range []struct {
		separator Separator
		row, want string
		open      bool
	}{
		{Comma, ` a , "b,c" ,,"say ""x""",,`, `a|b,c||say "x"`, false},
		{Semicolon, "1,5;\u00a02;;", "1,5|2", false},
		{Tab, "\ta b\t\t c\t", "|a b||c", false},
		{Tabs, "\ta b\t\t c\t", "a b|c", false},
		{Spaces, "  a \t\"b c\"\u00a0d ", "a|b c|d", false},
		{Comma, `5" disk,b`, `5" disk|b`, false},
		{Comma, `a,"b,c`, `a|"b|c`, true},
		{Comma, ",,,", "", false},
	} {
		if row := (Row{Text: c.row}).By(c.separator); strings.Join(row.Cells, "|") != c.want || row.Open != c.open {
			t.Errorf("%q: got %q, %v", c.row, row.Cells, row.Open)
		}
	}
}

// pairsOfCells fits a sheet by its rows of two cells.
var pairsOfCells = Kind{Fit: func(sample []Row) (fit int) {
	for _, row := range sample {
		if len(row.Cells) == 2 {
			fit++
		}
	}
	return fit
}}

func rowsOf(t *testing.T, text string) string {
	t.Helper()
	r, err := Open(strings.NewReader(text), "in", pairsOfCells)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	var rows []string
	for row, err := range r.Rows(0) {
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, fmt.Sprintf("%d:%s", row.Line, strings.Join(row.Cells, "|")))
	}
	return strings.Join(rows, " ")
}

func TestRows(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "",
		"# c\n\na,b\n,,\nc,d":        "3:a|b 5:c|d",
		"a;b,c\n":                    "1:a|b,c",
		"sep=,\na;b,c\n":             "2:a;b|c",
		"a b\t\t\tc\nd\te\n":         "1:a b|c 2:d|e",
		"a,\"b\n\n# c\"\nd,e\n":      "1:a|b\n\n# c 4:d|e",
		"a,\"b\nc,d\n":               `1:a|"b 2:c|d`,
		"a \"\n\" b\n":               `1:a|" 2:"|b`,
		"\xff\xfea\x00;\x00\xe9\x00": "1:a|é",
	} {
		if got := rowsOf(t, text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestLineBreaksInQuotesAtAndPastTheSamplesEnd(t *testing.T) {
	for before := sampleRows - 2; before < sampleRows+2; before++ {
		want := fmt.Sprintf(" %d:c|d\ne %d:f|g", before+1, before+3)
		if got := rowsOf(t, strings.Repeat("a,b\n", before)+"c,\"d\ne\"\nf,g\n"); !strings.HasSuffix(got, want) || strings.Count(got, "a|b") != before {
			t.Errorf("after %d rows: got %q", before, got)
		}
	}
}
