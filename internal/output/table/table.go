// Package table draws the dynamic-programming table of two short strings as a
// textbook does: values, arrows and the traced path.
package table

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// MaxLength is the most letters along a side. More would fit no screen or page.
const MaxLength = 50

// Table is a filled table, with the target across and the query down.
type Table struct {
	sheet         reference.Sheet
	scheme        *score.Scheme
	target, query []byte
	command       string   // the scoring and mode
	summary       []string // the lines of the alignment in the pretty format
}

// New fills the table for a pair. Of the options it uses only the mode.
func New(ctx context.Context, scheme *score.Scheme, options hirschberg.Options, target, query []byte) (*Table, error) {
	if max(len(target), len(query)) > MaxLength {
		return nil, fmt.Errorf("a table of %d by %d letters is too large to read: the limit is %d each",
			len(target), len(query), MaxLength)
	}
	run := format.Run{Params: scheme.Params(), Free: options.Free, Local: options.Local}
	summary, err := summarize(ctx, scheme, run, target, query)
	if err != nil {
		return nil, err
	}
	free := func(end hirschberg.Ends) bool { return options.Free&end != 0 }
	mode := reference.Mode{TargetStart: free(hirschberg.TargetStart), TargetEnd: free(hirschberg.TargetEnd),
		QueryStart: free(hirschberg.QueryStart), QueryEnd: free(hirschberg.QueryEnd), Local: options.Local}
	return &Table{reference.NewSheet(scheme, mode, target, query), scheme, target, query, run.Command(), summary}, nil
}

// summarize aligns the pair as the other commands do, which also checks the letters and the mode.
func summarize(ctx context.Context, scheme *score.Scheme, run format.Run, target, query []byte) ([]string, error) {
	aligner, err := hirschberg.New(scheme, hirschberg.Options{Free: run.Free, Local: run.Local})
	if err != nil {
		return nil, err
	}
	alignment, err := aligner.Align(ctx, target, query)
	if err != nil {
		return nil, err
	}
	layout, err := format.New(format.Pretty, run)
	if err != nil {
		return nil, err
	}
	text, err := layout.NewEncoder().Append(nil, &format.Sequence{Name: []byte("down"), Letters: query},
		[]format.Result{{Target: &format.Sequence{Name: []byte("across"), Letters: target}, Alignment: alignment}})
	return strings.Split(strings.TrimRight(string(text), "\n"), "\n"), err
}

// value returns what a cell shows: a distance or cost where that is what is minimised.
func (t *Table) value(at reference.Place) string {
	best := t.sheet.Entries[at.Row][at.Column].Best
	if p := t.scheme.Params(); p.Costs || p.Measure != score.Similarity && p.Measure != score.LCS {
		best = -best
	}
	return best.String()
}

// places lists all cells, by rows.
func (t *Table) places() []reference.Place {
	var all []reference.Place
	for i := range len(t.query) + 1 {
		for j := range len(t.target) + 1 {
			all = append(all, reference.Place{Row: i, Column: j})
		}
	}
	return all
}

// valueWidth returns the length of the longest value.
func (t *Table) valueWidth() int {
	width := 0
	for _, at := range t.places() {
		width = max(width, len(t.value(at)))
	}
	return width
}

func (t *Table) onPath(at reference.Place) bool { return slices.Contains(t.sheet.Path, at) }

type direction uint8

const (
	diagonal direction = iota
	left
	up
	swap
)

// arrow points from a cell back to one that it may be reached from.
type arrow struct {
	from, to reference.Place
	traced   bool
}

func (a arrow) direction() direction {
	switch {
	case a.from.Row == a.to.Row:
		return left
	case a.from.Column == a.to.Column:
		return up
	case a.from.Row-a.to.Row == 1:
		return diagonal
	}
	return swap
}

// arrows lists every optimal step, and the steps of the path last.
func (t *Table) arrows() []arrow {
	var others, traced []arrow
	for i, at := range t.sheet.Path[1:] {
		traced = append(traced, arrow{at, t.sheet.Path[i], true})
	}
	for _, at := range t.places() {
		for _, to := range t.sheet.Entries[at.Row][at.Column].From {
			if !slices.Contains(traced, arrow{at, to, true}) {
				others = append(others, arrow{at, to, false})
			}
		}
	}
	return append(others, traced...)
}

func (t *Table) hasSwaps() bool {
	return slices.ContainsFunc(t.arrows(), func(a arrow) bool { return a.direction() == swap })
}

// gapNote explains values that do not add up from neighbour to neighbour, if there can be any.
func (t *Table) gapNote() []string {
	if slices.ContainsFunc(t.scheme.Gaps(), func(g score.Gap) bool { return g.Open != 0 }) {
		return []string{"A cell holds the best of Gotoh's match and gap states. A gap opens",
			"only once, so the path may cross cells whose best comes another way."}
	}
	return nil
}

// label names the letter that ends at place n of a side, in at most two characters.
func label(letters []byte, n int) string {
	switch {
	case n == 0:
		return ""
	case letters[n-1] == ' ':
		return "␣"
	case letters[n-1] < ' ' || letters[n-1] > '~':
		return fmt.Sprintf("%02x", letters[n-1])
	}
	return string(letters[n-1 : n])
}
