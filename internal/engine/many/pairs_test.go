package many

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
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
	return NewStream(rules, set), scheme, rules.Scoring.Unit
}

func TestStreamedPairsMatchTheReference(t *testing.T) {
	random, settled, left := rand.New(rand.NewPCG(1, 0)), 0, 0
	for _, set := range simd.Available() {
		for range 40 {
			s, scheme, unit := newTestStream(t, simulate.Pick(random, score.Default(score.DNA),
				score.Params{Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1}, score.Params{Match: 3, GapExtend: 2}, score.Params{Mismatch: 1, GapOpen: 9, GapExtend: 1}), set)
			pairs, letters := make([]Pair, set.Size()+random.IntN(3)-1), simulate.Pick(random, "AC", "ACGTN")
			for i := range pairs {
				target := simulate.Structured(random, letters, 1+random.IntN(70))
				pairs[i] = Pair{Target: target, Query: append(simulate.Relative(random, letters, target), 'A')}
			}
			s.slack = simulate.Pick[int64](random, 1, 10, 40, 1000)
			path := random.IntN(3) > 0
			s.Align(pairs, path)
			for _, p := range pairs {
				if !p.Settled {
					left++
					continue
				}
				var columns []byte
				for _, run := range slices.Backward(s.Runs[p.FirstRun:p.EndRun]) {
					columns = append(columns, bytes.Repeat([]byte{run.Op}, int(run.Len))...)
				}
				want := reference.Align(scheme, reference.Mode{}, p.Target, p.Query)
				if settled++; score.Value(p.Score)*unit != want.Score || path && !bytes.Equal(columns, want.Columns) {
					t.Fatalf("%v %+v: %s and %s give %d %s, want %v %s", set, scheme.Params(), p.Target, p.Query, p.Score, columns, want.Score, want.Columns)
				}
			}
		}
	}
	if settled < left || left == 0 {
		t.Errorf("%d pairs were settled and %d left", settled, left)
	}
}

func TestStreamLeavesPairsWithBadLetters(t *testing.T) {
	s, _, _ := newTestStream(t, score.Default(score.DNA), simd.Portable)
	pairs := slices.Repeat([]Pair{{Target: []byte("AC-T"), Query: []byte("ACGT")}}, 8)
	s.slack = 100
	if s.Align(pairs, true); pairs[0].Settled {
		t.Error("a pair with a bad letter was settled")
	}
}

// BenchmarkStream times a pair in lanes. BenchmarkAlign of package hirschberg has it alone.
func BenchmarkStream(b *testing.B) {
	for _, length := range []int{100, 250, 500} {
		for _, divergence := range []float64{0.01, 0.05, 0.2} {
			b.Run(fmt.Sprintf("%d/%g", length, divergence), func(b *testing.B) {
				s, _, _ := newTestStream(b, score.Default(score.DNA), simd.Active())
				random, pairs := rand.New(rand.NewPCG(1, 0)), make([]Pair, 128)
				for i := range pairs {
					target := simulate.Random(random, simulate.DNA, length)
					pairs[i] = Pair{Target: target, Query: simulate.Mutate(random, simulate.DNA, target, divergence)}
				}
				s.slack = int64(6 * divergence * float64(length))
				for b.Loop() {
					s.Align(pairs, true)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(pairs)), "ns/pair")
			})
		}
	}
}
