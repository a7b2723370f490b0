package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/galign/galign/internal/testkit/simulate"
)

// unrelated is the divergence of two random sequences.
const unrelated = 1

var (
	lengths     = []int{100, 1000, 10_000, 100_000, 1_000_000}
	divergences = []float64{0, 0.001, 0.01, 0.05, 0.2, unrelated}
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// simulated returns pairs whose queries differ from their targets by some edits per letter.
func simulated(pairs, length int, divergence float64) (targets, queries [][]byte) {
	random := seeded()
	for range pairs {
		target := simulate.Random(random, simulate.DNA, length)
		query := simulate.Mutate(random, simulate.DNA, target, divergence)
		if divergence == unrelated {
			query = simulate.Random(random, simulate.DNA, length)
		}
		targets, queries = append(targets, target), append(queries, query)
	}
	return targets, queries
}

// enoughPairs returns a number of pairs that takes long enough to time.
func enoughPairs(length int, divergence float64) int {
	const letters, cells = 1e7, 1e9
	n := float64(length)
	least := 1.0
	if divergence < 0.01 {
		least = 5 // or starting the process would be most of the time
	}
	return int(max(min(letters/n, cells/n/(100+n*min(3*divergence, 1))), least))
}

func percent(divergence float64) string {
	if divergence == unrelated {
		return "unrelated"
	}
	return fmt.Sprintf("%g%%", 100*divergence)
}

// point is the seconds per pair at one place of the sweep.
type point struct {
	model              string
	length, divergence int // places in lengths and divergences
	galign, peer       float64
	peerFinished       bool
}

func (b bench) sweep() (string, error) {
	heads := []string{"Scoring", "Length"}
	for _, divergence := range divergences {
		heads = append(heads, percent(divergence))
	}
	t := newTable(1, append(heads, "galign, most MB")...)
	var points []point
	for _, model := range []string{edit, affine} {
		for l, length := range lengths {
			row, peak := []string{model, fmt.Sprint(length)}, usage{}
			for d, divergence := range divergences {
				pairs := enoughPairs(length, divergence)
				targets, queries := simulated(pairs, length, divergence)
				r, err := b.contest(zipped(fmt.Sprint(length, " letters at ", percent(divergence)), model, divergence < 0.1, targets, queries))
				if err != nil {
					return "", err
				}
				row, peak.peakMB = append(row, strings.TrimSpace(r.speedUp()+" "+r.peerName)), max(peak.peakMB, r.galign.peakMB)
				points = append(points, point{model, l, d, r.galign.cpu.Seconds() / float64(pairs), r.peer.cpu.Seconds() / float64(pairs), r.peerName != ""})
			}
			t.row(append(row, megabytes(peak))...)
		}
	}
	return t.String(), os.WriteFile(plot, drawSweep(points), 0o644)
}

// shape is a kind of pair that throws some aligner off.
type shape struct {
	name  string
	pairs int
	draw  func(random *rand.Rand) (target, query []byte)
}

func dna(random *rand.Rand, n int) []byte { return simulate.Random(random, simulate.DNA, n) }

func noisy(random *rand.Rand, sequence []byte, chance float64) []byte {
	return simulate.Mutate(random, simulate.DNA, sequence, chance)
}

var awkward = []shape{
	{"Tandem repeat of 7 letters, 20 kb, 1%", 100, func(r *rand.Rand) ([]byte, []byte) {
		repeat := bytes.Repeat(dna(r, 7), 20_000/7)
		return repeat, noisy(r, repeat, 0.01)
	}},
	{"Satellite of 171 letters, 50 kb, 30 copies lost", 10, func(r *rand.Rand) ([]byte, []byte) {
		array := noisy(r, bytes.Repeat(dna(r, 171), 300), 0.02)
		return array, noisy(r, slices.Concat(array[:100*171], array[130*171:]), 0.005)
	}},
	{"30 kb with a run of 3,000 N", 10, func(r *rand.Rand) ([]byte, []byte) {
		target := dna(r, 30_000)
		query := noisy(r, target, 0.001)
		copy(query[r.IntN(25_000):], bytes.Repeat([]byte("N"), 3000))
		return target, query
	}},
	{"1 Mb with a run of 1,000 N", 5, func(r *rand.Rand) ([]byte, []byte) {
		target := dna(r, 1_000_000)
		query := noisy(r, target, 0.00002)
		copy(query[400_000:], bytes.Repeat([]byte("N"), 1000))
		return target, query
	}},
	{"100 kb with a deletion of 5 kb", 10, func(r *rand.Rand) ([]byte, []byte) {
		target := dna(r, 100_000)
		return target, noisy(r, slices.Concat(target[:40_000], target[45_000:]), 0.001)
	}},
	{"100 kb with 3 kb lost and 3 kb gained", 10, func(r *rand.Rand) ([]byte, []byte) {
		target := dna(r, 100_000)
		return target, noisy(r, slices.Concat(target[:20_000], target[23_000:70_000], dna(r, 3000), target[70_000:]), 0.001)
	}},
	{"1 Mb with 1 kb lost and 1 kb gained", 5, func(r *rand.Rand) ([]byte, []byte) {
		target := dna(r, 1_000_000)
		return target, noisy(r, slices.Concat(target[:200_000], target[201_000:700_000], dna(r, 1000), target[700_000:]), 0.00002)
	}},
	{"1 Mb with a deletion of 1 kb", 10, func(r *rand.Rand) ([]byte, []byte) {
		target := dna(r, 1_000_000)
		return target, slices.Concat(target[:400_000], target[401_000:])
	}},
	{"200 letters against 100 kb", 50, func(r *rand.Rand) ([]byte, []byte) { return dna(r, 100_000), dna(r, 200) }},
	{"100 kb against 200 letters", 50, func(r *rand.Rand) ([]byte, []byte) { return dna(r, 200), dna(r, 100_000) }},
}

func (b bench) shapes() (string, error) {
	var workloads []workload
	for _, s := range awkward {
		var targets, queries [][]byte
		for random := seeded(); len(targets) < s.pairs; {
			target, query := s.draw(random)
			targets, queries = append(targets, target), append(queries, query)
		}
		similar := min(len(targets[0]), len(queries[0])) > 1000
		workloads = append(workloads, zipped(s.name, edit, similar, targets, queries), zipped(s.name, affine, similar, targets, queries))
	}
	// Those of BWA, WFA2, blastn and minimap2's asm5, linear gaps, and one too wide for 8-bit lanes.
	for _, model := range []string{"1,4,6,1", "0,4,6,2", "2,3,5,2", "1,19,39,3,81,1", "1,1,0,1", "50,40,95,5"} {
		for _, divergence := range []float64{0.002, 0.1} {
			targets, queries := simulated(enoughPairs(5000, divergence)/2, 5000, divergence)
			w := zipped("5 kb at "+percent(divergence), model, divergence < 0.1, targets, queries)
			w.peers = slices.DeleteFunc(w.peers, func(peer string) bool { return slices.Contains(unfit[model], peer) })
			workloads = append(workloads, w)
		}
	}
	return b.contests(workloads)
}

// unfit lists the peers that cannot hold a scoring: ksw2 has only 8-bit lanes, parasail no two-piece gaps.
var unfit = map[string][]string{"1,19,39,3,81,1": {"ksw2", "parasail-scan"}, "50,40,95,5": {"ksw2"}}
