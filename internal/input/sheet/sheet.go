// Package sheet reads tables as scripts write them, spreadsheets save them and
// people type them. It divides the first lines in every way that it knows, and the
// caller, who knows what the cells should hold, says which reading fits best.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/textio"
)

const (
	sampleRows   = 50  // that the layout is found from
	maxCellLines = 100 // that quotes may hold together
)

// Kind describes what a sheet is meant to hold.
type Kind struct {
	// Fit rates the first rows as one separator divides them. The highest wins.
	Fit func(sample []Row) int
	// Uncomment, if set, returns the row that a line starting with '#' stands for, or "" for a comment.
	Uncomment func(line string) string
}

// Reader gives the rows of a sheet, without comments and empty ones.
type Reader struct {
	// Sample holds the first rows.
	Sample []Row

	name      string
	kind      Kind
	separator Separator
	next      func() (textio.Line, error, bool)
	stop      func()
	lines     []textio.Line // read, and not yet given as rows
	err       error
}

// Open reads the first rows of a sheet in any encoding. Errors start with name.
// The reader must be closed unless there is one.
func Open(text io.Reader, name string, kind Kind) (*Reader, error) {
	r := &Reader{name: name, kind: kind}
	r.next, r.stop = iter.Pull2(textio.Lines(text, name))
	best, used := 0, 0
	for i, separator := range r.separators() {
		sample, lines := r.sample(separator)
		if fit := kind.Fit(sample); i == 0 || fit > best {
			r.Sample, r.separator, best, used = sample, separator, fit, lines
		}
	}
	if r.lines = r.lines[used:]; r.err != nil {
		r.Close()
		return nil, r.err
	}
	return r, nil
}

// Close ends the reading.
func (r *Reader) Close() { r.stop() }

// separators returns those to try, in order of preference. Excel's "sep=;" puts one first.
func (r *Reader) separators() []Separator {
	all := []Separator{Tab, Semicolon, Comma, Tabs, Spaces}
	line, _ := r.line(0)
	if rest, found := strings.CutPrefix(strings.TrimPrefix(line.Text, `"`), "sep="); found && rest != "" {
		if i := slices.Index(all, Separator(rest[0])); i >= 0 {
			all[0], all[i], r.lines = all[i], all[0], r.lines[1:]
		}
	}
	return all
}

// sample returns the first rows, and how many lines they take.
func (r *Reader) sample(separator Separator) (rows []Row, lines int) {
	for len(rows) < sampleRows {
		row, size := r.row(lines, separator)
		if lines += size; size == 0 {
			break
		} else if len(row.Cells) > 0 {
			rows = append(rows, row)
		}
	}
	return rows, lines
}

// line returns the line at a place among those not yet given, if there is one.
func (r *Reader) line(at int) (textio.Line, bool) {
	for len(r.lines) <= at {
		line, err, ok := r.next()
		if r.err = errors.Join(r.err, err); !ok || err != nil {
			return textio.Line{}, false
		}
		r.lines = append(r.lines, line)
	}
	return r.lines[at], true
}

// row returns the row that starts at a line, and the number of its lines, which is
// 0 at the end. A comment has no cells.
func (r *Reader) row(at int, separator Separator) (_ Row, lines int) {
	line, ok := r.line(at)
	if !ok {
		return Row{}, 0
	}
	first := Row{Text: line.Text, Line: line.Number}
	if isComment(line.Text) {
		if first.Text = ""; r.kind.Uncomment != nil {
			first.Text = r.kind.Uncomment(line.Text)
		}
	}
	first = first.By(separator)
	// Among words a quote by itself is a letter, as in a matrix for text.
	if !first.Open || separator == Spaces && slices.Contains(first.Cells, `"`) {
		return first, 1
	}
	for row, n := first, 1; n <= maxCellLines && len(row.Text) <= textio.MaxLine; n++ {
		if line, ok = r.line(at + n); !ok {
			break
		}
		if row.Text += "\n" + line.Text; strings.Contains(line.Text, `"`) {
			if row = row.By(separator); !row.Open {
				return row, n + 1
			}
		}
	}
	return first, 1
}

// Rows yields the rows from a place in the sample to the end of the sheet. It can be used once.
func (r *Reader) Rows(from int) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for _, row := range r.Sample[from:] {
			if !yield(row, nil) {
				return
			}
		}
		for {
			row, size := r.row(0, r.separator)
			if r.lines = r.lines[size:]; r.err != nil {
				yield(Row{}, r.err)
				return
			}
			if size == 0 || len(row.Cells) > 0 && !yield(row, nil) {
				return
			}
		}
	}
}

// Fault returns err with the name of the sheet and the line of a row.
func (r *Reader) Fault(row Row, err error) error {
	return fmt.Errorf("%s: line %d: %w", r.name, row.Line, err)
}

// Skipped returns the notice for a row that was taken for a title.
func (r *Reader) Skipped(row Row) string {
	return fmt.Sprintf("%s: line %d: skipped as a title: %s", r.name, row.Line, textio.Quote(row.Text))
}
