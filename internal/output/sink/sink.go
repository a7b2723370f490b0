// Package sink takes a run's stream to its destination: whole or plainly not,
// with checkpoints and a journal if it may be resumed, and with a manifest if it
// is a shard. It also merges shards.
package sink

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/outfile"
)

// The files that lie beside an output are named by adding these.
const (
	checkpointSuffix = ".checkpoint"
	journalSuffix    = checkpointSuffix + ".journal"
	manifestSuffix   = ".manifest"
	spoolSuffix      = ".stream"
)

// ErrNeedsFile reports a run whose output cannot be a pipe or a device.
var ErrNeedsFile = errors.New("needs -o with a regular file")

// Options say where and how a stream is written.
type Options struct {
	Path        string   // "" and "-" are standard output
	Inputs      []string // never overwritten
	Compression format.Compression
	Threads     int
	Resume      bool
	Shard       shard.Shard
	// Interval is the time between flushes, and between checkpoints. Zero means a second.
	Interval time.Duration
	Notice   func(message string)
	// Failed, if set, is told when saving fails between two calls, which may be hours apart.
	Failed func(error)
	// Wrap, if set, goes around the output, as for a terminal that also shows progress.
	Wrap func(io.Writer) io.Writer
}

// Job describes a stream. Runs that continue or complete each other have the same one.
type Job struct {
	Settings string        `json:"settings"` // all that affects results, as a command
	Format   format.Format `json:"format"`
	Staged   bool          `json:"staged"`
	// Best, if not zero, is how many pieces of each query are kept.
	Best int `json:"best"`
	// Ranked puts those in the order of their scores.
	Ranked bool          `json:"ranked,omitempty"`
	Header outfile.Stamp `json:"header"` // set by Start
	// Lacking is how the letters score that a matrix lacks. Version 1 does not say.
	Lacking string `json:"lacking,omitempty"`
}

// asFarAs returns the job without what another one does not say.
func (j Job) asFarAs(other Job) Job {
	if other.Lacking == "" {
		j.Lacking = ""
	}
	return j
}

// Sink receives a stream. Call Start, then Write for each block, then Finish,
// and Close in any case. Only Close and Page may be called alongside the others.
type Sink struct {
	options Options
	// saving is taken before mu. It is held while a checkpoint goes to disk, so that
	// Write need not wait for that.
	saving, mu sync.Mutex
	err        error // the first failure, which sticks

	out      *outfile.File
	stream   *outfile.File // out, or the spool of a staged format
	manifest *outfile.File // nil unless the output is a part

	compressor     *format.Compressor
	buffer, index  *bufio.Writer
	contest        contest
	taker          func(Piece) error // take, bound once so that a write does not allocate
	at             pairs.Position
	started, dirty bool
	journaling     bool // from the start of a run that may be resumed until it is whole or closed
	saved          checkpoint
	ticks          *time.Timer

	journal     journal
	journalFile journalFile
}

// Open claims the output, so that a run that cannot write fails before any work.
func Open(options Options) (*Sink, error) {
	out, err := outfile.Open(options.Path, options.Inputs)
	if err != nil {
		return nil, err
	}
	if options.Resume && out.Path() == "" {
		out.Close(true)
		return nil, fmt.Errorf("--resume %w", ErrNeedsFile)
	}
	out.NoteUnlocked(options.Notice)
	options.Interval = cmp.Or(options.Interval, time.Second)
	return &Sink{options: options, out: out, stream: out,
		journal:     journal{patience: options.Interval / 2, held: map[pairs.Position]*Page{}},
		journalFile: journalFile{path: out.Path() + journalSuffix, inputs: options.Inputs},
	}, nil
}

// Start begins the stream with its header, or takes up a saved one. It returns the
// position from which blocks are wanted, and whether the output is already whole.
// It may have the header written twice, so that a large one need not be held.
func (s *Sink) Start(ctx context.Context, job Job, header func(io.Writer) error) (from pairs.Position, finished bool, err error) {
	err = s.locked(func() error {
		job.Header = outfile.Stamp{}
		if err := header(&job.Header); err != nil {
			return err
		}
		s.saved = checkpoint{title: title{Version: job.version(), Job: job, Shard: s.options.Shard, Compression: codecName(s.options.Compression)}}
		if s.saved.Shard.Doubtful = false; s.options.Shard.Doubtful {
			if err := s.checkNotResent(); err != nil {
				return err
			}
		}
		if err := s.openSideFiles(job); err != nil {
			return err
		}
		m, err := s.recall(ctx)
		if from, finished = m.At, s.saved.Finished; err != nil || finished {
			return err
		}
		return s.begin(m, header)
	})
	return from, finished, err
}

