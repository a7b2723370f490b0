package main

import (
	"fmt"
	"math"
	"strings"
)

// The plot's geometry in pixels, and its range in powers of ten of seconds.
const (
	panelWidth, panelHeight = 360.0, 360.0
	leftMargin, topMargin   = 70.0, 60.0
	panelGap                = 40.0
	lowestPower, topPower   = -7, 2
)

var (
	colours     = []string{"#0072b2", "#009e73", "#e69f00", "#cc79a7", "#d55e00"}
	lengthNames = []string{"100", "1 k", "10 k", "100 k", "1 M"}
	timeNames   = []string{"100 ns", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s"}
)

type drawing struct{ strings.Builder }

func (d *drawing) add(format string, values ...any) {
	fmt.Fprintf(&d.Builder, format, values...)
}

func (d *drawing) text(x, y float64, anchor, colour, text string) {
	d.add("<text x=\"%.0f\" y=\"%.0f\" text-anchor=%q fill=%q>%s</text>\n", x, y, anchor, colour, text)
}

func height(seconds float64) float64 {
	return topMargin + panelHeight*(topPower-math.Log10(seconds))/(topPower-lowestPower)
}

// drawSweep plots time per pair against divergence, with a line for each length.
func drawSweep(points []point) []byte {
	var d drawing
	width := leftMargin + 2*panelWidth + panelGap + 80
	d.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" font-family="sans-serif" font-size="12">`+
		`<rect width="100%%" height="100%%" fill="white"/>`+"\n", width, topMargin+panelHeight+50)
	d.text(width/2, 20, "middle", "black", "CPU time for one pair with its CIGAR: galign (solid) and the fastest peer (dashed)")
	for i, name := range timeNames {
		d.text(leftMargin-8, height(math.Pow10(lowestPower+i))+4, "end", "#444", name)
	}
	d.panel(leftMargin, edit, "Edit distance", points)
	d.panel(leftMargin+panelWidth+panelGap, affine, "Affine gaps", points)
	d.text(width-60, topMargin+10, "start", "black", "Length")
	for l, name := range lengthNames {
		d.text(width-60, topMargin+10+18*float64(len(lengthNames)-l), "start", colours[l], name)
	}
	d.WriteString("</svg>\n")
	return []byte(d.String())
}

func (d *drawing) panel(left float64, model, title string, points []point) {
	across := func(divergence int) float64 {
		return left + panelWidth*(float64(divergence)+0.5)/float64(len(divergences))
	}
	d.text(left+panelWidth/2, topMargin-12, "middle", "black", title)
	d.text(left+panelWidth/2, topMargin+panelHeight+38, "middle", "black", "Divergence")
	for i := range timeNames {
		d.add("<path d=\"M%.0f %.0fh%.0f\" stroke=\"#ddd\"/>\n", left, height(math.Pow10(lowestPower+i)), panelWidth)
	}
	for i, divergence := range divergences {
		d.text(across(i), topMargin+panelHeight+18, "middle", "#444", percent(divergence))
	}
	for l, colour := range colours {
		var ours, theirs string
		for _, p := range points {
			if p.model == model && p.length == l {
				ours += fmt.Sprintf("%.0f,%.1f ", across(p.divergence), height(p.galign))
			}
			if p.model == model && p.length == l && p.peerFinished {
				theirs += fmt.Sprintf("%.0f,%.1f ", across(p.divergence), height(p.peer))
			}
		}
		d.add("<g fill=\"none\" stroke=%q><polyline points=%q stroke-width=\"2.5\"/><polyline points=%q stroke-dasharray=\"5 4\"/></g>\n", colour, ours, theirs)
	}
}
