package sink

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/outfile"
)

// errClosed is what a sink says once it has nothing more to write.
var errClosed = errors.New("the output is closed")

// Finish ends the stream and gives the output its name.
func (s *Sink) Finish(ctx context.Context, end pairs.Position) error {
	s.saving.Lock()
	defer s.saving.Unlock()
	err := s.locked(func() error {
		s.at, s.dirty = end, true
		return s.contest.decide(s.emit)
	})
	// What is left can take long, or fail for want of space.
	if err = cmp.Or(err, s.save(s.journal.patience)); err != nil {
		return err
	}
	return s.locked(func() error {
		s.ticks.Stop()
		if err := s.complete(ctx); err != nil {
			return err
		}
		return s.commit()
	})
}

// complete writes the last bytes of the output and of its manifest.
func (s *Sink) complete(ctx context.Context) error {
	if err := s.compressor.Close(); err != nil {
		return err
	}
	if s.stream == s.out {
		return s.endManifest()
	}
	if err := s.out.Rewind(outfile.Stamp{}); err != nil {
		return err
	}
	document := s.document()
	spool := s.stream.Written()
	stream := io.NewSectionReader(stoppable{ctx, spool}, 0, spool.Size())
	return cmp.Or(format.Finish(s.saved.Job.Format, document, stream, s.options.Notice), document.Close())
}

// stoppable fails once its context has ended.
type stoppable struct {
	ctx context.Context
	io.ReaderAt
}

func (r stoppable) ReadAt(p []byte, offset int64) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// commit names the output last, so that where it stands its manifest does too.
func (s *Sink) commit() error {
	if err := s.saveFinished(); err != nil {
		return err
	}
	if s.journaling {
		s.journaling = false
		s.journalFile.remove()
	}
	s.dropSpool()
	if s.manifest != nil {
		if err := s.manifest.Commit(); err != nil {
			return err
		}
	}
	return s.out.Commit()
}

func (s *Sink) dropSpool() {
	if s.stream != s.out {
		s.stream.Close(false)
	}
}

// Close releases the output. Unless it is whole, it is saved for a later run
// under Resume, and otherwise removed. It returns any error that was met.
func (s *Sink) Close() error {
	s.saving.Lock()
	defer s.saving.Unlock()
	err := s.save(0)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ticks != nil {
		s.ticks.Stop()
	}
	keep := s.options.Resume || !s.started
	if s.manifest != nil {
		s.manifest.Close(keep)
	}
	s.stream.Close(keep)
	s.out.Close(keep)
	s.err, s.journaling = errClosed, false
	return err
}
