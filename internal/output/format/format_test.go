package format

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

func TestChoose(t *testing.T) {
	for _, c := range []struct {
		name, path  string
		format      Format
		compression Compression
		refusal     string
	}{
		{"", "", PAF, Plain, ""},
		{"", "/dev/stdout", PAF, Plain, ""},
		{"", "a.sam/out.gz", PAF, BGZF, ""},
		{"", "OUT.TSV.ZST", TSV, Zstd, ""},
		{"", "out.fa", FASTA, Plain, ""},
		{"", "out.bam", BAM, BGZF, ""},
		{"BAM", "", BAM, BGZF, ""},
		{"csv", "out.tsv.gz", CSV, BGZF, ""},
		{"xml", "", "", Plain, `unknown format "xml"`},
		{"", "out.bam.gz", "", Plain, "already compressed"},
	} {
		f, compression, err := Choose(c.name, c.path, PAF)
		if f != c.format || compression != c.compression || (err == nil) != (c.refusal == "") || !strings.Contains(fmt.Sprint(err), c.refusal) {
			t.Errorf("%+v: got %v, %v, %v", c, f, compression, err)
		}
	}
}

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		format Format
		run    Run
		want   string
	}{
		{PAF, Run{ScoreOnly: true}, "--score-only"},
		{BAM, Run{ScoreOnly: true}, "--score-only"},
		{SAM, Run{Params: score.Default(score.Protein)}, "only nucleotides"},
		{Phylip, Run{}, "--pairs all"},
		{Phylip, Run{Pairs: All, Filtered: true}, "filter"},
		{Phylip, Run{Pairs: All, ScoreOnly: true}, "identity"},
		{Phylip, Run{Pairs: All, ScoreOnly: true, Params: score.Params{Measure: score.Levenshtein}}, "<nil>"},
	} {
		_, err := New(c.format, c.run)
		contains(t, fmt.Sprint(err), c.want)
	}
}

func TestCommand(t *testing.T) {
	matrix := must(score.ReadMatrix(strings.NewReader("A -\nA 0 2\n- 2 0\n"), "/home/me/costs\t.txt"))
	for want, run := range map[string]Run{
		"galign lcs --iupac --alphabet dna":       {Params: score.Params{Measure: score.LCS, IUPAC: true}},
		"galign edit --alphabet dna --mode infix": {Params: score.Params{Measure: score.Levenshtein}, Free: hirschberg.Infix},
		"galign edit --transpositions full --alphabet dna --free-ends target-start,query-end": {
			Params: score.Params{Measure: score.Damerau}, Free: hirschberg.TargetStart | hirschberg.QueryEnd},
		"galign align -A 1 -B 0.5 -O 0 -E 2 --gap-open2 9 --gap-extend2 1 --alphabet dna --mode local": {
			Params: score.Params{Match: 1, Mismatch: 0.5, GapExtend: 2, GapOpen2: 9, GapExtend2: 1}, Local: true},
		`galign align --matrix costs\x09.txt --costs -O 0 --alphabet dna --mode global`: {Params: score.Params{Matrix: matrix, Costs: true}},
	} {
		equal(t, run.Command(), want)
	}
}

func TestLineFormats(t *testing.T) {
	const keys = "query query_length query_start query_end strand target target_length target_start target_end " +
		"score matches mismatches insertions deletions identity cigar\n"
	const values = "read 13 1 11 - chr 14 2 12 -3 7 1 2 2 0.583333 2=1X3=2I2D2=\n"
	run, r := clippedRead()
	for f, want := range map[Format]string{
		PAF: strings.ReplaceAll("read 13 1 11 - chr 14 2 12 7 12 255 NM:i:5 AS:i:-3 cg:Z:2=1X3=2I2D2=\n", " ", "\t"),
		TSV: strings.ReplaceAll(keys+values, " ", "\t"),
		CSV: strings.ReplaceAll(keys+values, " ", ","),
		JSONL: `{"query":"read","query_length":13,"query_start":1,"query_end":11,"strand":"-","target":"chr","target_length":14,` +
			`"target_start":2,"target_end":12,"score":-3,"matches":7,"mismatches":1,"insertions":2,"deletions":2,` +
			`"identity":0.583333,"cigar":"2=1X3=2I2D2="}` + "\n",
		FASTA: ">chr start=2 end=12 strand=+\nACGTNA--cCGG\n>read start=1 end=11 strand=-\nACCtNAAA--GG\n",
		Pretty: `Target    chr, 3-12 of 14
Query     read, 2-11 of 13, minus strand
Score     -3
Identity  7/12 (58.33%), mismatches 1, insertions 2, deletions 2

target  3 ACGTNA--cCGG 12
          ||.|||    ||
query  11 ACCtNAAA--GG 2

`,
	} {
		equal(t, document(t, f, run, r), want)
	}
	r.results[0].Alignment.Score = -score.Point / 2
	contains(t, document(t, PAF, run, r), "\tAS:f:-0.5\t")
	run.Color = true
	contains(t, document(t, Pretty, run, r), "AC"+red+"G"+noColor+"TNA"+cyan+"--"+noColor)
}

