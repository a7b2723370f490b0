package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// The plot's geometry in pixels.
const (
	leftMargin, topMargin = 215.0, 64.0
	plotWidth, rowHeight  = 620.0, 44.0
	rightMargin           = 165.0
)

// families gives the peers' colours, by the start of their names. The last takes all others.
var families = []struct {
	label, colour string
	prefixes      []string
}{
	{"WFA2", "#0072b2", []string{"wfa", "biwfa"}},
	{"A*PA2", "#d55e00", []string{"astarpa"}},
	{"RapidFuzz", "#009e73", []string{"rapidfuzz"}},
	{"edlib", "#56b4e9", []string{"edlib"}},
	{"ksw2", "#e69f00", []string{"ksw2"}},
	{"parasail", "#cc79a7", []string{"parasail"}},
	{"the job's usual tool", "#444444", []string{"vsearch", "cutadapt", "minimap2", "ssearch36", "seqkit"}},
	{"another", "#8c6d31", nil},
}

// unfinished is the colour of a lower bound.
const unfinished = "white"

func family(peer string) (label, colour string) {
	if peer == "" {
		return "none finished: at least", unfinished
	}
	for _, f := range families {
		label, colour = f.label, f.colour
		if slices.ContainsFunc(f.prefixes, func(prefix string) bool { return strings.HasPrefix(peer, prefix) }) {
			break
		}
	}
	return label, colour
}

type drawing struct{ strings.Builder }

func (d *drawing) add(format string, values ...any) {
	fmt.Fprintf(&d.Builder, format+"\n", values...)
}

func (d *drawing) text(x, y float64, anchor, text string) {
	d.add(`<text x="%.0f" y="%.0f" text-anchor=%q>%s</text>`, x, y, anchor, html.EscapeString(text))
}

func (d *drawing) dot(x, y float64, colour, title string) {
	d.add(`<circle cx="%.1f" cy="%.1f" r="4.5" fill=%q stroke="#333" stroke-width="0.6"><title>%s</title></circle>`, x, y, colour, html.EscapeString(title))
}

// drawStandings plots each workload's speed-up on a logarithmic axis, with a row for each group.
func drawStandings(all []standing) []byte {
	var groups []string
	for _, s := range all {
		if !slices.Contains(groups, s.Group) {
			groups = append(groups, s.Group)
		}
	}
	const spare = 1.25
	low, high := min(0.5, slices.MinFunc(all, bySpeedUp).SpeedUp/spare), max(10, slices.MaxFunc(all, bySpeedUp).SpeedUp*spare)
	across := func(speedUp float64) float64 {
		return leftMargin + plotWidth*math.Log(speedUp/low)/math.Log(high/low)
	}
	height := rowHeight * float64(len(groups))
	var d drawing
	d.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" font-family="sans-serif" font-size="12">`+
		`<rect width="100%%" height="100%%" fill="white"/>`, leftMargin+plotWidth+rightMargin, topMargin+max(height, 200)+34)
	d.add(`<text x="%.0f" y="24" font-size="15">galign's speed-up over the fastest peer, on one thread: a dot for each workload</text>`, leftMargin)
	d.add(`<rect x="%.0f" y="%.0f" width="%.1f" height="%.0f" fill="#fdeaea"/>`, leftMargin, topMargin, across(1)-leftMargin, height)
	d.text(across(1)-6, topMargin-8, "end", "slower")
	d.text(across(1)+6, topMargin-8, "start", "faster")
	for _, tick := range []float64{0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000} {
		if tick >= low && tick <= high {
			d.add(`<path d="M%.1f %.0fv%.0f" stroke="#ddd"/>`, across(tick), topMargin, height)
			d.text(across(tick), topMargin+height+18, "middle", fmt.Sprintf("%gx", tick))
		}
	}
	d.add(`<path d="M%.1f %.0fv%.0f" stroke="black"/>`, across(1), topMargin-20, height+20)
	var legend []string // a peer of each family shown
	for row, group := range groups {
		middle := topMargin + rowHeight*(float64(row)+0.5)
		d.add(`<path d="M%.0f %.0fh%.0f" stroke="#ddd"/>`, leftMargin, middle+rowHeight/2, plotWidth)
		d.text(leftMargin-10, middle+4, "end", group)
		members := slices.DeleteFunc(slices.Clone(all), func(s standing) bool { return s.Group != group })
		slices.SortStableFunc(members, bySpeedUp)
		for i, s := range members {
			label, colour := family(s.Peer)
			// Neighbours take turns at three heights, so that few hide each other.
			d.dot(across(s.SpeedUp), middle+11*float64((i+1)%3-1), colour, fmt.Sprintf("%s %s: %s, %s", s.Workload, s.Scoring, s.speedUp(), s.peer()))
			if !slices.ContainsFunc(legend, func(peer string) bool { shown, _ := family(peer); return shown == label }) {
				legend = append(legend, s.Peer)
			}
		}
	}
	d.text(leftMargin+plotWidth+14, topMargin+10, "start", "Fastest peer")
	for i, peer := range legend {
		label, colour := family(peer)
		y := topMargin + 30 + 19*float64(i)
		d.dot(leftMargin+plotWidth+19, y-4, colour, label)
		d.text(leftMargin+plotWidth+29, y, "start", label)
	}
	d.add("</svg>")
	return []byte(d.String())
}
