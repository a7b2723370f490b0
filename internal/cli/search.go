package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/unpack"
	"github.com/galign/galign/internal/job/locate"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/search"
	"github.com/galign/galign/pkg/seqio"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// searching is the command search.
type searching struct {
	*app
	alphabetFlags
	running *threadsFlag

	patternFile, strand, algorithm string
	output, format                 string
	maxDistance                    int
	maskAmbiguous, literal         bool
	noIndels, circular             bool
}

// searchStrands are the words for the values of search.Strand, in order.
var searchStrands = []string{"both", "plus", "minus"}

// searchAlgorithms returns the words for the values of search.Algorithm, in order.
func searchAlgorithms() (names []string) {
	for algorithm := range search.KMP + 1 {
		names = append(names, algorithm.String())
	}
	return names
}

func (a *app) searchCommand() *cobra.Command {
	c := &searching{app: a}
	command := &cobra.Command{
		Use:   "search [flags] PATTERN FILE...",
		Short: "Every occurrence of a pattern, exact or within k edits",
		Long: `Finds every occurrence of a pattern, overlapping ones too, on both strands.

With --pattern-file, leave out PATTERN. Each FILE is in any format that align reads;
"-" is standard input. Coordinates are 0-based, half-open and on the plus strand.`,
		Example: `  galign search GCTGGTGG genome.fa.gz
  galign search --iupac --max-distance 2 GTGYCAGCMGCCGCGGTAA contigs.fa
  galign search -f primers.fa -o hits.bed genome.fa
  galign search --literal ana bananas`,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args) },
	}
	addGroup(command, "Matching", c.defineMatching)
	addGroup(command, "Output", func(flags *pflag.FlagSet) {
		defineOutput(flags, &c.output)
		flags.Var(oneOf(&c.format, "", "tsv", "bed"), "format", "tsv or bed (default: by the extension of -o, else tsv)")
	})
	c.running = a.addRunningFlags(command)
	addGroup(command, "Running", func(flags *pflag.FlagSet) {
		flags.Var(oneOf(&c.algorithm, "auto", searchAlgorithms()...), "algorithm",
			strings.Join(searchAlgorithms(), ", ")+"; all give the same hits, and auto is the fastest")
	})
	return command
}

func (c *searching) defineMatching(flags *pflag.FlagSet) {
	flags.VarP(fileName{path: &c.patternFile}, "pattern-file", "f",
		"take the patterns from `FILE`: FASTA, a primer sheet or scheme, or one on each line")
	flags.BoolVar(&c.literal, "literal", false, "take the last argument as the sequence itself")
	flags.VarP(count{&c.maxDistance, 0, math.MaxInt32}, "max-distance", "k", "allow up to N substitutions, insertions and deletions")
	flags.BoolVar(&c.noIndels, "no-indels", false, "allow only substitutions within --max-distance")
	flags.BoolVar(&c.circular, "circular", false, "also find hits across the origin; their end passes the record's length")
	flags.Var(oneOf(&c.strand, "both", searchStrands...), "strand", "both, plus or minus; protein and text have only plus")
	c.define(flags)
	flags.BoolVar(&c.maskAmbiguous, "mask-ambiguous", false,
		"N and the other codes in the searched sequences match nothing, even with --iupac")
}

func (c *searching) run(ctx context.Context, args []string) error {
	config, err := c.configure(args)
	if err != nil {
		return err
	}
	inputs := config.Files
	if c.patternFile != "" {
		inputs = append([]string{c.patternFile}, inputs...)
	}
	if err := checkFiles(inputs); err != nil {
		return err
	}
	if c.patternFile != "" {
		if config.Patterns, err = c.readPatterns(config.Options.Alphabet); err != nil {
			return err
		}
	}
	var hits int64
	err = c.writeDocument(ctx, c.output, inputs, config.Threads, func(out io.Writer) (err error) {
		hits, err = locate.Run(ctx, config, out)
		return err
	})
	if err == nil && !c.literal {
		c.summarise(progress.Count(hits, "hit"))
	}
	return err
}

// configure refuses all that can be refused without reading a file.
func (c *searching) configure(args []string) (config locate.Config, err error) {
	alphabet, known := c.chosen()
	var typed string
	if c.patternFile == "" && len(args) > 0 {
		pattern := locate.Typed(args[0], alphabet == score.Text || c.literal && c.literalAlphabet(args[len(args)-1], "") == score.Text)
		config.Patterns, typed, args = []locate.Pattern{pattern}, string(pattern.Letters), args[1:]
	}
	if c.iupac { // inosine does not make a primer a word
		typed = strings.NewReplacer("I", "N", "i", "n").Replace(typed)
	}
	switch {
	case c.literal && len(args) != 1:
		return config, usagef("with --literal, give a pattern and one sequence")
	case c.literal:
		config.Literal = seqio.Record{Name: []byte("target"), Seq: []byte(args[0])}
		alphabet, known = c.literalAlphabet(args[0], typed), true
	case len(args) == 0:
		return config, usagef("give a pattern and at least one file to search (- is standard input)")
	default:
		config.Files = args
	}
	config.Options = search.Options{
		Alphabet: alphabet, IUPAC: c.iupac, MaskAmbiguous: c.maskAmbiguous, MaxDistance: c.maxDistance,
		NoIndels: c.noIndels, Circular: c.circular,
		Strand:    search.Strand(slices.Index(searchStrands, c.strand)),
		Algorithm: search.Algorithm(slices.Index(searchAlgorithms(), c.algorithm)),
	}
	config.GuessAlphabet, config.Threads, config.Notice = !known, c.running.threads(), c.notice
	if config.Format, err = c.chooseFormat(); err != nil {
		return config, err
	}
	return config, checkSearch(config.Patterns, config.Options)
}

// checkSearch tries the options, and the pattern if one was typed.
func checkSearch(typed []locate.Pattern, options search.Options) error {
	if len(typed) == 0 {
		typed, options.MaxDistance = []locate.Pattern{{Letters: []byte("A")}}, 0
	}
	_, err := locate.NewSearcher(typed, options)
	if _, missing := os.Stat(string(typed[0].Name)); err != nil && missing == nil {
		return usagef("%w; a file of patterns needs --pattern-file", err)
	}
	return usage(err)
}

func (c *searching) chooseFormat() (locate.Format, error) {
	_, path := format.SplitCompression(c.output)
	switch named := format.ByExtension(path, format.TSV); {
	case c.format == "bed", c.format == "" && strings.EqualFold(filepath.Ext(path), ".bed"):
		return locate.BED, nil
	case c.format == "" && named != format.TSV:
		return 0, usagef("search writes tsv or bed, not %s", named)
	case c.format == "":
		c.noticeExtension(c.output, format.TSV, "; --format chooses another")
	}
	return locate.TSV, nil
}

func (c *searching) readPatterns(alphabet score.Alphabet) ([]locate.Pattern, error) {
	file, err := unpack.Open(c.patternFile)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	name := file.Name()
	patterns, err := locate.ReadPatterns(file, name, seqio.Options{Text: alphabet == score.Text, Notice: c.notice})
	if err == nil && len(patterns) == 0 {
		c.notice(fmt.Sprintf("%s: no patterns to search for", name))
	}
	return patterns, err
}
