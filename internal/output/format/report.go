package format

import (
	"bufio"
	_ "embed"
	"encoding/json"
	"io"
	"strings"

	"github.com/galign/galign/pkg/score"
)

var (
	//go:embed report/page.html
	reportPage string
	//go:embed report/style.css
	reportStyle string
	//go:embed report/common.js
	commonScript string
	//go:embed report/table.js
	tableScript string
	//go:embed report/pair.js
	pairScript string
	//go:embed report/letters.js
	lettersScript string
	//go:embed report/overview.js
	overviewScript string
)

// The types below are the page's data; report/common.js describes the same.

type pageSide struct {
	Name    string `json:"name"`
	Index   int    `json:"index"`
	Length  int    `json:"length"`
	Start   int    `json:"start"`
	End     int    `json:"end"`
	Letters string `json:"letters,omitempty"`
}

type pageRow struct {
	Query      pageSide    `json:"query"`
	Target     pageSide    `json:"target"`
	Minus      bool        `json:"minus,omitempty"`
	Score      json.Number `json:"score"`
	Matches    int         `json:"matches"`
	Mismatches int         `json:"mismatches"`
	Insertions int         `json:"insertions"`
	Deletions  int         `json:"deletions"`
	Missing    int         `json:"missing,omitempty"`
	Cigar      string      `json:"cigar,omitempty"`
}

type pageRun struct {
	pageScoring
	Command   string `json:"command"`
	ScoreOnly bool   `json:"scoreOnly"`
	Penalty   string `json:"penalty"`
	Results   int    `json:"results"`
	// Bare counts the rows whose letters were left out.
	Bare int `json:"bare"`
	// Identities counts all results by whole percent of identity.
	Identities [101]int `json:"identities"`
	Heat       *heatMap `json:"heat"`
}

// reportWriter streams the rows into the page and adds up the rest.
type reportWriter struct {
	out    *bufio.Writer
	limits limits // what is left of them
	run    pageRun
}

// finishReport writes the page. All of the user's text is in two blocks of JSON,
// where '<' is escaped, and the scripts show it only as text nodes.
func finishReport(out *bufio.Writer, p *preamble, body *io.SectionReader, limits limits) error {
	w := reportWriter{out, limits, pageRun{pageScoring: scoringOf(p.Command), Command: p.Command, ScoreOnly: p.ScoreOnly,
		Penalty: p.Penalty, Heat: newHeatMap(p.Names, limits.heatSide)}}
	page := strings.NewReplacer("/*style*/", reportStyle,
		"/*script*/", commonScript+lettersScript+pairScript+tableScript+overviewScript).Replace(reportPage)
	start, rest, _ := strings.Cut(page, "/*rows*/")
	middle, end, _ := strings.Cut(rest, "/*run*/")
	if _, err := out.WriteString(start); err != nil {
		return err
	}
	if err := eachFrame(body, w.add); err != nil {
		return err
	}
	w.run.Heat.settle()
	if err := writeJSON(out, middle, &w.run); err != nil {
		return err
	}
	_, err := out.WriteString(end)
	return err
}

func writeJSON[T pageRow | pageRun](out *bufio.Writer, before string, value *T) error {
	if _, err := out.WriteString(before); err != nil {
		return err
	}
	return json.NewEncoder(out).Encode(value)
}

func (w *reportWriter) add(f *fields) error {
	row, err := readReportRow(f)
	if err != nil {
		return err
	}
	w.run.Results++
	value := row.score
	if !w.run.ScoreOnly {
		value = identity(row.counts)
		w.run.Identities[value*100/score.Point]++
	}
	if err := w.run.Heat.add(row.query.index, row.target.index, value); err != nil || w.run.Results > w.limits.rows {
		return err
	}
	w.trim(&row)
	separator := ","
	if w.run.Results == 1 {
		separator = ""
	}
	n := row.counts
	return writeJSON(w.out, separator, &pageRow{row.query.page(), row.target.page(), row.minus, json.Number(row.score.String()),
		n.Matches, n.Mismatches, n.Insertions, n.Deletions, w.missing(&row), string(row.cigar)})
}

// missing returns the number of columns that a row's counts leave out.
func (w *reportWriter) missing(row *reportRow) int {
	if n := row.counts; w.run.Missing != "" && !w.run.ScoreOnly {
		return row.target.end - row.target.start - n.Matches - n.Mismatches - n.Deletions
	}
	return 0
}

// trim drops the letters of a row, and then its CIGAR, if they no longer fit.
func (w *reportWriter) trim(row *reportRow) {
	letters := len(row.query.letters) + len(row.target.letters)
	if len(row.cigar)+letters > w.limits.detailBytes {
		row.query.letters, row.target.letters, letters = nil, nil, 0
	}
	if len(row.cigar) > w.limits.detailBytes {
		row.cigar = nil
	}
	w.limits.detailBytes -= len(row.cigar) + letters
	if letters == 0 && row.counts.Columns()+w.missing(row) > 0 {
		w.run.Bare++
	}
}

func (s *reportSide) page() pageSide {
	hideUnprintable(s.letters)
	return pageSide{shorten(string(appendText(nil, s.name))), s.index, s.length, s.start, s.end, string(s.letters)}
}

func shorten(name string) string {
	if len(name) <= reportNameBytes {
		return name
	}
	return strings.ToValidUTF8(name[:reportNameBytes], "") + "…"
}
