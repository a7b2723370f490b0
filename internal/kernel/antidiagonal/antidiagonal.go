// Package antidiagonal computes global edit distance in a band of diagonals, with one bit for each
// cell of an antidiagonal. Those cells do not depend on each other, so unlike Myers' algorithm it has
// no carries, and the band hugs the diagonals instead of being cut into strips.
//
// Step t computes cell (i, t-i) of every row i. A row holds two differences from the cell that is
// diagonally before its next one: v, to the cell below that, and h, to the cell beside it. With
// z = 0 if the letters are equal or v or h is -1, and otherwise z = 1:
//
//	v' = z - h, which stays in its row
//	h' = z - v, which moves a row down, as the target's letters do
//
// A word has 48 rows, and under them a halo: a copy of the 16 rows above. Each step spoils one row of
// the halo, so words need each other only between rounds of 16 steps.
//
// An attempt has a limit, and computes the diagonals on which an alignment within it can lie (Ukkonen 1985).
// Cells beyond them count as reached by gaps, so no cell comes out too low, and those of such an
// alignment come out right. A distance within the limit is therefore exact, with all its ties.
package antidiagonal

import (
	"context"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/relay"
	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./antidiagonal ../antidiagonal/antidiagonal

const (
	haloRows = 16
	wordRows = 64 - haloRows
	// A frame is the steps that the walk back replays at once. In a period the band moves down by a word.
	frameSteps  = 2 * haloRows
	periodSteps = 2 * wordRows
	frames      = periodSteps / frameSteps
	maxLanes    = simd.MaxSize / 8
)

// Limits say what to look for.
type Limits struct {
	// Most is the highest distance of interest, and Likely says that no lower limit is worth an attempt.
	Most   int
	Likely bool
	// Widest is the highest limit that is worth an attempt.
	Widest int
	// Rest, if set, returns edits that every alignment within Most has after a row. It falls by less than 2 for each row.
	Rest func(row int) int
	// Record asks for what Walk needs, in about Memory bytes. The letters take 1 to 3 bytes each besides.
	Record bool
	Memory int64
}

// Aligner holds the memory for one pair at a time.
type Aligner struct {
	// Progress, if set, is told how far a long attempt is, from 0 to 1.
	Progress func(done float64)
	// Cores, if set, may take shares of a wide band, and of a long pair's letters and walk.
	Cores relay.Cores

	letters
	front
	record
	windows  *windows // apart and without pointers, which aligns it to a cache line
	leg      leg
	scouts   []*scout
	distance int  // that was found, less the edits that the walk has passed
	work     int  // the words since the last look at the context
	due      int  // the time of the next look at the diagonals
	exact    bool // the pass at hand is an attempt
	// These are constants, except in tests.
	denseBytes, lookPeriods, shareWords, forkEdits int
}

// From BenchmarkSearch.
const (
	// Frames are kept for the whole pair while they stay in the cache.
	denseBytes = 4 << 20
	// lookPeriods are between two looks at which diagonals are live, and as many more for every wordsPerLook.
	lookPeriods, wordsPerLook = 4, 64
	// wordsPerCheck is about a millisecond of work.
	wordsPerCheck = 1 << 16
)

// New returns an aligner that uses the given instructions.
func New(set simd.Set) *Aligner {
	a := &Aligner{letters: letters{set: set, lanes: set.Size() / 8}, windows: new(windows), denseBytes: denseBytes, lookPeriods: lookPeriods, shareWords: shareWords, forkEdits: forkEdits}
	a.front.letters = &a.letters
	return a
}

// Suits reports whether a pair is global, scored as edit distance, and has few enough kinds of letter.
func Suits(pair *kernel.Pair) bool {
	return bitvec.Suits(pair) && pair.Match == 0 && pair.Uniform() && pair.Alike == nil && pair.Global() && pair.Used <= 1<<maxPlanes
}

// Search looks for the distance of a pair that Suits and has no empty sequence. It raises the limit
// by the pace of each attempt that fails.
func (a *Aligner) Search(ctx context.Context, pair *kernel.Pair, limits Limits) (int, kernel.Outcome, error) {
	n, m := len(pair.Query), len(pair.Target)
	spare, most := max(m-n, n-m), min(limits.Most, max(n, m))
	if spare > most {
		return 0, kernel.Below, nil
	}
	limit := min(spare+firstSlack, most)
	if limits.Likely {
		limit = most
	}
	for loaded := false; ; loaded = true {
		g := goal{i: n, j: m, rest: limits.Rest, limit: min(a.widen(limit, m-n), most)}
		if limit > limits.Widest || !a.plan(g, limits) {
			return 0, kernel.GaveUp, nil
		}
		if !loaded {
			a.loadShared(pair)
		}
		expected, err := a.attempt(ctx, g, g.limit < most)
		switch {
		case err != nil:
			return 0, kernel.GaveUp, err
		case expected <= g.limit:
			a.distance = expected
			return expected, kernel.Found, nil
		case g.limit == most:
			return 0, kernel.Below, nil
		}
		limit = min(expected, most)
	}
}

// widen raises a limit as far as the same vectors allow.
func (a *Aligner) widen(limit, last int) int {
	above, below := liveWords(limit, last)
	span := a.wholeVectors(above-below+1) - 1
	above = (span*periodSteps + last + periodSteps) / (2 * periodSteps)
	return max(min(2*above*periodSteps-last, 2*(span-above)*periodSteps+last)-1, limit)
}

// attempt returns the distance if that is within the goal's limit, and otherwise a higher limit to
// try. If it is hasty, it also stops at a pace that looks too slow.
func (a *Aligner) attempt(ctx context.Context, g goal, hasty bool) (int, error) {
	a.start(g)
	a.exact = true
	a.due = a.lookPeriods * periodSteps
	for steps := g.i + g.j; a.time < steps; {
		if a.time >= a.due {
			least, lowest := a.look(g)
			if least > g.limit || hasty && earlyShare*a.cost(lowest) > g.limit-g.spare() {
				likely, enough := a.expected(g, least, lowest)
				if hasty = false; likely > g.limit {
					return enough, nil
				}
			}
			if a.move(g); !hasty {
				a.share(ctx, g)
			}
		}
		a.move(g)
		if err := a.proceed(ctx, steps, a.keep(&a.front)); err != nil {
			return 0, err
		}
	}
	return a.arrival(g), nil
}

// proceed takes a period towards some steps, and now and then looks at the context.
func (a *Aligner) proceed(ctx context.Context, steps int, record []uint64) error {
	a.advance(min(steps-a.time, periodSteps), record)
	if a.work += a.hi - a.lo; a.work < wordsPerCheck {
		return nil
	}
	a.work = 0
	return a.report(ctx, steps)
}

// report tells the progress towards some steps, and returns the context's error.
func (a *Aligner) report(ctx context.Context, steps int) error {
	if a.Progress != nil && a.exact {
		a.Progress(float64(a.time) / float64(steps+frameSteps))
	}
	return ctx.Err()
}

// arrival returns the distance at a goal whose steps have been taken, and rounded up to a frame.
// Both sequences go on with the same letter, which leaves their distance as it is.
func (a *Aligner) arrival(g goal) int {
	beyond := a.time - g.i - g.j
	row := g.i + (beyond+1)/2
	if beyond%2 != 0 {
		return a.cost(row) - a.vertical(row)
	}
	return a.cost(row)
}
