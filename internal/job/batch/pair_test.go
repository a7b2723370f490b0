package batch

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/input/alphabet"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

func TestGuessedStrandDoesNotDecide(t *testing.T) {
	plus := simulate.Random(rand.New(rand.NewPCG(3, 4)), simulate.DNA, 100)
	minus := strand.AppendReverseComplement(nil, plus)
	// changed spoils the one word that is looked for, and maybe more.
	changed := func(letters []byte, places ...int) []byte {
		letters = slices.Clone(letters)
		for _, at := range places {
			letters[at] = 'N'
		}
		return letters
	}
	for name, c := range map[string]struct {
		target []byte
		want   string
	}{
		"minus":       {minus, "-"},
		"tie":         {slices.Concat(changed(plus, 55), changed(minus, 5)), "+"},
		"wrong guess": {slices.Concat(changed(plus, 55), changed(minus, 5, 10)), "+"},
		"right guess": {slices.Concat(changed(plus, 55, 10), changed(minus, 5)), "-"},
	} {
		if !many.LooksReversed(c.target, plus, minus) {
			t.Errorf("%s: the minus strand is not tried first", name)
		}
		task, path := Task{Form: pairs.Literal, Strand: Both, Format: format.PAF}, filepath.Join(t.TempDir(), "out")
		config := configure(task, score.Params{}, pairs.Spec{Form: pairs.Literal, Targets: string(c.target), Queries: []string{string(plus)}}, path, 1)
		config.Plan = func(alphabet.Verdict) (*Plan, error) {
			return NewPlan(task, score.Params{Measure: score.Levenshtein}, hirschberg.Options{Free: hirschberg.Infix})
		}
		run(t, config)
		if got := strings.Fields(string(contents(t, path)))[4]; got != c.want {
			t.Errorf("%s: strand %s, want %s", name, got, c.want)
		}
	}
}
