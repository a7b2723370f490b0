package hirschberg

import (
	"context"
	"math"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/antidiagonal"
	"github.com/galign/galign/internal/kernel/simd"
)

// suitsAntidiagonals reports whether they beat strips on a pair. Their twin does not.
func (m *methods) suitsAntidiagonals(pair *kernel.Pair) bool {
	return min(len(pair.Query), len(pair.Target)) >= m.setup.MinAntidiagonal && m.setup.Set != simd.Portable && antidiagonal.Suits(pair)
}

// editDistance tries the methods that suit such a pair, but for strips, and reports whether one settled it.
func (m *methods) editDistance(ctx context.Context, pair *kernel.Pair, want *goal, end *kernel.End) (settled bool, err error) {
	// From BenchmarkAlign: at this distance for each byte of a vector, cuts begin to save more than they cost.
	const uncutDistance = 100
	if settled, err = m.similar(ctx, pair, want, antidiagonalPrice(m.setup.Set), end); settled || err != nil {
		return settled, err
	}
	limits := antidiagonal.Limits{
		Most: int(min(-want.floor, math.MaxInt32)), Reached: want.reached,
		Widest: uncutDistance * m.setup.Set.Size(), Record: want.path, Memory: m.setup.Memory,
	}
	if settled, err = m.inAntidiagonals(ctx, pair, &limits, end); !settled && err == nil && m.cuts(pair, *want) {
		*end, settled, err = m.inParts(ctx, pair, *want)
	}
	if limits.Widest = m.widestAntidiagonal(pair); !settled && err == nil {
		settled, err = m.inAntidiagonals(ctx, pair, &limits, end)
	}
	return settled, err
}

func antidiagonalPrice(set simd.Set) price {
	return price{rowCells: 5, bandCells: 10 * set.Size()}
}

func (m *methods) widestAntidiagonal(pair *kernel.Pair) int {
	return math.MaxInt32
}

// inAntidiagonals reports whether they settled the pair. If not, it notes in limits where to go on.
func (m *methods) inAntidiagonals(ctx context.Context, pair *kernel.Pair, limits *antidiagonal.Limits, end *kernel.End) (bool, error) {
	if m.antidiagonal == nil {
		m.antidiagonal = antidiagonal.New(m.setup.Set)
		m.antidiagonal.Progress = m.progress
	}
	distance, outcome, err := m.antidiagonal.Search(ctx, pair, *limits)
	*end = kernel.End{Score: -int64(distance), I: len(pair.Query), J: len(pair.Target), Found: outcome == kernel.Found}
	if limits.First = distance; end.Found && limits.Record {
		m.path.Reset(end.I, end.J, end.Score)
		err = m.antidiagonal.Walk(ctx, &m.path)
	}
	return outcome != kernel.GaveUp, err
}
