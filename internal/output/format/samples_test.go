package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// isolates returns a run under --missing and --circular with a sample of each kind.
func isolates() (Run, []read) {
	targets := sequences("ref", "ACGTTGCAaggcTTACCGAT")
	ref, q := &targets[0], sequences("whole", "ACGTAGCAAGGCTTTTACAT", "minus", "GCCTTNNA", "a,b(c)", "CGTTACGA", "whole", "CCCC")
	minus := placed(ref, 4, 0, "1=2X5=", 12)
	minus.Minus = true
	run := dnaRun(Cross, targets)
	run.Params.Missing, run.Circular = true, true
	return run, []read{
		{q[0], []Result{placed(ref, 0, 0, "4=1X7=2I4=2D2=", 14)}},
		{q[1], []Result{minus}},
		{q[2], []Result{placed(ref, 16, 0, "2=1X4=1X", 4)}},
		{q[3], nil},
	}
}

const isolatesVCF = `##fileformat=VCFv4.2
##source=galign align -A 2 -B 4 -O 4 -E 2 --missing --alphabet dna --mode global --circular
##contig=<ID=ref,length=20>
##INFO=<ID=AC,Number=A,Type=Integer,Description="Samples with each ALT allele">
##INFO=<ID=AN,Number=1,Type=Integer,Description="Samples with a genotype">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
#CHROM	POS	ID	REF	ALT	QUAL	FILTER	INFO	FORMAT	whole	minus	a_b(c)	whole_2
ref	4	.	T	A	.	.	AC=1;AN=2	GT	0	.	1	.
ref	5	.	T	A	.	.	AC=1;AN=2	GT	1	0	.	.
ref	12	.	C	CTT	.	.	AC=1;AN=1	GT	1	.	.	.
ref	16	.	CCG	C	.	.	AC=1;AN=2	GT	1	.	0	.
ref	19	.	A	T	.	.	AC=1;AN=2	GT	0	.	1	.
`

const isolatesMSA = `>ref
ACGTTGCAaggcTTACCGAT
>whole
ACGTAGCAAGGCTTAC--AT
>minus
----TNNAAGGC--------
>a_b_c_
ACGA------------CGTT
>whole_2
--------------------
`

func TestSamples(t *testing.T) {
	run, reads := isolates()
	for f, want := range map[Format]string{VCF: isolatesVCF, MSA: isolatesMSA} {
		var notices []string
		run.Notice = func(message string) { notices = append(notices, message) }
		equal(t, document(t, f, run, reads...), want)
		equal(t, len(notices), 2)
		contains(t, strings.Join(notices, "\n"), "1 of 4 queries have no alignment", "changed 2 of ")

		// Checkpoints and parts hold these streams, so they must go on opening.
		var got strings.Builder
		must(0, Finish(f, &got, section(must(os.ReadFile("testdata/staged-1."+string(f)+".bin"))), nil))
		equal(t, got.String(), want)
	}
}

func TestSamplesOfDamagedStreamsNeverPanic(t *testing.T) {
	run, reads := isolates()
	for _, f := range []Format{VCF, MSA} {
		data := stream(must(New(f, run)), reads...)
		equal(t, errors.Is(Finish(f, io.Discard, section(data[:len(data)-1]), nil), errDamaged), true)
		for i := bytes.IndexByte(data, '}') + 1; i < len(data); i++ {
			for _, b := range []byte{0, 1, 0x7e, 0xff} {
				damaged := bytes.Clone(data)
				damaged[i] = b
				if err := Finish(f, io.Discard, section(damaged), nil); err != nil && !errors.Is(err, errDamaged) {
					t.Fatal(err)
				}
			}
		}
	}
}

func TestVCFTakesTheBestTarget(t *testing.T) {
	targets, q := sequences("#a", "ACGT", "b", "ACTT", "b", "ACTA"), sequences("q", "ANTT")
	run, told := dnaRun(Cross, targets), ""
	run.Notice = func(message string) { told += message }
	got := document(t, VCF, run, read{q[0], []Result{
		placed(&targets[0], 0, 0, "1=2X1=", -4), placed(&targets[1], 0, 0, "1=1X2=", 2), placed(&targets[2], 0, 0, "1=1X1=1X", 2)}})
	contains(t, got, "<ID=_a,length=4>\n##contig=<ID=b,length=4>\n##contig=<ID=b_2,", "\tq\nb\t2\t.\tC\tN\t.\t.\tAC=1;AN=1\tGT\t1\n")
	contains(t, told, "1 letters that are N", "--missing")
	equal(t, strings.HasSuffix(document(t, VCF, run), "FILTER\tINFO\n"), true)
}

