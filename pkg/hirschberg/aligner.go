package hirschberg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/circle"
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/kernel/transpose"
	"github.com/galign/galign/pkg/score"
)

// Aligner aligns pairs under one scheme. It reuses its working memory from pair
// to pair, so each goroutine needs its own. Make one with [New].
type Aligner struct {
	// Options are those given to [New]. Memory, Threads, Cores and Progress may be changed between pairs.
	// A change to Free, Local or Circular has no effect.
	Options

	mode    mode // as given to New
	scheme  *score.Scheme
	scoring *encode.Scoring
	methods
	circle    *circle.Aligner // set if the target is circular
	searching *searching      // made by the first search

	target, query encode.Buffer
	pair          kernel.Pair
	otherSwaps    [Overlap + 1]*transpose.Aligner // by free ends, for parts of the target
	reported      float64                         // the progress that was last told
}

var errZeroAligner = errors.New("the aligner was not made by New")

// New returns an aligner, or the reason why scheme and options cannot go together.
func New(scheme *score.Scheme, options Options) (*Aligner, error) {
	return newAligner(scheme, options, simd.Active())
}

func newAligner(scheme *score.Scheme, options Options, set simd.Set) (*Aligner, error) {
	if err := check(scheme, options); err != nil {
		return nil, err
	}
	options.Memory = cmp.Or(options.Memory, engine.DefaultMemory)
	a := &Aligner{Options: options, scheme: scheme, scoring: encode.New(scheme, set)}
	a.mode = mode{free: options.Free, local: options.Local, circular: options.Circular}
	a.setup, a.report = engine.Setup{Set: set, Tuning: engine.Measured}, a.reportProgress
	a.followOptions()
	free := func(end Ends) bool { return options.Local || options.Free&end != 0 }
	a.pair = kernel.Pair{
		FreeTargetStart: free(TargetStart), FreeTargetEnd: free(TargetEnd),
		FreeQueryStart: free(QueryStart), FreeQueryEnd: free(QueryEnd), Local: options.Local,
	}
	if measure := scheme.Params().Measure; measure == score.OSA || measure == score.Damerau {
		a.swaps = newSwaps(a.scoring.Full(), &a.pair, measure == score.Damerau, a.setup.Memory)
	}
	if options.Circular {
		a.circle = circle.New(&a.setup, scheme.Params().Measure, a.linear)
	}
	return a, nil
}

// followOptions takes over the options that may have changed since the last pair.
func (a *Aligner) followOptions() {
	a.setup.Memory, a.setup.Threads, a.setup.Cores = cmp.Or(a.Memory, engine.DefaultMemory), a.Threads, a.Cores
	a.reported = 0
}

func check(scheme *score.Scheme, options Options) error {
	if scheme == nil || len(scheme.Gaps()) == 0 {
		return errors.New("no scheme: make one with score.New")
	}
	switch measure := scheme.Params().Measure; {
	case options.Free&^Overlap != 0:
		return fmt.Errorf("unknown free ends %#x", uint8(options.Free))
	case options.Memory < 0 || options.Threads < 0:
		return errors.New("memory and threads must not be negative")
	case options.Local && options.Free != Global:
		return errors.New("local alignment may skip anything, so it takes no free ends")
	case options.Local && measure != score.Similarity:
		return errors.New("local alignment needs similarity scores, not edit distance or LCS")
	case options.Local && scheme.Params().Costs:
		return errors.New("local alignment needs rewards: under costs, aligning nothing is always best")
	case options.Free != Global && measure == score.LCS:
		return errors.New("LCS skips any letter for free, so it takes no free ends")
	}
	return nil
}

// Request is one pair for [Aligner.Do]. The aligner neither changes nor keeps the sequences.
type Request struct {
	Target, Query []byte
	// ScoreOnly skips the traceback. Only the Score of the result is set.
	ScoreOnly bool
	// MinScore, if set, is the lowest score of interest. It saves time and never
	// changes an alignment that reaches it.
	MinScore *score.Value
}

// Align returns the optimal alignment of query to target. It fails with a
// [*LetterError], [ErrTooLong] or the context's error, and is fit for use afterwards.
func (a *Aligner) Align(ctx context.Context, target, query []byte) (Alignment, error) {
	var result Alignment
	_, err := a.Do(ctx, Request{Target: target, Query: query}, &result)
	return result, err
}

// Score returns the score of the optimal alignment.
func (a *Aligner) Score(ctx context.Context, target, query []byte) (score.Value, error) {
	var result Alignment
	_, err := a.Do(ctx, Request{Target: target, Query: query, ScoreOnly: true}, &result)
	return result.Score, err
}

// Do is the general form of [Aligner.Align]. It overwrites result and reuses its
// Cigar, so a loop over pairs need not allocate. It reports false, and leaves
// result empty, if the optimum is below the request's MinScore.
func (a *Aligner) Do(ctx context.Context, request Request, result *Alignment) (bool, error) {
	*result = Alignment{Cigar: result.Cigar[:0]}
	floor, err := a.begin(ctx, request)
	if err != nil {
		return false, err
	}
	end, path, err := a.alignLoaded(ctx, goal{floor: floor, path: !request.ScoreOnly})
	if err != nil || !end.Found {
		return false, err
	}
	result.Score = score.Value(end.Score) * a.scoring.Unit
	if !request.ScoreOnly {
		result.TargetStart, result.TargetEnd, result.QueryStart, result.QueryEnd = path.J, end.J, path.I, end.I
		result.Cigar = a.cigar(result.Cigar, path)
	}
	return true, nil
}

// A Step is laid out as a kernel.Run is.
var _ = [1]int{}[unsafe.Sizeof(Step{})^unsafe.Sizeof(kernel.Run{})|unsafe.Offsetof(Step{}.Len)^unsafe.Offsetof(kernel.Run{}.Len)]

// cigar returns a path's steps, in the room of an empty CIGAR if they fit. A long path that does not
// fit gives up its own memory: touching as much again would be a good part of the pair's serial time.
func (a *Aligner) cigar(room Cigar, path *kernel.Path) Cigar {
	runs := path.Runs
	if len(runs) <= max(cap(room), a.setup.ForkRows) || a.circle != nil {
		return many.AppendSteps(room, runs)
	}
	slices.Reverse(runs)
	path.Runs = nil
	return unsafe.Slice((*Step)(unsafe.Pointer(&runs[0])), cap(runs))[:len(runs)]
}

func (a *Aligner) alignLoaded(ctx context.Context, want goal) (kernel.End, *kernel.Path, error) {
	if a.circle != nil {
		return a.circle.Align(ctx, &a.pair, want.floor, want.path)
	}
	end, err := a.solve(ctx, &a.pair, want)
	return end, &a.path, err
}

// begin loads a request's pair and returns its floor.
func (a *Aligner) begin(ctx context.Context, request Request) (floor int64, err error) {
	if a.scheme == nil {
		return 0, errZeroAligner
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	a.followOptions()
	if a.circle != nil && !a.fitsRound(len(request.Target), len(request.Query)) {
		return 0, ErrTooLong
	}
	if floor = engine.NoFloor; request.MinScore != nil {
		floor = a.scoring.Ceil(*request.MinScore)
	}
	return floor, a.load(request.Target, request.Query)
}

// reportProgress passes on progress, which a new attempt must not take back.
func (a *Aligner) reportProgress(done float64) {
	const smallestStep = 0.001
	if a.Progress != nil && done >= a.reported+smallestStep {
		a.reported = done
		a.Progress(done)
	}
}
