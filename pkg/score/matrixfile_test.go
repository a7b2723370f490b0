package score

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// cleanMatrix is not symmetric, so that a swap of rows and columns shows.
const cleanMatrix = "   A    C    -\nA  2   -1.5 -3\nC -0.25 4   -2\n- -5   -6    0\n"

var cleanValues = []Value{2 * Point, -1_500_000, -3 * Point, -250_000, 4 * Point, -2 * Point, -5 * Point, -6 * Point, 0}

var matrixForms = map[string]string{
	"clean":              cleanMatrix,
	"comments":           "# a, b\n\"# c, d\"\n" + strings.Replace(cleanMatrix, "\n", "\n\n  # x\n", 2),
	"CR and a mark":      "\ufeff" + strings.ReplaceAll(cleanMatrix, "\n", "\r"),
	"UTF-16":             "\xff\xfe" + strings.Join(strings.Split(cleanMatrix, ""), "\x00") + "\x00",
	"rows out of order":  "A C -\n- -5 -6 0\nC -.25 +4 -2e0\nA 2.0 -1.5 -3",
	"tabs":               "\tA\tC\t-\nA\t2\t-1.5\t-3\nC\t-0.25\t4\t-2\n-\t-5\t-6\t\n",
	"tabs and spaces":    "\tA\tC\t-\nA 2\t-1.5\t-3\nC\t\t-0.25\t4\t-2\n\t-  -5 -6 0\n",
	"commas":             ",A,C,-,\nA, 2, -1.5, -3,\nC,-0.25,4,-2,\n-,-5,-6,0,\n,,,,\n",
	"semicolons":         "sep=;\n;A;C;-\nA;2;-1,500;-3\nC;-0,25;4;-2\n-;-5;-6;0\n",
	"quotes":             `"","A","C","-"` + "\n" + `"A","2","-1,5","-3"` + "\n" + `"C","-0,25",4,-2` + "\n-,-5,-6,-\n",
	"title and corner":   "Scores for run 7,,,\n,,,\ntarget \\ query,A,C,gap\nA,2,-1.5,-3\nC,-0.25,4,-2\nGap,-5,-6,\n",
	"one-letter corner":  "x,A,C,-\nA,2,-1.5,-3\nC,-0.25,4,-2\n-,-5,-6,0\n",
	"rows in lower case": "A C -\na 2 -1.5 -3\nc -0.25 4 -2\n- -5 -6 0",
	"letters last":       "A,C,-,\n2,-1.5,-3,A\n-0.25,4,-2,C\n-5,-6,0,-",
	"remarks":            ";A;C;-;Remarks\nA;2;-1.5;-3;checked\nC;-0.25;4;-2\n-;-5;-6;0;\n",
	"typographic minus":  strings.ReplaceAll(cleanMatrix, "-", "\u2212"),
}

func TestReadMatrixForms(t *testing.T) {
	for name, text := range matrixForms {
		m, err := ReadMatrix(strings.NewReader(text), "m")
		if err != nil || m.letters != "AC-" || !slices.Equal(m.values, cleanValues) || !m.HasGaps() || m.Name() != "m" {
			t.Errorf("%s: got %v, %v", name, m, err)
		}
	}
}

var matrixRefusals = map[string]string{
	"":                      "m: no row of column letters",
	"A 0 1\nC 1 0\n":        "m: line 1: no row of column letters",
	">a\nACGT\n":            "m: no row of column letters",
	"A C A\n":               "m: line 1: there are two columns for 'A'",
	"A C\nA 1 2\n":          "m: there is a column for 'C' but no row",
	"A C\nA 1 2\nA 1 2\n":   "m: line 3: there are two rows for 'A'",
	"A C\nA 1 2\nG 1 2\n":   "m: line 3: there is a row for 'G' but no column",
	"A C\nA 1\nC 2 1\n":     "m: line 2: row 'A' has 1 values for the 2 columns AC",
	"A C\nA 1 2 3\n":        "m: line 2: row 'A' has 3 values",
	"A C G\nA 1 2\nC 1 2\n": "m: line 2: row 'A' has 2 values",
	"A C G\nC 1 2\nG 1 2\n": "m: line 2: row 'C' has 2 values",
	"A C\nAla 1 2\n":        `m: line 2: a row must start with its letter, not "Ala"`,
	"\tA\tC\nA\t\t2\n":      `m: line 2: row 'A', column 'A': "" is not a number`,
	"A C\nA 1 NaN\n":        `m: line 2: row 'A', column 'C': "NaN" is not a number`,
	"A C\nA 1 0x1p1\n":      `m: line 2: row 'A', column 'C': "0x1p1" is not a number`,
	"A C\nA 1 #DIV/0!\n":    `m: line 2: row 'A', column 'C': "#DIV/0!" is not a number`,
	"A C\nA 1 0.1234567\n":  "m: line 2: row 'A', column 'C': 0.1234567 has more than six decimals",
	"A C\nA 1 2e6\n":        "m: line 2: row 'A', column 'C': 2e+06 is not between",
	"A C\nA 1 1,000\n":      `m: line 2: row 'A', column 'C': the comma in "1,000" may mark decimals or thousands`,
	";A;C\nA;0,5;1.000\n":   `m: line 2: row 'A', column 'C': "1.000" mixes decimal points and commas`,
	"PK\x03\x04":            "m: this is a zip archive or an office document",
}

func TestReadMatrixRefusals(t *testing.T) {
	refuses := func(text, want string) {
		if _, err := ReadMatrix(strings.NewReader(text), "m"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.50q: got %v, want %s", text, err, want)
		}
	}
	for text, want := range matrixRefusals {
		refuses(text, want)
	}
	refuses(strings.Repeat("# comment\n", 200_000), "m: the matrix file is over the limit")
	refuses(strings.Repeat("title\n", 21)+cleanMatrix, "m: line 21: no row of column letters")
}

func TestMatrixOfDigitsAndPunctuation(t *testing.T) {
	for _, letters := range []string{"01", ",;", "aA"} {
		text := fmt.Sprintf("%c %c\n%[1]c 1 2\n%[2]c 3 4\n", letters[0], letters[1])
		m, err := ReadMatrix(strings.NewReader(text), "m")
		if err != nil {
			t.Fatal(err)
		}
		if got := mustNew(t, Params{Alphabet: Text, Matrix: m}).Substitution(letters[1], letters[0]); got != 3*Point {
			t.Errorf("%s: got %v", letters, got)
		}
	}
}

// FuzzReadMatrix checks that whatever is accepted can be written out and read again.
func FuzzReadMatrix(f *testing.F) {
	for _, text := range matrixForms {
		f.Add(text)
	}
	for text := range matrixRefusals {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := ReadMatrix(strings.NewReader(text), "m")
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m: ") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		cell := func(letter byte) string { return `"` + strings.ReplaceAll(string(letter), `"`, `""`) + `"` }
		heading, rows := "letter", ""
		for i := range len(m.letters) {
			heading += ";" + cell(m.letters[i])
			rows += "\n" + strings.Replace(cell(m.letters[i]), "#", " #", 1)
			for j := range len(m.letters) {
				rows += ";" + m.at(i, j).String()
			}
		}
		again, err := ReadMatrix(strings.NewReader(heading+rows), "m")
		if err != nil || again.letters != m.letters || !slices.Equal(again.values, m.values) {
			t.Fatalf("%v came back as %v, %v", m, again, err)
		}
	})
}
