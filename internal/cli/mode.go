package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// modeFlags say which ends may be skipped.
type modeFlags struct {
	mode string
	ends []string
}

func (f *modeFlags) addMode(command *cobra.Command, measure score.Measure) {
	help := "what is free to skip: global (nothing), infix (both ends of the target), " +
		"prefix (the end of the target), overlap (the start of either and the end of either)"
	if measure == score.Similarity {
		help += ", local (anything)"
	} else {
		help += "; the cheapest overlap is always empty, so use galign align for that"
	}
	addGroup(command, "Mode", func(flags *pflag.FlagSet) {
		flags.Var(oneOf(&f.mode, "global", "global", "infix", "prefix", "overlap", "local"), "mode", help)
		flags.StringSliceVar(&f.ends, "free-ends", nil, "in place of --mode, a `LIST` from "+strings.Join(format.EndNames(), ","))
		// lcs has them only to say why it refuses them.
		flags.VisitAll(func(flag *pflag.Flag) { flag.Hidden = measure == score.LCS })
	})
	suggest(command, "free-ends", format.EndNames())
}

// resolve returns the mode, which is overlap if a preset says so and no flag does.
func (f *modeFlags) resolve(given func(string) bool, measure score.Measure, overlap bool) (hirschberg.Options, error) {
	o := hirschberg.Options{Local: f.mode == "local"}
	switch {
	case given("mode") && given("free-ends"):
		return o, errors.New("--mode and --free-ends both say which ends are free: give one of them")
	case f.mode == "infix":
		o.Free = hirschberg.Infix
	case f.mode == "prefix":
		o.Free = hirschberg.Prefix
	case f.mode == "overlap", overlap && !given("mode") && !given("free-ends"):
		o.Free = hirschberg.Overlap
	}
	for _, name := range f.ends {
		bit := slices.Index(format.EndNames(), strings.ToLower(strings.TrimSpace(name)))
		if bit < 0 {
			return o, fmt.Errorf("--free-ends: %q is not one of %s", name, strings.Join(format.EndNames(), ", "))
		}
		o.Free |= hirschberg.TargetStart << bit
	}
	switch {
	case measure == score.LCS && (o.Local || o.Free != hirschberg.Global):
		return o, errors.New("lcs has no modes: a subsequence already skips any letter for free")
	case measure != score.Similarity && o.Local:
		return o, errors.New("--mode local needs galign align: under edit distance the best local alignment is always empty")
	}
	return o, nil
}
