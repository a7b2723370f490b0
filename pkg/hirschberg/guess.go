package hirschberg

import (
	"cmp"

	"github.com/galign/galign/internal/kernel"
)

// Sizes in strip heights, from BenchmarkAlign.
const (
	// Below these, guessing costs more than it saves.
	minGuessedLength = 2
	minGuessedMatrix = 16 // a matrix's best score is a loose bound on what letters gain
	// From this band on, a beam costs less than guessing too low or too high.
	minBeamedBand = 1.5
	// With an outlook, a beam costs less than guessing only for a query this long.
	minBeamedRows = 16
)

// detour is what a path pays to go one diagonal out and back. So the band of an
// attempt that allows some slack below the ceiling is 2*slack/detour wide.
func detour(pair *kernel.Pair) float64 { return float64(pair.Best + 2*pair.MinExtend) }

// settled reports whether an attempt has ended the guessing.
func (o outcome) settled(err error) bool { return err != nil || o.end.Found || o.end.Saturated }

// guess makes attempts until one succeeds or floor itself has failed.
func (s *solver[T]) guess(pair *kernel.Pair, floor int64) (outcome, error) {
	n, m, tall := len(pair.Query), len(pair.Target), s.tallest()
	// Long pieces are found fastest, short ones allow more differences.
	for _, times := range [...]int{4, 1} {
		if seeded, ok := seededFloor(pair, times*shortestSeed(n, s.minSeed)); ok && seeded > floor {
			if tried, err := s.attempt(pair, seeded); tried.settled(err) {
				return tried, err
			}
		}
	}
	if s.floorIsOptimum || detour(pair) == 0 || min(n, m) <= minGuessedLength*tall || !pair.Binary && min(n, m) < minGuessedMatrix*tall {
		return s.attempt(pair, floor)
	}
	search := s.climb
	switch usual := s.lastSlack * float64(n); {
	case n < minBeamedRows*tall && s.suitsOutlook(pair, usual):
		search = s.outlookFirst
	case pair.Global() && n < minGuidedRows*tall && usual/detour(pair) > minBeamedBand*float64(s.height(n, 0)):
		search = s.beamFirst
	case pair.FreeTargetStart && m < minBeamedTarget*tall && usual > s.firstSlack(pair, 0):
		search = s.beamFirst
	}
	found, err := search(pair, floor)
	top, _ := ceiling(pair)
	s.lastSlack = float64(top-found.end.Score) / float64(n)
	return found, err
}

// outlookFirst spares a short pair the beam. Slack varies much within a batch, but its ratio to what
// the outlook shows varies little, and with an outlook a floor that is somewhat low costs little.
func (s *solver[T]) outlookFirst(pair *kernel.Pair, floor int64) (outcome, error) {
	// On 16S genes, one pair in twelve needs a second outlook and one in thirty a second attempt.
	const room, firstExcess, margin, growth = 1.6, 1.5, 1.08, 1.2
	top, _ := ceiling(pair)
	below := func(slack float64) int64 { return max(top-int64(min(slack, -2*noFloor)), floor) }
	for most := room * s.lastSlack * float64(len(pair.Query)); ; most *= 2 {
		o, err := s.outlookFor(below(most))
		switch {
		case err != nil:
			return outcome{}, err
		case o == nil:
			return s.climb(pair, floor)
		case o.matches.Hopeless() && o.floor == floor:
			return outcome{}, nil
		case o.matches.Hopeless():
			continue
		}
		shown := float64(max(top-o.rest(0, 0, 0), 0) + pair.Open + 1)
		for slack := margin * cmp.Or(s.lastExcess, firstExcess) * shown; below(slack) >= o.floor; slack *= growth {
			tried, err := s.attempt(pair, below(slack))
			if tried.end.Found {
				s.lastExcess = max(float64(top-tried.end.Score)/shown, 1)
			}
			if tried.settled(err) || below(slack) == floor {
				return tried, err
			}
		}
	}
}

// beamFirst spares a short pair the first attempt, when its like have needed a beam.
func (s *solver[T]) beamFirst(pair *kernel.Pair, floor int64) (outcome, error) {
	reached, _, err := s.beam(pair, floor, 0)
	if err != nil {
		return outcome{}, err
	}
	return s.attempt(pair, reached.Score)
}

// firstSlack returns a slack that is cheap to try. Pairs in a batch tend to be alike.
func (s *solver[T]) firstSlack(pair *kernel.Pair, short int) float64 {
	if pair.FreeTargetStart {
		return detour(pair) * float64(s.tallest()) / 8 // enough to tell a good place from chance within a strip
	}
	_, spare := ceiling(pair)
	slack := detour(pair)*float64(max(short/2, spare/32, 1))/2 + float64(pair.Open)
	if usual := 1.3 * s.lastSlack * float64(len(pair.Query)); 2*usual/detour(pair) < minBeamedBand*float64(short) {
		return max(slack, usual)
	}
	return slack
}

// climb allows more slack after each failure, by how far the failed attempt got.
func (s *solver[T]) climb(pair *kernel.Pair, floor int64) (outcome, error) {
	top, _ := ceiling(pair)
	short, beamed := s.height(len(pair.Query), 0), false
	for slack := s.firstSlack(pair, short); 1.5*slack < float64(top-floor); {
		tried, err := s.attempt(pair, top-int64(slack))
		if tried.settled(err) {
			return tried, err
		}
		expected := max(1.2*tried.slack, 2*slack)
		if !beamed && (2*expected/detour(pair) > minBeamedBand*float64(short) || pair.FreeTargetStart) {
			reached, sure, err := s.beam(pair, floor, min(tried.slack, float64(top-floor)))
			if err != nil || reached.Saturated {
				return outcome{end: reached}, err
			}
			if floor, beamed = reached.Score, true; sure {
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
	return s.attempt(pair, floor)
}
