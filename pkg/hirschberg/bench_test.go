package hirschberg

import (
	"bytes"
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/pkg/score"
)

func benchmarkPair(b *testing.B, a *Aligner, target, query []byte) {
	request, result := Request{Target: target, Query: query}, new(Alignment)
	run := func() {
		if _, err := a.Do(b.Context(), request, result); err != nil {
			b.Fatal(err)
		}
	}
	run()
	b.ReportAllocs()
	for b.Loop() {
		run()
	}
	b.ReportMetric(float64(b.N)*float64(len(target))*float64(len(query))/b.Elapsed().Seconds()/1e9, "Gcells/s")
}

// BenchmarkAlign times whole alignments, without cuts and without wavefronts too, so that it
// shows whether they hand over at the right point. It counts the full matrix's cells.
func BenchmarkAlign(b *testing.B) {
	for _, c := range []struct {
		name   string
		params score.Params
	}{{"edit", editParams}, {"affine", dnaParams}} {
		for _, length := range []int{100, 1500, 10_000, 100_000} {
			for _, divergence := range []float64{0.002, 0.01, 0.02, 0.05, 0.2} {
				for _, tactic := range []string{"auto", "uncut", "strips"} {
					b.Run(fmt.Sprintf("%s/%d/%g/%s", c.name, length, divergence, tactic), func(b *testing.B) {
						a := mustAligner(b, c.params, Options{})
						if a.setup.Wavefronts = tactic != "strips"; tactic != "auto" {
							a.setup.MinCut = math.MaxInt
						}
						target, query := similarPair(length, divergence)
						benchmarkPair(b, a, target, query)
					})
				}
			}
		}
	}
}

// BenchmarkFreeStart times the modes in which an anchor chain leads the beam alone.
func BenchmarkFreeStart(b *testing.B) {
	for _, mode := range []struct {
		name    string
		options Options
	}{{"infix", Options{Free: Infix}}, {"overlap", Options{Free: Overlap}}, {"local", Options{Local: true}}} {
		for _, length := range []int{1000, 10_000} {
			for _, divergence := range []float64{0.005, 0.1, 0.3} {
				b.Run(fmt.Sprintf("%s/%d/%g", mode.name, length, divergence), func(b *testing.B) {
					target, query := similarPair(length, divergence)
					benchmarkPair(b, mustAligner(b, dnaParams, mode.options), target, query)
				})
			}
		}
	}
}

// BenchmarkRibbon sets a ribbon of any width against strips, and shows whether they hand over at the right point.
func BenchmarkRibbon(b *testing.B) {
	for _, mode := range []struct {
		name    string
		options Options
	}{{"global", Options{}}, {"overlap", Options{Free: Overlap}}, {"local", Options{Local: true}}} {
		for _, length := range []int{50, 100, 150, 300, 1000, 3000, 9000} {
			for _, divergence := range []float64{0.1, 0.2, 0.6} {
				for _, width := range []int{0, engine.Measured.RibbonWidth, 1 << 20} {
					b.Run(fmt.Sprintf("%s/%d/%g/%d", mode.name, length, divergence, width), func(b *testing.B) {
						a := mustAligner(b, dnaParams, mode.options)
						a.setup.RibbonWidth = width
						target, query := similarPair(length, divergence)
						benchmarkPair(b, a, target, query)
					})
				}
			}
		}
	}
}

// BenchmarkMissing times a viral genome with two runs of N, as letters and as missing data.
func BenchmarkMissing(b *testing.B) {
	target, query := similarPair(30_000, 0.002)
	for _, at := range []int{7000, 21_000} {
		copy(query[at:], bytes.Repeat([]byte("N"), 250))
	}
	for _, c := range []struct {
		name    string
		params  score.Params
		options Options
	}{
		{"affine/global", dnaParams, Options{}}, {"affine/overlap", dnaParams, Options{Free: Overlap}},
		{"edit/global", editParams, Options{}}, {"edit/overlap", editParams, Options{Free: Overlap}},
	} {
		for _, c.params.Missing = range []bool{false, true} {
			b.Run(fmt.Sprintf("%s/missing=%v", c.name, c.params.Missing), func(b *testing.B) {
				benchmarkPair(b, mustAligner(b, c.params, c.options), target, query)
			})
		}
	}
}

// BenchmarkTraceback sets Hirschberg's split alone against checkpoint rows. It reports the bytes that a new aligner takes.
func BenchmarkTraceback(b *testing.B) {
	for _, c := range []struct {
		name   string
		params score.Params
		length int
	}{{"affine", dnaParams, 16_000}, {"affine", dnaParams, 200_000}, {"edit", editParams, 1_000_000}} {
		for _, way := range []struct {
			name   string
			memory int64
		}{{"checkpoints", engine.DefaultMemory}, {"split", 1}} {
			b.Run(fmt.Sprintf("%s/%d/%s", c.name, c.length, way.name), func(b *testing.B) {
				target, query := similarPair(c.length, 0.06)
				var before, after runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&before)
				a := mustAligner(b, c.params, Options{Memory: way.memory})
				benchmarkPair(b, a, target, query)
				runtime.GC()
				runtime.ReadMemStats(&after)
				b.ReportMetric((float64(after.HeapAlloc)-float64(before.HeapAlloc))/1e6, "MB-held")
				runtime.KeepAlive(a)
			})
		}
	}
}

// BenchmarkFloorOnRepeats shows that a floor does not slow the search for A...AC in a run of A.
func BenchmarkFloorOnRepeats(b *testing.B) {
	query, oneEdit := append(bytes.Repeat([]byte("A"), 10_000), 'C'), -score.Point
	for _, length := range []int{1_000_000, 4_000_000} {
		for name, floor := range map[string]*score.Value{"none": nil, "one-edit": &oneEdit} {
			b.Run(fmt.Sprintf("%d/%s", length, name), func(b *testing.B) {
				a, request := mustAligner(b, editParams, Options{Free: Infix}), Request{Target: bytes.Repeat([]byte("A"), length), Query: query, MinScore: floor}
				for b.Loop() {
					if found, err := a.Do(b.Context(), request, new(Alignment)); !found || err != nil {
						b.Fatal(found, err)
					}
				}
			})
		}
	}
}
