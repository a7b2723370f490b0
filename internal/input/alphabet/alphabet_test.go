package alphabet

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

const (
	gene    = "ATGGCTAGCAAAGGAGAAGAACTTTTCACTGGAGTTGTCCCAATTCTTGTTGAATTAGAT"
	protein = "MKLVFEQIPLDTWRESAGHLIKEFPQNYLC"
)

// unclear are records that could be of either alphabet.
var unclear = []string{
	"", "GATTACA", "GATTACAGATTACAGATTACA", "MSGYGDSYGHDSKGDGYGSYGNDKSGYGHD", "NNRYSWKMBDHVNNACGT",
	"TITCIACIAAYCAYAARGAYATTGG", "ACGTLACGTACGTEACGT", strings.Repeat("X", 5000), strings.Repeat("N", 5000), strings.Repeat("GA", 400),
}

func judge(records ...string) Verdict {
	var j Judge
	for _, letters := range records {
		j.Add([]byte("r"), []byte(letters))
	}
	return j.Verdict()
}

func TestOddRecordsNeitherDecideNorConflict(t *testing.T) {
	for _, odd := range unclear {
		for letters, want := range map[string]score.Alphabet{gene: score.DNA, protein: score.Protein} {
			v := judge(odd, odd, letters)
			if err := v.Check(nil, []byte(odd)); v.Alphabet != want || err != nil {
				t.Errorf("%.30s before %s: got %v, %v", odd, letters, v.Alphabet, err)
			}
		}
	}
}

func TestWithoutAPlainRecord(t *testing.T) {
	for records, want := range map[string]score.Alphabet{
		"": score.DNA, "ACGT ACGL": score.DNA, "RYSWKM NNNN": score.DNA, "TITCIACIAAYCAYAARGAYATTGG": score.DNA,
		"MKVL": score.Protein, "GAG MKV SHIRK": score.Protein, "mkv*": score.Protein, "ACGTACGTL": score.Protein,
	} {
		if got := judge(strings.Fields(records)...).Alphabet; got != want {
			t.Errorf("%s: got %v", records, got)
		}
	}
}

func TestTheJudgeReadsAFixedAmount(t *testing.T) {
	barcodes := slices.Repeat([]string{"ACGTAC"}, mostRecords)
	if got := judge(append(barcodes[1:], protein)...).Alphabet; got != score.Protein {
		t.Errorf("the last record within the limit gives %v", got)
	}
	for _, before := range [][]string{barcodes, {strings.Repeat("N", mostLetters)}} {
		if got := judge(append(before, protein)...).Alphabet; got != score.DNA {
			t.Errorf("a record past the limit gives %v", got)
		}
	}
}

func TestCheck(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	asDNA, asProtein := judge(gene), judge(protein)
	for range 500 {
		n := 100 + random.IntN(3000)
		dna, amino := simulate.Random(random, "ACGTacguN", n), simulate.Random(random, "ACDEFGHIKLMNPQRSTVWY", n)
		if asDNA.Check(nil, dna) != nil || asProtein.Check(nil, amino) != nil {
			t.Fatalf("false alarm on %s or %s", dna, amino)
		}
		if asProtein.Check(nil, dna) == nil || asDNA.Check(nil, amino) == nil {
			t.Fatalf("missed %s or %s", dna, amino)
		}
	}
	const want = "record p looks like protein, but the alphabet is dna, going by record r;"
	if err := asDNA.Check([]byte("p"), []byte(protein)); err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}
