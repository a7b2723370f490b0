//go:build integration

package format

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

func writeFile(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// quietly runs a program, which must succeed without a warning, and returns its output.
func quietly(t *testing.T, program string, args ...string) string {
	t.Helper()
	var out, warnings strings.Builder
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stdout, command.Stderr = &out, &warnings
	if err := command.Run(); err != nil || warnings.Len() > 0 {
		t.Fatalf("%s %v: %v\n%.2000s", program, args, err, warnings.String())
	}
	return out.String()
}

// checkWithSamtools has samtools read, sort and index the SAM and the BAM of a run,
// and recompute NM and MD from the targets, if there are any. It returns the SAM.
func checkWithSamtools(t *testing.T, run Run, targets []Sequence, reads []read) string {
	t.Helper()
	var fasta []byte
	for _, s := range targets {
		fasta = fmt.Appendf(fasta, ">%s\n%s\n", s.Name, s.Letters)
	}
	reference := writeFile(t, "reference.fa", fasta)
	want := document(t, SAM, run, reads...)
	for _, path := range []string{
		writeFile(t, "out.sam", []byte(want)),
		writeFile(t, "out.sam.gz", compress(t, BGZF, 2, []byte(want))),
		writeFile(t, "out.bam", compress(t, BGZF, 2, []byte(document(t, BAM, run, reads...)))),
	} {
		sorted := path + ".sorted.bam"
		quietly(t, "samtools", "quickcheck", path)
		equal(t, quietly(t, "samtools", "view", "--no-PG", "-h", path), want)
		quietly(t, "samtools", "sort", "-o", sorted, path)
		quietly(t, "samtools", "index", sorted)
		equal(t, strings.Count(quietly(t, "samtools", "idxstats", sorted), "\n"), strings.Count(want, "@SQ\t")+1)
		if len(targets) > 0 {
			equal(t, quietly(t, "samtools", "calmd", "--no-PG", path, reference), want)
		}
	}
	return want
}

// sampledReads aligns noisy pieces of the targets, and some unplaceable reads, to each target.
func sampledReads(t *testing.T, targets []Sequence, options hirschberg.Options, iupac bool) []read {
	random := rand.New(rand.NewPCG(5, 6))
	p := score.Default(score.DNA)
	p.IUPAC = iupac
	aligner := must(hirschberg.New(must(score.New(p)), options))
	reads := make([]read, 60)
	for i := range reads {
		letters := slices.Clone(targets[i%len(targets)].Letters[i:][:2*i])
		for range i / 6 {
			at := random.IntN(len(letters) - 2)
			letters = slices.Replace(letters, at, at+random.IntN(3), simulate.Random(random, "ACGTNRu", random.IntN(3))...)
		}
		letters = slices.Concat(simulate.Random(random, "X", i%4), letters, simulate.Random(random, "X", i%3))
		query := Sequence{Name: []byte("r" + strconv.Itoa(i)), Letters: letters, Index: i}
		minus := i%2 == 1
		if minus {
			query.Letters, query.Qualities = strand.AppendReverseComplement(nil, letters), simulate.Random(random, "!5?I~", len(letters))
		}
		reads[i].query = query
		for j := range targets {
			a := must(aligner.Align(t.Context(), targets[j].Letters, letters))
			reads[i].results = append(reads[i].results, Result{Target: &targets[j], Minus: minus, Alignment: a})
		}
	}
	return reads
}

func TestSamtoolsAgreesOnAlignedReads(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	targets := sequences("one", string(simulate.Random(random, "ACGTacgtACGTNRY", 200)), "two|2", string(simulate.Random(random, "ACGT", 190)))
	for i, options := range []hirschberg.Options{{}, {Free: hirschberg.Infix}, {Free: hirschberg.Overlap}, {Local: true}} {
		reads := sampledReads(t, targets, options, i%2 == 1)
		for pairs, reads := range map[Pairs][]read{Cross: reads, Listed: asList(reads)} {
			path := writeFile(t, "out.sam", []byte(checkWithSamtools(t, dnaRun(pairs, targets), targets, reads)))
			primaries := strings.Fields(cut(quietly(t, "samtools", "view", "-F", "0x900", path), 0))
			equal(t, len(primaries), 60)
			equal(t, len(slices.Compact(slices.Sorted(slices.Values(primaries)))), 60)
		}
	}
}

func TestSamtoolsRecoversTheRead(t *testing.T) {
	run, r := clippedRead()
	path := writeFile(t, "out.sam", []byte(checkWithSamtools(t, run, targetsOf(run), []read{r})))
	equal(t, string(must(exec.CommandContext(t.Context(), "samtools", "fastq", path).Output())), "@read\nTCCTTTNAGGTCC\n+\nABCDEFGHIJKLM\n")
}

func TestSamtoolsReadsLongCigars(t *testing.T) {
	for _, n := range []int{65535, 65536, 150_001} {
		run, r := manyOps(n)
		for _, run.Pairs = range []Pairs{Cross, Streamed} {
			checkWithSamtools(t, run, targetsOf(run), []read{r, r})
		}
	}
}

func TestSamtoolsReadsAwkwardNames(t *testing.T) {
	for _, pairs := range []Pairs{Cross, Streamed} {
		run, reads := awkwardRun(pairs)
		equal(t, strings.Count(checkWithSamtools(t, run, nil, reads), "@SQ\t"), len(reads))
	}
}

func TestSamtoolsReadsARunWithoutResults(t *testing.T) {
	run, r := clippedRead()
	checkWithSamtools(t, run, targetsOf(run), nil)
	run.Pairs = Streamed
	checkWithSamtools(t, run, nil, []read{{query: r.query}})
}

func TestStandardToolsDecompress(t *testing.T) {
	text := bytes.Repeat([]byte("a line of text\n"), 100_000)
	for program, kind := range map[string]Compression{"gzip": BGZF, "bgzip": BGZF, "zstd": Zstd} {
		for _, want := range [][]byte{nil, text} {
			equal(t, quietly(t, program, "-dc", writeFile(t, "out.gz", compress(t, kind, 2, want))) == string(want), true)
		}
	}
}
