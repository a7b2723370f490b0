package format

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/galign/galign/pkg/score"
)

func stagedStreams() map[Format][]byte {
	streams := map[Format][]byte{}
	run, reads := allAgainstAll(3)
	for f, pairs := range map[Format]Pairs{Phylip: All, HTML: All, SAM: Listed, BAM: Listed} {
		run.Pairs = pairs
		streams[f] = stream(must(New(f, run)), reads...)
	}
	return streams
}

// Checkpoints and parts hold staged streams, so those of an earlier release must still open.
func TestStoredStreamsOfVersion1(t *testing.T) {
	for f, data := range stagedStreams() {
		var got, want strings.Builder
		stored := must(os.ReadFile("testdata/staged-1." + string(f) + ".bin"))
		if err := errors.Join(Finish(f, &got, section(stored), nil), Finish(f, &want, section(data), nil)); err != nil {
			t.Fatal(err)
		}
		equal(t, got.String(), want.String())
	}
}

func TestDamagedStreamsAreRefused(t *testing.T) {
	for f, data := range stagedStreams() {
		for _, size := range []int{0, len(stageMagic) + 9, len(data) - 1} {
			equal(t, errors.Is(Finish(f, io.Discard, section(data[:size]), nil), errDamaged), true)
		}
		contains(t, fmt.Sprint(Finish(PAF, io.Discard, section(data), nil)), "not paf")
		data[len(stageMagic)-2]++
		contains(t, fmt.Sprint(Finish(f, io.Discard, section(data), nil)), "this version")
	}
}

func FuzzFinish(f *testing.F) {
	for format, data := range stagedStreams() {
		f.Add(string(format), data)
	}
	f.Fuzz(func(t *testing.T, format string, data []byte) {
		var out strings.Builder
		if err := Finish(Format(format), &out, section(data), nil); err == nil && out.Len() == 0 {
			t.Error("neither a document nor an error")
		}
	})
}

// finishWith runs one of the finishing steps with small limits.
func finishWith(t *testing.T, data []byte, finish func(*bufio.Writer, *preamble, *io.SectionReader) error) string {
	t.Helper()
	var text strings.Builder
	out := bufio.NewWriter(&text)
	p, body, err := readPreamble(section(data))
	if err := errors.Join(err, finish(out, p, body), out.Flush()); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestPhylip(t *testing.T) {
	_, reads := allAgainstAll(3)
	run := dnaRun(All, sequences("s0", "A", "s0", "A", "E.coli(K-12)", "A"))
	equal(t, document(t, Phylip, run, reads...), `3
s0         0.000000 0.166667 0.333333
s0_2       0.166667 0.000000 0.416667
E.coli_K-12_ 0.333333 0.416667 0.000000
`)
	equal(t, document(t, Phylip, dnaRun(All, targetsOf(run)[:1])), "1\ns0         0.000000\n")
}

func TestPhylipInBandsOfAnyHeight(t *testing.T) {
	const n = 7
	run, reads := allAgainstAll(n)
	run.Params = score.Params{Measure: score.Levenshtein}
	want := "7\n"
	for i := range n {
		want += fmt.Sprintf("s%-9d", i)
		for j := range n {
			want += fmt.Sprint(" ", (min(i, j)+2*max(i, j))*min(1, max(i-j, j-i)))
		}
		want += "\n"
	}
	for height := range n + 2 {
		equal(t, finishWith(t, stream(must(New(Phylip, run)), reads...), func(out *bufio.Writer, p *preamble, body *io.SectionReader) error {
			return finishPhylip(out, p, body, height*n, nil)
		}), want)
	}
}

func limitedReport(t *testing.T, limits limits, run Run, reads ...read) string {
	t.Helper()
	return finishWith(t, stream(must(New(HTML, run)), reads...), func(out *bufio.Writer, p *preamble, body *io.SectionReader) error {
		return finishReport(out, p, body, limits)
	})
}

func pageData(t *testing.T, page string) (rows []pageRow, run pageRun) {
	t.Helper()
	block := func(id string) []byte {
		_, rest, _ := strings.Cut(page, `<script id="`+id+`" type="application/json">`)
		text, _, _ := strings.Cut(rest, "</script>")
		return []byte(text)
	}
	if err := errors.Join(json.Unmarshal(block("rows"), &rows), json.Unmarshal(block("run"), &run)); err != nil {
		t.Fatal(err)
	}
	return rows, run
}

func TestReportKeepsWithinItsLimits(t *testing.T) {
	run, reads := allAgainstAll(5)
	rows, summary := pageData(t, limitedReport(t, limits{rows: 3, detailBytes: 52, heatSide: 2}, run, reads...))
	var kept []string
	for _, row := range rows {
		kept = append(kept, fmt.Sprint(row.Target.Name, ":", row.Cigar, ":", len(row.Query.Letters)))
	}
	equal(t, strings.Join(kept, " "), "s1:2X18=:20 s2:4X16=:0 s3::0")
	equal(t, fmt.Sprint(summary.Results, summary.Bare, summary.Identities[90], summary.Identities[60]), "10 2 1 2")
	equal(t, string(must(json.Marshal(summary.Heat))), `{"records":5,"group":3,"names":["s0","s3"],"cells":[0.816666,0.6,0.45]}`)
}

func TestReportStagesLittleForPairsPastItsTable(t *testing.T) {
	run, reads := allAgainstAll(210)
	data := stream(must(New(HTML, run)), reads[200:]...)
	if perPair := len(data[len(stream(must(New(HTML, run)))):]) / 45; perPair > 50 {
		t.Errorf("%d bytes a pair", perPair)
	}
	// The last pair of the table, and the first past it.
	for pairs, edge := range map[Pairs][4]int{All: {147, 155, 147, 156}, Cross: {95, 49, 95, 50}, Streamed: {19_999, 0, 20_000, 0}} {
		run.Pairs = pairs
		equal(t, [2]bool{run.pastTable(edge[0], edge[1]), run.pastTable(edge[2], edge[3])}, [2]bool{false, true})
	}
}

func TestReportHoldsNamesOnlyAsData(t *testing.T) {
	run, reads := awkwardRun(Cross)
	page := document(t, HTML, run, reads...)
	rows, _ := pageData(t, page)
	equal(t, rows[10].Query.Name, awkwardNames()[10])
	equal(t, rows[15].Query.Name, strings.Repeat("n", reportNameBytes)+"…")
	equal(t, strings.Count(page, "<"), strings.Count(document(t, HTML, run), "<"))
}
