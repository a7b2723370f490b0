package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/galign/galign/internal/input/alphabet"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/allocation"
	"github.com/galign/galign/internal/job/batch"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/sink"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// aligning is the command align, edit or lcs.
type aligning struct {
	*app
	scoring *scoringFlags
	pairing *pairFlags
	running *threadsFlag
	batch   *batchFlags

	output, format  string
	scoreOnly, rank bool
	show            format.Options
}

func (a *app) alignCommand(measure score.Measure) *cobra.Command {
	command := describeMeasure(measure)
	c := &aligning{app: a, scoring: addScoringFlags(command, measure), pairing: addPairFlags(command, measure)}
	if measure != score.LCS {
		c.scoring.addGenomeFlags(command)
	}
	addGroup(command, "Output", func(flags *pflag.FlagSet) {
		defineOutput(flags, &c.output)
		flags.Var(oneOf(&c.format, "", format.Names()...), "format", strings.Join(format.Names(), ", ")+
			" (default: by the extension of -o, else paf; pretty with --literal, tsv with --score-only or --columns)")
		flags.BoolVar(&c.scoreOnly, "score-only", false, "skip the traceback, which is faster")
		flags.BoolVar(&c.rank, "rank", false, "give each query's results by falling score")
		flags.Var(columnList{&c.show.Columns}, "columns", "the columns of tsv, csv and jsonl, such as query,target,identity; "+
			"+gaps,mutations adds to the usual ones; a wrong name lists all")
		flags.BoolVar(&c.show.Differences, "differences", false, "pretty shows only the stretches around differences")
	})
	suggest(command, "columns", format.ColumnNames())
	addGroup(command, "SAM and PAF", func(flags *pflag.FlagSet) {
		flags.Var(&c.show.Quality, "mapq", "mapping quality: from the next best placement, or N (default: 255, unknown)")
		flags.VarP(&c.show.ReadGroup, "read-group", "R", `the reads' group, such as '@RG\tID:run1\tSM:sample1'`)
		flags.BoolVarP(&c.show.CopyTags, "copy-tags", "y", false, "copy each query's comment or tags, and the input's read groups")
		flags.BoolVar(&c.show.CS, "cs", false, "add minimap2's cs tag, and to paf its tp tag")
		flags.BoolVar(&c.show.NoEqx, "no-eqx", false, "write M in place of = and X")
	})
	c.running, c.batch = a.addRunningFlags(command), addBatchFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error { return c.run(command.Context(), args) }
	return command
}

func (c *aligning) run(ctx context.Context, args []string) error {
	config, err := c.configure(args)
	if err != nil {
		return err
	}
	var meter progress.Meter
	stop := c.console.Watch(ctx, &meter, c.batch.style(c.quiet))
	err = batch.Run(ctx, config, &meter)
	stop()
	if err == nil && !c.pairing.literal {
		c.summarise(progress.Count(meter.Pairs(), "pair"))
	}
	return err
}

// configure refuses all that can be refused without reading a sequence.
func (c *aligning) configure(args []string) (config batch.Config, err error) {
	if config.Input, err = c.pairing.spec(args); err != nil {
		return config, err
	}
	config.Input.Reading = seqio.Options{Text: c.scoring.alphabet == score.Text.String(), Notice: c.notice, Threads: c.running.threads()}
	_, chosen := c.scoring.chosen()
	config.Input.Judge, config.StrandChosen = !chosen && !c.pairing.literal, c.pairing.given("strand")
	config.CoverageChosen = c.pairing.given("min-coverage")
	config.Output = sink.Options{Path: c.output, Threads: c.running.threads(), Resume: c.batch.resume, Interval: c.interval, Notice: c.notice}
	if config.Output.Shard, err = c.batch.parseShard(); err != nil {
		return config, err
	}
	task := batch.Task{Form: config.Input.Form, Strand: batch.Strand(c.pairing.strand), Rank: c.rank, ScoreOnly: c.scoreOnly, Show: c.show}
	if task.Filter, err = c.pairing.filter(); err != nil {
		return config, err
	}
	if task.Format, config.Output.Compression, err = format.Choose(c.format, c.output, c.defaultFormat()); err != nil {
		return config, usage(err)
	}
	config.Input.ByQuery, config.Input.Reading.Tags = task.NeedsWholeQueries(), c.show.CopyTags
	config.Input.TargetDescriptions, config.Input.QueryDescriptions = c.show.ShowsDescriptions()
	if config.Output.Compression != format.Plain && onTerminal(c.output) {
		return config, usagef("%s is binary: give -o FILE or redirect the output", task.Format)
	}
	if config.Plan, err = c.planner(task, config.Input); err != nil {
		return config, err
	}
	config.Output.Inputs = config.Input.Files()
	if c.scoring.matrixFile != "" {
		config.Output.Inputs = append(config.Output.Inputs, c.scoring.matrixFile)
	}
	config.MemoryLimit = allocation.Here().Memory()
	config.Memory = c.batch.budget(config.MemoryLimit, config.Output.Threads)
	if onTerminal(c.output) {
		config.Color, config.Output.Wrap = os.Getenv("NO_COLOR") == "", c.console.Share
	}
	err = checkFiles(config.Input.Files())
	if errors.Is(err, fs.ErrNotExist) && len(args) == 2 && !strings.ContainsAny(args[0]+args[1], "./-") {
		err = fmt.Errorf("%w; to align the two words themselves, add --literal", err)
	}
	if err == nil && c.format == "" {
		c.noticeExtension(c.output, task.Format, "; --format chooses another")
	}
	return config, err
}

