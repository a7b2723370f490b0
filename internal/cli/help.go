package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	groupKey  = "group"
	helpWidth = 100
)

// addGroup adds the flags that define declares, under a heading of the help.
// Groups and flags are listed in the order in which they were added.
func addGroup(command *cobra.Command, heading string, define func(flags *pflag.FlagSet)) {
	flags := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	flags.SortFlags, command.Flags().SortFlags = false, false
	define(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		flag.Annotations = map[string][]string{groupKey: {heading}}
		command.Flags().AddFlag(flag)
		if c, ok := flag.Value.(*choice); ok {
			suggest(command, flag.Name, c.words)
		}
	})
}

// suggest gives shell completion the values of a flag.
func suggest(command *cobra.Command, flag string, words []string) {
	// It fails only for a flag that does not exist, which the tests would show.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func writeUsage(command *cobra.Command) error {
	var text strings.Builder
	if command.Runnable() {
		fmt.Fprintf(&text, "Usage:\n  %s\n", command.UseLine())
	} else {
		fmt.Fprintf(&text, "Usage:\n  %s COMMAND [flags] ...\n", command.CommandPath())
	}
	if command.HasAvailableSubCommands() {
		text.WriteString("\nCommands:\n")
		for _, sub := range command.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&text, "  %-12s%s\n", sub.Name(), sub.Short)
			}
		}
	}
	if command.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", command.Example)
	}
	for _, group := range flagGroups(command) {
		fmt.Fprintf(&text, "\n%s:\n%s", group.Name(), group.FlagUsagesWrapped(helpWidth))
	}
	_, err := io.WriteString(command.OutOrStderr(), text.String())
	return err
}

func flagGroups(command *cobra.Command) (groups []*pflag.FlagSet) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		heading := "Other flags"
		if given := flag.Annotations[groupKey]; given != nil {
			heading = given[0]
		}
		at := slices.IndexFunc(groups, func(g *pflag.FlagSet) bool { return g.Name() == heading })
		if at < 0 {
			at, groups = len(groups), append(groups, pflag.NewFlagSet(heading, pflag.ContinueOnError))
			groups[at].SortFlags = false
		}
		groups[at].AddFlag(flag)
	})
	return groups
}

// explainFlagError says so if an unknown flag is one of a sister command.
func explainFlagError(command *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) || !command.HasParent() {
		return err
	}
	for _, sister := range command.Parent().Commands() {
		flag := sister.Flags().Lookup(unknown.GetSpecifiedName())
		if unknown.GetSpecifiedShortnames() != "" && len(unknown.GetSpecifiedName()) == 1 {
			flag = sister.Flags().ShorthandLookup(unknown.GetSpecifiedName())
		}
		if flag != nil && !flag.Hidden {
			return fmt.Errorf("--%s does not apply to %s; it is a flag of %s", flag.Name, command.Name(), sister.CommandPath())
		}
	}
	return err
}
