// Package cli is galign's command line: flags, help and exit codes.
package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/pkg/score"
	"github.com/spf13/cobra"
)

// version is set by the linker in a release.
var version string

// Version returns the release's version, or else the module's.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// Root returns the command tree, from which man pages and completions are made.
func Root() *cobra.Command { return newApp().root() }

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "galign",
		Short: "Exact pairwise sequence alignment in linear memory",
		Long: `galign finds optimal pairwise alignments of DNA, protein or text, in linear memory.

It reads FASTA, FASTQ, GenBank, EMBL, GFF3, SAM and BAM, plain or packed;
"-" is standard input. Results go to standard output and messages to standard error.
The exit status is 0 when done, 1 for bad input or failed I/O, 2 for bad usage and
128+N when stopped by signal N.`,
		Example: `  galign align reference.fa reads.fq.gz > out.paf
  galign edit --literal kitten sitting
  galign align --help`,
		Version:       fmt.Sprintf("%s (%s/%s, %s kernels)", Version(), runtime.GOOS, runtime.GOARCH, simd.Active()),
		SilenceErrors: true,
		SilenceUsage:  true,
		// Cobra has checked the command line by now. Whatever it refuses is bad usage.
		PersistentPreRun:  func(*cobra.Command, []string) { a.parsed = true },
		DisableAutoGenTag: true,
	}
	root.SetUsageFunc(writeUsage)
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(
		a.alignCommand(score.Similarity),
		a.alignCommand(score.Levenshtein),
		a.alignCommand(score.LCS),
		a.searchCommand(),
		a.tableCommand(),
		a.mergeCommand(),
	)
	return root
}
