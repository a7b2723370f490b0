package encode

import (
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/pkg/score"
)

func TestModelsGiveTheSchemesScores(t *testing.T) {
	for _, c := range []struct {
		params  score.Params
		letters string
		unit    score.Value
	}{
		{score.Default(score.DNA), "ACGTacguNR", 2 * score.Point},
		{score.Params{Match: 5, Mismatch: 4, GapOpen: 9.5, GapExtend: 0.5, IUPAC: true}, "ACGTNRY", score.Point / 2},
		{score.Default(score.Protein), "ARNDWYVwX*", score.Point},
		{score.Params{Measure: score.Levenshtein, Alphabet: score.Text}, "aA \x00\xff", score.Point},
	} {
		scheme, err := score.New(c.params)
		if err != nil {
			t.Fatal(err)
		}
		s, codes := New(scheme, simd.Active()), make([]byte, len(c.letters))
		if highest := s.Encode(codes, []byte(c.letters)); s.Refuses(highest) || s.Unit != c.unit {
			t.Fatalf("%s: codes %v, unit %v", c.letters, codes, s.Unit)
		}
		for j, target := range codes {
			for i, query := range codes {
				model, want := s.Model(int(max(target, query))+1), scheme.Substitution(c.letters[j], c.letters[i])
				if got := score.Value(model.Score(target, query)) * s.Unit; got != want || model.Matches(target, query) != scheme.Matches(c.letters[j], c.letters[i]) {
					t.Errorf("%c against %c scores %v, want %v, or matches wrongly", c.letters[j], c.letters[i], got, want)
				}
			}
		}
		if s.Ceil(s.Unit+1) != 2 || s.Ceil(-s.Unit-1) != -1 {
			t.Errorf("%s: floors are not rounded up", c.letters)
		}
	}
}
