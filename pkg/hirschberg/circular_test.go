package hirschberg

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

func rotate(letters []byte, by int) []byte { return slices.Concat(letters[by:], letters[:by]) }

// randomCircle returns a pair that is rotated, and often edited at the origin of either sequence.
func randomCircle(random *rand.Rand, letters string, length int) (target, query []byte) {
	some := func(most int) []byte { return simulate.Random(random, letters, random.IntN(most+1)) }
	switch target = simulate.Random(random, letters, length); random.IntN(6) {
	case 0, 1:
		target, query = randomPair(random, letters, length)
	case 2: // a tandem repeat that is not quite exact
		unit := simulate.Random(random, letters, 1+random.IntN(9))
		repeat := bytes.Repeat(unit, length/len(unit))
		target, query = simulate.Mutate(random, letters, repeat, 0.02), simulate.Mutate(random, letters, repeat, 0.02)
	case 3: // round more than once
		query = simulate.Mutate(random, letters, slices.Concat(target, target[:random.IntN(length+1)>>random.IntN(4)]), 0.02)
	default:
		query = simulate.Mutate(random, letters, target, simulate.Pick(random, 0, 0.02, 0.04))
	}
	if n := len(query); n > 8 {
		switch random.IntN(6) {
		case 0:
			query = slices.Concat(some(3), query[random.IntN(4):n-random.IntN(4)], some(3))
		case 1:
			query[0], query[n-1] = query[n-1], query[0]
		case 2:
			at := random.IntN(n - 4)
			to := at + 1 + random.IntN(2)
			query[at], query[to] = query[to], query[at]
			query = slices.Delete(query, at+1, to)
		}
	}
	if m := len(target); m > 2 {
		target = rotate(target, simulate.Pick(random, 0, 1, m-1, random.IntN(m), random.IntN(m), random.IntN(m)))
	}
	return target, query
}

// eachCircle gives every scoring, in some of the modes, pairs and an aligner for each.
func eachCircle(t *testing.T, everyNthMode int, visit func(t *testing.T, random *rand.Rand, a *Aligner, letters string)) {
	cases := append(scoringCases(t),
		scoringCase{"damerau", score.Params{Measure: score.Damerau}, "ACGT"},
		scoringCase{"edit, rarely missing", score.Params{Measure: score.Levenshtein, Missing: true}, "ACGTACGTACGTACGTACGTACGTACGTACGTN"},
		scoringCase{"affine, rarely missing", score.Params{Missing: true, Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2}, "ACGTACGTACGTACGTN"},
	)
	for index, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			for _, options := range allModes() {
				if options.Circular = true; check(scheme, options) != nil || random.IntN(everyNthMode) > 0 {
					continue
				}
				a := randomAligner(t, random, scheme, options, simulate.Pick(random, simd.Available()...))
				for range *rounds {
					visit(t, random, a, c.letters)
				}
			}
		})
	}
}

func TestCirclesMatchTheReference(t *testing.T) {
	eachCircle(t, 1, func(t *testing.T, random *rand.Rand, a *Aligner, letters string) {
		target, query := randomCircle(random, letters, random.IntN(simulate.Pick(random, 4, 12, 24, 40)))
		checkPair(t, a, target, query, reference.AlignCircular(a.scheme, referenceMode(a.Options), target, query))
	})
}

// checkRotations is for pairs too long for the reference to align every rotation: the linear aligner scores them.
func checkRotations(t *testing.T, a *Aligner, target, query []byte) {
	t.Helper()
	linear := mustAligner(t, a.scheme.Params(), Options{Free: a.Free, Local: a.Local})
	var floor *score.Value
	best := 0
	for r := range len(target) {
		var result Alignment
		if found, err := linear.Do(t.Context(), Request{Target: rotate(target, r), Query: query, ScoreOnly: true, MinScore: floor}, &result); err != nil {
			t.Fatal(err)
		} else if found {
			best, floor = r, new(result.Score+1)
		}
	}
	want := expect(a.scheme, a.Options, rotate(target, best), query)
	if best+want.TargetStart >= len(target) {
		best -= len(target)
	}
	want.TargetStart, want.TargetEnd = want.TargetStart+best, want.TargetEnd+best
	checkPair(t, a, target, query, want)
}

func TestLongerCirclesMatchEveryRotation(t *testing.T) {
	eachCircle(t, 10, func(t *testing.T, random *rand.Rand, a *Aligner, letters string) {
		target, query := randomCircle(random, letters, 40+random.IntN(160))
		checkRotations(t, a, target, query)
	})
}