func TestSamplesAreRefused(t *testing.T) {
	two := sequences("a", "A", "b", "C")
	protein := dnaRun(Cross, two[:1])
	protein.Params = score.Default(score.Protein)
	for want, err := range map[string]error{
		"one target, and there are 2": second(New(MSA, dnaRun(Cross, two))),
		"a file of each":              second(New(VCF, dnaRun(All, two))),
		"only nucleotides":            second(New(VCF, protein)),
		"<nil>":                       second(New(MSA, protein)),
	} {
		contains(t, fmt.Sprint(err), want)
	}
}

func second(_ *Layout, err error) error { return err }

// An msa row is the pair's own row without the columns of insertions.
func TestMSARowsAreThoseOfThePairs(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 2))
	targets := sequences("t", string(simulate.Random(random, "ACGT", 300)))
	run := dnaRun(Cross, targets)
	aligner := must(hirschberg.New(must(score.New(run.Params)), hirschberg.Options{}))
	for i := range 50 {
		query := Sequence{Name: []byte("q"), Letters: simulate.Mutate(random, "ACGTacgt", targets[0].Letters, float64(i)/200)}
		r := Result{Target: &targets[0]}
		must(aligner.Do(t.Context(), hirschberg.Request{Target: targets[0].Letters, Query: query.Letters}, &r.Alignment))
		above, below := r.Alignment.AppendRows(nil, nil, targets[0].Letters, query.Letters)
		var want []byte
		for column, letter := range below {
			if above[column] != '-' {
				want = append(want, letter)
			}
		}
		_, got, _ := strings.Cut(document(t, MSA, run, read{query, []Result{r}}), ">q\n")
		equal(t, strings.ReplaceAll(got, "\n", ""), string(want))
	}
}

func TestMutations(t *testing.T) {
	list := func(run Run, r read) string {
		return string(must(New(TSV, run)).NewEncoder().mutations(&r.query, &r.results[0]))
	}
	run, reads := isolates()
	for i, want := range []string{"T5A,ins:12:TT,del:17-18", "", "T4A,A19T"} {
		equal(t, list(run, reads[i]), want)
	}
	equal(t, list(clippedRead()), "G5C,ins:8:AA,del:9-10")
	run.Params.Missing = false
	equal(t, list(run, reads[1]), "G6N,C7N")
	s := sequences("t", "a,1", "q", "9A\t")
	run.Params = score.Params{Alphabet: score.Text, Measure: score.Levenshtein}
	equal(t, list(run, read{s[1], []Result{placed(&s[0], 0, 0, "1I2X1D", -4)}}), `ins:0:\x39,a1A,\x2c2\x09,del:3-3`)
}

// peakWriter notes the most memory that is live while it is written to.
type peakWriter struct{ written, next, peak uint64 }

func (w *peakWriter) Write(p []byte) (int, error) {
	if w.written += uint64(len(p)); w.written > w.next {
		w.next, w.peak = 8*w.written, max(w.peak, liveBytes())
	}
	return len(p), nil
}

func liveBytes() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

// BenchmarkFinishSamples shows how memory grows with viral genomes: each has 60 of 3,000
// possible substitutions, and two runs of N.
func BenchmarkFinishSamples(b *testing.B) {
	const length, stretch = 30_000, 500
	random := rand.New(rand.NewPCG(13, 3))
	targets := sequences("virus", string(simulate.Random(random, "ACG", length)))
	run := dnaRun(Cross, targets)
	run.Params.Missing = true
	genome := func(number int) read {
		query := Sequence{Name: fmt.Appendf(nil, "isolate/%d/2021", number), Letters: bytes.Clone(targets[0].Letters)}
		a := hirschberg.Alignment{TargetEnd: length, QueryEnd: length}
		for start := 0; start < length; start += stretch {
			at, changed := 1+6*random.IntN(50), "T"
			if random.IntN(30) == 0 {
				changed = strings.Repeat("N", 150)
			}
			copy(query.Letters[start+at:], changed)
			a.Cigar = append(a.Cigar, hirschberg.Step{Op: hirschberg.Match, Len: int32(at)},
				hirschberg.Step{Op: hirschberg.Mismatch, Len: int32(len(changed))},
				hirschberg.Step{Op: hirschberg.Match, Len: int32(stretch - at - len(changed))})
		}
		return read{query, []Result{{Target: &targets[0], Alignment: a}}}
	}
	for _, f := range []Format{VCF, MSA} {
		for _, count := range []int{2_000, 20_000} {
			b.Run(fmt.Sprintf("%s/%d", f, count), func(b *testing.B) {
				l := must(New(f, run))
				data, e := stream(l), l.NewEncoder()
				for i := range count {
					r := genome(i)
					data = must(e.Append(data, &r.query, r.results))
				}
				before, w := liveBytes(), peakWriter{}
				for b.Loop() {
					must(0, Finish(f, &w, section(data), nil))
				}
				b.ReportMetric(float64(w.peak-before)/float64(count), "live-B/genome")
				b.ReportMetric(float64(len(data))/float64(count), "staged-B/genome")
			})
		}
	}
}
