package sliding

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
)

// BenchmarkAdvance times a run of rounds in bands of some diagonals.
func BenchmarkAdvance(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 0))
	pair := kerneltest.Pair(kerneltest.Uniform(1, -2, kernel.Gap{Open: 2, Extend: 1}), simulate.Random(random, kerneltest.Bases, 4000), simulate.Random(random, kerneltest.Bases, 4000))
	for _, set := range simd.Available() {
		for _, pair.Local = range []bool{false, true} {
			for _, width := range []int{128, 512, 2048} {
				b.Run(fmt.Sprintf("%v/local=%v/%d", set, pair.Local, width), func(b *testing.B) {
					k := New(set)
					k.Bind(pair)
					var f Front
					k.Lay(&f, &Front{Round: 2000}, MaxRounds, 0, width/2, make([]int16, Room(width/2)))
					for b.Loop() {
						f.Round = 2000
						k.Advance(&f, MaxRounds)
					}
					b.ReportMetric(float64(b.N)*MaxRounds*float64(width)/b.Elapsed().Seconds()/1e9, "Gcells/s")
				})
			}
		}
	}
}
