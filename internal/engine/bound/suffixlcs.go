package bound

import (
	"context"
	"math/bits"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/suffixes"
)

// SuffixLCS bounds the rest of a global alignment by the longest common subsequence of what is left
// of both sequences, which a pass with one bit a cell finds. Under the usual scorings it misses only gap opens.
//
// Proof: with the extend penalty of every letter paid back, gaps gain nothing, a diagonal step gains
// perStep at most, and a match perMatch more. No path has more matches than that subsequence. The pass
// leaves out only cells that no alignment with enough matches for the floor crosses. Every odd letter is
// taken for one more match.
type SuffixLCS struct {
	matches                   *suffixes.Table
	extend, perStep, perMatch int64
	rows, columns, odd        int
	floor                     int64
}

// Rest implements Bound.
func (o *SuffixLCS) Rest(i, j, later int) int64 {
	rows, columns := int64(o.rows-i), int64(o.columns-j)
	return o.perMatch*int64(o.matches.Most(i, j, later)+o.odd) + o.perStep*min(rows, columns) - o.extend*(rows+columns)
}

// Floor returns the lowest floor for which the bound holds.
func (o *SuffixLCS) Floor() int64 { return o.floor }

// Hopeless reports whether no alignment reaches Floor. Rest then means nothing.
func (o *SuffixLCS) Hopeless() bool { return o.matches.Hopeless() }

// From BenchmarkAlign and the comparison's awkward pairs.
const (
	// The bound saves more than it costs in a band of this many strip heights.
	minSuffixBand = 0.5
	// It needs no more rows than this in a stretch as long as the band is wide.
	keptPerBand = 16
	// A sequence this many times shorter than the other is close to a subsequence of it, whatever its letters.
	maxSuffixRatio = 2
	// suffixShare is the part of the memory budget that its rows may take.
	suffixShare = 8
)

// SuitsSuffixLCS reports whether that bound would pay in a pair's band of some slack.
func SuitsSuffixLCS(pair *kernel.Pair, slack float64, stripRows int) bool {
	n, m := len(pair.Query), len(pair.Target)
	return pair.Global() && pair.Common() != nil && !bitvec.Suits(pair) && max(n, m) <= maxSuffixRatio*min(n, m) &&
		Detour(pair) > 0 && 2*slack/Detour(pair) >= minSuffixBand*float64(stripRows)
}

// SuffixLCS returns that bound for the alignments that score at least floor, or nil if it would be
// of no use. One that was made for a lower floor serves again.
func (b *Builder) SuffixLCS(ctx context.Context, pair *kernel.Pair, floor int64, stripRows int) (*SuffixLCS, error) {
	o := &b.suffixes
	if o.floor <= floor {
		return o, nil
	}
	top, _ := Ceiling(pair)
	if !SuitsSuffixLCS(pair, float64(top-floor), stripRows) {
		return nil, nil
	}
	n, m := len(pair.Query), len(pair.Target)
	o.rows, o.columns, o.extend, o.odd = n, m, pair.MinExtend, oddLetters(pair)
	o.perStep, o.perMatch = stepGains(pair.Common())
	plan := suffixes.Plan{
		Pair: pair, Least: int((floor+o.extend*int64(n+m)-o.perStep*int64(min(n, m)))/o.perMatch) - o.odd,
		Spacing: 2 * powerOfTwo(stripRows/4), // as the usual strips
	}
	if plan.Least <= 0 || 2*int64(o.odd)*o.perMatch > top-floor {
		return nil, nil
	}
	for 2*plan.Spacing*keptPerBand <= plan.Band() || plan.Size() > b.setup.Memory/suffixShare {
		// Rows further apart than the band is wide would tell little.
		if plan.Spacing *= 2; plan.Spacing > plan.Band() {
			return nil, nil
		}
	}
	err := b.fill(ctx, plan)
	o.floor, o.matches = floor, b.table
	return o, err
}

// stepGains returns the most that a diagonal step gains, and a match more, with the extend penalties paid back.
func stepGains(common *kernel.Model) (perStep, perMatch int64) {
	perStep = max(common.Mismatch+2*common.MinExtend, 0)
	return perStep, common.Match + 2*common.MinExtend - perStep
}

// powerOfTwo returns the highest that is at most n, or 1.
func powerOfTwo(n int) int { return 1 << bits.Len(uint(n/2)) }

// fill makes the backward pass.
func (b *Builder) fill(ctx context.Context, plan suffixes.Plan) error {
	if b.table == nil {
		b.table = suffixes.New(b.setup.Set)
	}
	// A column of bits is an eighth of the work of a strip's column or less, so threads need a wider band.
	helpers := b.setup.Borrow(plan.Band()/(4*b.setup.PipelineWidth) - 1)
	if b.table.Start(plan, helpers+1); helpers == 0 {
		return b.table.Fill(ctx)
	}
	return b.setup.Together(helpers, func(int) error { return b.table.Fill(ctx) })
}
