package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/table"
	"github.com/galign/galign/pkg/score"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const tableHelp = `Shows the dynamic-programming table of two strings of up to %d letters: values, arrows and the
traced path. The target X runs across and the query Y down.`

func (a *app) tableCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "table align|edit|lcs [flags] X Y",
		Short: "The dynamic-programming table of two short strings",
		Long:  fmt.Sprintf(tableHelp, table.MaxLength),
		Example: `  galign table edit kitten sitting
  galign table align --mode local -O 0 -o table.svg GATTACA GCATGC`,
		RunE: func(*cobra.Command, []string) error { return usagef("give align, edit or lcs, then the two strings") },
	}
	command.AddCommand(
		a.measureTableCommand(score.Similarity, "align", "scores", "-A 1 -B 1 -O 0 -E 1 GATTACA GCATGC"),
		a.measureTableCommand(score.Levenshtein, "edit", "edit distances", "kitten sitting"),
		a.measureTableCommand(score.LCS, "lcs", "subsequence lengths", "-o table.svg ABCBDAB BDCABA"),
	)
	return command
}

// tabulating is the command table align, table edit or table lcs.
type tabulating struct {
	*app
	scoring        *scoringFlags
	output, format string
}

func (a *app) measureTableCommand(measure score.Measure, name, values, example string) *cobra.Command {
	command := &cobra.Command{
		Use:     name + " [flags] X Y",
		Short:   "The table of " + values,
		Long:    fmt.Sprintf(tableHelp+" The path is what galign %s reports.", table.MaxLength, name),
		Example: "  galign table " + name + " " + example,
	}
	c := &tabulating{app: a, scoring: addScoringFlags(command, measure)}
	addGroup(command, "Output", func(flags *pflag.FlagSet) {
		defineOutput(flags, &c.output)
		flags.Var(oneOf(&c.format, "", "text", "svg"), "format", "text or svg (default: svg if -o ends in .svg, else text)")
		// X and Y are always literal; the flag lets a command line carry over from galign align.
		flags.Bool("literal", true, "")
		flags.Lookup("literal").Hidden = true
	})
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) != 2 {
			return usagef("give two strings, not %d", len(args))
		}
		return c.run(command.Context(), args[0], args[1])
	}
	return command
}

func (c *tabulating) run(ctx context.Context, target, query string) error {
	draw, err := c.chooseFormat()
	if err != nil {
		return err
	}
	if err := c.scoring.load(); err != nil {
		return err
	}
	params, mode, err := c.scoring.resolve(c.scoring.literalAlphabet(target, query))
	if err != nil {
		return err
	}
	scheme, err := score.New(params)
	if err != nil {
		return usage(err)
	}
	t, err := table.New(ctx, scheme, mode, []byte(target), []byte(query))
	if err != nil {
		return err
	}
	var inputs []string
	if c.scoring.matrixFile != "" {
		inputs = append(inputs, c.scoring.matrixFile)
	}
	return c.writeDocument(ctx, c.output, inputs, 1, func(w io.Writer) error {
		_, err := io.WriteString(w, draw(t))
		return err
	})
}

func (c *tabulating) chooseFormat() (func(*table.Table) string, error) {
	_, path := format.SplitCompression(c.output)
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case c.format == "svg", c.format == "" && extension == ".svg":
		return (*table.Table).SVG, nil
	case c.format == "" && slices.Contains([]string{".png", ".pdf", ".jpg", ".jpeg", ".html"}, extension):
		return nil, usagef("cannot write %s files: write .svg and convert it", extension)
	}
	return (*table.Table).Text, nil
}
