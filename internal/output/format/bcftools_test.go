//go:build integration

package format

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

func outputOf(t *testing.T, words ...string) string {
	t.Helper()
	var messages strings.Builder
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	command.Stderr = &messages
	out, err := command.Output()
	if err != nil || strings.Contains(messages.String(), "[W::") || strings.Contains(messages.String(), "overlaps") {
		t.Fatalf("%v: %v\n%s", words, err, messages.String())
	}
	return string(out)
}

// mutants aligns queries that are dense with changes, in a target full of repeats.
func mutants(t *testing.T, random *rand.Rand, params score.Params, circular bool) (Run, []read) {
	t.Helper()
	targets := sequences("t", string(simulate.Random(random, "AAAAACCCGTa", 150)))
	run := dnaRun(Cross, targets)
	run.Params, run.Circular = params, circular
	aligner := must(hirschberg.New(must(score.New(params)), hirschberg.Options{Circular: circular}))
	var reads []read
	for i := range 25 {
		letters := simulate.Mutate(random, "AAACCGTN", targets[0].Letters, float64(i)/60)
		letters = slices.Concat([]byte("GT"[:random.IntN(3)]), letters[random.IntN(3):])
		if at := random.IntN(len(letters)); circular {
			letters = slices.Concat(letters[at:], letters[:at])
		}
		r := Result{Target: &targets[0]}
		must(aligner.Do(t.Context(), hirschberg.Request{Target: targets[0].Letters, Query: letters}, &r.Alignment))
		reads = append(reads, read{Sequence{Name: fmt.Append(nil, "q", i), Letters: letters}, []Result{r}})
	}
	return run, reads
}

func TestBcftoolsGivesEachQueryBack(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 4))
	for i, params := range []score.Params{
		score.Default(score.DNA), score.Default(score.DNA), {Measure: score.Levenshtein}, {Measure: score.Levenshtein}, {Measure: score.LCS},
	} {
		run, reads := mutants(t, random, params, i%2 == 1)
		fasta := writeFile(t, "t.fa", fmt.Appendf(nil, ">t\n%s\n", run.Targets.Letters(0)))
		text := document(t, VCF, run, reads...)
		vcf := writeFile(t, "v.vcf.gz", compress(t, BGZF, 1, []byte(text)))
		outputOf(t, "bcftools", "index", vcf)
		_, want, _ := strings.Cut(text, "#CHROM")
		_, got, _ := strings.Cut(outputOf(t, "bcftools", "norm", "-c", "e", "-f", fasta, vcf), "#CHROM")
		equal(t, got, want)
		for _, r := range reads {
			_, lines, _ := strings.Cut(outputOf(t, "bcftools", "consensus", "-s", string(r.query.Name), "-f", fasta, vcf), "\n")
			got, want := strings.ToUpper(strings.ReplaceAll(lines, "\n", "")), string(bytes.ToUpper(r.query.Letters))
			if rotated := run.Circular && len(got) == len(want) && strings.Contains(want+want, got); got != want && !rotated {
				t.Errorf("%s, %s:\ngot  %s\nwant %s", run.Command(), r.query.Name, got, want)
			}
		}
	}
}

func TestBcftoolsAndFastTreeTakeAwkwardNames(t *testing.T) {
	run, reads := awkwardRun(Cross)
	samples := outputOf(t, "bcftools", "query", "-l", writeFile(t, "v.vcf", []byte(document(t, VCF, run, reads...))))
	equal(t, strings.Count(samples, "\n"), len(reads))

	run, reads = mutants(t, rand.New(rand.NewPCG(13, 5)), score.Default(score.DNA), false)
	for i, name := range awkwardNames() {
		reads[i].query.Name = []byte(name)
	}
	tree := outputOf(t, "FastTree", "-nt", "-quiet", writeFile(t, "m.fa", []byte(document(t, MSA, run, reads...))))
	equal(t, strings.Count(tree, ","), len(reads)) // with the target, one more leaf than commas
}
