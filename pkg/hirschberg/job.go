package hirschberg

import (
	"context"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

const defaultMemory = 24 << 20

// job is what all parts of the engine share while they work on a pair.
type job struct {
	Options
	set simd.Set
	tuning

	ctx            context.Context
	scoreOnly      bool
	path           kernel.Path
	floorIsOptimum bool
	reported       float64
	seeds          seeds
	guide          guide
	toll           toll
	outlook        outlook
	// lastSlack is how far the last guessed pair fell below its ceiling, for each query letter,
	// and lastExcess is the ratio of that to what its outlook showed.
	lastSlack, lastExcess float64
	tiles                 []window
}

// tuning holds the sizes at which the engine changes tactics. No result depends on
// them; the tests shrink them to reach every tactic with short sequences.
type tuning struct {
	wavefronts bool
	maxHeight  int // caps the kernels' own strip heights
	block      int // columns between looks at the context
	walkBlock  int // columns recorded at once for the walk back
	window     int // the least columns of a long target that are searched at once
	minSeed    int // see shortestSeed
	forkRows   int // the fewest rows that are worth a goroutine of their own
	crewWidth  int // the narrowest band that threads share
}

// measuredTuning comes from BenchmarkAlign and BenchmarkThreads.
var measuredTuning = tuning{
	wavefronts: true,
	maxHeight:  1 << 16,
	block:      kernel.MaxBlock,
	walkBlock:  kernel.MaxWalk,
	window:     1 << 18,
	minSeed:    7,
	forkRows:   1 << 13,
	crewWidth:  2048,
}

// report passes on progress, which a new attempt must not take back.
func (j *job) report(done float64) {
	const smallestStep = 0.001
	if j.Progress != nil && done >= j.reported+smallestStep {
		j.reported = done
		j.Progress(done)
	}
}
