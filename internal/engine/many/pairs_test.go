package many

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

func newTestStream(tb testing.TB, params score.Params, set simd.Set) (*Stream, *score.Scheme, score.Value) {
	tb.Helper()
	scheme, err := score.New(params)
	if err != nil {
		tb.Fatal(err)
	}
	rules := NewRules(scheme, encode.New(scheme, set), kernel.Pair{})
	s := NewStream(rules, set)
	if s.kernel == nil { // the twin is too slow for use, but must be right
		s.kernel = lanes.NewPairs(set, s.model, s.encoder)
	}
	return s, scheme, rules.Scoring.Unit
}

var streamedScorings = []score.Params{
	score.Default(score.DNA), {Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1}, {Match: 3, GapExtend: 2}, {Mismatch: 1, GapOpen: 9, GapExtend: 1},
	{Match: 1, Mismatch: 4, GapOpen: 1, GapExtend: 1}, {Match: 1, Mismatch: 5, GapExtend: 1},
	{Measure: score.Levenshtein}, {Measure: score.Levenshtein}, {Measure: score.Levenshtein, Alphabet: score.Text}, {Measure: score.Levenshtein, Alphabet: score.Protein},
}

// checkStream aligns some pairs, and returns how many were settled.
func checkStream(t *testing.T, s *Stream, scheme *score.Scheme, unit score.Value, pairs []Pair, floor int64, path bool) (settled int) {
	t.Helper()
	s.Align(pairs, floor, path)
	for _, p := range pairs {
		if !p.Settled {
			continue
		}
		var cigar string
		for _, run := range slices.Backward(s.Runs[p.FirstRun:p.EndRun]) {
			cigar += fmt.Sprintf("%d%c", run.Len, run.Op)
		}
		want := reference.Align(scheme, reference.Mode{}, p.Target, p.Query)
		if settled++; p.Score < floor && int64(want.Score/unit) < floor {
			continue
		}
		if score.Value(p.Score)*unit != want.Score || path && cigar != want.Cigar() {
			t.Fatalf("%d lanes, %+v: %s and %s give %d %s, want %v %s", s.width, scheme.Params(), p.Target, p.Query, p.Score, cigar, want.Score, want.Cigar())
		}
	}
	return settled
}

func TestStreamedPairsMatchTheReference(t *testing.T) {
	random, settled, all := rand.New(rand.NewPCG(1, 0)), 0, 0
	for _, set := range simd.Available() {
		for range 100 {
			s, scheme, unit := newTestStream(t, simulate.Pick(random, streamedScorings...), set)
			pairs, letters := make([]Pair, set.Size()+random.IntN(3)-1), simulate.Pick(random, "AC", "ACGT", "ACGTNacy")
			longest, alike := simulate.Pick(random, 9, 70), random.IntN(2) == 0
			for i := range pairs {
				target := simulate.Structured(random, letters, 1+random.IntN(longest))
				if pairs[i] = (Pair{Target: target, Query: append(simulate.Relative(random, letters, target), 'A')}); alike {
					// Lengths that differ would widen the band.
					pairs[i].Query = slices.Concat(pairs[i].Query, target)[:len(target)]
				}
			}
			s.guess = lanes.Band{Lo: -simulate.Pick(random, 0, 1, 8, 9, 1000), Hi: simulate.Pick(random, 0, 1, 8, 9, 1000)}
			floor := simulate.Pick(random, noFloor, noFloor, int64(10-random.IntN(40)))
			settled, all = settled+checkStream(t, s, scheme, unit, pairs, floor, random.IntN(3) > 0), all+len(pairs)
		}
	}
	if 2*settled < all || settled == all {
		t.Errorf("%d of %d pairs were settled", settled, all)
	}
}

func TestGlanceMatchesTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for _, params := range streamedScorings {
		s, scheme, unit := newTestStream(t, params, simd.Active())
		pairs := make([]Pair, 1000)
		for i := range pairs {
			letters := simulate.Pick(random, "AC", "AaCc")
			target := simulate.Random(random, letters, 1+random.IntN(20))
			from := random.IntN(len(target) + 1)
			to := min(from+random.IntN(3), len(target))
			pairs[i] = Pair{Target: target, Query: slices.Concat(target[:from], simulate.Random(random, letters, random.IntN(3)), target[to:])}
		}
		s.kernel = nil
		if settled := checkStream(t, s, scheme, unit, pairs, noFloor, true); settled < len(pairs)/4 {
			t.Errorf("%+v: only %d pairs were settled", params, settled)
		}
	}
}

func TestStreamLearnsItsBand(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for _, params := range []score.Params{score.Default(score.DNA), {Measure: score.Levenshtein}} {
		s, scheme, unit := newTestStream(t, params, simd.Active())
		target := simulate.Random(random, simulate.DNA, s.longest)
		query := slices.Concat(target[20:], simulate.Random(random, simulate.DNA, 20))
		pairs := slices.Repeat([]Pair{{Target: target, Query: query}}, s.width)
		for range 40 {
			if s.Align(pairs, noFloor, true); pairs[0].Settled {
				break
			}
		}
		first := pairs[0]
		if want := reference.Align(scheme, reference.Mode{}, target, query); !first.Settled || score.Value(first.Score)*unit != want.Score {
			t.Errorf("%+v: the longest pair is settled: %v, with score %d, want %v", params, first.Settled, first.Score, want.Score)
		}
		pairs[0].Target = append(pairs[0].Target, 'A')
		if s.Align(pairs, noFloor, true); pairs[0].Settled {
			t.Errorf("%+v: a pair that is too long was settled", params)
		}
	}
}

func TestStreamLeavesPairsWithBadLetters(t *testing.T) {
	for _, params := range []score.Params{score.Default(score.DNA), {Measure: score.Levenshtein}} {
		for _, pair := range [][2]string{{"AC-T", "ACGT"}, {"AC-T", "AC-T"}, {"AC-T", "ACT"}, {"AC-T", "GCCTA"}} {
			for first := range pair {
				s, _, _ := newTestStream(t, params, simd.Portable)
				pairs := slices.Repeat([]Pair{{Target: []byte(pair[first]), Query: []byte(pair[1-first])}}, 8)
				s.guess = lanes.Band{Lo: -9, Hi: 9}
				if s.Align(pairs, noFloor, true); pairs[0].Settled {
					t.Errorf("%q was settled", pair)
				}
			}
		}
	}
}

// BenchmarkStream times a pair in lanes. BenchmarkAlign of package hirschberg has it alone.
func BenchmarkStream(b *testing.B) {
	for name, params := range map[string]score.Params{"edit": {Measure: score.Levenshtein}, "affine": score.Default(score.DNA)} {
		for _, length := range []int{100, 250, 500, 1000} {
			for _, divergence := range []float64{0.01, 0.05, 0.2} {
				b.Run(fmt.Sprintf("%s/%d/%g", name, length, divergence), func(b *testing.B) {
					s, _, _ := newTestStream(b, params, simd.Active())
					random, pairs := rand.New(rand.NewPCG(1, 0)), make([]Pair, 1024)
					for i := range pairs {
						target := simulate.Random(random, simulate.DNA, length)
						pairs[i] = Pair{Target: target, Query: simulate.Mutate(random, simulate.DNA, target, divergence)}
					}
					for b.Loop() {
						s.Align(pairs, noFloor, true)
					}
					left := slices.DeleteFunc(slices.Clone(pairs), func(p Pair) bool { return p.Settled })
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(pairs)), "ns/pair")
					b.ReportMetric(float64(len(left))/float64(len(pairs)), "left/pair")
				})
			}
		}
	}
}
