// Package transpose computes edit distances in which swapping two neighbouring
// letters is one edit: optimal string alignment, where no letter is edited
// twice, and true Damerau-Levenshtein, where letters may also be deleted from or
// inserted between the swapped two. Both run on banded bit vectors.
//
// # The one answer
//
// The end cell is the best one allowed; of several, the one with the smallest
// target end, then the smallest query end. From there the walk back takes the
// first of these that is still optimal: stop (at a free start), a diagonal step,
// a deletion, an insertion, and only then a swap, with the nearest letters that
// allow one. A swap is shown as two X columns around the letters deleted or
// inserted between them, so the distance is the number of X, I and D columns
// less the number of swaps.
//
// # Matching
//
// The match relation need not be transitive. The distance is then the fewest
// edits after which the target matches the query letter by letter; the proof of
// Lowrance and Wagner (1975) needs only that mismatches all cost one.
package transpose

import (
	"context"
	"math"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/relay"
)

// Options configure an [Aligner].
type Options struct {
	// Full selects true Damerau-Levenshtein instead of optimal string alignment.
	Full bool
	// Matches[t][q] tells whether target code t matches query code q. It is
	// required, and is borrowed for the life of the aligner.
	Matches *[256][256]bool
	// These ends cost nothing to skip.
	TargetStart, TargetEnd, QueryStart, QueryEnd bool
	// Memory is the budget in bytes for the columns kept for the traceback. It
	// never affects results. However small it is, one column, at most half a byte
	// per query letter, is kept for each halving of the target.
	Memory int64
}

// NoLimit is the MaxDistance of a request that wants any distance.
const NoLimit = math.MaxInt

// Request is one pair.
type Request struct {
	Target, Query []byte
	// ScoreOnly skips the traceback. The result then has no starts and no runs.
	ScoreOnly bool
	// MaxDistance is the largest distance of interest, or NoLimit.
	MaxDistance int
	// Bound, if positive, is believed to be at least the distance, as the
	// Levenshtein distance is. A good one saves time; a wrong one only loses some.
	Bound int
}

// Result is an optimal alignment of Target[TargetStart:TargetEnd] with
// Query[QueryStart:QueryEnd].
type Result struct {
	Distance               int
	TargetStart, TargetEnd int
	QueryStart, QueryEnd   int
	// Runs go from left to right. They are valid until the aligner's next call.
	Runs []kernel.Run
}

// Aligner reuses its memory from pair to pair, so each goroutine needs its own.
type Aligner struct {
	// Cores, if set, may take shares of a wide band.
	Cores relay.Cores

	options       Options
	target, query []byte
	profile       profile
	band          band
	sweep         sweep
	leg           leg
	shareBlocks   int // a constant, except in tests
	work          int // block steps since the context was last checked

	saved   []snapshot
	blocks  []block  // of the snapshots
	choices []choice // of the piece being walked
	columns []int    // for each of its columns, where block 0 would be in choices
	at      cell     // where the walk stands
	runs    []kernel.Run
}

// cell is a place in the matrix and its distance.
type cell struct{ row, column, distance int }

// New returns an aligner.
func New(options Options) *Aligner { return &Aligner{options: options, shareBlocks: shareBlocks} }

// Fork returns a new aligner with the same options.
func (a *Aligner) Fork() *Aligner { return New(a.options) }

// Do aligns a pair. It reports false if the distance is over the request's maximum.
func (a *Aligner) Do(ctx context.Context, request Request) (Result, bool, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, false, err
	}
	a.target, a.query = request.Target, request.Query
	defer func() { a.target, a.query = nil, nil }()
	end, err := a.findEnd(ctx, request)
	if err != nil || end.distance > request.MaxDistance {
		return Result{}, false, err
	}
	result := Result{Distance: end.distance, TargetEnd: end.column, QueryEnd: end.row}
	if request.ScoreOnly {
		return result, true, nil
	}
	if err := a.trace(ctx, end); err != nil {
		return Result{}, false, err
	}
	result.TargetStart, result.QueryStart, result.Runs = a.at.column, a.at.row, a.runs
	return result, true, nil
}

// findEnd widens the band until it holds an end cell or reaches the maximum. In
// the second case the distance returned is over the maximum.
func (a *Aligner) findEnd(ctx context.Context, request Request) (cell, error) {
	a.saved = a.saved[:0]
	n, m := len(a.target), len(a.query)
	switch {
	case m == 0 && a.options.TargetEnd:
		return cell{}, nil
	case m == 0 && a.options.TargetStart:
		return cell{column: n}, nil
	case m == 0:
		return cell{column: n, distance: n}, nil
	}
	a.profile.build(a.options.Matches, a.target, a.query)
	g, floor := a.ends()
	most := min(request.MaxDistance, max(n, m))
	g.limit = floor + wordBits
	if request.Bound > 0 {
		g.limit = max(floor, request.Bound)
	}
	for {
		g.limit = min(g.limit, most)
		end, err := a.sweepAll(ctx, g, !request.ScoreOnly)
		if err != nil || end.distance <= g.limit || g.limit == most {
			return end, err
		}
		g.limit += max(g.limit-floor, wordBits)
	}
}

// ends returns the goal that holds every allowed end cell, without its limit,
// and the distance that the difference in length forces.
func (a *Aligner) ends() (g goal, floor int) {
	n, m := len(a.target), len(a.query)
	g = goal{low: m - n, high: m - n, rows: m}
	if a.options.TargetEnd {
		g.high = m
	}
	if a.options.QueryEnd {
		g.low = -n
	}
	if !a.options.QueryStart {
		floor = max(floor, g.low)
	}
	if !a.options.TargetStart {
		floor = max(floor, -g.high)
	}
	return g, floor
}
