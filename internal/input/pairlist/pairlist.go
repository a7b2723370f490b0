// Package pairlist reads files that name the pairs to align, target then query,
// as a script writes them or a spreadsheet saves them.
package pairlist

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/sheet"
	"github.com/galign/galign/internal/input/textio"
	"github.com/galign/galign/internal/input/unpack"
)

// Pair is one row of a pair list.
type Pair struct {
	Target, Query string
	Line          int // from 1
}

// Options help to tell pairs from the rows above them. Any may be nil.
type Options struct {
	// IsTarget and IsQuery report whether a record of that name exists. They
	// only tell a title or header from a pair: the caller must still refuse
	// missing and ambiguous names among the pairs returned.
	IsTarget, IsQuery func(name string) bool
	// Notice is told of rows that were skipped as a title, and of columns found by their content.
	Notice func(message string)
}

// Read returns the pairs of a list in order. The list may be compressed. The
// name appears in messages.
func Read(r io.Reader, name string, opts Options) ([]Pair, error) {
	stream := unpack.New(r, name)
	defer stream.Close()
	if m, err := stream.Next(); errors.Is(err, io.EOF) || m.Path != "" {
		return nil, fmt.Errorf("%s: this is an archive, not a table in plain text", name)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	in, err := sheet.Open(stream, name, sheet.Kind{Fit: opts.fit, Uncomment: opts.uncomment})
	if err != nil {
		return nil, err
	}
	defer in.Close()
	l := opts.layoutOf(in.Sample)
	if l.doubt != nil {
		return nil, fmt.Errorf("%s: %w", name, l.doubt)
	}
	if opts.Notice != nil {
		l.explain(in, name)
	}
	return l.pairs(in)
}

// explain tells what was skipped or guessed.
func (l *layout) explain(in *sheet.Reader, name string) {
	for i, row := range in.Sample[:l.above] {
		if expected := l.headed && i == l.above-1 || isHeader(respace(row).Cells); !expected {
			l.Notice(in.Skipped(row))
		}
	}
	if l.moved {
		l.Notice(fmt.Sprintf("%s: going by the names in them, column %d holds the targets and column %d the queries", name, l.target+1, l.query+1))
	}
}

func (l *layout) pairs(in *sheet.Reader) (pairs []Pair, _ error) {
	for row, err := range in.Rows(l.above) {
		if err != nil {
			return nil, err
		}
		if row = respace(row); row.Open {
			return nil, in.Fault(row, errors.New("a quote is never closed"))
		}
		if strings.HasPrefix(row.Text, "#") && row.Text == commentedHeader(row.Text) && !l.exists(row.Cell(0)) {
			continue // lists were joined
		}
		target, query := l.names(row)
		if target == "" || query == "" {
			return nil, in.Fault(row, fmt.Errorf("a pair needs a target in column %d and a query in column %d, but the row is %s",
				l.target+1, l.query+1, textio.Quote(row.Text)))
		}
		// A name must not keep a long row alive.
		pairs = append(pairs, Pair{strings.Clone(target), strings.Clone(query), row.Line})
	}
	return pairs, nil
}

func (o Options) exists(name string) bool {
	return o.IsTarget != nil && o.IsTarget(name) || o.IsQuery != nil && o.IsQuery(name)
}

// uncomment keeps a line that starts with a record's name, such as "#1".
func (o Options) uncomment(line string) string {
	if slices.ContainsFunc([]sheet.Separator{sheet.Tab, sheet.Semicolon, sheet.Comma, sheet.Spaces}, func(s sheet.Separator) bool {
		return o.exists(sheet.Row{Text: line}.By(s).Cell(0))
	}) {
		return line
	}
	return commentedHeader(line)
}
