package sink

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/outfile"
)

// checkpoint is what lets a later process continue a run.
type checkpoint struct {
	title
	// Inputs are the stamps of the input files; those of pipes are zero.
	Inputs []outfile.Stamp `json:"inputs"`
	// Marks are the latest points to continue from, newest first. The older one
	// serves if the end of a draft was torn.
	Marks []mark `json:"marks"`
	// Finished says that the one mark describes the whole output and manifest.
	Finished bool `json:"finished"`
}

// mark is the state of a sink at one position.
type mark struct {
	At       pairs.Position `json:"at"`
	Stream   outfile.Stamp  `json:"stream"`
	Manifest outfile.Stamp  `json:"manifest,omitzero"`
	Tail     []byte         `json:"tail,omitempty"` // not yet compressed
	Leaders  []Piece        `json:"leaders,omitempty"`
}

func (s *Sink) checkpointPath() string { return s.out.Path() + checkpointSuffix }

// Refusal explains that the saved run cannot be continued, for a reason.
func (s *Sink) Refusal(reason error) error {
	return fmt.Errorf("cannot resume %s: %w; to start over, leave out --resume or delete %s",
		s.options.Path, reason, s.checkpointPath())
}

// save flushes what is new. Under Resume it writes a checkpoint for that, and puts
// the blocks of at least an age in the journal. The caller holds s.saving.
func (s *Sink) save(age time.Duration) error {
	s.journal.hold(age)
	err := s.saveMark()
	s.mu.Lock()
	journaling := s.journaling
	s.mu.Unlock()
	if journaling { // even after a failure: the journal may fit where the output did not
		err = cmp.Or(err, s.journalFile.store(s.saved.title, s.journal.filled()))
	}
	return s.locked(func() error { return err })
}

func (s *Sink) saveMark() error {
	var m *mark
	err := s.locked(func() (err error) {
		// A journal counts only beside a checkpoint, even one at the very start.
		if s.dirty || len(s.saved.Marks) == 0 && len(s.journal.filled()) > 0 {
			s.dirty = false
			m, err = s.flush()
		}
		return err
	})
	if err != nil || m == nil {
		return err
	}
	if len(s.saved.Marks) > 0 {
		// The journal lags by a mark, to serve the older one too.
		s.journal.drop(s.saved.Marks[0].At)
	}
	shorter := slices.DeleteFunc(s.saved.Marks, func(old mark) bool { return old.Stream == m.Stream })
	s.saved.Marks = append([]mark{*m}, shorter[:min(len(shorter), 1)]...)
	return s.writeCheckpoint(s.stream)
}

// flush empties the buffers, and returns a mark if the run may be resumed.
func (s *Sink) flush() (*mark, error) {
	if err := s.buffer.Flush(); err != nil || !s.options.Resume {
		return nil, err
	}
	tail, err := s.compressor.Sync()
	m := &mark{At: s.at, Stream: s.stream.Stamp(), Tail: bytes.Clone(tail), Leaders: s.contest.leaders()}
	if s.manifest != nil {
		err = cmp.Or(err, s.index.Flush())
		m.Manifest = s.manifest.Stamp()
	}
	return m, err
}

// saveFinished records the whole output before it gets its name, so that there
// is no moment at which a crash would lose it.
func (s *Sink) saveFinished() error {
	if !s.options.Resume {
		return nil
	}
	m := mark{At: s.at, Stream: s.out.Stamp()}
	if s.manifest != nil {
		m.Manifest = s.manifest.Stamp()
	}
	s.saved.Marks, s.saved.Finished = []mark{m}, true
	return s.writeCheckpoint(s.out)
}

// writeCheckpoint replaces the checkpoint once the data that it speaks of is on disk.
func (s *Sink) writeCheckpoint(data *outfile.File) error {
	err := data.Sync()
	if s.manifest != nil {
		err = cmp.Or(err, s.manifest.Sync())
	}
	if err != nil {
		return err
	}
	file, err := outfile.Create(s.checkpointPath(), s.options.Inputs)
	if err != nil {
		return err
	}
	defer file.Close(false)
	if err := json.NewEncoder(file).Encode(s.saved); err != nil {
		return err
	}
	return file.Commit()
}

// recall returns the mark from which to go on, which may be zero, and reads the journal.
func (s *Sink) recall(ctx context.Context) (mark, error) {
	if s.out.Path() == "" {
		return mark{}, nil
	}
	for _, path := range []string{s.checkpointPath(), s.journalFile.path} {
		if err := outfile.Spare(s.options.Inputs, path, path+outfile.DraftSuffix); err != nil {
			return mark{}, err
		}
	}
	old, err := s.readCheckpoint()
	if err != nil {
		return mark{}, err
	}
	m, err := s.chooseMark(ctx, old)
	switch {
	case err != nil:
		return m, err
	case !s.options.Resume || len(old.Marks) == 0 || old.Finished:
		s.journalFile.remove()
		return m, nil
	}
	err = s.journalFile.load(s.saved.title, s.journal.recall)
	s.journal.drop(m.At)
	return m, err
}

