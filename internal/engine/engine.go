// Package engine holds the settings that the stages of an alignment share and only read.
//
// The stages are the packages below it. encode turns letters and prices into codes and
// whole numbers. bound limits what the rest of a path can add. band is the exact pass over
// the cells that those limits leave. trace walks back from the end that it found. estimate
// proposes floors for the pass, and is told only whether they were reached. It also drafts an
// alignment, from which cut proves where a similar pair falls apart into short ones.
package engine

import (
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// DefaultMemory is an aligner's budget in bytes if none is given.
const DefaultMemory = 24 << 20

// NoFloor is below every score.
const NoFloor = -1 << 60

// Setup is fixed when an aligner is made. No result depends on it.
type Setup struct {
	Set     simd.Set
	Memory  int64
	Threads int
	Cores   Semaphore // may be nil
	Tuning
}

// Tuning holds the sizes at which the engine changes tactics. The tests shrink
// them to reach every tactic with short sequences.
type Tuning struct {
	Wavefronts      bool
	MaxHeight       int // caps the kernels' own strip heights
	Block           int // columns between looks at the context
	WalkBlock       int // columns recorded at once for the walk back
	Window          int // the least columns of a long target that are searched at once
	MinSeed         int // see bound.ShortestSeed
	MinCut          int // the fewest rows of a pair that is cut into parts
	MinAntidiagonal int // the fewest letters of each sequence for which antidiagonals beat strips
	PacedDistance   int // up to this, for each byte of a vector, they guess by their pace and not by a beam
	SeededDistance  int // and from this on they take the seed heuristic
	ForkRows        int // the fewest rows that are worth a goroutine of their own
	ForkLetters     int // likewise for letters to encode, or to search in windows
	RibbonWidth     int // the band up to which a ribbon beats any strips, or 0 for no ribbons
	PipelineWidth   int // the narrowest band that threads share
}

// Measured comes from BenchmarkAlign and BenchmarkThreads.
var Measured = Tuning{
	Wavefronts:      true,
	MaxHeight:       1 << 16,
	Block:           kernel.MaxBlock,
	WalkBlock:       kernel.MaxWalk,
	Window:          1 << 18,
	MinSeed:         7,
	MinCut:          1 << 9,
	MinAntidiagonal: 64,
	PacedDistance:   70,
	SeededDistance:  400,
	ForkRows:        1 << 13,
	ForkLetters:     1 << 17,
	RibbonWidth:     1800,
	PipelineWidth:   2048,
}

// Part returns the setup of one of several goroutines that work on a pair at once.
func (s *Setup) Part(parts int) Setup {
	return Setup{Set: s.Set, Memory: s.Memory / int64(2*parts), Tuning: s.Tuning}
}
