package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/galign/galign/internal/job/allocation"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/outfile"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"
)

const (
	maxThreads = 4096
	// alignerMemory is what an aligner takes if the allocation allows it.
	alignerMemory = 24 << 20
)

// threadsFlag is --threads.
type threadsFlag struct{ asked int }

// addRunningFlags adds --threads and --quiet.
func (a *app) addRunningFlags(command *cobra.Command) *threadsFlag {
	f := &threadsFlag{}
	addGroup(command, "Running", func(flags *pflag.FlagSet) {
		flags.VarP(count{&f.asked, 1, maxThreads}, "threads", "t",
			"worker threads (default: the CPUs that the job was given, by affinity, cgroup or scheduler)")
		flags.BoolVarP(&a.quiet, "quiet", "q", false, "print errors only")
	})
	return f
}

// threads returns the number of threads to use.
func (f *threadsFlag) threads() int {
	if f.asked == 0 {
		f.asked = allocation.Here().Threads()
	}
	return f.asked
}

// batchFlags are the further flags for running a long job.
type batchFlags struct {
	memory          size
	shard, progress string
	resume          bool
	given           func(flag string) bool
}

func addBatchFlags(command *cobra.Command) *batchFlags {
	f := &batchFlags{given: command.Flags().Changed}
	addGroup(command, "Running", func(flags *pflag.FlagSet) {
		flags.Var(&f.memory, "memory", fmt.Sprintf("working memory of all aligners together, such as 2G; less costs only time "+
			"(default: %dM a thread, at most half of the job's limit)", alignerMemory>>20))
		flags.StringVar(&f.shard, "shard", "", "do part `K/N` of the work (K from 1), or 'slurm' for this array task's; see galign merge")
		flags.BoolVar(&f.resume, "resume", false, "keep a checkpoint beside -o, and continue from it if there is one")
		flags.Var(oneOf(&f.progress, "auto", "auto", "always", "never"), "progress",
			"auto (a bar on a terminal), always (else lines for a log) or never")
	})
	return f
}

func (f *batchFlags) parseShard() (shard.Shard, error) {
	if !f.given("shard") {
		return shard.Shard{}, nil
	}
	s, err := shard.Parse(f.shard, os.Getenv)
	if err != nil {
		return s, usagef("--shard: %w", err)
	}
	return s, nil
}

// budget keeps the garbage collector within the job's limit, which may be 0 for
// none, and returns the memory of each aligner, or 0 for its default.
func (f *batchFlags) budget(limit int64, threads int) int64 {
	if limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limit / 10 * 9)
	}
	total := int64(f.memory)
	if total == 0 && limit/2 < alignerMemory*int64(threads) {
		total = limit / 2
	}
	if total == 0 {
		return 0
	}
	return max(total/int64(threads), 1)
}

func (f *batchFlags) style(quiet bool) progress.Style {
	switch terminal := isTerminal(os.Stderr); {
	case f.progress == "never", f.progress == "auto" && (quiet || !terminal):
		return progress.Silent
	case terminal:
		return progress.Bar
	}
	return progress.Lines
}

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// onTerminal reports whether the output at path goes to a terminal.
func onTerminal(path string) bool { return outfile.IsStdout(path) && isTerminal(os.Stdout) }

// summarise closes a run with what it did, its time and its memory.
func (a *app) summarise(done string) {
	a.notice(fmt.Sprintf("%s in %.2f s, peak memory %d MB",
		done, time.Since(a.start).Seconds(), (allocation.Here().PeakMemory()+1<<19)>>20))
}

func defineOutput(flags *pflag.FlagSet, path *string) {
	flags.VarP(fileName{path, format.CheckName}, "output", "o", "write to `FILE`, which appears only once it is whole; .gz and .zst compress")
}

// checkFiles reports a missing input before any work starts.
func checkFiles(paths []string) error {
	stdin := 0
	for _, path := range paths {
		if path == "-" {
			stdin++
		} else if path == "" {
			return usage(errEmptyName)
		} else if info, err := os.Stat(path); err != nil {
			return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		} else if info.IsDir() {
			return fmt.Errorf("%s: is a directory", path)
		}
	}
	if stdin > 1 {
		return usagef("standard input (-) can be read only once")
	}
	return nil
}

// writeDocument has write fill the output at path, compressed as its name says.
// A file appears only if write succeeds, and is never one of inputs.
func (a *app) writeDocument(ctx context.Context, path string, inputs []string, threads int, write func(io.Writer) error) error {
	out, err := outfile.Create(path, inputs)
	if err != nil {
		return err
	}
	defer out.Close(false)
	out.NoteUnlocked(a.notice)
	compression, _ := format.SplitCompression(path)
	document := format.NewCompressor(out, compression, threads)
	if err := cmp.Or(write(document), ctx.Err()); err != nil {
		return err
	}
	if err := document.Close(); err != nil {
		return err
	}
	return out.Commit()
}
