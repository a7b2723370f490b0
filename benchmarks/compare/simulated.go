package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/galign/galign/internal/testkit/simulate"
)

// unrelated is the divergence of two random sequences.
const unrelated = 1

// simulated returns a workload whose queries differ from their targets by some edits per letter.
func simulated(model string, length int, divergence float64) workload {
	name := fmt.Sprintf("%s letters, %s", count(length), percent(divergence))
	return zipped(name, model, divergence < 0.1 && (model != edit || float64(length)*divergence <= 1000), func(r *rand.Rand, _ int) ([]byte, []byte) {
		target := dna(r, length)
		if divergence == unrelated {
			return target, dna(r, length)
		}
		return target, noisy(r, target, divergence)
	})
}

func percent(divergence float64) string {
	if divergence == unrelated {
		return "unrelated"
	}
	return fmt.Sprintf("%g%%", 100*divergence)
}

func (b *bench) sweep() (string, error) {
	divergences := []float64{0.001, 0.01, 0.05, 0.2, unrelated}
	// With more edits than these in a pair, the peers would only run out of time.
	mostEdits := map[string]float64{edit: 200_000, affine: 10_000}
	heads := []string{"Scoring", "Length"}
	for _, divergence := range divergences {
		heads = append(heads, percent(divergence))
	}
	t := newTable(1, append(heads, "galign, most MB")...)
	for _, model := range []string{edit, affine} {
		for _, length := range []int{100, 1000, 10_000, 100_000, 1_000_000} {
			row, peak := []string{model, count(length)}, usage{}
			for _, divergence := range divergences {
				if float64(length)*divergence > mostEdits[model] {
					row = append(row, "")
					continue
				}
				w := simulated(model, length, divergence)
				w.headline = model == edit && length == 1_000_000 && divergence == 0.05
				r, s, err := b.enter("Simulated pairs", &w)
				if err != nil {
					return "", err
				}
				row, peak.peakMB = append(row, strings.TrimSpace(s.speedUp()+" "+r.peerName)), max(peak.peakMB, r.galign.peakMB)
			}
			t.row(append(row, megabytes(peak))...)
		}
	}
	return t.String(), nil
}

// shape is a kind of pair that throws some aligner off.
type shape struct {
	name string
	draw source
}

func dna(random *rand.Rand, n int) []byte { return simulate.Random(random, simulate.DNA, n) }

func noisy(random *rand.Rand, sequence []byte, chance float64) []byte {
	return simulate.Mutate(random, simulate.DNA, sequence, chance)
}

var awkward = []shape{
	{"Tandem repeat of 7 letters, 20 kb, 1%", func(r *rand.Rand, _ int) ([]byte, []byte) {
		repeat := bytes.Repeat(dna(r, 7), 20_000/7)
		return repeat, noisy(r, repeat, 0.01)
	}},
	{"Satellite of 171 letters, 50 kb, 30 copies lost", func(r *rand.Rand, _ int) ([]byte, []byte) {
		array := noisy(r, bytes.Repeat(dna(r, 171), 300), 0.02)
		return array, noisy(r, slices.Concat(array[:100*171], array[130*171:]), 0.005)
	}},
	{"1 Mb with a run of 1,000 N", func(r *rand.Rand, _ int) ([]byte, []byte) {
		target := dna(r, 1_000_000)
		query := noisy(r, target, 0.00002)
		copy(query[400_000:], bytes.Repeat([]byte("N"), 1000))
		return target, query
	}},
	{"100 kb with 3 kb lost and 3 kb gained", func(r *rand.Rand, _ int) ([]byte, []byte) {
		target := dna(r, 100_000)
		return target, noisy(r, slices.Concat(target[:20_000], target[23_000:70_000], dna(r, 3000), target[70_000:]), 0.001)
	}},
	{"1 Mb with 1 kb lost and 1 kb gained", func(r *rand.Rand, _ int) ([]byte, []byte) {
		target := dna(r, 1_000_000)
		return target, noisy(r, slices.Concat(target[:200_000], target[201_000:700_000], dna(r, 1000), target[700_000:]), 0.00002)
	}},
	{"200 letters against 100 kb", func(r *rand.Rand, _ int) ([]byte, []byte) { return dna(r, 100_000), dna(r, 200) }},
}

func (b *bench) shapes() (string, error) {
	var workloads []workload
	for _, s := range awkward {
		for _, model := range []string{edit, affine} {
			w := zipped(s.name, model, true, s.draw)
			w.similar = len(w.queries[0]) > 1000
			workloads = append(workloads, w)
		}
	}
	// Those of BWA, WFA2 and minimap2's asm5, linear gaps, and one too wide for 8-bit lanes.
	for _, model := range []string{"1,4,6,1", "0,4,6,2", "1,19,39,3,81,1", "1,1,0,1", "50,40,95,5"} {
		workloads = append(workloads, simulated(model, 5000, 0.002))
	}
	return b.contests("Awkward pairs", append(workloads, simulated("0,4,6,2", 5000, 0.1), simulated("1,1,0,1", 5000, 0.1)))
}
