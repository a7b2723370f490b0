// Package enginetest gives the tests of the engine's stages random pairs with their right answers.
package enginetest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// Some modes.
var (
	Global  = reference.Mode{}
	Infix   = reference.Mode{TargetStart: true, TargetEnd: true}
	Overlap = reference.Mode{TargetStart: true, TargetEnd: true, QueryStart: true, QueryEnd: true}
	Local   = reference.Mode{Local: true}
)

// Scorings are those of DNA that the stages treat differently.
var Scorings = []score.Params{
	score.Default(score.DNA),
	{Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1},
	{Match: 3, Mismatch: 1, GapExtend: 2},
	{Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2, GapOpen2: 24, GapExtend2: 1},
	{Measure: score.Levenshtein},
	{Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2, Missing: true},
	{Match: 1, Mismatch: 9, GapOpen: 9, GapExtend: 1, Missing: true},
	{Match: 2, Mismatch: 3, GapOpen: 5, GapExtend: 2, IUPAC: true},
}

// FewOdd is letters to draw from, of which one in sixty is odd.
var FewOdd = strings.Repeat(simulate.DNA, 30) + "RN"

// Case is a pair, as letters and as the engine sees it, with its full matrix.
type Case struct {
	Pair          *kernel.Pair
	Target, Query []byte
	Want          reference.Result
	Optimum       int64 // in the units of Pair

	scheme  *score.Scheme
	mode    reference.Mode
	unit    score.Value
	forward *reference.Table
}

// New returns the case of two sequences.
func New(tb testing.TB, params score.Params, mode reference.Mode, target, query []byte) *Case {
	tb.Helper()
	scheme, err := score.New(params)
	if err != nil {
		tb.Fatal(err)
	}
	scoring := encode.New(scheme, simd.Portable)
	pair := &kernel.Pair{
		Target: new(encode.Buffer).Resize(len(target), kernel.TargetMargin), Query: new(encode.Buffer).Resize(len(query), kernel.QueryMargin),
		FreeTargetStart: mode.TargetStart || mode.Local, FreeTargetEnd: mode.TargetEnd || mode.Local,
		FreeQueryStart: mode.QueryStart || mode.Local, FreeQueryEnd: mode.QueryEnd || mode.Local, Local: mode.Local,
	}
	pair.Used = 1 + int(max(scoring.Encode(pair.Target, target), scoring.Encode(pair.Query, query)))
	pair.Model = scoring.Model(pair.Used)
	c := &Case{Pair: pair, Target: target, Query: query, scheme: scheme, mode: mode, unit: scoring.Unit, forward: reference.Fill(scheme, mode, target, query)}
	c.Want = c.forward.Walk()
	c.Optimum = int64(c.Want.Score / c.unit)
	return c
}

// Random returns two relatives of about some length, under one of the scorings and one of some modes.
func Random(tb testing.TB, random *rand.Rand, length int, modes ...reference.Mode) *Case {
	tb.Helper()
	params, mode := simulate.Pick(random, Scorings...), simulate.Pick(random, modes...)
	if mode.Local && params.Measure != score.Similarity {
		params = Scorings[0]
	}
	letters := simulate.Pick(random, simulate.DNA, FewOdd)
	target := simulate.Structured(random, letters, length)
	// A shared letter keeps every score of interest above that of an empty alignment.
	return New(tb, params, mode, append(slices.Clip(target), 'A'), append(simulate.Relative(random, letters, target), 'A'))
}

// CloseRelatives returns two sequences of about some length with few differences: point edits, short gaps and
// copies, ragged ends, and runs of the last of the letters.
func CloseRelatives(random *rand.Rand, letters string, length int) (target, query []byte) {
	shared := simulate.Random(random, letters, length)
	if random.IntN(2) == 0 {
		copy(shared[random.IntN(length):], simulate.Structured(random, letters, 1+random.IntN(length/2)))
	}
	relative := func() []byte {
		own := simulate.Mutate(random, letters, shared, simulate.Pick(random, 0, 0.003, 0.01, 0.04))
		for range random.IntN(3) {
			at := random.IntN(len(own))
			end := min(at+1+random.IntN(length/20), len(own))
			switch random.IntN(3) {
			case 0:
				kernel.Fill(own[at:end], letters[len(letters)-1])
			case 1:
				own = slices.Delete(own, at, end)
			default:
				own = slices.Insert(own, end, slices.Clone(own[at:end])...)
			}
		}
		return own[simulate.Pick(random, 0, 0, 1, random.IntN(20)) : len(own)-simulate.Pick(random, 0, 0, 1, random.IntN(20))]
	}
	return relative(), relative()
}

// String tells how to repeat the case.
func (c *Case) String() string {
	p := *c.Pair
	p.Model, p.Target, p.Query = nil, nil, nil
	return fmt.Sprintf("%+v %+v\ntarget %s\nquery  %s", c.scheme.Params(), p, c.Target, c.Query)
}

// EachCell gives the best scores up to and from every cell of a pair, in one of the modes above.
func (c *Case) EachCell(visit func(i, j int, before, after int64)) {
	target, query := slices.Clone(c.Target), slices.Clone(c.Query)
	slices.Reverse(target)
	slices.Reverse(query)
	backward := reference.Fill(c.scheme, c.mode, target, query)
	for i := range len(query) + 1 {
		for j := range len(target) + 1 {
			visit(i, j, int64(c.forward.Best(i, j)/c.unit), int64(backward.Best(len(query)-i, len(target)-j)/c.unit))
		}
	}
}

// Setup returns random small sizes, at which short pairs reach every tactic.
func Setup(random *rand.Rand) *engine.Setup {
	return &engine.Setup{
		Set: simulate.Pick(random, simd.Available()...), Memory: simulate.Pick[int64](random, 1, 600, 5000, engine.DefaultMemory),
		Threads: simulate.Pick(random, 1, 1, 3),
		Tuning: engine.Tuning{
			MaxHeight: simulate.Pick(random, 1, 2, 7, 16, 33, 70), Block: 1 + random.IntN(100), WalkBlock: 1 + random.IntN(100),
			Window: 1, MinSeed: 1 + random.IntN(3), ForkRows: 1 + random.IntN(50), ForkLetters: 1 + random.IntN(100),
			PipelineWidth: 4 + random.IntN(40),
		},
	}
}

// Kernels returns a maker of kernels that suit every case.
func Kernels(setup *engine.Setup) func() kernel.Kernel[int32] {
	return func() kernel.Kernel[int32] { return gotoh.New[int32](setup.Set) }
}