func TestExtraColumns(t *testing.T) {
	run, r := clippedRead()
	run.Params = score.Params{Measure: score.LCS}
	contains(t, document(t, CSV, run, r), ",cigar,subsequence\n", "=,ACTNAGG\n")
	run.Params = score.Params{Costs: true, Matrix: must(score.ReadMatrix(strings.NewReader("A -\nA 0 2\n- 2 0\n"), "costs"))}
	contains(t, document(t, CSV, run, r), ",cigar,cost\n", "=,3\n")
	run.Params, run.ScoreOnly = score.Params{Measure: score.OSA}, true
	equal(t, document(t, CSV, run, r), "query,query_length,strand,target,target_length,score,distance\nread,13,-,chr,14,-3,3\n")
	equal(t, document(t, Pretty, run, r), "Target    chr, length 14\nQuery     read, length 13, minus strand\nScore     -3\nDistance  3\n\n")
}

func TestPrettyWraps(t *testing.T) {
	s := sequences("t", strings.Repeat("A", 121), "q", "AA")
	got := document(t, Pretty, dnaRun(Cross, s), read{s[1], []Result{placed(&s[0], 0, 0, "1=119D1=", 0)}})
	contains(t, got, "target  61 "+strings.Repeat("A", 60)+" 120\n\nquery    1 "+strings.Repeat("-", 60)+" 1\n",
		"target 121 A 121\n           |\nquery    2 A 2\n")
}

func TestIdentityIsOneOnlyIfPerfect(t *testing.T) {
	for want, n := range map[string]hirschberg.Counts{
		"0.000000": {}, "1.000000": {Matches: 3}, "0.666667": {Matches: 2, Deletions: 1}, "0.999999": {Matches: 2e9, Mismatches: 1},
	} {
		equal(t, string(appendFixed(nil, identity(n))), want)
	}
}

// illumina returns a typical short read, in an all-against-all run of two records.
func illumina() (Run, read) {
	letters := string(simulate.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 150))
	s := sequences("SRR1234567.1234567", letters, "NC_045512.2:100-250", letters)
	s[0].Qualities = s[0].Letters
	return dnaRun(All, s), read{s[0], []Result{placed(&s[1], 0, 0, "71=1X78=", 294)}}
}

// suited gives the formats of samples the one target that they need.
func suited(name string, run Run) Run {
	if Format(name).BestOnly() {
		return dnaRun(Cross, targetsOf(run)[1:])
	}
	return run
}

func TestEncodersNeitherAllocateNorRemember(t *testing.T) {
	run, r := illumina()
	other := read{r.query, []Result{placed(&targetsOf(run)[1], 3, 9, "20X3I50=", 1)}}
	other.results[0].Minus = true
	for _, name := range Names() {
		l := must(New(Format(name), suited(name, run)))
		e := l.NewEncoder()
		buffer := must(e.Append(nil, &other.query, other.results))
		if n := testing.AllocsPerRun(10, func() { buffer = must(e.Append(buffer[:0], &r.query, r.results)) }); n != 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
		equal(t, string(buffer), string(must(l.NewEncoder().Append(nil, &r.query, r.results))))
	}
}

func BenchmarkAppend(b *testing.B) {
	run, r := illumina()
	for _, name := range Names() {
		b.Run(name, func(b *testing.B) {
			e := must(New(Format(name), suited(name, run))).NewEncoder()
			var buffer []byte
			b.ReportAllocs()
			for b.Loop() {
				buffer, _ = e.Append(buffer[:0], &r.query, r.results)
			}
		})
	}
}
