package hirschberg

import (
	"context"
	"math"

	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/engine/ribbon"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// From BenchmarkRibbon and 16S genes.
const (
	// Strips record a global pair of up to this many rows at once, which is faster than two passes.
	maxRecordedRows = 192
	// A ribbon's rounds are as many for a thin matrix as for a square one.
	maxRibbonRatio = 2
	// Against strips with wider cells, a ribbon wins in bands this many times as wide.
	wideCellsFactor = 5
	// A long global pair may have a wider band than usual: one diagonal for so many rows.
	globalRowsPerDiagonal = 3
	// A beam costs as much as this many more diagonals in the band.
	beamWidth = 320
	// A lower floor costs a local alignment more: its starts spread both ways.
	localBeamFactor = 4
)

// withGaps solves a pair in a ribbon if that looks faster than strips with cells of some size, and otherwise in those.
func (m *methods) withGaps(ctx context.Context, pair *kernel.Pair, want goal, size int) (kernel.End, error) {
	widest := m.widestRibbon(pair, want, size)
	if widest > 0 && m.ribbon == nil {
		m.ribbon = ribbon.New(&m.setup)
	}
	// Readying a ribbon in vain costs a few percent, so after such pairs the next ones are not tried.
	doubtful := 2*min(len(pair.Query), len(pair.Target)) > widest || pair.Local && size == 1
	if widest == 0 || doubtful && !m.history.MayBeNarrow() || !m.ribbon.Start(pair) {
		return m.cells(size).solve(ctx, pair, want)
	}
	top, _ := bound.Ceiling(pair)
	end, settled := m.inRibbon(pair, &want, func(floor int64) bool {
		// A low local score leaves the whole matrix live, and then strips of bytes are faster.
		low := pair.Local && size == 1 && floor < min(top/4, math.MaxInt8)
		return !low && m.ribbon.Width(floor) <= widest && m.ribbon.Fits(floor)
	})
	if doubtful {
		m.history.LearnNarrow(settled)
	}
	err := ctx.Err()
	if !settled {
		end, err = m.cells(size).solve(ctx, pair, want)
	}
	if measure, byWords := m.ribbon.Shown(); end.Found && !end.Saturated {
		m.history.Ribbon(byWords).Learn(measure, top-end.Score)
	}
	return end, err
}

// widestRibbon returns the widest band in which a ribbon is faster, or 0. Its cells have two bytes, which it makes
// up for by computing fewer. It does not without vectors, nor where short ones leave strips little to waste.
func (m *methods) widestRibbon(pair *kernel.Pair, want goal, size int) int {
	shorter, longer := min(len(pair.Query), len(pair.Target)), max(len(pair.Query), len(pair.Target))
	switch set, usual := m.setup.Set, m.setup.RibbonWidth; {
	case usual == 0 || set == simd.Portable || set == simd.NEON && size == 1 || longer > maxRibbonRatio*shorter:
		return 0
	case pair.Global() && want.path && len(pair.Query) <= min(maxRecordedRows, m.setup.MaxHeight):
		return 0
	case size > 1 || pair.Local:
		return wideCellsFactor * usual
	case pair.Global():
		return max(usual, shorter/globalRowsPerDiagonal)
	default:
		// A band that is not most of the matrix soon narrows, and strips are slow to find a free start.
		return max(usual, shorter)
	}
}

// inRibbon reports whether a ribbon settled the pair, with floors at which it pays. If not, it may have raised the floor to a score that it found.
func (m *methods) inRibbon(pair *kernel.Pair, want *goal, pays func(floor int64) bool) (end kernel.End, settled bool) {
	p := m.ribbon
	floor := max(want.floor, bound.Lowest(pair))
	likely, guess := floor, floor
	if !want.optimum {
		likely, guess = m.guessFloor(pair, floor)
	}
	if !pays(likely) {
		return end, false
	}
	if guess < likely && !p.Fits(guess) {
		guess = likely
	}
	if end = p.Attempt(guess, floor); end.Found {
		want.floor, want.reached = end.Score, true
	}
	// Whatever was guessed, this makes the answer exact.
	if end.Score < guess {
		if !pays(end.Score) {
			return end, false
		}
		end = p.Attempt(end.Score, end.Score)
	}
	if end.Found && want.path {
		end = p.Walk(end, &m.path)
	}
	return end, true
}

// guessFloor returns a ribbon's likely score, and the floor to try first. One above the ceiling makes that attempt a beam.
func (m *methods) guessFloor(pair *kernel.Pair, floor int64) (likely, guess int64) {
	p, beam := m.ribbon, beamWidth
	if pair.Local {
		beam /= localBeamFactor
	}
	top, _ := bound.Ceiling(pair)
	measure, byWords := p.Shown()
	usual, most, known := m.history.Ribbon(byWords).Guess(measure)
	if !known && byWords {
		usual = 2 * measure // absent words show about half of the loss
	}
	likely, guess = max(top-usual, floor), max(top-most, floor)
	switch {
	case p.Width(floor)-p.Width(likely) < beam/2:
		return likely, floor
	case !known || p.Width(guess)-p.Width(likely) > beam:
		return likely, max(top+1, floor)
	}
	return likely, guess
}
