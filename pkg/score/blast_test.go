//go:build integration

package score

import (
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// blastHit is the best alignment of a query and a subject, by their names.
type blastHit struct {
	query, subject string
	score, bits    float64
}

// runBLAST takes a command less its files, and their text.
func runBLAST(t *testing.T, command, queries, subjects string) (hits []blastHit) {
	t.Helper()
	words := strings.Fields(command + " -outfmt 5 -query q -subject s")
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir = t.TempDir()
	for name, text := range map[string]string{"q": queries, "s": subjects} {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var report struct {
		Queries []struct {
			Name string `xml:"Iteration_query-def"`
			Hits []struct {
				Name   string    `xml:"Hit_def"`
				Scores []float64 `xml:"Hit_hsps>Hsp>Hsp_score"`
				Bits   []float64 `xml:"Hit_hsps>Hsp>Hsp_bit-score"`
			} `xml:"Iteration_hits>Hit"`
		} `xml:"BlastOutput_iterations>Iteration"`
	}
	out, err := cmd.Output()
	if err == nil {
		err = xml.Unmarshal(out, &report)
	}
	if err != nil {
		t.Fatalf("%s: %v", command, err)
	}
	for _, query := range report.Queries {
		for _, hit := range query.Hits {
			hits = append(hits, blastHit{query.Name, hit.Name, hit.Scores[0], hit.Bits[0]})
		}
	}
	return hits
}

// Each pair of letters stands between equal flanks, so its score is what they leave.
func TestBLASTMatricesEqualBlastp(t *testing.T) {
	const left, right = "WCHYFPMWDK", "WRNCYGHWEF"
	var records strings.Builder
	for _, letter := range blastLetters {
		fmt.Fprintf(&records, ">%c\n%s%c%s\n", letter, left, letter, right)
	}
	for _, b := range &blastMatrices {
		s := mustNew(t, protein(t, blastPrefix+b.classic, 0, 0))
		var flanks Value
		for _, letter := range []byte(left + right) {
			flanks += s.Substitution(letter, letter)
		}
		hits := runBLAST(t, "blastp -comp_based_stats 0 -matrix "+b.classic, records.String(), records.String())
		if len(hits) != len(blastLetters)*len(blastLetters) {
			t.Fatalf("%s: got %d hits", b.classic, len(hits))
		}
		for _, hit := range hits {
			if got := (flanks + s.Substitution(hit.subject[0], hit.query[0])).Float64(); got != hit.score {
				t.Errorf("%s: got %v for %+v", b.classic, got, hit)
			}
		}
	}
}

// checkBits compares bit scores for subjects that differ by their last letter, and
// so have odd and even scores.
func checkBits(t *testing.T, p Params, command, query, subject string) {
	t.Helper()
	s := mustHaveStatistics(t, p)
	hits := runBLAST(t, command, ">q\n"+query, ">a\n"+query+"\n>b\n"+subject+"\n>c\n"+subject[:len(subject)-1])
	for _, hit := range hits {
		if got := s.BitScore(Value(hit.score) * Point); math.Abs(got/hit.bits-1) > 1e-5 {
			t.Errorf("%s: got %v bits for %+v", command, got, hit)
		}
	}
	if len(hits) != 3 {
		t.Errorf("%s: got %d hits", command, len(hits))
	}
}

func TestBitScoresEqualBlastp(t *testing.T) {
	t.Parallel()
	const query, subject = "MKLVFEQIPLDTWRESAGHLIKEFPQNYLCW", "MKLVFEQLPLDTWRESAGHLIKEFPQNYLCW"
	for _, table := range &proteinStatistics {
		for _, g := range table.gaps {
			p := Params{Alphabet: Protein, Match: identityMatch, Mismatch: identityMismatch, GapOpen: g.open, GapExtend: g.extend}
			if table.matrix != identityMatrix {
				p = protein(t, blastPrefix+table.matrix, g.open, g.extend)
			}
			checkBits(t, p, fmt.Sprintf("blastp -comp_based_stats 0 -matrix %s -gapopen %v -gapextend %v", table.matrix, g.open, g.extend), query, subject)
		}
	}
}

func TestBitScoresEqualBlastn(t *testing.T) {
	t.Parallel()
	const left, right = "GCTAAAGACAATTACATAACATACACGTCAGCACGAAACT", "GTTGGCCCAGTGTGAATCGCTTAAGGGTTAAGTAAGTGTG"
	for _, table := range &nucleotideStatistics {
		dearer := gapped{open: table.dear.open + 3, extend: table.dear.extend + 1}
		multiplied := []gapped{table.gaps[0], table.gaps[len(table.gaps)-1]}
		if table.match == 1 {
			multiplied = append(multiplied, dearer)
		}
		for times, gaps := range map[float64][]gapped{1: append([]gapped{table.dear, dearer}, table.gaps...), 2: multiplied, 3: multiplied[1:]} {
			for _, g := range gaps {
				p := nucleotides(float64(table.match)*times, float64(table.mismatch)*times, g.open*times, g.extend*times)
				gaps := fmt.Sprintf("-task blastn -gapopen %v -gapextend %v", p.GapOpen, p.GapExtend)
				if p.GapOpen == 0 && p.GapExtend == p.Mismatch+p.Match/2 {
					gaps = "-task megablast -gapopen 0 -gapextend 0"
				}
				checkBits(t, p, fmt.Sprintf("blastn -dust no -reward %v -penalty -%v %s", p.Match, p.Mismatch, gaps), left+"T"+right, left+"A"+right)
			}
		}
	}
}
