package table

import (
	"slices"
	"strings"

	"github.com/galign/galign/internal/reference"
)

// textGrid lays cells on every other line, with their arrows above and before them.
type textGrid struct {
	lines [][]rune
	width int // of a value
}

// Text returns the table for a terminal.
func (t *Table) Text() string {
	g := textGrid{width: t.valueWidth()}
	_, end := g.position(reference.Place{Column: len(t.target)})
	for range 2*len(t.query) + 2 {
		g.lines = append(g.lines, slices.Repeat([]rune{' '}, end+1))
	}
	for _, at := range t.places() {
		y, x := g.position(at)
		g.put(0, x, label(t.target, at.Column))
		g.put(y, 2, label(t.query, at.Row))
		if t.onPath(at) {
			g.put(y, x+1, "["+t.value(at)+"]")
		} else {
			g.put(y, x, t.value(at))
		}
	}
	for _, a := range t.arrows() {
		g.putArrow(a)
	}
	lines := []string{t.command, ""}
	for _, line := range g.lines {
		lines = append(lines, strings.TrimRight(string(line), " "))
	}
	lines = append(lines, "", "Arrows point back along the best steps; [ ] and ⇖ ⇐ ⇑ mark the path.")
	if t.hasSwaps() {
		lines = append(lines, "s marks the end of a swap, S one on the path.")
	}
	return strings.Join(slices.Concat(lines, t.gapNote(), []string{""}, t.summary, []string{""}), "\n")
}

// position returns the line of a cell, and the column just past its value.
func (g *textGrid) position(at reference.Place) (y, x int) {
	const margin, between = 4, 5
	return 2*at.Row + 1, margin + at.Column*(g.width+between) + g.width
}

// put writes text so that it ends before column x.
func (g *textGrid) put(y, x int, text string) {
	runes := []rune(text)
	copy(g.lines[y][x-len(runes):], runes)
}

func (g *textGrid) putArrow(a arrow) {
	y, x := g.position(a.from)
	signs := [...]string{diagonal: "↖", left: "←", up: "↑", swap: "s"}
	if a.traced {
		signs = [...]string{diagonal: "⇖", left: "⇐", up: "⇑", swap: "S"}
	}
	switch d, before := a.direction(), x-g.width-2; d {
	case diagonal:
		g.put(y-1, before, signs[d])
	case left:
		g.put(y, before, signs[d])
	case up:
		g.put(y-1, x, signs[d])
	case swap:
		g.put(y-1, before+1, signs[d])
	}
}
