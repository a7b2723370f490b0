package hirschberg

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// benchmarkCircle times a circular alignment, and reports how many times a linear one fits in it.
func benchmarkCircle(b *testing.B, params score.Params, mode Options, target, query []byte, linearMode Options, linearTarget []byte) {
	mode.Circular = true
	aligners := [2]*Aligner{mustAligner(b, params, mode), mustAligner(b, params, linearMode)}
	var spent [2]time.Duration
	var result Alignment
	run := func() {
		for k, target := range [2][]byte{target, linearTarget} {
			start := time.Now()
			if _, err := aligners[k].Do(b.Context(), Request{Target: target, Query: query}, &result); err != nil {
				b.Fatal(err)
			}
			spent[k] += time.Since(start)
		}
	}
	run()
	for clear(spent[:]); b.Loop(); {
		run()
	}
	b.ReportMetric(float64(spent[0])/float64(b.N), "ns/op")
	b.ReportMetric(float64(spent[0])/float64(spent[1]), "times")
}

type namedParams struct {
	name   string
	params score.Params
}

type namedMode struct {
	name    string
	options Options
}

var (
	circleScorings = []namedParams{{"affine", dnaParams}, {"edit", editParams}}
	circleModes    = []namedMode{{"global", Options{}}, {"infix", Options{Free: Infix}}, {"overlap", Options{Free: Overlap}}, {"local", Options{Local: true}}}
)

// eachSetting runs a benchmark under the scorings and in the modes that make sense together.
func eachSetting(b *testing.B, name string, scorings []namedParams, run func(b *testing.B, params score.Params, mode Options)) {
	for _, scoring := range scorings {
		for _, mode := range circleModes {
			if scoring.params.Measure == score.Similarity || mode.options.Free != Overlap && check(mustScheme(b, scoring.params), mode.options) == nil {
				b.Run(fmt.Sprintf("%s/%s/%s", name, scoring.name, mode.name), func(b *testing.B) { run(b, scoring.params, mode.options) })
			}
		}
	}
}

// BenchmarkCircularMitochondria compares with an infix run against the doubled target.
func BenchmarkCircularMitochondria(b *testing.B) {
	human, orangutan := genome(b, "MT-human.fa.gz"), genome(b, "MT-orang.fa.gz")
	scorings := append(slices.Clone(circleScorings), namedParams{"osa", score.Params{Measure: score.OSA}})
	eachSetting(b, "orangutan", scorings, func(b *testing.B, params score.Params, mode Options) {
		benchmarkCircle(b, params, mode, human, orangutan, Options{Free: Infix}, slices.Concat(human, human))
	})
}

// BenchmarkCircularSimilar compares with the unrotated pair.
func BenchmarkCircularSimilar(b *testing.B) {
	for _, length := range []int{3000, 16_000, 500_000} {
		for _, divergence := range []float64{0.0002, 0.002, 0.009} {
			target, query := similarPair(length, divergence)
			eachSetting(b, fmt.Sprintf("%d-%g", length, divergence), circleScorings, func(b *testing.B, params score.Params, mode Options) {
				benchmarkCircle(b, params, mode, rotate(target, length/3), query, mode, target)
			})
		}
	}
}

// BenchmarkCircularHard compares with one linear run of the same pair, which has 4,000 rotations.
func BenchmarkCircularHard(b *testing.B) {
	const length, dna = 4000, simulate.DNA
	random := rand.New(rand.NewPCG(1, 0))
	near := func(letters []byte) []byte { return simulate.Mutate(random, dna, letters, 0.01) }
	circle := simulate.Random(random, dna, length)
	turned, tandem, run := rotate(circle, length/3), bytes.Repeat(circle[:8], length/8), bytes.Repeat([]byte("A"), length)
	scorings := append(slices.Clone(circleScorings), namedParams{"flat", affine(1, 2, 3, 0)})
	for _, c := range []struct {
		name          string
		target, query []byte
	}{
		{"unrelated", circle, simulate.Random(random, dna, length)},
		{"tandem", near(tandem), near(tandem)},
		{"homopolymer", near(run), near(run)},
		{"read", circle, near(slices.Concat(circle[length-100:], circle[:100]))},
		{"noisy", circle, simulate.Mutate(random, dna, turned[:400], 0.15)},
		{"half", circle, near(turned[:length/2])},
		{"overhang", circle, near(slices.Concat(turned, turned[:length/8]))},
		{"thrice", circle, near(bytes.Repeat(turned, 3))},
	} {
		eachSetting(b, c.name, scorings, func(b *testing.B, params score.Params, mode Options) {
			benchmarkCircle(b, params, mode, c.target, c.query, mode, c.target)
		})
	}
}
