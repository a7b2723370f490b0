package hirschberg

import (
	"bytes"
	"context"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/estimate"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/kernel/striped"
	"github.com/galign/galign/internal/kernel/transpose"
	"github.com/galign/galign/internal/kernel/wavefront"
)

// goal is what is wanted of a pair.
type goal struct {
	floor   int64
	optimum bool // the floor is known to be the optimum, so there is nothing to guess
	path    bool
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
	path    kernel.Path

	wavefront *wavefront.Aligner
	swaps     *transpose.Aligner // set if the measure has transpositions
	striped   *striped.Scorer
	bits      method
	bySize    [9]method
}

// solve picks the method for a pair.
func (m *methods) solve(ctx context.Context, pair *kernel.Pair, want goal) (kernel.End, error) {
	if end, ok := m.trivial(pair, want.floor); ok {
		return end, nil
	}
	if m.swaps != nil {
		return m.withSwaps(ctx, pair, want)
	}
	return m.withoutSwaps(ctx, pair, want)
}

func (m *methods) withoutSwaps(ctx context.Context, pair *kernel.Pair, want goal) (kernel.End, error) {
	if m.setup.Wavefronts && pair.Global() {
		end, ok, err := m.similar(ctx, pair, want)
		if ok || err != nil {
			return end, err
		}
		if end.Found {
			want.floor, want.optimum = end.Score, true
		}
	}
	if bitvec.Suits(pair) {
		if m.bits == nil {
			m.bits = newStrips(m, func() kernel.Kernel[int8] { return bitvec.New(m.setup.Set) })
		}
		return m.bits.solve(ctx, pair, want)
	}
	if pair.Local {
		return m.local(ctx, pair, want)
	}
	return m.cells(gotoh.CellSize(pair)).solve(ctx, pair, want)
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
		end, err = m.cells(size).solve(ctx, pair, want)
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

// trivial settles pairs that have only one alignment worth a look.
func (m *methods) trivial(pair *kernel.Pair, floor int64) (kernel.End, bool) {
	rows, columns := len(pair.Query), len(pair.Target)
	switch {
	case rows == 0 || columns == 0:
		end := kernel.End{I: rows, J: columns}
		if pair.FreeTargetEnd {
			end.J = 0
		}
		if pair.FreeQueryEnd {
			end.I = 0
		}
		m.path.Reset(end.I, end.J, 0)
		m.path.Finish(pair)
		end.Score = m.path.Score(pair)
		end.Found = end.Score >= floor
		return end, true
	case pair.Global() && pair.Uniform() && bytes.Equal(pair.Target, pair.Query):
		m.path.Reset(rows, columns, 0)
		m.path.Diagonal(true, rows)
		return kernel.End{Score: pair.Match * int64(rows), I: rows, J: columns, Found: pair.Match*int64(rows) >= floor}, true
	}
	return kernel.End{}, false
}

// similar tries wavefronts, for as long as they look faster than strips, and reports
// whether they settled the pair. They may find the score and yet not the path.
func (m *methods) similar(ctx context.Context, pair *kernel.Pair, want goal) (kernel.End, bool, error) {
	if m.wavefront == nil {
		m.wavefront = wavefront.New(m.setup.Set)
	}
	// The strips' prices in wavefront cells, from BenchmarkAlign with and without wavefronts.
	limits := wavefront.Limits{Floor: want.floor, Record: want.path, Memory: m.setup.Memory, RowCells: 20, BandCells: 100}
	switch bits := bitvec.Suits(pair); {
	case bits && m.setup.Set == simd.Portable:
		limits.RowCells, limits.BandCells = 6, 200
	case bits:
		limits.RowCells, limits.BandCells = 10, 400
	case m.setup.Set == simd.Portable:
		limits.RowCells, limits.BandCells = 40, 20
	}
	score, outcome, err := m.wavefront.Search(ctx, pair, limits)
	end := kernel.End{Score: score, I: len(pair.Query), J: len(pair.Target), Found: outcome == wavefront.Found}
	if end.Found && want.path {
		m.path.Reset(end.I, end.J, score)
		return end, m.wavefront.Walk(&m.path), nil
	}
	return end, outcome != wavefront.GaveUp, err
}
