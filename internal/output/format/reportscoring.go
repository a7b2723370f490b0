package format

import (
	"slices"
	"strings"

	"github.com/galign/galign/pkg/score"
)

// pageScoring is what the page needs to tell kinds of column apart.
type pageScoring struct {
	Text    bool   `json:"text"`    // case matters
	Missing string `json:"missing"` // the letter for missing data, if any
	// Similar lists the pairs of different letters, the target's first, that score above zero in Matrix.
	Similar []string `json:"similar,omitempty"`
	Matrix  string   `json:"matrix,omitempty"`
}

// scoringOf reads what [Run.Command] wrote, which is all that a staged stream holds of
// the scoring. It has only the name of a matrix file, so BLOSUM62 stands in for that.
func scoringOf(command string) pageScoring {
	words := strings.Fields(command)
	value := func(flag string) string {
		if at := slices.Index(words, flag); at >= 0 && at+1 < len(words) {
			return words[at+1]
		}
		return ""
	}
	protein := value("--alphabet") == score.Protein.String()
	s := pageScoring{Text: value("--alphabet") == score.Text.String()}
	if missing := slices.Contains(words, "--missing"); missing && protein {
		s.Missing = "X"
	} else if missing {
		s.Missing = "N"
	}
	if protein && value("--matrix") != "" && !slices.Contains(words, "--costs") {
		params := score.Default(score.Protein)
		if matrix, builtin := score.BuiltinMatrix(value("--matrix")); builtin {
			params.Matrix = matrix
		}
		s.Matrix, s.Similar = params.Matrix.Name(), similarPairs(params)
	}
	return s
}

func similarPairs(params score.Params) (pairs []string) {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ*"
	scheme, err := score.New(params)
	if err != nil {
		return nil
	}
	for _, target := range []byte(letters) {
		for _, query := range []byte(letters) {
			if target != query && scheme.Substitution(target, query) > 0 {
				pairs = append(pairs, string([]byte{target, query}))
			}
		}
	}
	return pairs
}
