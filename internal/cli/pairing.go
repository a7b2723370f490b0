package cli

import (
	"math"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/batch"
	"github.com/galign/galign/pkg/score"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// pairFlags say which pairs are aligned and which results are kept.
type pairFlags struct {
	given func(flag string) bool

	form, list, strand                            string
	literal                                       bool
	best, maxDistance                             int
	minScore, minIdentity, minCoverage, maxEValue float64
}

func addPairFlags(command *cobra.Command, measure score.Measure) *pairFlags {
	f := &pairFlags{given: command.Flags().Changed}
	addGroup(command, "Pairs", func(flags *pflag.FlagSet) {
		flags.Var(oneOf(&f.form, "", "cross", "all", "zip", "adjacent"), "pairs",
			"cross: every query with every target (default with QUERIES); all: each record with every later one "+
				"(default with one file); zip: i-th with i-th; adjacent: 1st with 2nd, 3rd with 4th, in one file")
		flags.Var(fileName{path: &f.list}, "pair-list", "align the pairs that `FILE` names, one to a line: target, query")
		flags.BoolVar(&f.literal, "literal", false, "the two arguments are the target and the query themselves")
		flags.Var(oneOf(&f.strand, "plus", "plus", "minus", "both"), "strand", "the query's strand: plus, minus, or the better of both")
	})
	addGroup(command, "Filters", func(flags *pflag.FlagSet) {
		flags.Var(count{&f.best, 1, math.MaxInt32}, "best", "keep each query's N highest-scoring results")
		flags.Float64Var(&f.minScore, "min-score", 0, "keep results that score at least `X`")
		flags.Float64Var(&f.minIdentity, "min-identity", 0, "keep results with at least this `SHARE` of matching columns, 0 to 1")
		flags.Float64Var(&f.minCoverage, "min-coverage", 0, "keep results that span at least this `SHARE` of the shorter sequence")
		if measure == score.Similarity {
			flags.Float64Var(&f.maxEValue, "max-evalue", 0, "keep local alignments with an E-value of at most `X`")
		}
		if measure == score.Levenshtein {
			flags.Var(count{&f.maxDistance, 0, math.MaxInt32}, "max-distance", "keep results within N edits; saves time on the rest")
		}
	})
	return f
}

// spec interprets the arguments.
func (f *pairFlags) spec(args []string) (pairs.Spec, error) {
	if len(args) == 0 {
		return pairs.Spec{}, usagef("name a file of targets, or give --literal and two sequences")
	}
	s := pairs.Spec{Form: pairs.Form(f.form), Targets: args[0], Queries: args[1:], List: f.list}
	switch oneFile := len(args) == 1; {
	case f.literal && len(args) != 2:
		return s, usagef("--literal needs two sequences, the target and the query, not %d", len(args))
	case f.literal && (f.given("pair-list") || s.Form == pairs.All || s.Form == pairs.Adjacent):
		return s, usagef("--literal is one pair: it cannot go with --pair-list or with --pairs all or adjacent")
	case f.literal:
		s.Form = pairs.Literal
	case f.given("pair-list") && f.given("pairs"):
		return s, usagef("--pair-list and --pairs both say which pairs to align: give one of them")
	case f.given("pair-list"):
		s.Form = pairs.List
	case s.Form == "" && oneFile:
		s.Form = pairs.All
	case s.Form == "":
		s.Form = pairs.Cross
	case oneFile && (s.Form == pairs.Cross || s.Form == pairs.Zip):
		return s, usagef("--pairs %s needs a file of queries after the file of targets", s.Form)
	case !oneFile && (s.Form == pairs.All || s.Form == pairs.Adjacent):
		return s, usagef("--pairs %s takes one file, not %d", s.Form, len(args))
	}
	return s, nil
}

func (f *pairFlags) filter() (batch.Filter, error) {
	const maxScore = 1e12
	filter := batch.Filter{Best: f.best, MinIdentity: f.minIdentity, MinCoverage: f.minCoverage}
	if valid := f.minIdentity >= 0 && f.minIdentity <= 1; !valid {
		return filter, usagef("--min-identity is a share from 0 to 1, such as 0.97, not %v", f.minIdentity)
	}
	if valid := f.minCoverage >= 0 && f.minCoverage <= 1; !valid {
		return filter, usagef("--min-coverage is a share from 0 to 1, such as 0.8, not %v", f.minCoverage)
	}
	if valid := f.maxEValue >= 0; !valid {
		return filter, usagef("--max-evalue is a number from 0 up, such as 1e-5, not %v", f.maxEValue)
	}
	if f.given("max-evalue") {
		filter.MaxEValue = &f.maxEValue
	}
	if valid := math.Abs(f.minScore) <= maxScore; !valid {
		return filter, usagef("--min-score must lie between %.0f and %.0f", -maxScore, maxScore)
	}
	if f.given("min-score") {
		whole, fraction := math.Modf(f.minScore)
		filter.MinScore = new(score.Value(whole)*score.Point + score.Value(math.Round(fraction*float64(score.Point))))
		if fraction != 0 && filter.MinScore.Float64() < f.minScore {
			*filter.MinScore++ // it has more decimals than any score
		}
	}
	if least := -score.Value(f.maxDistance) * score.Point; f.given("max-distance") && (filter.MinScore == nil || least > *filter.MinScore) {
		filter.MinScore = &least
	}
	return filter, nil
}