// Anchors must not settle a pair on the first rotation that they suggest. Here
// both ends of the query lie in near copies of a repeat, and may fit a further one better.
func TestAnchorsAreNotMisled(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	for range 300 * *rounds {
		params := simulate.Pick(random, dnaParams, editParams, affine(1, 1, 0, 1), affine(1, 4, 6, 1), score.Params{Measure: score.Damerau})
		options := simulate.Pick(random, Options{}, Options{}, Options{Free: Prefix}, Options{Free: Overlap}, Options{Local: true})
		options.Circular = true
		a, err := New(mustScheme(t, params), options)
		if err != nil {
			continue
		}
		a.setup.MinSeed = 1 + random.IntN(3)
		some := func(most int) []byte { return simulate.Random(random, simulate.DNA, random.IntN(most+1)) }
		near := func(letters []byte) []byte {
			return simulate.Mutate(random, simulate.DNA, letters, simulate.Pick(random, 0, 0.03, 0.1))
		}
		repeat, middle := some(30), some(80)
		if random.IntN(2) == 0 {
			repeat = bytes.Repeat(some(6), 1+random.IntN(5))
		}
		copies := [...][]byte{near(repeat), near(repeat), near(repeat), nil, some(8)}
		pick := func() []byte { return simulate.Pick(random, copies[:]...) }
		target := slices.Concat(copies[0], middle, copies[1], pick())
		query := near(slices.Concat(pick(), middle, pick(), pick()))
		checkRotations(t, a, rotate(target, random.IntN(len(target)+1)), query)
	}
}

func TestRivalsMatchTheReference(t *testing.T) {
	eachCircle(t, 2, func(t *testing.T, random *rand.Rand, round *Aligner, letters string) {
		query := simulate.Random(random, letters, random.IntN(16))
		var target []byte
		for range 1 + random.IntN(3) {
			target = slices.Concat(target, simulate.Random(random, letters, random.IntN(6)), simulate.Mutate(random, letters, query, 0.1))
		}
		target = rotate(target, random.IntN(len(target)+1))
		for _, a := range []*Aligner{round, randomAligner(t, random, round.scheme, Options{Free: round.Free, Local: round.Local}, round.setup.Set)} {
			best := mustAlign(t, a, target, query)
			want, exists := reference.Rival(a.scheme, referenceMode(a.Options), a.Circular, target, query, best.TargetStart, best.TargetEnd)
			for _, floor := range []*score.Value{nil, &want, new(want + 1)} {
				got, found, err := a.Rival(t.Context(), Request{Target: target, Query: query, MinScore: floor}, best)
				if err != nil || found != (exists && (floor == nil || *floor == want)) || found && got != want {
					t.Fatalf("%+v, at least %v: got %v %v %v, want %v %v\n%+v of %q and %q", a.Options, floor, got, found, err, want, exists, best, target, query)
				}
			}
		}
	})
}

func TestRivalOfAForeignAlignmentIsRefused(t *testing.T) {
	a := mustAligner(t, dnaParams, Options{Free: Infix})
	for _, of := range []Alignment{{TargetStart: -1}, {TargetStart: 3, TargetEnd: 2}, {TargetStart: 2, TargetEnd: 5}} {
		if _, _, err := a.Rival(t.Context(), Request{Target: []byte("ACGT"), Query: []byte("A")}, of); err == nil {
			t.Errorf("%+v: no error", of)
		}
	}
}

func TestCircularMitochondria(t *testing.T) {
	a := mustAlign(t, mustAligner(t, dnaParams, Options{Circular: true, Threads: 2}), genome(t, "MT-human.fa.gz"), genome(t, "MT-orang.fa.gz"))
	if got := fmt.Sprint(a.Score, a.TargetStart, a.TargetEnd); got != "18288 576 17145" {
		t.Errorf("score, start and end are %s", got)
	}
}

func TestWarmCirclesDoNotAllocate(t *testing.T) {
	for _, divergence := range []float64{0.01, 0.6} {
		target, query := similarPair(500, divergence)
		for _, options := range []Options{{Circular: true}, {Circular: true, Free: Overlap}} {
			if n := warmAllocations(t, dnaParams, options, Request{Target: rotate(target, 200), Query: query}); n != 0 {
				t.Errorf("%+v, %g apart: %v allocations", options, divergence, n)
			}
		}
	}
}

// countdown is a context that ends after some looks at it.
type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingStopsACircleAtAnyPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	target := simulate.Random(random, simulate.DNA, 600)
	for _, c := range []struct {
		params  score.Params
		options Options
		query   []byte
	}{
		{dnaParams, Options{}, simulate.Random(random, simulate.DNA, 600)},
		{dnaParams, Options{}, slices.Concat(target[200:590], target[:190])},
		{dnaParams, Options{Local: true}, simulate.Mutate(random, simulate.DNA, slices.Concat(target[200:], target), 0.1)},
		{score.Params{Measure: score.OSA}, Options{}, simulate.Random(random, simulate.DNA, 600)},
	} {
		c.options.Circular = true
		a, whole := mustAligner(t, c.params, c.options), &countdown{t.Context(), math.MaxInt}
		want, err := a.Align(whole, target, c.query)
		if err != nil {
			t.Fatal(err)
		}
		for looks, all := 0, math.MaxInt-whole.looks; looks < all; looks += 1 + all/12 {
			ctx := &countdown{t.Context(), looks}
			if _, err := a.Align(ctx, target, c.query); ctx.looks < 0 && !errors.Is(err, context.Canceled) {
				t.Errorf("%+v: error %v after %d looks", c.options, err, looks)
			}
		}
		if got := mustAlign(t, a, target, c.query); !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: afterwards %+v, want %+v", c.options, got, want)
		}
	}
}
