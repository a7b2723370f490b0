package hirschberg

import (
	"context"
	"math"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/engine/estimate"
	"github.com/galign/galign/internal/engine/trace"
	"github.com/galign/galign/internal/kernel"
)

// strips is the method that suits every pair: guessed floors, the exact pass, the walk back.
// It stands between the guesser and the pass, and keeps what the pass finds from the guesser.
type strips[T kernel.Cell] struct {
	pass    *band.Pass[T]
	tracer  *trace.Tracer[T]
	guesser *estimate.Guesser[T]

	floor   int64          // the true one
	keeper  band.Keeper[T] // nil if only the score is wanted
	found   band.Outcome
	refuted int64 // the lowest floor that was not reached
}

func newStrips[T kernel.Cell](m *methods, newKernel func() kernel.Kernel[T]) *strips[T] {
	s := &strips[T]{pass: band.NewPass(&m.setup, newKernel, m.report)}
	s.tracer = trace.New(&m.setup, s.pass.Sweeper, &m.path)
	s.guesser = estimate.NewGuesser(&m.setup, newKernel, &m.history, s)
	return s
}

func (s *strips[T]) solve(ctx context.Context, pair *kernel.Pair, want goal) (kernel.End, error) {
	s.pass.Start(pair)
	if pair.Global() && want.path && (want.floor == engine.NoFloor || want.reached) && len(pair.Query) <= s.pass.Usual() {
		return s.tracer.WalkWhole(ctx)
	}
	if s.keeper, s.found, s.refuted = nil, (band.Outcome{}), math.MaxInt64; want.path {
		s.keeper = s.tracer.Keeper()
	}
	if s.floor = max(want.floor, bound.Lowest(pair)); !want.optimum {
		if saturated, err := s.guesser.Guess(ctx, pair, s.floor); saturated || err != nil {
			return kernel.End{Saturated: saturated}, err
		}
	}
	// Whatever was guessed, this makes the answer exact.
	if _, err := s.Try(ctx, s.floor); err != nil {
		return kernel.End{}, err
	}
	if end := s.found.End; !end.Found || end.Saturated || !want.path {
		return end, nil
	}
	return s.tracer.Walk(ctx, pair, s.found)
}

// Try implements estimate.Pass. It repeats no attempt whose outcome is known.
func (s *strips[T]) Try(ctx context.Context, floor int64) (_ estimate.Verdict, err error) {
	if floor = max(floor, s.floor); !s.settled() && floor < s.refuted {
		if s.found, err = s.pass.Attempt(ctx, floor, s.keeper); !s.settled() {
			s.refuted = floor
		}
	}
	return estimate.Verdict{Settled: s.settled(), Saturated: s.found.End.Saturated, Score: s.found.End.Score, Slack: s.found.Slack}, err
}

func (s *strips[T]) settled() bool { return s.found.End.Found || s.found.End.Saturated }

// Foresee implements estimate.Pass.
func (s *strips[T]) Foresee(ctx context.Context, floor int64) (estimate.Forecast, error) {
	b, err := s.pass.Bounds.SuffixLCS(ctx, s.pass.Pair(), floor, s.pass.Usual())
	switch {
	case b == nil || err != nil:
		return estimate.Forecast{}, err
	case b.Hopeless():
		return estimate.Forecast{Made: true, Hopeless: true, Floor: b.Floor()}, nil
	}
	return estimate.Forecast{Made: true, Floor: b.Floor(), Most: b.Rest(0, 0, 0)}, nil
}

// Expect implements estimate.Pass.
func (s *strips[T]) Expect(ctx context.Context, floor int64) (int64, bool, error) {
	b, err := s.pass.Bounds.FreeEnds(ctx, s.pass.Pair(), floor, s.pass.Usual())
	if b == nil {
		return 0, false, err
	}
	return b.FromCorner(), true, nil
}
