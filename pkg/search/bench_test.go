package search

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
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

func benchmarkSearch(b *testing.B, patterns [][]byte, text []byte, o Options) {
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		s, err := New(patterns, o)
		if err == nil {
			err = s.Scan(b.Context(), text, 0, len(text), func(Hit) error { return nil })
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkManyPatterns includes the making of the index. Ten times the patterns
// should take at most ten times as long.
func BenchmarkManyPatterns(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	text := simulate.Random(rng, "ACGT", 1<<20)
	for _, c := range []struct{ length, distance int }{{16, 1}, {22, 2}, {24, 3}} {
		for _, count := range []int{1000, 10_000} {
			patterns := make([][]byte, count)
			for i := range patterns {
				patterns[i] = simulate.Random(rng, "ACGT", c.length)
			}
			b.Run(fmt.Sprintf("%d-within-%d/%d", c.length, c.distance, count), func(b *testing.B) {
				benchmarkSearch(b, patterns, text, Options{MaxDistance: c.distance})
			})
		}
	}
}

// BenchmarkRepeats makes both pattern and text ten times as long, which should leave the MB/s as they are.
func BenchmarkRepeats(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	satellite, unique := string(simulate.Random(rng, "ACGT", 171)), string(simulate.Random(rng, "ACGT", 100_000))
	for _, size := range []int{10_000, 100_000} {
		run := func(unit string, length int) string { return strings.Repeat(unit, length/len(unit)) }
		a := run("A", size/2)
		for _, c := range []struct {
			name, patterns, textUnit string
			options                  Options
		}{
			{"last-letter", a + a + "C", "A", Options{}},
			{"everywhere", a + a, "A", Options{}},
			{"broken-text", a + a, a + a[1:] + "C", Options{}},
			{"minus-strand", "G" + run("TG", size) + "G", "CA", Options{}},
			{"satellite", run(satellite, size), satellite, Options{}},
			{"ten-patterns", run(a+a+",", 10*(size+1)) + a, a[1:] + "C", Options{}},
			{"within-1", a + "C" + a + "C", "A", Options{MaxDistance: 1}},
			{"gap-everywhere", run("AC", size/2) + "A" + run("AC", size/2), "AC", Options{MaxDistance: 1}},
			{"no-indels", a + "C" + a, "A", Options{MaxDistance: 2, NoIndels: true}},
			{"iupac", run("RY", size) + "Y", "ACGTAT", Options{IUPAC: true}},
			{"run-of-N", unique[:size], "N", Options{IUPAC: true}},
		} {
			b.Run(fmt.Sprintf("%s/%d", c.name, size), func(b *testing.B) {
				benchmarkSearch(b, bytes.Split([]byte(c.patterns), []byte(",")), []byte(run(c.textUnit, 20*size)), c.options)
			})
		}
	}
}
