//go:build integration

package docs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/galign/galign/pkg/seqio"
)

const samples = "../testdata/fasta/"

// run returns what a command prints, and what parasail_aligner writes to its file.
func run(t *testing.T, dir string, words ...string) string {
	t.Helper()
	// parasail_aligner takes an open standard input for a third file.
	command := exec.CommandContext(t.Context(), "sh", slices.Concat([]string{"-c", `exec "$@" <&-`, "sh"}, words)...)
	var messages strings.Builder
	command.Dir, command.Stderr = dir, &messages
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", words, err, messages.String())
	}
	if words[0] == "parasail_aligner" {
		out = must(os.ReadFile(filepath.Join(dir, "parasail.csv")))
	}
	return string(out)
}

// inputs returns a folder with t.fa, q.fa and proteins.fa.
func inputs(t *testing.T, target []byte, queries ...[]byte) string {
	t.Helper()
	dir, files := t.TempDir(), map[string][]byte{"proteins.fa": must(os.ReadFile(samples + "globins.fa"))}
	files["t.fa"] = fmt.Appendf(nil, ">t\n%s\n", target)
	for i, query := range queries {
		files["q.fa"] = fmt.Appendf(files["q.fa"], ">q%d\n%s\n", i, query)
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// scores finds the scores in the output of any of the programs, in order.
func scores(program, output string) []float64 {
	pattern := map[string]string{
		"edlib-aligner":    `(?m)(?:^#\d+:|score =) (\d+)`,
		"parasail_aligner": `(?m)^(?:\d+,){4}(-?\d+)`,
		"galign":           `(?m)(?:AS:[if]:|^Score +|^\S+\t\d+\t\+\t\S+\t\d+\t)(-?[\d.]+)`,
	}[program]
	if pattern == "" {
		pattern = `# Score: (\S+)`
	}
	var all []float64
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(output, -1) {
		value := must(strconv.ParseFloat(match[1], 64))
		if program == "edlib-aligner" {
			value = -value
		}
		all = append(all, value)
	}
	return all
}

func sample(name string) []seqio.Record { return must(seqio.ReadFile(samples+name, seqio.Options{})) }

// rowsOf returns the rows of a part of the page: each whole, the other program's command, and galign's arguments.
func rowsOf(t *testing.T, text string) [][]string {
	t.Helper()
	rows := regexp.MustCompile("(?m)^\\| `(.*)` \\| `galign (.*)` \\|$").FindAllStringSubmatch(text, -1)
	if len(rows) == 0 || len(rows) != strings.Count(text, "\n| `") {
		t.Fatalf("only %d rows were understood", len(rows))
	}
	return rows
}

// migrating returns the part of the page on programs that give scores, and that on programs that give hits.
func migrating() (aligners, searchers string) {
	aligners, searchers, _ = strings.Cut(string(must(os.ReadFile("migrating.md"))), "\n## vsearch")
	return aligners, searchers
}

func TestEachRowGivesTheSameScores(t *testing.T) {
	galign := buildGalign(t)
	page, _ := migrating()
	human, orang, globins := sample("MT-human.fa.gz")[0].Seq, sample("MT-orang.fa.gz")[0].Seq, sample("globins.fa")
	dna := inputs(t, human[1000:1600], orang[300:800], orang[500:750], orang[800:1300], orang[200:1200], orang[430:1030])
	protein := inputs(t, globins[0].Seq, globins[2].Seq, globins[4].Seq, globins[6].Seq)
	parasail := regexp.MustCompile("starts `(parasail_aligner .*?)`").FindStringSubmatch(page)[1]
	for _, row := range rowsOf(t, page) {
		theirs := strings.Fields(strings.Replace(row[1], "parasail_aligner ...", parasail, 1))
		dirs := []string{dna}
		if strings.Contains(row[2], "--preset") {
			dirs = append(dirs, protein)
		}
		for _, dir := range dirs {
			want := scores(theirs[0], run(t, dir, theirs...))
			got := scores("galign", run(t, dir, append([]string{galign}, strings.Fields(row[2])...)...))
			// The two differences that the page states.
			if theirs[0] == "stretcher" {
				got = got[:1]
			}
			if slices.Contains(theirs, "sg_scan_32") || slices.Contains(theirs, "sg_qb_de_scan_32") {
				for i := range want {
					want[i] = max(want[i], 0)
				}
			}
			if len(want) == 0 || !slices.Equal(got, want) {
				t.Errorf("%s\ngalign gives %v, want %v", row[0], got, want)
			}
		}
	}
}

// hits returns the query and target of each line of a BLAST table, with its
// identity to one decimal, length, mismatches, gaps and whole bits.
func hits(table string) (all []string) {
	for line := range strings.Lines(table) {
		f := strings.Fields(line)
		all = append(all, fmt.Sprintf("%s %s %.1f %v %.0f", f[0], f[1], must(strconv.ParseFloat(f[2], 64)), f[3:6], must(strconv.ParseFloat(f[11], 64))))
	}
	slices.Sort(all)
	return all
}

// searchInputs returns a folder with copies of two files as t.fa and q.fa, and of both as all.fa.
func searchInputs(t *testing.T, targets, queries string) string {
	t.Helper()
	dir, held, asked := t.TempDir(), must(os.ReadFile(samples+targets)), must(os.ReadFile(samples+queries))
	for name, data := range map[string][]byte{"t.fa": held, "q.fa": asked, "all.fa": slices.Concat(held, asked)} {
		must(0, os.WriteFile(filepath.Join(dir, name), data, 0o600))
	}
	return dir
}

func TestEachRowGivesTheSameHits(t *testing.T) {
	galign := buildGalign(t)
	_, page := migrating()
	dna, protein := searchInputs(t, "../recipes/taxa.fa", "../recipes/amplicons.fa"), searchInputs(t, "globins.fa", "../recipes/proteins.fa")
	ending := regexp.MustCompile("ends with `(.*?)`").FindStringSubmatch(page)[1]
	for _, row := range rowsOf(t, page) {
		theirs, dir := strings.Fields(strings.Replace(row[1], "...", ending, 1)), dna
		if theirs[0] == "blastp" {
			dir = protein
		}
		want, got := hits(run(t, dir, theirs...)), hits(run(t, dir, append([]string{galign}, strings.Fields(row[2])...)...))
		if slices.Contains(theirs, "megablast") || slices.Contains(theirs, "BLOSUM80") { // the page says that these miss some
			got = slices.DeleteFunc(got, func(hit string) bool { return !slices.Contains(want, hit) })
		}
		if len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s\ngalign gives %q, want %q", row[0], got, want)
		}
	}
}

// needle takes about 4 GB for these genomes.
func TestPresetsReproduceEMBOSSOnMitochondria(t *testing.T) {
	galign, dir := buildGalign(t), inputs(t, sample("MT-human.fa.gz")[0].Seq, sample("MT-orang.fa.gz")[0].Seq)
	for program, want := range map[string]float64{"needle": 59247.5, "stretcher": 54499} {
		theirs := scores(program, run(t, dir, program, "-auto", "-stdout", "t.fa", "q.fa"))
		ours := scores("galign", run(t, dir, galign, "align", "--preset", program, "t.fa", "q.fa"))
		if !slices.Equal(append(theirs, ours...), []float64{want, want}) {
			t.Errorf("%s gives %v and galign %v, want %v", program, theirs, ours, want)
		}
	}
}
