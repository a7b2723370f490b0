// Package pairlist reads files that name the pairs to align, target then query,
// as a script writes them or a spreadsheet saves them.
package pairlist

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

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
	// Notice is told of rows that were skipped as a title.
	Notice func(message string)
}

const (
	sampleLines  = 50 // that the separator and the header are found from
	maxCellLines = 100
)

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
	l := list{Options: opts, name: name}
	var stop func()
	l.next, stop = iter.Pull2(textio.Lines(stream, name))
	defer stop()
	if err := l.sample(); err != nil {
		return nil, err
	}
	return l.pairs()
}

// list is a pair list that is being read.
type list struct {
	Options
	name          string
	next          func() (textio.Line, error, bool)
	ahead         []textio.Line // read for the sample, and not yet as rows
	separator     textio.Separator
	target, query int // the columns
}

// sample reads the first lines, and from them learns the layout.
func (l *list) sample() error {
	for len(l.ahead) < sampleLines {
		line, err, ok := l.next()
		if err != nil {
			return err
		} else if !ok {
			break
		}
		if l.isComment(line.Text) {
			line.Text = commentedHeader(line.Text)
		}
		if strings.TrimFunc(line.Text, textio.IsSpace) != "" {
			l.ahead = append(l.ahead, line)
		}
	}
	l.target, l.query = 0, 1
	l.separator = l.chooseSeparator()
	l.skipHeading()
	return nil
}

// isComment reports whether a line starts with '#', but not with a record's name.
func (l *list) isComment(line string) bool {
	return textio.IsComment(line) && !slices.ContainsFunc(separators, func(s textio.Separator) bool {
		cells, _ := s.Split(line)
		return l.exists(cells[0])
	})
}

func (l *list) line() (textio.Line, bool, error) {
	if len(l.ahead) > 0 {
		line := l.ahead[0]
		l.ahead = l.ahead[1:]
		return line, true, nil
	}
	line, err, ok := l.next()
	return line, ok && err == nil, err
}

func (l *list) pairs() ([]Pair, error) {
	var pairs []Pair
	for {
		line, ok, err := l.line()
		if !ok {
			return pairs, err
		}
		if l.isComment(line.Text) {
			continue
		}
		cells, err := l.row(line)
		if err != nil {
			return nil, err
		}
		if len(cells) == 0 {
			continue
		}
		target, query := l.names(cells)
		if target == "" || query == "" {
			return nil, fmt.Errorf("%s: line %d: a pair needs a target in column %d and a query in column %d, but the row is %s",
				l.name, line.Number, l.target+1, l.query+1, textio.Quote(line.Text))
		}
		// A name must not keep a long row alive.
		pairs = append(pairs, Pair{strings.Clone(target), strings.Clone(query), line.Number})
	}
}

// row splits a line into cells, taking in more lines while a quoted cell is open.
func (l *list) row(line textio.Line) ([]string, error) {
	cells, open := l.split(line.Text)
	for range maxCellLines {
		if !open || len(line.Text) > textio.MaxLine {
			break
		}
		more, ok, err := l.line()
		if err != nil {
			return nil, err
		} else if !ok {
			break
		}
		line.Text += "\n" + more.Text
		cells, open = l.split(line.Text)
	}
	if open {
		return nil, fmt.Errorf("%s: line %d: a quote is never closed", l.name, line.Number)
	}
	return cells, nil
}

// split lets lists typed by hand mix tabs and spaces.
func (l *list) split(row string) (cells []string, open bool) {
	cells, open = l.separator.Split(row)
	if l.separator == textio.Tab && !strings.Contains(row, "\t") {
		return textio.Spaces.Split(row)
	}
	return cells, open
}

// names returns the first word of each of the two cells, as a record's name is
// the first word of its header.
func (l *list) names(cells []string) (target, query string) {
	word := func(column int) string {
		if column >= len(cells) {
			return ""
		}
		if i := strings.IndexFunc(cells[column], textio.IsSpace); i >= 0 {
			return cells[column][:i]
		}
		return cells[column]
	}
	return word(l.target), word(l.query)
}
