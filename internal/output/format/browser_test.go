//go:build integration

package format

import (
	"cmp"
	"html"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/galign/galign/pkg/score"
)

// browse opens a page in headless Chromium ($CHROMIUM, or chromium on the PATH), runs
// steps with the functions of testdata/driver.js, and returns what they saw, a line
// each. Errors in the page's scripts and attempts to load anything are among the lines.
func browse(t *testing.T, page, steps string) string {
	t.Helper()
	page = strings.Replace(page, "<body>", "<body><script>"+string(must(os.ReadFile("testdata/driver.js")))+"</script>", 1)
	page = strings.Replace(page, "</body>", "<script>"+steps+"</script></body>", 1)
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(), "--window-size=1200,900", "--dump-dom"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	args = append(args, "file://"+writeFile(t, "report.html", []byte(page)))
	dom, err := exec.CommandContext(t.Context(), cmp.Or(os.Getenv("CHROMIUM"), "chromium"), args...).Output()
	_, seen, found := strings.Cut(string(dom), `<html lang="en">&lt;`)
	if err != nil || !found {
		t.Fatalf("chromium: %v\n%.2000s", err, dom)
	}
	return html.UnescapeString(seen[:strings.LastIndex(seen, "&gt;")])
}

func TestBrowserSortsFiltersAndPages(t *testing.T) {
	run, reads := allAgainstAll(12)
	equal(t, browse(t, document(t, HTML, run, reads...), `
		const top3 = column => see("#body tr:nth-child(-n+3) td:nth-child(" + column + ")"), pager = () => see("#table-pager span");
		see("#total, #omitted"); pager();
		press("#table-pager button", "Next"); pager(); top3(4);
		press("th button", "Score"); top3(6);
		press("th button", "Score"); top3(6);
		press("th button", "Query"); press("th button", "Query"); top3(1);
		type("#filter", "S11 s3"); pager(); press("#body tr"); see("#pair-title");
		type("#filter", ""); type("#min-identity", "87.5"); pager();
		type("#min-score", "-4"); top3(7);
		type("#filter", "nobody"); pager();
		point("#heat", "mousemove", 0.5, 0.01); see("#heat-cell");
		point("#heat", "click", 0.22, 0.99); see("#pair-title");`), `66 results
Rows 1–15 of 66
Rows 16–30 of 66
s6|s7|s8
-32|-31|-30
-2|-4|-5
s10|s9|s9
Rows 1–1 of 1
s3 against s11
Rows 1–4 of 4
95.83%|91.67%
No rows
79.17%: s0 × s5
s0 against s11`)
}

func TestBrowserShowsAPair(t *testing.T) {
	run, r := clippedRead()
	long, second := manyOps(2500)
	second.query.Index = 1
	run = dnaRun(Cross, append(targetsOf(run), targetsOf(long)...))
	equal(t, browse(t, document(t, HTML, run, r, second), `
		see("#pair-facts"); see("#alignment"); see("#alignment .mismatch");
		const path = all("#path .curve")[0].getAttribute("points").split(" "), frame = all("#path .frame")[0].getBBox();
		const place = at => at.split(",").map((v, i) => Math.round(i ? 13 * (v - frame.y) / frame.height : 14 * (v - frame.x) / frame.width));
		seen.push([0, 6, 8, 10, 12].map(i => place(path[i])).join(" "));
		press("#body tr", "noisy"); press("#alignment-pager button", "Next"); see("#alignment-pager span");
		point("#identity svg", "click", 0.99, 0.5); see("#alignment-pager span"); see("#identity-title");`),
		`Query 2–11 of 13, minus strand · target 3–12 of 14 · score -3 · identity 7/12 (58.33%)
target  3 ACGTNA--cCGG 12
          ||.|||    ||
query  11 ACCtNAAA--GG 2


G|C
2,11 8,5 8,3 10,3 12,1
Columns 1,001–2,000 of 2,500
Columns 2,401–2,500 of 2,500
Identity in windows of about 25 columns`)
}

func TestBrowserZoomsInOnAReadInAGenome(t *testing.T) {
	s := sequences("genome", strings.Repeat("A", 50_000), "read", strings.Repeat("A", 100))
	got := browse(t, document(t, HTML, dnaRun(Cross, s[:1]), read{s[1], []Result{placed(&s[0], 30_000, 0, "100=", 200)}}), `see("#path text")`)
	equal(t, got, "29,900|30,000|30,100|30,200|0|20|40|60|80|100|Target|Query")
}

