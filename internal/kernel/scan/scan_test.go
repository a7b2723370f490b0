package scan

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
)

// textLengths lie on both sides of the vector and lane sizes.
var textLengths = []int{0, 1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 255, 256, 257, 511, 512, 513, 1500}

var identity = CodeTable{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

func randomCodes(rng *rand.Rand, n, kinds int) []byte {
	codes := make([]byte, n)
	for i := range codes {
		codes[i] = byte(rng.IntN(kinds))
	}
	return codes
}

// plant returns a pattern that is, but for a few letters, a part of text.
func plant(rng *rand.Rand, text []byte, length, kinds int) []byte {
	pattern := randomCodes(rng, length, kinds)
	copy(pattern, text[rng.IntN(len(text)+1):])
	for range rng.IntN(3) {
		pattern[rng.IntN(length)] = byte(rng.IntN(kinds))
	}
	return pattern
}

func setsOf(pattern []byte) (sets []CodeSet) {
	for _, code := range pattern {
		sets = append(sets, 1<<code)
	}
	return sets
}

// plainEnds is Sellers' algorithm.
func plainEnds(pattern, text []byte, limit int) (ends []End) {
	column := make([]int, len(pattern)+1)
	for i := range column {
		column[i] = i
	}
	for j, letter := range text {
		diagonal := 0
		for i, p := range pattern {
			if p != letter {
				diagonal++
			}
			diagonal, column[i+1] = column[i+1], min(diagonal, column[i]+1, column[i+1]+1)
		}
		if d := column[len(pattern)]; d <= limit {
			ends = append(ends, End{j + 1, d})
		}
	}
	return ends
}

// eachText calls check for seeded texts on every kernel set, reusing one Codes.
func eachText(t *testing.T, check func(rng *rand.Rand, set simd.Set, c *Codes, kinds int)) {
	t.Helper()
	var c Codes
	for _, set := range simd.Available() {
		rng := rand.New(rand.NewPCG(1, 2))
		for range 25 {
			for _, n := range textLengths {
				kinds := 2 << rng.IntN(4)
				c.Encode(set, &identity, randomCodes(rng, n, kinds))
				check(rng, set, &c, kinds)
			}
		}
	}
}

func TestEncode(t *testing.T) {
	eachText(t, func(rng *rand.Rand, set simd.Set, c *Codes, _ int) {
		table, text := CodeTable(randomCodes(rng, 32, 16)), randomCodes(rng, c.n, 256)
		c.Encode(set, &table, text)
		if !slices.EqualFunc(c.Bytes(), text, func(code, b byte) bool { return code == table[b&31] }) {
			t.Fatalf("%v: %v gave %v", set, text, c.Bytes())
		}
	})
}

func TestSieve(t *testing.T) {
	eachText(t, func(rng *rand.Rand, set simd.Set, c *Codes, kinds int) {
		patterns := make([][]CodeSet, 1+rng.IntN(SieveSlots))
		for i := range patterns {
			patterns[i] = setsOf(plant(rng, c.Bytes(), 1+rng.IntN(SieveLetters), kinds))
			patterns[i][0] |= 1 << rng.IntN(kinds)
		}
		var want []Place
		for at := range c.n {
			place := Place{At: int32(at)}
			for slot, p := range patterns {
				if slices.EqualFunc(p, c.padded[at:at+len(p)], func(s CodeSet, code byte) bool { return s>>code&1 != 0 }) {
					place.Slots |= 1 << slot
				}
			}
			if place.Slots != 0 {
				want = append(want, place)
			}
		}
		if got := NewSieve(patterns).Append(set, nil, c); !slices.Equal(got, want) {
			t.Fatalf("%v: %v in %v\n got %v\nwant %v", set, patterns, c.Bytes(), got, want)
		}
	})
}

func TestNear(t *testing.T) {
	var space NearSpace
	eachText(t, func(rng *rand.Rand, set simd.Set, c *Codes, kinds int) {
		pattern := plant(rng, c.Bytes(), 1+rng.IntN(NearLetters), kinds)
		distance := rng.IntN(min(len(pattern)/2, NearDistance) + 1)
		near := NewNear(setsOf(pattern), distance)
		got := near.Groups(set, &space, c)
		slices.Sort(got)
		// The filter sees three bits of each code, and the whole of the last group.
		seen := slices.Concat(pattern, c.padded[:(c.n+NearGroup-1)/NearGroup*NearGroup])
		for i := range seen {
			seen[i] %= 8
		}
		var want []int
		for _, end := range plainEnds(seen[:len(pattern)], seen[len(pattern):], distance) {
			want = append(want, (end.At-1)/NearGroup*NearGroup)
		}
		if passes := near.Passes(seen[len(pattern):]); passes != (len(want) > 0) {
			t.Fatalf("%v within %d in %v: Passes gave %v", pattern, distance, c.Bytes(), passes)
		}
		if got, want = slices.Compact(got), slices.Compact(want); !slices.Equal(got, want) {
			t.Fatalf("%v: %v within %d in %v\n got %v\nwant %v", set, pattern, distance, c.Bytes(), got, want)
		}
	})
}

func TestVerifier(t *testing.T) {
	var v Verifier
	var class [256]uint8
	var matching [256][]uint8
	for code := range uint8(16) {
		class[code], matching[code] = code, []uint8{code}
	}
	eachText(t, func(rng *rand.Rand, _ simd.Set, c *Codes, kinds int) {
		text := c.Bytes()
		pattern := plant(rng, text, []int{1, 20, 63, 64, 65, 127, 128, 129, 400}[rng.IntN(9)], kinds)
		limit, middle := rng.IntN(len(pattern))>>rng.IntN(4), rng.IntN(c.n+1)
		v.Set(pattern, &matching, 16, limit)
		v.Restart()
		got := v.Append(v.Append(nil, &class, text, 0, middle), &class, text, middle, c.n)
		if want := plainEnds(pattern, text, limit); !slices.Equal(got, want) {
			t.Fatalf("%v within %d in %v\n got %v\nwant %v", pattern, limit, text, got, want)
		}
	})
}
