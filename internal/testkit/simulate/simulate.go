// Package simulate makes seeded sequences for tests and benchmarks.
package simulate

import "math/rand/v2"

// DNA is the four bases.
const DNA = "ACGT"

// Random returns n letters drawn evenly.
func Random(random *rand.Rand, letters string, n int) []byte {
	sequence := make([]byte, n)
	for i := range sequence {
		sequence[i] = letters[random.IntN(len(letters))]
	}
	return sequence
}

// Mutate returns a copy in which each letter is edited with the given chance.
// Substitutions, insertions and deletions are equally likely.
func Mutate(random *rand.Rand, letters string, sequence []byte, chance float64) []byte {
	mutated := make([]byte, 0, len(sequence))
	for _, letter := range sequence {
		if random.Float64() >= chance {
			mutated = append(mutated, letter)
			continue
		}
		other := letters[random.IntN(len(letters))]
		switch random.IntN(3) {
		case 0:
			for other == letter {
				other = letters[random.IntN(len(letters))]
			}
			mutated = append(mutated, other)
		case 1:
			mutated = append(mutated, other, letter)
		}
	}
	return mutated
}
