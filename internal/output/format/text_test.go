package format

import (
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestEscapes(t *testing.T) {
	for _, c := range []struct{ name, column, csv, json string }{
		{"gi|1|é", "gi|1|é", "gi|1|é", `"gi|1|é"`},
		{"", "*", "", `""`},
		{"a\tb\x7f", `a\x09b\x7f`, `a\x09b\x7f`, `"a\u0009b\u007f"`},
		{"caf\xe9\u202e", `caf\xe9\xe2\x80\xae`, `caf\xe9\xe2\x80\xae`, `"caf\u00e9\u202e"`},
		{`"a\"`, `\x22a\"`, `"""a\"""`, `"\"a\\\""`},
		{"=1+1", "=1+1", `"'=1+1"`, `"=1+1"`},
		{" @a;-b,c", " @a;-b,c", `"' @a;'-b,c"`, `" @a;-b,c"`},
	} {
		name := []byte(c.name)
		equal(t, string(AppendName(nil, name)), c.column)
		equal(t, string(appendCSV(nil, name)), c.csv)
		equal(t, string(appendJSON(nil, name)), c.json)
	}
}

func TestAllPrintableSeesEveryByteAtEveryPlace(t *testing.T) {
	for b := range 256 {
		for place := range 17 {
			text := []byte(strings.Repeat(" ~", 9))[:17]
			if text[place] = byte(b); allPrintable(text) != (32 <= b && b < 127) {
				t.Fatalf("wrong for %q", text)
			}
		}
	}
}

func hasControls(text string) bool {
	return !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) && r != '\t' && r != '\n' })
}

func TestNamesStayText(t *testing.T) {
	run, reads := awkwardRun(Cross)
	n := len(reads)
	for f, want := range map[Format]struct{ lines, tabs int }{
		PAF: {n, 14 * n}, TSV: {n + 1, 15 * (n + 1)}, CSV: {n + 1, 0}, JSONL: {n, 0}, FASTA: {4 * n, 0}, Pretty: {9 * n, 0},
	} {
		got := document(t, f, run, reads...)
		if strings.Count(got, "\n") != want.lines || strings.Count(got, "\t") != want.tabs || hasControls(got) {
			t.Errorf("%s is broken:\n%q", f, got)
		}
	}
	for f, comma := range map[Format]rune{CSV: ',', TSV: '\t'} {
		r := csv.NewReader(strings.NewReader(document(t, f, run, reads...)))
		r.Comma, r.LazyQuotes = comma, f == TSV
		rows := must(r.ReadAll())
		equal(t, len(rows), n+1)
		if f == CSV && slices.ContainsFunc(rows, func(row []string) bool { return strings.IndexAny(row[0], "=+-@") == 0 }) {
			t.Errorf("a formula in %q", rows)
		}
	}
}

func TestTextLettersStayInTheirRow(t *testing.T) {
	s := sequences("t", ">\n\x1b")
	equal(t, document(t, FASTA, dnaRun(Cross, s), read{s[0], []Result{placed(&s[0], 0, 0, "3=", 0)}}),
		strings.Repeat(">t start=0 end=3 strand=+\n???\n", 2))
}

func FuzzEscapes(f *testing.F) {
	for _, name := range awkwardNames() {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		var back string
		if err := json.Unmarshal(appendJSON(nil, []byte(name)), &back); err != nil || utf8.ValidString(name) && back != name {
			t.Errorf("JSON gives %q, %v", back, err)
		}
		row, err := csv.NewReader(strings.NewReader(string(appendCSV(nil, []byte(name))) + ",1")).Read()
		if err != nil || len(row) != 2 || strings.IndexAny(row[0], "=+-@\t\r") == 0 {
			t.Errorf("CSV gives %q, %v", row, err)
		}
		if column := string(AppendName(nil, []byte(name))); hasControls(column) || strings.ContainsAny(column, "\t\n") {
			t.Errorf("the column is %q", column)
		}
	})
}
