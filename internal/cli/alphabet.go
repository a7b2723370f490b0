package cli

import (
	"strings"

	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/score"
	"github.com/spf13/pflag"
)

// alphabetFlags say how letters are compared.
type alphabetFlags struct {
	alphabet string
	iupac    bool
}

func (f *alphabetFlags) define(flags *pflag.FlagSet) {
	flags.BoolVar(&f.iupac, "iupac", false, "nucleotide codes that share a base match; without it N equals only N")
	flags.Var(oneOf(&f.alphabet, "auto", "auto", "dna", "protein", "text"), "alphabet",
		"auto, dna, protein (both ignore case) or text (bytes as typed)")
}

// chosen returns the alphabet that was asked for, or false under auto.
func (f *alphabetFlags) chosen() (score.Alphabet, bool) {
	for _, a := range []score.Alphabet{score.DNA, score.Protein, score.Text} {
		if a.String() == f.alphabet {
			return a, true
		}
	}
	return score.DNA, false
}

// literalAlphabet returns the alphabet for sequences typed on the command line,
// which may be words.
func (f *alphabetFlags) literalAlphabet(target, query string) score.Alphabet {
	if a, chosen := f.chosen(); chosen {
		return a
	}
	letters := target + query
	if f.iupac {
		letters = strings.NewReplacer("I", "N", "i", "n").Replace(letters) // inosine
	}
	if strand.IsNucleotides(letters) {
		return score.DNA
	}
	return score.Text
}
