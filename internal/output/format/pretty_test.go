package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/galign/galign/pkg/score"
)

// proteins returns a pair with a similar letter, an unlike one and an X, under --missing.
func proteins() (Run, read) {
	s := sequences("t", "MKVLAWHE", "q", "MrVXADHE")
	run := dnaRun(Cross, s[:1])
	run.Params = score.Default(score.Protein)
	run.Params.Missing = true
	return run, read{s[1], []Result{placed(&s[0], 0, 0, "1=1X1=1X1=1X2=", 24)}}
}

func TestPrettyShowsSimilarAndMissingLetters(t *testing.T) {
	run, r := proteins()
	contains(t, document(t, Pretty, run, r), `Identity  5/7 (71.43%), mismatches 2, insertions 0, deletions 0, missing 1
Positives 6/7 (85.71%)

target 1 MKVLAWHE 8
         |:|?|.||
query  1 MrVXADHE 8
`)
	run.Color = true
	contains(t, document(t, Pretty, run, r), "M"+yellow+"r"+noColor+"VXA"+red+"D"+noColor)
}

func TestRowsAcrossTheOrigin(t *testing.T) {
	run, reads := isolates()
	equal(t, document(t, FASTA, run, reads[2]), ">ref start=16 end=24 strand=+\nCGATACGT\n>a,b(c) start=0 end=8 strand=+\nCGTTACGA\n")
	contains(t, document(t, Pretty, run, reads[2]), "ref, 17-4 of 20, across the origin\n", "\ntarget 17 CGATACGT 4\n")
}

func TestPrettyDifferences(t *testing.T) {
	run := func(n int) string { return strings.Repeat("A", n) }
	s := sequences("t", run(300), "q", "C"+run(99)+"N"+run(49)+"GG"+run(100), "same", run(300))
	layout := dnaRun(Cross, s[:1])
	layout.Differences, layout.Params.Missing = true, true
	_, got, _ := strings.Cut(document(t, Pretty, layout, read{s[1], []Result{placed(&s[0], 0, 0, "1X99=1X49=2I30=50D70=", 0)}}), "\n\n")
	bars := func(n int) string { return strings.Repeat("|", n) }
	equal(t, got, fmt.Sprintf(`A1C
target   1 %s 21
           .%s
query    1 C%s 21

ins:150:GG del:181-230
target 131 %[3]s--%[4]s 188
           %[2]s  %[5]s
query  131 %[3]sGG%[6]s-------- 182

target 189 %[7]s 248
           %[8]s
query  183 %[9]s 200

target 249 AA 250
           ||
query  201 AA 202

`, run(21), bars(20), run(20), run(38), bars(30), run(30), run(60), strings.Repeat(" ", 42)+bars(18), strings.Repeat("-", 42)+run(18)))
	contains(t, document(t, Pretty, layout, read{s[2], []Result{placed(&s[0], 0, 0, "300=", 0)}}), "missing 0\n\nNo differences\n")
}

func TestMissingDataIsNotInADistance(t *testing.T) {
	s := sequences("a", "ACGTAC", "b", "ANNTAG")
	run := dnaRun(All, s)
	run.Params.Missing = true
	contains(t, document(t, Phylip, run, read{s[0], []Result{placed(&s[1], 0, 0, "1=2X2=1X", 2)}}), " 0.000000 0.250000\n")
}

func TestReportData(t *testing.T) {
	run, r := proteins()
	rows, summary := pageData(t, document(t, HTML, run, r))
	equal(t, fmt.Sprint(rows[0].Matches, rows[0].Mismatches, rows[0].Missing, summary.Identities[71]), "5 2 1 1")
	equal(t, summary.Missing+summary.Matrix, "XBLOSUM62")
	contains(t, fmt.Sprint(summary.Similar), " KR ", " RK ")
	equal(t, scoringOf("galign align --matrix PAM250 -O 9 -E 1 --alphabet protein --mode local").Matrix, "PAM250")
	equal(t, len(scoringOf("galign edit --alphabet protein --mode global").Similar), 0)

	run, reads := isolates()
	rows, _ = pageData(t, document(t, HTML, run, reads[2]))
	equal(t, rows[0].Target.Letters, "CGATACGT")
}