func (s *Sink) openSideFiles(job Job) (err error) {
	path, sharded := s.out.Path(), s.options.Shard.Valid()
	var side *outfile.File
	switch {
	case sharded && path != "":
		s.manifest, err = outfile.Open(path+manifestSuffix, s.options.Inputs)
		return err
	case sharded && job.Staged:
		return fmt.Errorf("--shard with this format %w", ErrNeedsFile)
	case sharded:
		s.options.Notice("without -o FILE this shard gets no manifest, so galign merge cannot join it")
		return nil
	case !job.Staged:
		return nil
	case path != "":
		side, err = outfile.Open(path+spoolSuffix, s.options.Inputs)
	default:
		side, err = outfile.Scratch()
	}
	if err == nil {
		s.stream = side
	}
	return err
}

// begin cuts the files back to a mark, which may be zero, and writes on from there.
func (s *Sink) begin(m mark, header func(io.Writer) error) error {
	s.started, s.at, s.taker = true, m.At, s.take
	s.contest = contest{places: s.saved.Job.Best, ranked: s.saved.Job.Ranked, held: clonePieces(m.Leaders)}
	if s.stream == s.out {
		s.compressor = s.document()
	} else {
		s.compressor = format.NewCompressor(s.stream, format.Plain, 1)
	}
	s.buffer = bufio.NewWriterSize(s.compressor, 64<<10)
	if err := s.stream.Rewind(m.Stream); err != nil {
		return err
	}
	if err := s.beginManifest(m.Manifest); err != nil {
		return err
	}
	s.journaling, s.ticks = s.options.Resume, time.AfterFunc(s.options.Interval, s.tick)
	if m.Stream.Size > 0 || len(m.Tail) > 0 {
		header = fixed(m.Tail)
	}
	return header(s.buffer)
}

// fixed returns a header that is already in memory.
func fixed(header []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(header)
		return err
	}
}

// document returns the writer of the output's content.
func (s *Sink) document() *format.Compressor {
	var out io.Writer = s.out
	if s.options.Wrap != nil {
		out = s.options.Wrap(out)
	}
	return format.NewCompressor(out, s.options.Compression, s.options.Threads)
}

// locked runs step unless an earlier one has failed.
func (s *Sink) locked(step func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil {
		s.err = step()
	}
	return s.err
}

// Write takes the pieces of the stream up to a position. It does not keep them.
func (s *Sink) Write(pieces []Piece, upTo pairs.Position) error {
	return s.WriteFrom(func(take func(Piece) error) error {
		for _, p := range pieces {
			if err := take(p); err != nil {
				return err
			}
		}
		return nil
	}, upTo)
}

// WriteFrom is Write for pieces that source makes one at a time. No checkpoint falls between them.
func (s *Sink) WriteFrom(source func(take func(Piece) error) error, upTo pairs.Position) error {
	return s.locked(func() error {
		s.at, s.dirty = upTo, true
		if err := source(s.taker); err != nil {
			return err
		}
		s.journal.written(upTo)
		return nil
	})
}

func (s *Sink) take(p Piece) error {
	if s.contest.places > 0 {
		return s.contest.enter(p, s.emit)
	}
	return s.emit(p)
}

func (s *Sink) emit(p Piece) error {
	if len(p.Data) == 0 {
		return nil
	}
	if s.manifest != nil {
		if _, err := s.index.Write(appendEntry(s.index.AvailableBuffer(), p, s.contest.places > 0)); err != nil {
			return err
		}
	}
	_, err := s.buffer.Write(p.Data)
	return err
}

// tick keeps results from waiting in memory behind a long pair or a slow pipe.
func (s *Sink) tick() {
	s.saving.Lock()
	defer s.saving.Unlock()
	if err := s.save(s.journal.patience); err == nil {
		s.ticks.Reset(s.options.Interval)
	} else if s.options.Failed != nil {
		s.options.Failed(err)
	}
}
