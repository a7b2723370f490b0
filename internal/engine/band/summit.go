package band

import (
	"math"

	"github.com/galign/galign/internal/kernel"
)

// Summit samples a row into memory, with tilt added for each column, and returns the samples,
// the place of the highest and H there. Sample k is of column row.Lo + k*kernel.SampleStride.
func Summit[T kernel.Cell](memory []int64, pair *kernel.Pair, row *kernel.Row[T], tilt float64) (samples []int64, at int, h float64) {
	samples = row.AppendSamples(memory[:0], pair)
	lean, peak := int64(math.Round(tilt*kernel.SampleStride)), samples[0]
	for i := range samples {
		if samples[i] += lean * int64(i); samples[i] > peak {
			at, peak = i, samples[i]
		}
	}
	return samples, at, float64(peak - lean*int64(at))
}

// Tilt returns the usual tilt for Summit: from a fixed start, a cell further right has had more letters to match.
func Tilt(pair *kernel.Pair) float64 {
	if pair.FreeTargetStart {
		return 0
	}
	return -float64(pair.Best) / 2
}
