// Package estimate guesses floors for the exact pass: the higher its floor, the less an attempt computes.
//
// It chooses the work and cannot touch the answer. It sees the pass only as a [Pass], which keeps
// what it finds to itself, and its beams run on a sweeper of their own. If every guess fails, or
// none is made, the caller makes one more attempt with the true floor. Its drafts go to package
// cut, which prices them itself and proves only what holds for any alignment.
package estimate

import (
	"cmp"
	"context"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
)

// Pass is the exact pass, as a guess sees it.
type Pass interface {
	// Try makes an attempt.
	Try(ctx context.Context, floor int64) (Verdict, error)
	// Foresee readies the suffix LCS bound for a floor, and so for all attempts above it.
	Foresee(ctx context.Context, floor int64) (Forecast, error)
	// Expect readies the bound for free ends if it pays at a floor, and returns what that allows from the first corner.
	Expect(ctx context.Context, floor int64) (score int64, made bool, err error)
}

// Verdict is what a guess learns from an attempt.
type Verdict struct {
	// Settled says that there is no more to guess: the floor was reached, or cells must be wider.
	Settled, Saturated bool
	// Score is the optimum if the floor was reached. If not, the optimum seems to be Slack below the ceiling.
	Score int64
	Slack float64
}

// Forecast is what a guess learns from a bound.
type Forecast struct {
	Made, Hopeless bool
	// The bound holds from Floor up. Unless it is Hopeless, no alignment scores over Most.
	Floor, Most int64
}

// Guesser proposes floors for one pair at a time.
type Guesser[T kernel.Cell] struct {
	beam    beam[T]
	history *History
	pass    Pass

	pair  *kernel.Pair
	top   int64 // its ceiling
	strip int   // the most rows in a strip
}

// NewGuesser returns a guesser whose beams use kernels like the pass's.
func NewGuesser[T kernel.Cell](setup *engine.Setup, newKernel func() kernel.Kernel[T], history *History, pass Pass) *Guesser[T] {
	return &Guesser[T]{beam: beam[T]{Sweeper: band.NewSweeper(setup, newKernel), setup: setup}, history: history, pass: pass}
}

// Sizes in strip heights, from BenchmarkAlign.
const (
	// Below these, guessing costs more than it saves.
	minGuessedLength = 2
	minGuessedMatrix = 16 // a matrix's best score is a loose bound on what letters gain
	// From this band on, a beam costs less than guessing too low or too high.
	minBeamedBand = 1.5
	// With a suffix LCS bound, a beam costs less than guessing only for a query this long.
	minBeamedRows = 16
	// Up to this length, the first attempt is left out after a pair with foregoneSlack times its slack.
	maxForegoneRows, foregoneSlack = 64, 2
)

// Guess tries floors from high to low, none below floor, until one is settled or guessing no longer
// pays. It reports whether a beam's local score did not fit its cells, so that the pass's will not either.
func (g *Guesser[T]) Guess(ctx context.Context, pair *kernel.Pair, floor int64) (saturated bool, err error) {
	n, m := len(pair.Query), len(pair.Target)
	// Long pieces are found fastest, short ones allow more differences.
	for _, times := range [...]int{4, 1} {
		if seeded, ok := bound.SeededFloor(pair, times*bound.ShortestSeed(n, g.beam.setup.MinSeed)); ok && seeded > floor {
			if tried, err := g.pass.Try(ctx, seeded); tried.Settled || err != nil {
				return false, err
			}
		}
	}
	g.pair, g.strip = pair, g.beam.Usual()
	if bound.Detour(pair) == 0 || min(n, m) <= minGuessedLength*g.strip || !pair.Binary && pair.Core == nil && min(n, m) < minGuessedMatrix*g.strip {
		return false, nil
	}
	g.top, _ = bound.Ceiling(pair)
	g.beam.Bind(*pair)
	search := g.climb
	switch usual := g.history.slack * float64(n); {
	case n < minBeamedRows*g.strip && bound.SuitsSuffixLCS(pair, usual, g.strip):
		search = g.boundFirst
	case pair.Global() && n < minChainedRows*g.strip && usual/bound.Detour(pair) > minBeamedBand*float64(g.beam.Height(n, 0)):
		search = g.likeTheLast
	case pair.FreeTargetStart && shortTarget(pair, g.strip) && usual > g.firstSlack(0):
		search = g.likeTheLast
	}
	last, saturated, err := search(ctx, floor)
	g.history.slack = float64(g.top-last.Score) / float64(n)
	return saturated, err
}

