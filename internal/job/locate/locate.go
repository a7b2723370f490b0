// Package locate runs the search command: it streams records through a
// [search.Searcher] on several threads and writes the hits in order.
package locate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/galign/galign/pkg/pool"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/search"
	"github.com/galign/galign/pkg/seqio"
)

// Config describes a search.
type Config struct {
	Patterns []Pattern
	// Files are searched in order; "-" is standard input. If there are none,
	// Literal is searched.
	Files   []string
	Literal seqio.Record
	Options search.Options
	// GuessAlphabet takes Options.Alphabet from the first records.
	GuessAlphabet bool
	Format        Format
	Threads       int
	// Notice is told of what was guessed, skipped, cut or empty, once each and from any goroutine.
	Notice func(message string)
}

// heldBytes is the most output that a job holds. If it has more hits, the rest are
// found as they are written.
const heldBytes = 2 << 20

// job is a stretch of letters and the rows of the hits that start in it.
type job struct {
	stretch
	rows []byte
}

type run struct {
	Config
	searcher *search.Searcher
	layout   rowLayout
	hits     int64
}

// Run writes the hits to out, and counts them.
func Run(ctx context.Context, config Config, out io.Writer) (hits int64, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	config.Notice = onceEach(config.Notice)
	r := run{Config: config, layout: newRowLayout(config)}
	in := newSource(ctx, config)
	defer in.close()
	if err := r.prepare(in); err != nil {
		return 0, errorOrCause(ctx, err)
	}
	if _, err := io.WriteString(out, config.Format.header()); err != nil || len(config.Patterns) == 0 {
		return 0, err
	}
	err = pool.Pipeline[job]{
		Workers: config.Threads,
		Read:    func(j *job) error { return in.next(&j.stretch) },
		Work:    func(ctx context.Context, _ int, j *job) error { return r.fill(ctx, j, nil) },
		Write: func(j *job) error {
			err := r.drain(ctx, j, out)
			if err != nil {
				cancel(err) // wakes a reader that waits for a pipe
			}
			in.release(&j.stretch)
			return err
		},
	}.Run(ctx)
	return r.hits, errorOrCause(ctx, err)
}

// onceEach returns notice, which may be nil, made to pass over a message that it has had.
func onceEach(notice func(string)) func(string) {
	var given sync.Map
	return func(message string) {
		if _, repeated := given.LoadOrStore(message, true); !repeated && notice != nil {
			notice(message)
		}
	}
}

// errorOrCause prefers the reason for stopping to the failures that stopping causes.
func errorOrCause(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// prepare settles the alphabet and builds the searcher.
func (r *run) prepare(in *source) (err error) {
	if len(r.Patterns) == 0 {
		return nil
	}
	if r.GuessAlphabet {
		if r.Options.Alphabet, err = in.judge(r.Options.IUPAC); err != nil {
			return err
		}
		if r.Options.Alphabet == score.Protein {
			r.Notice("the input looks like protein, so the alphabet is protein; --alphabet overrides that")
		}
	}
	if r.searcher, err = NewSearcher(r.Patterns, r.Options); err == nil {
		r.advise()
	}
	return err
}

// NewSearcher is [search.New] with errors that say where a pattern came from.
func NewSearcher(patterns []Pattern, options search.Options) (*search.Searcher, error) {
	letters := make([][]byte, len(patterns))
	for i, p := range patterns {
		letters[i] = p.Letters
	}
	searcher, err := search.New(letters, options)
	if fault, ok := errors.AsType[*search.PatternError](err); ok {
		return nil, fmt.Errorf("%s: %w", patterns[fault.Pattern].describe(), fault.Err)
	}
	return searcher, err
}

var errFull = errors.New("the job holds enough rows")

// fill searches a job's stretch and takes what it has done off the front, until
// nothing is left or the job holds heldBytes. Given an output, it writes those and goes on.
func (r *run) fill(ctx context.Context, j *job, out io.Writer) error {
	j.rows = j.rows[:0]
	var record *seqio.Record
	var lastStart int
	report := func(hit search.Hit) error {
		switch {
		case len(j.rows) < heldBytes:
		case out != nil:
			if err := r.flush(j, out); err != nil {
				return err
			}
		case hit.Start != lastStart:
			j.from = hit.Start
			return errFull
		}
		j.rows, lastStart = r.layout.appendRow(j.rows, record, hit), hit.Start
		return nil
	}
	for ; len(j.records) > 0; j.records, j.from = j.records[1:], 0 {
		record, lastStart = &j.records[0], -1
		to := len(record.Seq)
		if len(j.records) == 1 {
			to = j.to
		}
		if err := r.searcher.Scan(ctx, record.Seq, j.from, to, report); errors.Is(err, errFull) {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}

// drain writes a job's rows, and those that it had no room for.
func (r *run) drain(ctx context.Context, j *job, out io.Writer) error {
	if err := r.flush(j, out); err != nil {
		return err
	}
	if err := r.fill(ctx, j, out); err != nil {
		return err
	}
	return r.flush(j, out)
}

func (r *run) flush(j *job, out io.Writer) error {
	if len(j.rows) == 0 {
		return nil
	}
	_, err := out.Write(j.rows)
	r.hits += int64(bytes.Count(j.rows, []byte{'\n'}))
	j.rows = j.rows[:0]
	return err
}
