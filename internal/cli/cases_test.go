package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// readTable returns the rows of a tab-separated file by the names in its header.
func readTable(t *testing.T, path string) (rows []map[string]string) {
	t.Helper()
	lines := strings.Split(strings.TrimSuffix(string(readFile(t, path)), "\n"), "\n")
	names := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, field := range strings.Split(line, "\t") {
			row[names[i]] = field
		}
		rows = append(rows, row)
	}
	return rows
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// TestCases runs small pairs of the kinds that aligners tend to get wrong.
func TestCases(t *testing.T) {
	cases := readTable(t, "testdata/cases.tsv")
	if len(cases) < 32 {
		t.Fatalf("only %d cases", len(cases))
	}
	for _, c := range cases {
		t.Run(c["kind"], func(t *testing.T) {
			out := filepath.Join(t.TempDir(), "out.tsv")
			if status := newApp().main(append(strings.Fields(c["arguments"]), "-o", out, "--literal", c["target"], c["query"])); status != 0 {
				t.Fatalf("exit status %d", status)
			}
			rows := readTable(t, out)
			if len(rows) != 1 {
				t.Fatalf("%d results", len(rows))
			}
			for _, expected := range strings.Fields(c["expected"]) {
				if key, want, _ := strings.Cut(expected, "="); rows[0][key] != want {
					t.Errorf("%s: %s is %q, want %q", c["arguments"], key, rows[0][key], want)
				}
			}
		})
	}
}
