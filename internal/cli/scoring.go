package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// scoringFlags choose the measure, its prices, the alphabet and the mode.
type scoringFlags struct {
	alphabetFlags
	modeFlags
	given func(flag string) bool

	measure                            score.Measure
	typed                              score.Params // only the fields whose flags were given count
	preset, matrixName, transpositions string
	matrixFile                         string // set by load if the matrix is not built in
	missing, circular                  bool
}

// addScoringFlags adds the flags of align (score.Similarity), edit
// (score.Levenshtein) or lcs (score.LCS).
func addScoringFlags(command *cobra.Command, measure score.Measure) *scoringFlags {
	f := &scoringFlags{measure: measure, given: command.Flags().Changed}
	addGroup(command, "Scoring", func(flags *pflag.FlagSet) {
		switch measure {
		case score.Similarity:
			f.definePrices(flags)
		case score.Levenshtein:
			flags.Var(oneOf(&f.transpositions, "none", "none", "adjacent", "full"), "transpositions",
				"count a swap of neighbours as one edit: adjacent (optimal string alignment) or full (Damerau-Levenshtein)")
		}
		f.define(flags)
	})
	f.addMode(command, measure)
	if measure == score.Similarity {
		_ = command.RegisterFlagCompletionFunc("matrix", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return score.MatrixNames(), cobra.ShellCompDirectiveDefault
		})
	}
	return f
}

// addGenomeFlags adds what align and edit have, and table has not.
func (f *scoringFlags) addGenomeFlags(command *cobra.Command) {
	addGroup(command, "Scoring", func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.missing, "missing", false, "N, or X in a protein, is missing data: it scores 0 and is no difference")
	})
	addGroup(command, "Mode", func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.circular, "circular", false, "targets are circular: take the best of all their rotations")
	})
}

func (f *scoringFlags) definePrices(flags *pflag.FlagSet) {
	p, dna := &f.typed, score.Default(score.DNA)
	flags.Float64VarP(&p.Match, "match", "A", dna.Match, "score `X` for equal letters")
	flags.Float64VarP(&p.Mismatch, "mismatch", "B", dna.Mismatch, "penalty `X` for unequal letters")
	flags.Float64VarP(&p.GapOpen, "gap-open", "O", dna.GapOpen, "penalty `X` for each gap; 0 makes gaps linear")
	flags.Float64VarP(&p.GapExtend, "gap-extend", "E", dna.GapExtend, "penalty `X` for each letter of a gap, the first included")
	flags.Float64Var(&p.GapOpen2, "gap-open2", 0, "second price `X` for each gap; a gap costs the cheaper of the two")
	flags.Float64Var(&p.GapExtend2, "gap-extend2", 0, "second price `X` for each letter of a gap")
	flags.StringVar(&f.matrixName, "matrix", "", "substitution matrix by `NAME` (NUC.4.4, BLOSUM62, PAM250, ...) or from a file; "+
		"a '-' row and column give each letter's own gap score")
	flags.BoolVar(&p.Costs, "costs", false, "the matrix holds costs to minimise")
	flags.Var(oneOf(&f.preset, "", score.PresetNames()...), "preset",
		"the scoring of "+strings.Join(score.PresetNames(), ", ")+"; other flags win over it")
}

// load refuses flags that contradict each other, and reads the matrix.
// Call it once, before resolve.
func (f *scoringFlags) load() error {
	switch {
	case f.given("matrix") && (f.given("match") || f.given("mismatch")):
		return usagef("--matrix takes the place of --match and --mismatch: give one or the other")
	case f.typed.Costs && !f.given("matrix"):
		return usagef("--costs needs --matrix with a file of costs")
	case !f.given("matrix"):
		return nil
	}
	var builtin bool
	if f.typed.Matrix, builtin = score.BuiltinMatrix(f.matrixName); builtin {
		if f.typed.Costs {
			return usagef("--costs needs a file of costs, but %s holds scores", f.typed.Matrix.Name())
		}
		return nil
	}
	file, err := os.Open(f.matrixName)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("--matrix %s: no such file, nor a built-in matrix such as NUC.4.4, BLOSUM62 or PAM250", f.matrixName)
	} else if err != nil {
		return err
	}
	f.matrixFile = f.matrixName
	f.typed.Matrix, err = score.ReadMatrix(file, f.matrixName)
	return errors.Join(err, file.Close())
}

// resolve returns the scoring and the mode under an alphabet. Its errors are bad usage.
func (f *scoringFlags) resolve(alphabet score.Alphabet) (score.Params, hirschberg.Options, error) {
	p, overlap, err := f.prices(alphabet)
	if err != nil {
		return p, hirschberg.Options{}, usage(err)
	}
	p.IUPAC, p.Missing = f.iupac, f.missing
	mode, err := f.modeFlags.resolve(f.given, f.measure, overlap)
	mode.Circular = f.circular
	return p, mode, usage(err)
}

// prices lays the flags that were given over the preset or the alphabet's default.
func (f *scoringFlags) prices(alphabet score.Alphabet) (p score.Params, overlap bool, err error) {
	switch {
	case f.transpositions == "adjacent":
		return score.Params{Measure: score.OSA, Alphabet: alphabet}, false, nil
	case f.transpositions == "full":
		return score.Params{Measure: score.Damerau, Alphabet: alphabet}, false, nil
	case f.measure != score.Similarity:
		return score.Params{Measure: f.measure, Alphabet: alphabet}, false, nil
	case f.preset == "":
		p = score.Default(alphabet)
	default:
		preset, err := score.BuiltinPreset(f.preset, alphabet)
		if err != nil {
			return p, false, err
		}
		p, overlap = preset.Params, preset.FreeEnds
	}
	f.chooseSubstitutions(&p)
	for flag, price := range map[string]struct{ from, to *float64 }{
		"match": {&f.typed.Match, &p.Match}, "mismatch": {&f.typed.Mismatch, &p.Mismatch},
		"gap-open": {&f.typed.GapOpen, &p.GapOpen}, "gap-extend": {&f.typed.GapExtend, &p.GapExtend},
		"gap-open2": {&f.typed.GapOpen2, &p.GapOpen2}, "gap-extend2": {&f.typed.GapExtend2, &p.GapExtend2},
	} {
		if f.given(flag) {
			*price.to = *price.from
		}
	}
	return p, overlap, f.checkGaps(p)
}

func (f *scoringFlags) chooseSubstitutions(p *score.Params) {
	switch m := f.typed.Matrix; {
	case m != nil:
		p.Matrix, p.Costs, p.Match, p.Mismatch = m, f.typed.Costs, 0, 0
		if p.Costs || m.HasGaps() {
			p.GapOpen = 0
		}
	case p.Matrix != nil && (f.given("match") || f.given("mismatch")):
		p.Matrix, p.Match, p.Mismatch = nil, f.typed.Match, f.typed.Mismatch
	}
}

func (f *scoringFlags) checkGaps(p score.Params) error {
	switch {
	case p.Matrix != nil && p.Matrix.HasGaps() && f.given("gap-extend"):
		return fmt.Errorf("--gap-extend cannot go with %s, whose '-' row and column price each letter of a gap", f.matrixName)
	case p.GapOpen2 != 0 && p.GapExtend2 == 0 && !f.given("gap-extend2"):
		return errors.New("--gap-open2 needs --gap-extend2")
	case p.GapExtend2 != 0 && p.GapOpen2 == 0 && !f.given("gap-open2"):
		return errors.New("--gap-extend2 needs --gap-open2")
	}
	return nil
}
