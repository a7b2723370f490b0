package simulate

import (
	"bytes"
	"math/rand/v2"
	"slices"
)

// Pick returns one of some choices.
func Pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// Structured returns n letters with what misleads bounds and beams in real genomes: tandem
// repeats, satellites, runs, stretches of low complexity and near copies of earlier parts.
func Structured(random *rand.Rand, letters string, n int) []byte {
	var sequence []byte
	for parts := Pick(random, 1, 2, 4, 10); len(sequence) < n; {
		length := 1 + random.IntN(2*n/parts+1)
		if len(sequence) > 0 && random.IntN(5) == 0 {
			earlier := sequence[random.IntN(len(sequence)):]
			sequence = append(sequence, Mutate(random, letters, earlier[:min(length, len(earlier))], Pick(random, 0, 0.01, 0.1))...)
		} else {
			sequence = append(sequence, stretch(random, letters, length)...)
		}
	}
	return sequence[:n]
}

func stretch(random *rand.Rand, letters string, n int) []byte {
	switch random.IntN(8) {
	case 0, 1:
		unit := Random(random, letters, Pick(random, 1, 2, 3, 7, 16, 28, 64, 171, 256))
		return Mutate(random, letters, bytes.Repeat(unit, n/len(unit)+1)[:n], Pick(random, 0, 0.002, 0.02, 0.1))
	case 2:
		common := bytes.Repeat(Random(random, letters, 1), Pick(random, 1, 4, 30))
		return Random(random, string(common)+string(Random(random, letters, 1)), n)
	case 3:
		var runs []byte
		for len(runs) < n {
			runs = append(runs, bytes.Repeat(Random(random, letters, 1), 1+random.IntN(30))...)
		}
		return runs[:n]
	}
	return Random(random, letters, n)
}

// Relative returns a sequence with some stretches lost, gained, doubled, replaced, reversed or moved, and point edits on top.
func Relative(random *rand.Rand, letters string, sequence []byte) []byte {
	for range Pick(random, 0, 1, 1, 2, 3, 8) {
		length := 1 + random.IntN(len(sequence)/Pick(random, 2, 5, 20, 100)+1)
		at := Pick(random, 0, random.IntN(len(sequence)+1), random.IntN(len(sequence)+1), max(len(sequence)-length, 0))
		end := min(at+length, len(sequence))
		head, middle, tail := sequence[:at], slices.Clone(sequence[at:end]), sequence[end:]
		switch random.IntN(6) {
		case 0:
			middle = nil
		case 1:
			middle = append(stretch(random, letters, length), middle...)
		case 2:
			middle = append(middle, middle...)
		case 3:
			middle = stretch(random, letters, length)
		case 4:
			slices.Reverse(middle)
		case 5:
			middle, tail = tail, middle
		}
		sequence = slices.Concat(head, middle, tail)
	}
	return Mutate(random, letters, sequence, Pick(random, 0, 0.002, 0.01, 0.05, 0.15, 0.3))
}
