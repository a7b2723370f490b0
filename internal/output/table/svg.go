package table

import (
	"fmt"
	"html"
	"slices"
	"unicode/utf8"

	"github.com/galign/galign/internal/reference"
)

// Sizes in pixels. All coordinates are whole, so every machine draws the same bytes.
const (
	margin     = 16
	labelSize  = 28
	cellHeight = 48
	digitWidth = 9 // of the values' font, rounded up
	noteWidth  = 8 // of a character of the notes, rounded up
	noteHeight = 17
	arrowRoom  = 34 // between neighbouring values
)

const (
	inkColor    = "#1c2430"
	softColor   = "#8894a4"
	tracedColor = "#c2330f"
	pathFill    = "#ffe9b8"
	matchFill   = "#e8f1fb"
)

type drawing struct {
	*Table
	body      []byte
	cellWidth int
}

func (d *drawing) add(layout string, values ...any) {
	d.body = fmt.Appendf(d.body, layout+"\n", values...)
}

// SVG returns the table as a picture.
func (t *Table) SVG() string {
	d := drawing{Table: t, cellWidth: max(cellHeight, t.valueWidth()*digitWidth+arrowRoom) &^ 1}
	legend := []string{"Arrows point back along the best steps; the red ones trace the path.", "Blue cells are where the two letters match."}
	if t.hasSwaps() {
		legend = append(legend, "A curved arrow is a swap.")
	}
	notes := slices.Concat(legend, t.gapNote(), []string{""}, t.summary)
	right, bottom := d.corner(reference.Place{Row: len(t.query) + 1, Column: len(t.target) + 1})
	for _, line := range append(notes, t.command) {
		right = max(right, margin+noteWidth*utf8.RuneCountInString(line))
	}
	d.open(right+margin, bottom+(len(notes)+1)*noteHeight+margin)
	d.drawCells()
	for _, a := range t.arrows() {
		d.drawArrow(a)
	}
	d.drawValues()
	d.drawNote(margin+noteHeight/2, t.command)
	for i, line := range notes {
		d.drawNote(bottom+(i+2)*noteHeight-noteHeight/2, line)
	}
	d.add("</svg>")
	return string(d.body)
}

func (d *drawing) open(width, height int) {
	d.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" fill="%s">`, width, height, inkColor)
	d.add(`<title>%s</title>`, html.EscapeString(d.command))
	for _, color := range []string{softColor, tracedColor} {
		d.add(`<marker id="head-%s" viewBox="0 0 6 6" refX="4" refY="3" markerWidth="7" markerHeight="7" markerUnits="userSpaceOnUse" `+
			`orient="auto"><path d="M0 0L6 3L0 6z" fill="%s"/></marker>`, color[1:], color)
	}
	d.add(`<rect width="%d" height="%d" fill="#fff"/>`, width, height)
}

// corner returns the top left corner of a cell.
func (d *drawing) corner(at reference.Place) (x, y int) {
	return margin + labelSize + at.Column*d.cellWidth, margin + noteHeight + labelSize + at.Row*cellHeight
}

func (d *drawing) middle(at reference.Place) (x, y int) {
	x, y = d.corner(at)
	return x + d.cellWidth/2, y + cellHeight/2
}

func (d *drawing) drawCells() {
	for _, at := range d.places() {
		fill := "#fff"
		if d.onPath(at) {
			fill = pathFill
		} else if at.Row > 0 && at.Column > 0 && d.scheme.Matches(d.target[at.Column-1], d.query[at.Row-1]) {
			fill = matchFill
		}
		x, y := d.corner(at)
		d.add(`<rect x="%d" y="%d" width="%d" height="%d" fill="%s" stroke="#dde2e8"/>`, x, y, d.cellWidth, cellHeight, fill)
	}
}

// drawArrow draws an arrow across the border or corner by which it leaves its cell.
func (d *drawing) drawArrow(a arrow) {
	color, width := softColor, "1.2"
	if a.traced {
		color, width = tracedColor, "2.2"
	}
	const half = 9
	x, y := d.corner(a.from)
	middleX, middleY := d.middle(a.from)
	var path string
	switch a.direction() {
	case diagonal:
		path = fmt.Sprintf("M%d %dL%d %d", x+half, y+half, x-half, y-half)
	case left:
		path = fmt.Sprintf("M%d %dH%d", x+half, middleY, x-half)
	case up:
		path = fmt.Sprintf("M%d %dV%d", middleX, y+half, y-half)
	case swap:
		toX, toY := d.middle(a.to)
		path = fmt.Sprintf("M%d %dQ%d %d %d %d", middleX-half, y+half, x-half/2, toY+cellHeight/2, toX+2*half, toY+half)
	}
	d.add(`<path d="%s" fill="none" stroke="%s" stroke-width="%s" marker-end="url(#head-%s)"/>`, path, color, width, color[1:])
}

func (d *drawing) drawValues() {
	write := func(x, y int, text string, bold bool) {
		const baseline = 5
		weight := "normal"
		if bold {
			weight = "bold"
		}
		d.add(`<text x="%d" y="%d" font-weight="%s">%s</text>`, x, y+baseline, weight, html.EscapeString(text))
	}
	d.add(`<g font-size="14" text-anchor="middle">`)
	for _, at := range d.places() {
		x, y := d.middle(at)
		write(x, y, d.value(at), d.onPath(at))
		if at.Row == 0 && at.Column > 0 {
			write(x, y-(cellHeight+labelSize)/2, label(d.target, at.Column), true)
		}
		if at.Column == 0 && at.Row > 0 {
			write(margin+labelSize/2, y, label(d.query, at.Row), true)
		}
	}
	d.add(`</g>`)
}

func (d *drawing) drawNote(y int, line string) {
	d.add(`<text x="%d" y="%d" font-size="13" xml:space="preserve">%s</text>`, margin, y, html.EscapeString(line))
}
