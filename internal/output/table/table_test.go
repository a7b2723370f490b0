package table

import (
	"encoding/xml"
	"errors"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

func build(t *testing.T, p score.Params, options hirschberg.Options, target, query string) (*Table, error) {
	t.Helper()
	scheme, err := score.New(p)
	if err != nil {
		t.Fatal(err)
	}
	return New(t.Context(), scheme, options, []byte(target), []byte(query))
}

func mustBuild(t *testing.T, measure score.Measure, target, query string) *Table {
	t.Helper()
	table, err := build(t, score.Params{Measure: measure, Alphabet: score.Text}, hirschberg.Options{}, target, query)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestTextGrid(t *testing.T) {
	for _, c := range []struct {
		measure             score.Measure
		target, query, want string
	}{
		{score.Levenshtein, "cat", "at", `
          c     a     t
   [0] ⇐ [1] ←  2  ←  3
    ↑  ↖     ⇖
 a  1     1    [1] ←  2
    ↑  ↖  ↑  ↖  ↑  ⇖
 t  2     2     2    [1]
`},
		{score.LCS, "ab", "b", `
          a     b
   [0] ⇐ [0] ←  0
    ↑     ↑  ⇖
 b  0  ←  0    [1]
`},
		{score.OSA, "ab", "ba", `
          a     b
   [0] ←  1  ←  2
    ↑  ↖     ↖
 b  1     1     1
    ↑  ↖      S
 a  2     1    [1]
`},
	} {
		if got := mustBuild(t, c.measure, c.target, c.query).Text(); !strings.Contains(got, c.want) {
			t.Errorf("got\n%s\nwant within it%s", got, c.want)
		}
	}
}

// corners lists the cells that an alignment passes.
func corners(a hirschberg.Alignment) []reference.Place {
	path := []reference.Place{{Row: a.QueryStart, Column: a.TargetStart}}
	for _, step := range a.Cigar {
		for range step.Len {
			at := path[len(path)-1]
			if step.Op != hirschberg.Deletion {
				at.Row++
			}
			if step.Op != hirschberg.Insertion {
				at.Column++
			}
			path = append(path, at)
		}
	}
	return path
}

// inSwap reports whether a swap on the path jumps over a cell.
func inSwap(table *Table, at reference.Place) bool {
	return slices.ContainsFunc(table.arrows(), func(a arrow) bool {
		return a.traced && a.direction() == swap && a.to.Row < at.Row && at.Row < a.from.Row
	})
}

func TestPathIsTheAlignersAnswer(t *testing.T) {
	params := []score.Params{
		{Measure: score.Levenshtein}, {Measure: score.OSA}, {Measure: score.Damerau}, {Measure: score.LCS},
		{Match: 1, Mismatch: 1, GapExtend: 0.5}, score.Default(score.DNA), score.Default(score.Protein),
		{Match: 2, Mismatch: 4, GapOpen: 1, GapExtend: 2, GapOpen2: 3, GapExtend2: 1},
	}
	random, swaps := rand.New(rand.NewPCG(1, 2)), 0
	letters := func() string { return string(simulate.Random(random, "ACG", random.IntN(8))) }
	for _, p := range params {
		for i := range 160 {
			var options hirschberg.Options
			if i%2 == 1 && p.Measure != score.LCS {
				options.Free = hirschberg.Ends(i / 2 % 16)
				options.Local = p.Measure == score.Similarity && options.Free == 0
			}
			target, query := letters(), letters()
			if i%3 == 0 {
				target, query = target+"ACG"+query, target+[]string{"CAG", "CTAG", "GA"}[i/3%3]+query
			}
			table, err := build(t, p, options, target, query)
			if err != nil {
				t.Fatal(err)
			}
			checkPath(t, table, options)
			if slices.ContainsFunc(table.arrows(), func(a arrow) bool { return a.traced && a.direction() == swap }) {
				swaps++
			}
		}
	}
	if swaps < 20 {
		t.Errorf("only %d paths had a swap", swaps)
	}
}

func checkPath(t *testing.T, table *Table, options hirschberg.Options) {
	t.Helper()
	aligner, _ := hirschberg.New(table.scheme, options)
	a, _ := aligner.Align(t.Context(), table.target, table.query)
	want := slices.DeleteFunc(corners(a), func(at reference.Place) bool { return inSwap(table, at) })
	if !slices.Equal(table.sheet.Path, want) || table.sheet.Entries[a.QueryEnd][a.TargetEnd].Best != a.Score {
		t.Fatalf("the table differs from %+v:\n%s", a, table.Text())
	}
	for _, step := range table.arrows() {
		from := table.sheet.Entries[step.from.Row][step.from.Column].From
		if table.scheme.Params().GapOpen == 0 && !slices.Contains(from, step.to) {
			t.Fatalf("step %v is not optimal:\n%s", step, table.Text())
		}
	}
	if marked := regexp.MustCompile(`\[[-.\d]+\]`).FindAllString(table.Text(), -1); len(marked) != len(want) {
		t.Fatalf("%d cells are marked, want %d:\n%s", len(marked), len(want), table.Text())
	}
}

func TestSVGKeepsLettersAsText(t *testing.T) {
	table := mustBuild(t, score.Levenshtein, "<a&\x1b", "a \xff")
	decoder, counts := xml.NewDecoder(strings.NewReader(table.SVG())), map[string]int{}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			counts[string(token)]++
		case xml.StartElement:
			for _, attribute := range token.Attr {
				counts[attribute.Name.Local+"="+attribute.Value]++
			}
		}
	}
	for key, want := range map[string]int{"<": 1, "&": 1, "1b": 1, "ff": 1, "␣": 1, "a": 2, "fill=" + pathFill: 5, "stroke=" + tracedColor: 4} {
		if counts[key] != want {
			t.Errorf("%q occurs %d times, want %d", key, counts[key], want)
		}
	}
	if text := table.Text(); strings.Contains(text, "\x1b") || !utf8.ValidString(text) {
		t.Errorf("raw bytes in %q", text)
	}
}

func TestRefusals(t *testing.T) {
	full := strings.Repeat("A", MaxLength)
	for _, c := range []struct{ target, query, want string }{
		{full + "A", "A", "51 by 1 letters is too large"},
		{"A", full + "A", "1 by 51 letters is too large"},
		{"AC", "A1", "position 2"},
	} {
		if _, err := build(t, score.Default(score.DNA), hirschberg.Options{}, c.target, c.query); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if got := len(mustBuild(t, score.LCS, full, full).sheet.Path); got != MaxLength+1 {
		t.Errorf("the largest table has a path of %d cells", got)
	}
}
