package cli

import (
	"cmp"
	"context"

	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/sink"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func (a *app) mergeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "merge [flags] -o OUT PART...",
		Short: "Join the outputs of --shard",
		Long: `Joins the parts of a sharded run, given in any order, into exactly what one run would
have written. Each part needs the PART.manifest that was written beside it; the inputs are
not needed. A missing, repeated, unfinished or foreign part is refused.`,
		Example: `  galign align --shard 1/2 -o part1.paf genes.fa
  galign align --shard 2/2 -o part2.paf genes.fa
  galign merge -o genes.paf.gz part1.paf part2.paf`,
	}
	var output string
	addGroup(command, "Output", func(flags *pflag.FlagSet) { defineOutput(flags, &output) })
	running := a.addRunningFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usagef("name the parts to join")
		}
		return a.merge(command.Context(), args, sink.Options{Path: output, Threads: running.threads(), Notice: a.notice})
	}
	return command
}

func (a *app) merge(ctx context.Context, paths []string, options sink.Options) error {
	parts, err := sink.OpenParts(paths)
	if err != nil {
		return err
	}
	defer parts.Close()
	named, compression, err := format.Choose("", options.Path, parts.Format())
	if err != nil {
		return usage(err)
	}
	if named != parts.Format() {
		return usagef("the parts are %s, and merge cannot turn them into %s", parts.Format(), named)
	}
	a.noticeExtension(options.Path, named, ", like the parts")
	options.Compression, options.Inputs = compression, parts.Files()
	out, err := sink.Open(options)
	if err != nil {
		return err
	}
	if err := cmp.Or(parts.Merge(ctx, out), out.Close()); err != nil {
		return err
	}
	a.summarise("merged " + progress.Count(parts.End().Pairs, "pair"))
	return nil
}