func TestBrowserShowsNamesAsText(t *testing.T) {
	run, reads := awkwardRun(Cross)
	equal(t, browse(t, document(t, HTML, run, reads...), `press("#body tr", "<"); see("#pair-title"); seen.push(all("img").length, document.title);`),
		awkwardNames()[10]+" against "+awkwardNames()[10]+"\n0\ngalign report")
}

func TestBrowserSaysWhatWasLeftOut(t *testing.T) {
	run, reads := allAgainstAll(5)
	got := browse(t, limitedReport(t, limits{rows: 3, detailBytes: 52, heatSide: 2}, run, reads...), `
		see("#omitted"); see("#heat-title"); press("#body tr:nth-child(2)"); see("#pair-omitted"); press("#body tr:nth-child(3)"); see("#pair-omitted");`)
	contains(t, got, "first 3 of 10 results", "letters of 2 alignments", "mean of 3 × 3", "The letters of this pair", "The plots and letters of this pair")
	equal(t, strings.Count(got, "\n"), 3)
}

func TestBrowserShowsScoresAloneAndNothing(t *testing.T) {
	run, reads := allAgainstAll(3)
	equal(t, browse(t, document(t, HTML, run), `see("#total, #table-pager span, #pair, #overview")`), "0 results|No rows")
	run.ScoreOnly, run.Params = true, score.Params{Measure: score.Levenshtein}
	equal(t, browse(t, document(t, HTML, run, reads...), `see("#heat-title, #pair"); see("#body td:last-child")`),
		"Distance of 3 records, all against all\n2|4|5")
}

func TestBrowserEndsIdentityAt100(t *testing.T) {
	s := sequences("a", "ACGT", "b", "ACGT", "c", "ACGT")
	reads := []read{{s[0], []Result{placed(&s[1], 0, 0, "4=", 8), placed(&s[2], 0, 0, "4=", 8)}}}
	equal(t, browse(t, document(t, HTML, dnaRun(All, s), reads...), `
		const frame = all("#spread .frame")[0].getBBox(), bar = all("#spread .bar")[0].getBBox();
		const last = all("#spread text").find(tick => tick.textContent === "100");
		seen.push(Math.round(frame.x + frame.width - last.getAttribute("x")), bar.x + bar.width <= frame.x + frame.width);
		seen.push(all("#spread .bar title")[0].textContent);`), "0\ntrue\n99–100%: 2 results, 2 at 100%")
}

func TestBrowserStepsThroughDifferences(t *testing.T) {
	run, reads := isolates()
	reads = append(reads[:3], read{Sequence{Name: []byte("gap"), Letters: []byte("CGGT")},
		[]Result{placed(&targetsOf(run)[0], 16, 0, "2=4D2=", 0)}})
	equal(t, browse(t, document(t, HTML, run, reads...), `
		const list = () => see("#differences button"), step = way => { press("#stepper button", way); see(".current"); };
		list(); step("Next"); step("Next"); step("Previous"); press("#differences button", "del"); see(".current");
		seen.push(all("#stepper button")[1].disabled);
		press("#body tr", "minus"); see("#pair-facts"); see("#differences-pager span, #stepper"); see("#alignment .missing");
		press("#body tr", "a,b"); see("#pair-facts"); list(); seen.push(all("#path .curve").length, byId("alignment").textContent.split("\n")[0]);
		press("#body tr", "gap"); list();`), `T5A|ins:12:TT|del:17-18
T5A|T|A
ins:12:TT|-|-|T|T
T5A|T|A
del:17-18|C|G|-|-
true
Query 1–8 of 8, minus strand · target 5–12 of 20 · score 12 · identity 6/6 (100.00%) · missing 2
No differences
G|C|N|N
Query 1–8 of 8 · target 17–4 of 20, across the origin · score 4 · identity 6/8 (75.00%)
A19T|T4A
2
target 17 CGATACGT 4
del:19-20,del:1-2`)

	long, r := manyOps(2500)
	equal(t, browse(t, document(t, HTML, long, r), `
		for (let i = 0; i < 15; i++) press("#differences-pager button", "Next");
		all("#differences button").at(-1).click(); press("#stepper button", "Next");
		see("#differences-pager span, #differences .current, #alignment-pager span");`),
		"Differences 641–680 of 1,250|A1282C|Columns 1,201–2,200 of 2,500")
}

func TestBrowserShowsSimilarLetters(t *testing.T) {
	run, r := proteins()
	equal(t, browse(t, document(t, HTML, run, r), `see("#pair-facts"); see(".similar"); seen.push(byId("alignment").textContent.split("\n")[1].trim());`),
		"Query 1–8 of 8 · target 1–8 of 8 · score 24 · identity 5/7 (71.43%) · positives 6/7 · missing 1\nK2R|similar in BLOSUM62|K|r\n|:|?|.||")
}
