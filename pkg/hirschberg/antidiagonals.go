package hirschberg

import (
	"context"
	"math"

	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/antidiagonal"
	"github.com/galign/galign/internal/kernel/simd"
)

// suitsAntidiagonals reports whether they beat strips on a pair. Their twin does not.
func (m *methods) suitsAntidiagonals(pair *kernel.Pair) bool {
	// A thin matrix leaves the vectors half empty, and is one strip anyway.
	const thinRatio, thick, leastMemory = 4, 1024, 1 << 18
	short, long := min(len(pair.Query), len(pair.Target)), max(len(pair.Query), len(pair.Target))
	return short >= max(m.setup.MinAntidiagonal, min(long/thinRatio, thick)) &&
		m.setup.Set != simd.Portable && m.setup.Memory >= leastMemory && antidiagonal.Suits(pair)
}

// editDistance tries the methods that suit such a pair, but for strips, and reports whether one settled it.
func (m *methods) editDistance(ctx context.Context, pair *kernel.Pair, want *goal, end *kernel.End) (settled bool, err error) {
	// From this length for each byte of a vector, cuts are faster for every pair that they take (BenchmarkAlign).
	const uncutRows = 768
	// From this one on, they are so much faster that wavefronts should give way by their price, not by the band's.
	const cutRows = 16 * uncutRows
	size := m.setup.Set.Size()
	rival := price{rowCells: 5, bandCells: 10 * size}
	if len(pair.Query) >= cutRows*size && m.cuts(pair, *want) {
		rival = price{rowCells: 9, bandCells: math.MaxInt32}
	}
	if settled, err = m.similar(ctx, pair, want, rival, end); settled || err != nil {
		return settled, err
	}
	limits := antidiagonal.Limits{Most: int(min(-want.floor, math.MaxInt32)), Likely: want.reached, Record: want.path, Memory: m.setup.Memory}
	if len(pair.Query) < uncutRows*size {
		limits.Widest = m.setup.PacedDistance * size
	}
	if settled, err = m.inAntidiagonals(ctx, pair, limits, end); settled || err != nil {
		return settled, err
	}
	drafted := m.cuts(pair, *want)
	if drafted {
		if *end, settled, err = m.inParts(ctx, pair, *want); settled || err != nil {
			return settled, err
		}
	}
	most := limits.Most
	// A draft's floor is near enough for a band that is not very wide.
	if m.readyCuts(); !want.optimum && (!want.reached || most > 2*m.setup.PacedDistance*size) {
		beam, err := m.drafter.Distance(ctx, pair, drafted, m.antidiagonal)
		if err != nil {
			return false, err
		}
		limits.Most = min(most, beam)
	}
	if limits.Likely, limits.Widest = true, math.MaxInt32; limits.Most >= m.setup.SeededDistance*size {
		if limits.Rest, err = m.seedHeuristic(ctx, pair, -int64(limits.Most)); err != nil {
			return false, err
		}
	}
	// Only the true floor may rule a pair out, so that no fault in a beam can change the answer.
	settled, err = m.inAntidiagonals(ctx, pair, limits, end)
	return settled && (end.Found || limits.Most == most), err
}

// seedHeuristic returns the edits that the alignments which reach a floor have after each row, or nil if seeds tell too little.
func (m *methods) seedHeuristic(ctx context.Context, pair *kernel.Pair, floor int64) (func(row int) int, error) {
	if m.seeds == nil {
		m.seeds = bound.NewBuilder(&m.setup)
	}
	m.seeds.Forget()
	seeds, _, err := m.seeds.For(ctx, pair, floor, 1)
	if seeds == nil {
		return nil, err
	}
	return func(row int) int { return int(-seeds.Rest(0, 0, row)) }, err
}

// inAntidiagonals reports whether they settled the pair.
func (m *methods) inAntidiagonals(ctx context.Context, pair *kernel.Pair, limits antidiagonal.Limits, end *kernel.End) (bool, error) {
	if m.antidiagonal == nil {
		m.antidiagonal = antidiagonal.New(m.setup.Set)
		m.antidiagonal.Progress, m.antidiagonal.Cores = m.progress, &m.setup
	}
	distance, outcome, err := m.antidiagonal.Search(ctx, pair, limits)
	*end = kernel.End{Score: -int64(distance), I: len(pair.Query), J: len(pair.Target), Found: outcome == kernel.Found}
	if end.Found && limits.Record {
		m.path.Reset(end.I, end.J, end.Score)
		err = m.antidiagonal.Walk(ctx, &m.path)
	}
	return outcome != kernel.GaveUp, err
}
