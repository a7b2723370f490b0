package hirschberg

import (
	"context"
	"math"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/engine/estimate"
	"github.com/galign/galign/internal/engine/ribbon"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/antidiagonal"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/kernel/striped"
	"github.com/galign/galign/internal/kernel/transpose"
	"github.com/galign/galign/internal/kernel/wavefront"
)

// goal is what is wanted of a pair. With more than four fields it would be copied through memory at every call.
type goal struct {
	floor   int64
	optimum bool // the floor is known to be the optimum, so there is nothing to guess
	path    bool
	origin
}

// origin is what is known of a part of a pair.
type origin struct {
	depth   int  // counts the cuts that led to it. A part has no margins of its own
	reached bool // some alignment reaches the floor
	uncut   bool // it is most of what it was cut from, and is not tried again
}

// method finds the best end of a pair that reaches the floor and, if the path is
// wanted, leaves it in methods.path.
type method interface {
	solve(ctx context.Context, pair *kernel.Pair, want goal) (kernel.End, error)
}

// methods makes each method when a pair first needs it.
type methods struct {
	setup   engine.Setup
	history estimate.History
	report  func(done float64) // may be nil
	portion portion
	path    kernel.Path
	runs    []kernel.Run

	// twoScores is the last model that was looked at, and its binary form if it has one.
	twoScores struct{ model, binary *kernel.Model }
	binary    kernel.Pair
	excerpt   encode.Excerpt
	cutting
	wavefront    *wavefront.Aligner
	antidiagonal *antidiagonal.Aligner
	seeds        *bound.Builder     // for antidiagonals
	swaps        *transpose.Aligner // set if the measure has transpositions
	swapWindows  swapWindows
	striped      *striped.Scorer
	ribbon       *ribbon.Pass
	bits         method
	bySize       [9]method
}

// solve picks the method for a pair.
//
// The methods for short pairs fill in an end where it lies, since handing one up costs as much as comparing 200 letters.
func (m *methods) solve(ctx context.Context, pair *kernel.Pair, want goal) (end kernel.End, err error) {
	switch {
	case m.swaps != nil:
		if !m.empty(pair, want.floor, &end) {
			end, err = m.withSwaps(ctx, pair, want)
		}
	case pair.Core != nil && m.binaryModel(pair.Model) != nil:
		m.binary = *pair
		m.binary.Model = m.twoScores.binary
		if err = m.withoutSwaps(ctx, &m.binary, want, &end); end.Found && want.path && err == nil {
			m.runs, m.path.Runs = m.path.Runs, encode.Relabel(m.runs[:0], &m.path, pair)
		}
	default:
		err = m.withoutSwaps(ctx, pair, want, &end)
	}
	return end, err
}

func (m *methods) binaryModel(model *kernel.Model) *kernel.Model {
	if m.twoScores.model != model {
		m.twoScores.model, m.twoScores.binary = model, encode.TwoScores(model)
	}
	return m.twoScores.binary
}

// withoutSwaps tries the methods from those for the most similar pairs to the one for all.
func (m *methods) withoutSwaps(ctx context.Context, pair *kernel.Pair, want goal, end *kernel.End) (err error) {
	settled := m.plain(pair, want.floor, end)
	switch {
	case settled:
	case m.suitsAntidiagonals(pair):
		settled, err = m.editDistance(ctx, pair, &want, end)
	default:
		settled, err = m.relatives(ctx, pair, &want, end)
	}
	if !settled && err == nil {
		*end, err = m.inStrips(ctx, pair, want)
	}
	return err
}

// relatives tries wavefronts and cuts, and reports whether they settled the pair.
func (m *methods) relatives(ctx context.Context, pair *kernel.Pair, want *goal, end *kernel.End) (settled bool, err error) {
	if m.cuts(pair, *want) {
		if settled, err = m.similar(ctx, pair, want, cutPrice(pair), end); !settled && err == nil {
			*end, settled, err = m.inParts(ctx, pair, *want)
		}
	}
	if !settled && err == nil {
		settled, err = m.similar(ctx, pair, want, stripsPrice(m.setup.Set, pair), end)
	}
	return settled, err
}

