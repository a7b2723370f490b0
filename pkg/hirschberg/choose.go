package hirschberg

import (
	"bytes"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/kernel/striped"
	"github.com/galign/galign/internal/kernel/transpose"
	"github.com/galign/galign/internal/kernel/wavefront"
)

// engine finds the best end of a pair that scores at least floor and, unless the
// job is score-only, leaves the alignment in the job's path.
type engine interface {
	solve(pair *kernel.Pair, floor int64) (kernel.End, error)
}

// engines makes each engine when a pair first needs it.
type engines struct {
	job
	wavefront *wavefront.Aligner
	swaps     *transpose.Aligner // set if the measure has transpositions
	striped   *striped.Scorer
	lastLocal int64
	bits      engine
	bySize    [9]engine
}

// align picks the engine for a pair.
func (e *engines) align(pair *kernel.Pair, floor int64) (kernel.End, error) {
	if end, ok := e.trivial(pair, floor); ok {
		return end, nil
	}
	if e.swaps != nil {
		return e.withSwaps(pair, floor)
	}
	return e.withoutSwaps(pair, floor)
}

func (e *engines) withoutSwaps(pair *kernel.Pair, floor int64) (kernel.End, error) {
	if e.wavefronts && pair.Global() {
		end, ok, err := e.similar(pair, floor)
		if ok || err != nil {
			return end, err
		}
		if end.Found {
			floor, e.floorIsOptimum = end.Score, true
			defer func() { e.floorIsOptimum = false }()
		}
	}
	if bitvec.Suits(pair) {
		if e.bits == nil {
			e.bits = newSolver(&e.job, func() kernel.Kernel[int8] { return bitvec.New(e.set) })
		}
		return e.bits.solve(pair, floor)
	}
	if pair.Local {
		return e.local(pair, floor)
	}
	return e.cells(gotoh.CellSize(pair)).solve(pair, floor)
}

// local starts with cells that would have held the last pair's score, and widens them if it must.
func (e *engines) local(pair *kernel.Pair, floor int64) (end kernel.End, err error) {
	size := gotoh.LocalSize(e.set, pair, e.lastLocal)
	if e.scoreOnly && e.lastLocal < striped.Limit && striped.Suits(pair) {
		if e.striped == nil {
			e.striped = striped.New(e.set)
		}
		if end.Score = e.striped.Score(pair); end.Score < striped.Limit {
			end.Found = end.Score >= floor
			return end, nil
		}
		size = gotoh.LocalSize(e.set, pair, end.Score)
	}
	for end.Saturated = true; end.Saturated && err == nil; size = gotoh.LocalSize(e.set, pair, 1<<(8*size-1)) {
		end, err = e.cells(size).solve(pair, floor)
	}
	if e.lastLocal = 0; end.Found {
		e.lastLocal = end.Score
	} else if floor <= 0 {
		// No score is positive, so the best alignment is the empty one.
		e.path.Reset(0, 0, 0)
		end = kernel.End{Found: true}
	}
	return end, err
}

func (e *engines) cells(size int) engine {
	if e.bySize[size] == nil {
		e.bySize[size] = [...]func(*job) engine{
			1: newGotoh[int8], 2: newGotoh[int16], 4: newGotoh[int32], 8: newGotoh[int64],
		}[size](&e.job)
	}
	return e.bySize[size]
}

func newGotoh[T kernel.Cell](j *job) engine {
	return newSolver(j, func() kernel.Kernel[T] { return gotoh.New[T](j.set) })
}

// trivial settles pairs that have only one alignment worth a look.
func (e *engines) trivial(pair *kernel.Pair, floor int64) (kernel.End, bool) {
	n, m := len(pair.Query), len(pair.Target)
	switch {
	case n == 0 || m == 0:
		end := kernel.End{I: n, J: m}
		if pair.FreeTargetEnd {
			end.J = 0
		}
		if pair.FreeQueryEnd {
			end.I = 0
		}
		e.path.Reset(end.I, end.J, 0)
		e.path.Finish(pair)
		end.Score = e.path.Score(pair)
		end.Found = end.Score >= floor
		return end, true
	case pair.Global() && pair.Uniform() && bytes.Equal(pair.Target, pair.Query):
		e.path.Reset(n, m, 0)
		e.path.Diagonal(true, n)
		return kernel.End{Score: pair.Match * int64(n), I: n, J: m, Found: pair.Match*int64(n) >= floor}, true
	}
	return kernel.End{}, false
}

// similar tries wavefronts, for as long as they look faster than strips, and reports
// whether they settled the pair. They may find the score and yet not the path.
func (e *engines) similar(pair *kernel.Pair, floor int64) (kernel.End, bool, error) {
	if e.wavefront == nil {
		e.wavefront = wavefront.New(e.set)
	}
	// The strips' prices in wavefront cells, from BenchmarkAlign with and without wavefronts.
	limits := wavefront.Limits{Floor: floor, Record: !e.scoreOnly, Memory: e.Memory, RowCells: 20, BandCells: 100}
	switch bits := bitvec.Suits(pair); {
	case bits && e.set == simd.Portable:
		limits.RowCells, limits.BandCells = 6, 200
	case bits:
		limits.RowCells, limits.BandCells = 10, 400
	case e.set == simd.Portable:
		limits.RowCells, limits.BandCells = 40, 20
	}
	score, outcome, err := e.wavefront.Search(e.ctx, pair, limits)
	end := kernel.End{Score: score, I: len(pair.Query), J: len(pair.Target), Found: outcome == wavefront.Found}
	if end.Found && !e.scoreOnly {
		e.path.Reset(end.I, end.J, score)
		return end, e.wavefront.Walk(&e.path), nil
	}
	return end, outcome != wavefront.GaveUp, err
}
