package hirschberg

import (
	"context"
	"errors"
	"fmt"

	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/pkg/score"
)

// Sequences is a list of sequences that several goroutines may read at once.
type Sequences interface {
	// Len returns the number of sequences.
	Len() int
	// Letters returns sequence i, from 0. The bytes are only read, and must stay
	// as they are after later calls.
	Letters(i int) []byte
}

// List is the plainest [Sequences].
type List [][]byte

// Len returns the number of sequences.
func (l List) Len() int { return len(l) }

// Letters returns a sequence.
func (l List) Letters(i int) []byte { return l[i] }

// Targets are sequences that [Aligner.Prepare] has readied for [Aligner.Search]. Aligners
// may share them, from any goroutine, if they were made with the same *score.Scheme, not
// just an equal one, and the same Free, Local and Circular. A search refuses the zero value.
type Targets struct {
	set     *many.Set
	scheme  *score.Scheme
	mode    mode
	longest int
}

// mode is the options that decide a result.
type mode struct {
	free            Ends
	local, circular bool
}

// TargetError says which of several targets an error is about.
type TargetError struct {
	Target int // from 0
	Err    error
}

// Error gives the target's number from 1, and the cause.
func (e *TargetError) Error() string { return fmt.Sprintf("target %d: %v", e.Target+1, e.Err) }

// Unwrap returns the cause.
func (e *TargetError) Unwrap() error { return e.Err }

// Prepare readies targets for many searches. It keeps targets and their letters, which must
// not change afterwards. Once it pays, searches add a copy that is laid out for vectors, and an
// index of DNA. The two take at most memory bytes or, if that is zero, five for each letter.
// Less costs only time.
//
// It fails if targets is nil or memory negative, with the context's error, or with a [*TargetError] that
// holds a [*LetterError] or [ErrTooLong].
func (a *Aligner) Prepare(ctx context.Context, targets Sequences, memory int64) (*Targets, error) {
	return a.prepare(ctx, targets, many.Config{Memory: memory})
}

func (a *Aligner) prepare(ctx context.Context, targets Sequences, config many.Config) (_ *Targets, err error) {
	if a.scheme == nil {
		return nil, errZeroAligner
	}
	if targets == nil {
		return nil, errors.New("no targets: for none, give an empty list")
	}
	if config.Memory < 0 || targets.Len() > MaxLength {
		return nil, errors.New("memory must not be negative, nor the targets more than MaxLength")
	}
	t := &Targets{scheme: a.scheme, mode: a.mode}
	for i := range targets.Len() {
		if t.longest = max(t.longest, len(targets.Letters(i))); t.longest > MaxLength {
			return nil, &TargetError{i, ErrTooLong}
		}
	}
	ends := a.pair
	ends.Model, ends.Target, ends.Query = nil, nil, nil
	config.Rules, config.Set = many.NewRules(a.scheme, a.scoring, ends), a.setup.Set
	t.set, err = many.NewSet(ctx, config, targets)
	if bad, ok := errors.AsType[many.BadTarget](err); ok {
		return nil, &TargetError{int(bad), a.load(targets.Letters(int(bad)), nil)}
	} else if err != nil {
		return nil, err
	}
	return t, nil
}

// Len returns the number of targets.
func (t *Targets) Len() int {
	if t.set == nil {
		return 0
	}
	return t.set.Len()
}
