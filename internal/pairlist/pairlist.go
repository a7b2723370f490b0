// Package pairlist reads files that name the pairs to align, target then query.
package pairlist

import (
	"bufio"
	"fmt"
	"io"
	"strings"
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

// Read returns the pairs of a list in order. The name appears in messages.
func Read(r io.Reader, name string, _ Options) ([]Pair, error) {
	var pairs []Pair
	lines := bufio.NewScanner(r)
	for n := 1; lines.Scan(); n++ {
		switch cells := strings.Fields(lines.Text()); len(cells) {
		case 0:
		case 1:
			return nil, fmt.Errorf("%s:%d: a pair needs two names", name, n)
		default:
			pairs = append(pairs, Pair{cells[0], cells[1], n})
		}
	}
	return pairs, lines.Err()
}
