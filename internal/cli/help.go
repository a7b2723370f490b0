package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	groupKey  = "group"
	helpWidth = 100
)

// helpOutput is standard output for cobra, which drops the errors of its writes.
type helpOutput struct{ err error }

func (h *helpOutput) Write(text []byte) (int, error) {
	if h.err == nil {
		_, h.err = os.Stdout.Write(text)
	}
	return len(text), nil
}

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
	for _, group := range FlagGroups(command) {
		fmt.Fprintf(&text, "\n%s:\n%s", group.Name(), group.FlagUsagesWrapped(helpWidth))
	}
	_, err := io.WriteString(command.OutOrStderr(), text.String())
	return err
}

// FlagGroups returns a command's flags as its help shows them. A group's name is its heading.
func FlagGroups(command *cobra.Command) (groups []*pflag.FlagSet) {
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

// explainFlagError says so if an unknown flag is one of a sister command, and
// words a malformed number as the other values do.
func explainFlagError(command *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok && invalid.GetFlag().Value.Type() == "float64" {
		return fmt.Errorf("--%s: %q is not a number such as 2 or 0.5", invalid.GetFlag().Name, invalid.GetValue())
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok || !command.HasParent() {
		return err
	}
	name := unknown.GetSpecifiedName()
	for _, sister := range command.Parent().Commands() {
		flag := sister.Flags().Lookup(name)
		if unknown.GetSpecifiedShortnames() != "" && len(name) == 1 {
			flag = sister.Flags().ShorthandLookup(name)
		}
		switch {
		case flag == nil || flag.Hidden:
		case command.Flags().Lookup(flag.Name) != nil:
			return fmt.Errorf("%s has no -%s: write --%s", command.Name(), name, flag.Name)
		default:
			return fmt.Errorf("--%s does not apply to %s; it is a flag of %s", flag.Name, command.Name(), sister.CommandPath())
		}
	}
	return err
}

// addStrictHelp adds the commands help and completion. As cobra makes them, they
// answer a wrong argument with a page of help and success.
func addStrictHelp(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Args = func(_ *cobra.Command, topic []string) error {
				_, _, err := root.Find(topic)
				return err
			}
		case "completion":
			command.Use = "completion bash|fish|powershell|zsh"
			command.RunE = func(*cobra.Command, []string) error { return usagef("name a shell") }
		}
	}
}