// chooseMark returns the newest mark of a checkpoint that serves this run, or the zero mark.
func (s *Sink) chooseMark(ctx context.Context, old checkpoint) (_ mark, err error) {
	if !s.options.Resume {
		return mark{}, s.forget(old)
	}
	if s.saved.Inputs, err = stampInputs(ctx, s.options.Inputs); err != nil || len(old.Marks) == 0 {
		return mark{}, err
	}
	// A run that began in version 1 stays in it.
	s.saved.Job = s.saved.Job.asFarAs(old.Job)
	s.saved.Version = s.saved.Job.version()
	switch difference := s.differs(old); {
	case difference != nil && old.Finished && !exists(s.out.Path()):
		// Deleting an output is how workflow managers ask for it to be made anew.
		return mark{}, s.forget(old)
	case difference != nil:
		return mark{}, s.Refusal(difference)
	}
	for _, m := range old.Marks {
		if intact, err := s.intact(ctx, m, old.Finished); err != nil || intact {
			s.saved.Marks, s.saved.Finished = []mark{m}, old.Finished
			return m, err
		}
	}
	s.options.Notice(fmt.Sprintf("what %s describes is missing or damaged: starting over", s.checkpointPath()))
	return mark{}, nil
}

// readCheckpoint returns a zero checkpoint if there is none to be read.
func (s *Sink) readCheckpoint() (checkpoint, error) {
	text, err := os.ReadFile(s.checkpointPath())
	if errors.Is(err, fs.ErrNotExist) {
		return checkpoint{}, nil
	} else if err != nil {
		return checkpoint{}, err
	}
	var c checkpoint
	damage := json.Unmarshal(text, &c)
	switch {
	case c.Version > version && s.options.Resume:
		return checkpoint{}, s.Refusal(c.checkVersion())
	case damage == nil:
		return c, nil
	case s.options.Resume:
		s.options.Notice(s.checkpointPath() + " is damaged: starting over")
	}
	return checkpoint{}, nil
}

// forget removes the checkpoint of a run that is being replaced.
func (s *Sink) forget(old checkpoint) error {
	if len(old.Marks) == 0 {
		return nil
	}
	if !old.Finished {
		s.options.Notice(fmt.Sprintf("starting %s over, since --resume was not given", s.options.Path))
	}
	return os.Remove(s.checkpointPath())
}

// stampInputs reads whole files, since a copy on another node has a new time and
// an edit may keep the size. Pipes are checked by the digest in a position.
func stampInputs(ctx context.Context, paths []string) (stamps []outfile.Stamp, err error) {
	stamps = make([]outfile.Stamp, len(paths))
	for i, path := range paths {
		if err == nil && pairs.Rereadable(path) {
			stamps[i], err = outfile.MeasureFile(ctx, path)
		}
	}
	return stamps, err
}

// differs says how the saved run is not this one.
func (s *Sink) differs(old checkpoint) error {
	now := s.saved
	switch {
	case old.Job.Settings != now.Job.Settings:
		return fmt.Errorf("it was started as %q, not %q", old.Job.Settings, now.Job.Settings)
	case old.Job.Lacking != now.Job.Lacking:
		return errors.New("it was started with another --preset, under which the letters that the matrix lacks score differently")
	case old.Shard != now.Shard && old.Shard.Valid():
		return fmt.Errorf("it was started with another --shard, %v", old.Shard)
	case old.Shard != now.Shard:
		return errors.New("it was started with another --shard")
	case len(old.Inputs) != len(now.Inputs):
		return errors.New("it was started with another number of input files")
	case !slices.Equal(old.Inputs, now.Inputs):
		i := 0
		for old.Inputs[i] == now.Inputs[i] {
			i++
		}
		return fmt.Errorf("%s has changed", s.options.Inputs[i])
	case old.title != now.title:
		return errors.New("the targets have changed, and with them the header")
	}
	return nil
}

// intact reports whether the files are as a mark describes them. If they are
// finished ones, it also completes their renaming.
func (s *Sink) intact(ctx context.Context, m mark, finished bool) (bool, error) {
	type described struct {
		file  *outfile.File
		stamp outfile.Stamp
	}
	drafts := []described{{s.manifest, m.Manifest}, {s.stream, m.Stream}}
	if finished {
		drafts[1].file = s.out
	}
	drafts = slices.DeleteFunc(drafts, func(d described) bool {
		return d.file == nil || finished && d.file.Committed(ctx, d.stamp)
	})
	for _, d := range drafts {
		if holds, err := d.file.Holds(ctx, d.stamp); err != nil || !holds {
			return false, err
		}
	}
	if !finished {
		return true, nil
	}
	s.dropSpool()
	for _, d := range drafts {
		if err := cmp.Or(d.file.Rewind(d.stamp), d.file.Commit()); err != nil {
			return false, err
		}
	}
	return true, nil
}