func (m *methods) inStrips(ctx context.Context, pair *kernel.Pair, want goal) (kernel.End, error) {
	if bitvec.Suits(pair) {
		if m.bits == nil {
			m.bits = newStrips(m, func() kernel.Kernel[int8] { return bitvec.New(m.setup.Set) })
		}
		return m.bits.solve(ctx, pair, want)
	}
	if pair.Local {
		return m.local(ctx, pair, want)
	}
	return m.withGaps(ctx, pair, want, gotoh.CellSize(pair))
}

// local starts with cells that hold the likely score, and widens them if it must.
func (m *methods) local(ctx context.Context, pair *kernel.Pair, want goal) (end kernel.End, err error) {
	set, likely := m.setup.Set, m.history.LocalScore()
	if !want.path && likely < striped.Limit && striped.Suits(pair) {
		if m.striped == nil {
			m.striped = striped.New(set)
		}
		if likely = m.striped.Score(pair); likely < striped.Limit {
			return kernel.End{Score: likely, Found: likely >= want.floor}, nil
		}
	}
	size := gotoh.LocalSize(set, pair, likely)
	for end.Saturated = true; end.Saturated && err == nil; size = gotoh.LocalSize(set, pair, 1<<(8*size-1)) {
		end, err = m.withGaps(ctx, pair, want, size)
	}
	if m.history.LearnLocal(0); end.Found {
		m.history.LearnLocal(end.Score)
	} else if want.floor <= 0 {
		// No score is positive, so the best alignment is the empty one.
		m.path.Reset(0, 0, 0)
		end = kernel.End{Found: true}
	}
	return end, err
}

func (m *methods) cells(size int) method {
	if m.bySize[size] == nil {
		m.bySize[size] = [...]func(*methods) method{
			1: newGotoh[int8], 2: newGotoh[int16], 4: newGotoh[int32], 8: newGotoh[int64],
		}[size](m)
	}
	return m.bySize[size]
}

func newGotoh[T kernel.Cell](m *methods) method {
	return newStrips(m, func() kernel.Kernel[T] { return gotoh.New[T](m.setup.Set) })
}

// A price is what another method takes in wavefront cells: RowCells and BandCells of wavefront.Limits.
type price struct{ rowCells, bandCells int }

// cutPrice comes from BenchmarkAlign. A cut has a fixed price too, which weighs on a short pair.
func cutPrice(pair *kernel.Pair) price {
	const rowCells, fixedCells = 6, 1 << 14
	return price{rowCells + fixedCells/len(pair.Query), math.MaxInt32}
}

func stripsPrice(set simd.Set, pair *kernel.Pair) price {
	rowCells, bandCells := wavefront.StripPrices(set, bitvec.Suits(pair))
	return price{rowCells, bandCells}
}

// similar tries wavefronts, for as long as they look faster than another method, and reports whether
// they settled the pair. They may find the score and yet not the path, and then raise the floor to it.
func (m *methods) similar(ctx context.Context, pair *kernel.Pair, want *goal, other price, end *kernel.End) (bool, error) {
	if !m.setup.Wavefronts || !pair.Global() || !pair.Uniform() || want.optimum {
		return false, nil
	}
	if m.wavefront == nil {
		m.wavefront = wavefront.New(m.setup.Set)
	}
	if want.depth > 0 {
		pair = m.excerpt.Of(pair)
	}
	score, outcome, err := m.wavefront.Search(ctx, pair, wavefront.Limits{
		Floor: want.floor, Record: want.path, Memory: m.setup.Memory,
		RowCells: other.rowCells, BandCells: other.bandCells, Wary: want.depth == 0 && m.history.Dissimilar(),
	})
	if want.depth == 0 {
		m.history.LearnDissimilar(outcome == kernel.GaveUp)
	}
	end.Score, end.I, end.J, end.Found = score, len(pair.Query), len(pair.Target), outcome == kernel.Found
	if end.Found && want.path {
		want.floor, want.optimum, want.reached = score, true, true
		m.path.Reset(end.I, end.J, score)
		return m.wavefront.Walk(&m.path), nil
	}
	return outcome != kernel.GaveUp, err
}
