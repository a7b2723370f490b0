package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
)

// thinLead is the speed-up under which a workload is listed by name.
const thinLead = 2

// standing is the outcome of one contest. Standings are kept in a file, so that the
// summaries stay whole when only some sections are measured again.
type standing struct {
	Group    string // its row in the plot
	Workload string
	Scoring  string `json:",omitempty"`
	Peer     string // empty if none finished, and then SpeedUp is a lower bound
	SpeedUp  float64
	MB       int  // galign's
	Headline bool `json:",omitempty"`
}

// with completes a standing from a result.
func (s standing) with(r result) standing {
	s.Peer, s.MB = r.peerName, int(math.Round(r.galign.peakMB))
	s.SpeedUp = math.Floor(1000*r.peer.cpu.Seconds()/r.galign.cpu.Seconds()) / 1000
	return s
}

// note completes a standing, and keeps it for the summaries.
func (b *bench) note(s standing, r result) standing {
	b.standings = append(b.standings, s.with(r))
	return s.with(r)
}

func (s standing) peer() string { return cmp.Or(s.Peer, "none finished") }

func (s standing) speedUp() string {
	if s.Peer == "" {
		return "over " + times(s.SpeedUp)
	}
	return times(s.SpeedUp)
}

func bySpeedUp(x, y standing) int { return cmp.Compare(x.SpeedUp, y.SpeedUp) }

func loadStandings(path string) (map[string][]standing, error) {
	bySection := map[string][]standing{}
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &bySection)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return bySection, nil
}

// storeStandings replaces the standings of one section.
func storeStandings(path, section string, standings []standing) error {
	bySection, err := loadStandings(path)
	if err != nil || len(standings) == 0 {
		return err
	}
	bySection[section] = standings
	text, err := json.Marshal(bySection)
	if err != nil {
		return err
	}
	// One to a line, for readable diffs.
	return os.WriteFile(path, []byte(strings.ReplaceAll(string(text), `{"Group"`, "\n"+`{"Group"`)+"\n"), 0o644)
}

// summarise writes the plot, the list of thin leads and the README's table.
func summarise() error {
	bySection, err := loadStandings(standingsFile)
	if err != nil {
		return err
	}
	var all []standing
	for _, s := range sections {
		all = append(all, bySection[s.name]...)
	}
	if len(all) == 0 {
		return nil
	}
	return errors.Join(os.WriteFile(plot, drawStandings(all), 0o644), rewrite(page, "thin", thinLeads(all)), rewrite(readme, "headline", headlines(all)))
}

// tally counts the leads, thin leads and losses.
func tally(all []standing) string {
	sorted := slices.SortedStableFunc(slices.Values(all), bySpeedUp)
	var thin, lost int
	for _, s := range all {
		if s.SpeedUp < 1 {
			lost++
		} else if s.SpeedUp < thinLead {
			thin++
		}
	}
	return fmt.Sprintf("Of %d workloads, galign leads by %dx or more on %d, by less on %d, and loses %d. The median is %s and the worst %s.\n",
		len(all), thinLead, len(all)-thin-lost, thin, lost, times(sorted[(len(all)-1)/2].SpeedUp), times(sorted[0].SpeedUp))
}

func thinLeads(all []standing) string {
	t := newTable(3, "Workload", "Scoring", "Fastest peer", "Speed-up")
	for _, s := range slices.SortedStableFunc(slices.Values(all), bySpeedUp) {
		if s.SpeedUp < thinLead {
			t.row(s.Workload, s.Scoring, s.peer(), s.speedUp())
		}
	}
	return tally(all) + "\n" + t.String()
}

func headlines(all []standing) string {
	t := newTable(2, "Workload", "Fastest peer", "Speed-up", "galign, MB")
	words := strings.NewReplacer(edit, "edit distance", affine, "affine gaps", blosum, "BLOSUM62")
	for _, s := range all {
		if s.Headline {
			t.row(strings.TrimSuffix(s.Workload+": "+words.Replace(s.Scoring), ": "), s.peer(), s.speedUp(), fmt.Sprint(s.MB))
		}
	}
	return t.String() + "\n" + tally(all)
}