// noticeExtension says what an output will hold if its name does not.
func (a *app) noticeExtension(path string, f format.Format, advice string) {
	if extension := format.UnknownExtension(path); extension != "" {
		a.notice(fmt.Sprintf("%s names no format, so %s is written as %s%s", extension, path, f, advice))
	}
}

func (c *aligning) defaultFormat() format.Format {
	switch {
	case c.scoreOnly, c.show.Columns != "":
		return format.TSV
	case c.pairing.literal, c.show.Differences:
		return format.Pretty
	}
	return format.PAF
}

// planner returns the way to a plan once the first records are judged. It fails now
// if no alphabet that they could show would help.
func (c *aligning) planner(task batch.Task, input pairs.Spec) (func(alphabet.Verdict) (*batch.Plan, error), error) {
	if err := c.scoring.load(); err != nil {
		return nil, err
	}
	assumed, known := c.scoring.chosen()
	if input.Form == pairs.Literal {
		assumed, known = c.scoring.literalAlphabet(input.Targets, input.Queries[0]), true
	}
	plan, failure := c.plan(task, assumed)
	if failure != nil {
		if _, err := c.plan(task, score.Protein); known || err != nil {
			return nil, failure
		}
	}
	return func(verdict alphabet.Verdict) (*batch.Plan, error) {
		// Under --iupac, what may be a peptide is a primer with inosine.
		if known || verdict.Alphabet == assumed || c.scoring.iupac && !verdict.Plain() {
			return plan, failure
		}
		c.notice("the input looks like protein, so the alphabet is protein; --alphabet overrides that")
		return c.plan(task, score.Protein)
	}, nil
}

func (c *aligning) plan(task batch.Task, letters score.Alphabet) (*batch.Plan, error) {
	params, mode, err := c.scoring.resolve(letters)
	if err != nil {
		return nil, err
	}
	plan, err := batch.NewPlan(task, params, mode)
	return plan, usage(err)
}

func describeMeasure(measure score.Measure) *cobra.Command {
	const arguments = " [flags] TARGETS [QUERIES...]"
	const files = `TARGETS and QUERIES are FASTA, FASTQ, GenBank, EMBL, GFF3, SAM or BAM: plain,
compressed or in a tar or zip archive; "-" is standard input. Every query meets every
target. With one file, each record meets every later one.`
	switch measure {
	case score.Levenshtein:
		return &cobra.Command{
			Use:   "edit" + arguments,
			Short: "Edit distance and edit script (Levenshtein, Damerau)",
			Long:  "Finds the fewest substitutions, insertions and deletions between two sequences.\nThe score is minus the distance.\n\n" + files,
			Example: `  galign edit --literal kitten sitting
  galign edit --mode infix --strand both --max-distance 5 genome.fa reads.fq.gz
  galign edit --score-only -o distances.phylip genes.fa`,
		}
	case score.LCS:
		return &cobra.Command{
			Use:   "lcs" + arguments,
			Short: "Longest common subsequence",
			Long:  "Finds the longest common subsequence of two sequences. The score is its length.\n\n" + files,
			Example: `  galign lcs --literal ABCBA BDCAB
  galign lcs --pairs zip --format tsv old.fa new.fa`,
		}
	}
	protein := score.Default(score.Protein)
	return &cobra.Command{
		Use:   "align" + arguments,
		Short: "Best-scoring alignment (Needleman-Wunsch, Gotoh, Smith-Waterman)",
		Long: "Finds the alignment with the highest score.\n\n" + files + fmt.Sprintf(`

A gap of k letters costs open + k*extend, as in minimap2 and BLAST. EMBOSS, parasail and
Biopython count the first letter inside open: give -O their open minus their extend.
Penalties are typed as positive numbers, and decimals are exact. The defaults below are
for DNA and text; protein gets --matrix %s -O %v -E %v.`, protein.Matrix.Name(), protein.GapOpen, protein.GapExtend),
		Example: `  galign align human.fa.gz orangutan.fa.gz
  galign align --literal GATTACA GCATGCA
  galign align --mode infix --strand both --best 1 -o reads.bam genomes.fa reads.fq.gz
  galign align --mode local --matrix BLOSUM62 -O 11 -E 1 --score-only proteins.fa
  galign align --shard 3/100 --resume -o part3.paf.gz genes.fa`,
	}
}
