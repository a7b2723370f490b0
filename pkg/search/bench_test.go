package search

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
)

func BenchmarkScan(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	text := simulate.Random(rng, "ACGT", 4<<20)
	many := func(count, length int) (patterns [][]byte) {
		for range count {
			patterns = append(patterns, simulate.Random(rng, "ACGT", length))
		}
		return patterns
	}
	for _, c := range []struct {
		name     string
		patterns [][]byte
		options  Options
	}{
		{"chi", [][]byte{[]byte("GCTGGTGG")}, Options{}},
		{"primer", [][]byte{[]byte("GTGYCAGCMGCCGCGGTAA")}, Options{IUPAC: true}},
		{"100-letters", many(1, 100), Options{}},
		{"20-within-1", many(1, 20), Options{MaxDistance: 1}},
		{"20-within-2", many(1, 20), Options{MaxDistance: 2}},
		{"20-within-4", many(1, 20), Options{MaxDistance: 4}},
		{"1500-within-100", many(1, 1500), Options{MaxDistance: 100}},
		{"100-patterns", many(100, 20), Options{}},
		{"10000-patterns", many(10_000, 20), Options{}},
		{"1000-patterns-within-1", many(1000, 24), Options{MaxDistance: 1}},
		{"1000-patterns-within-2", many(1000, 22), Options{MaxDistance: 2}},
	} {
		run := func(kernels simd.Set) {
			b.Run(fmt.Sprintf("%s/%v/%v", c.name, c.options.Algorithm, kernels), func(b *testing.B) {
				s, err := newSearcher(c.patterns, c.options, kernels)
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for err == nil && b.Loop() {
					err = s.Scan(b.Context(), text, 0, len(text), func(Hit) error { return nil })
				}
				if err != nil {
					b.Fatal(err)
				}
			})
		}
		for _, kernels := range simd.Available() {
			run(kernels)
		}
		// The classical algorithms take a pass for each piece of each pattern.
		for c.options.Algorithm < KMP && len(c.patterns)*(c.options.MaxDistance+1) < 10 {
			c.options.Algorithm++
			run(simd.Portable)
		}
	}
}
