package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestMisses(t *testing.T) {
	type best = map[int]int
	optimum := best{0: 10, 1: 8, 2: 9}
	for _, c := range []struct {
		name   string
		theirs best
		floor  *int
		want   int // -1 for an error
	}{
		{"ties", best{0: 10, 1: 8, 2: 9}, nil, 0},
		{"one worse and one absent", best{0: 10, 1: 7}, nil, 2},
		{"a hit below the floor", best{0: 10, 1: 8, 2: 9, 3: 4}, new(5), 0},
		{"a hit that galign lacks", best{3: 5}, new(5), -1},
		{"a better hit", best{0: 11}, nil, -1},
	} {
		got, err := misses(optimum, c.theirs, c.floor)
		if err != nil {
			got = -1
		}
		if got != c.want {
			t.Errorf("%s: got %d (%v), want %d", c.name, got, err, c.want)
		}
	}
}

func TestReadHits(t *testing.T) {
	for _, c := range []struct {
		read  func(string) (hit, bool, error)
		line  string
		want  hit
		found bool
	}{
		{namedHit, "3\t17\t47.37\n", hit{query: 3, target: 17}, true},
		{adapterHit, ">3:17\n", hit{query: 3, target: 17}, true},
		{adapterHit, ">3:no_adapter\n", hit{}, false},
		{adapterHit, "ACGT\n", hit{}, false},
		{mappedHit, "3\t150\t5\t150\t-\t1\t1000\t200\t345\t145\n", hit{3, 1, 50, 495}, true},
		{mappedHit, "3\t150\t0\t150\t+\t1\t200\t10\t160\t150\n", hit{3, 1, 0, 200}, true},
	} {
		if got, found, err := c.read(c.line); err != nil || found != c.found || got != c.want {
			t.Errorf("%q: got %v, %v, %v", c.line, got, found, err)
		}
	}
}

func TestSummariesKeepLosses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "standings.json")
	for _, run := range []struct {
		section   string
		standings []standing
	}{
		{"real", []standing{{Workload: "outdated", Peer: "wfa", SpeedUp: 0.1}}},
		{"sweep", []standing{{Workload: "wide", Peer: "wfa", SpeedUp: 2}, {Workload: "thin", SpeedUp: 1.5}}},
		{"real", []standing{{Workload: "lost", Peer: "<a|b>", SpeedUp: 0.998}}},
	} {
		if err := storeStandings(path, run.section, run.standings); err != nil {
			t.Fatal(err)
		}
	}
	stored, err := loadStandings(path)
	if err != nil {
		t.Fatal(err)
	}
	all := slices.Concat(stored["sweep"], stored["real"])
	want := `Of 3 workloads, galign leads by 2x or more on 1, by less on 1, and loses 1. The median is 1.5x and the worst 0.99x.

| Workload | Scoring | Fastest peer | Speed-up |
|---|---|---|--:|
| lost |  | &lt;a\|b> | 0.99x |
| thin |  | none finished | over 1.5x |
`
	if got := thinLeads(all); got != want {
		t.Errorf("got\n%s", got)
	}
	var drawn struct {
		Titles []string `xml:"circle>title"`
	}
	if err := xml.Unmarshal(drawStandings(all), &drawn); err != nil || !slices.Contains(drawn.Titles, "lost : 0.99x, <a|b>") {
		t.Errorf("the plot has %q, %v", drawn.Titles, err)
	}
}

func TestPageHasEveryTable(t *testing.T) {
	text, err := os.ReadFile("../../" + page)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range append(slices.Clone(sections), section{name: "thin"}) {
		if !strings.Contains(string(text), "<!-- "+s.name+" -->\n") {
			t.Errorf("no place for %s", s.name)
		}
	}
}