// boundFirst spares a short pair the beam. Slack varies much within a batch, but its ratio to what the
// suffix LCS bound shows varies little, and with that bound a floor that is somewhat low costs little.
func (g *Guesser[T]) boundFirst(ctx context.Context, floor int64) (_ Verdict, saturated bool, err error) {
	// On 16S genes, one pair in twelve needs a second bound and one in thirty a second attempt.
	const room, firstExcess, margin, growth = 1.6, 1.5, 1.08, 1.2
	below := func(slack float64) int64 { return max(g.top-int64(min(slack, -2*engine.NoFloor)), floor) }
	for most := room * g.history.slack * float64(len(g.pair.Query)); ; most *= 2 {
		forecast, err := g.pass.Foresee(ctx, below(most))
		switch {
		case err != nil || forecast.Hopeless && forecast.Floor == floor:
			return Verdict{}, false, err
		case !forecast.Made:
			return g.climb(ctx, floor)
		case forecast.Hopeless:
			continue
		}
		shown := float64(max(g.top-forecast.Most, 0) + g.pair.Open + 1)
		for slack := margin * cmp.Or(g.history.excess, firstExcess) * shown; below(slack) >= forecast.Floor; slack *= growth {
			tried, err := g.pass.Try(ctx, below(slack))
			if tried.Settled {
				g.history.excess = max(float64(g.top-tried.Score)/shown, 1)
			}
			if tried.Settled || err != nil || below(slack) == floor {
				return tried, false, err
			}
		}
	}
}

// likeTheLast spares a short pair the first attempt, when its like have needed a beam. If
// their scores were so alike that the lowest of them costs less than a beam, it spares it that too.
func (g *Guesser[T]) likeTheLast(ctx context.Context, floor int64) (tried Verdict, saturated bool, err error) {
	// A beam costs as much as this many strip heights more in the band's width, and that is half used on average.
	const beamWidth = 2.5
	n := float64(len(g.pair.Query))
	from, shortfalls := g.top, &g.history.shortfalls[0]
	if expected, made, err := g.pass.Expect(ctx, max(g.top-int64(g.history.slack*n), floor)); err != nil {
		return tried, false, err
	} else if made {
		from, shortfalls = expected, &g.history.shortfalls[1]
	}
	if mark, over, known := shortfalls.mark(); known && 2*over*n/bound.Detour(g.pair) < beamWidth*float64(g.beam.Height(len(g.pair.Query), 0)) {
		if guess := from - int64(mark*n); guess > floor {
			tried, err = g.pass.Try(ctx, guess)
		}
	}
	if !tried.Settled && err == nil {
		var reached kernel.End
		if reached, _, err = g.beam.run(ctx, g.pair, floor, 0); err == nil {
			tried, err = g.pass.Try(ctx, reached.Score)
		}
	}
	if tried.Settled && !tried.Saturated {
		shortfalls.add(float64(from-tried.Score) / n)
	}
	return tried, false, err
}

// firstSlack returns a slack that is cheap to try in strips of some rows.
func (g *Guesser[T]) firstSlack(short int) float64 {
	pair, detour := g.pair, bound.Detour(g.pair)
	if pair.FreeTargetStart {
		return detour * float64(g.strip) / 8 // enough to tell a good place from chance within a strip
	}
	_, spare := bound.Ceiling(pair)
	slack := detour*float64(max(short/2, spare/32, 1))/2 + float64(pair.Open)
	if usual := 1.3 * g.history.slack * float64(len(pair.Query)); 2*usual/detour < minBeamedBand*float64(short) {
		return max(slack, usual)
	}
	return slack
}

// climb allows more slack after each failure, by how far the failed attempt got.
func (g *Guesser[T]) climb(ctx context.Context, floor int64) (tried Verdict, saturated bool, err error) {
	pair, top := g.pair, g.top
	short, beamed := g.beam.Height(len(pair.Query), 0), false
	slack, usual := g.firstSlack(short), g.history.slack*float64(len(pair.Query))
	// The first attempt would fail, and show no more than the last pair has.
	foregone := pair.Global() && usual > foregoneSlack*slack && len(pair.Query) < maxForegoneRows*g.strip
	for 1.5*slack < float64(top-floor) {
		if foregone {
			tried, foregone = Verdict{Slack: usual}, false
		} else if tried, err = g.pass.Try(ctx, top-int64(slack)); tried.Settled || err != nil {
			return tried, false, err
		}
		expected := max(1.2*tried.Slack, 2*slack)
		if !beamed && (2*expected/bound.Detour(pair) > minBeamedBand*float64(short) || pair.FreeTargetStart) {
			reached, final, err := g.beam.run(ctx, pair, floor, min(tried.Slack, float64(top-floor)))
			if err != nil || reached.Saturated {
				return Verdict{Score: reached.Score}, reached.Saturated, err
			}
			if floor, beamed = reached.Score, true; final {
				break
			}
		}
		// A beam may lose the path at a long gap. It is believed if the pace so far agrees,
		// once a failure has shown that it cannot be very far off.
		if known := float64(top - floor); beamed {
			if 1.5*expected >= known && (16*slack >= known || pair.FreeTargetStart) {
				break
			}
			expected = min(expected, 4*slack)
		}
		slack = expected
	}
	tried, err = g.pass.Try(ctx, floor)
	return tried, false, err
}
