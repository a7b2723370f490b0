package letters

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
)

func TestEncodeMatchesItsTable(t *testing.T) {
	var folding, exact [256]byte
	for b := range folding {
		folding[b], exact[b] = Invalid, byte(b)
	}
	for letter := range byte(26) {
		folding['A'+letter], folding['a'+letter] = letter, letter
	}
	folding['*'] = 26
	random := rand.New(rand.NewPCG(1, 1))
	for _, set := range simd.Available() {
		for _, codes := range []*[256]byte{&folding, &exact} {
			encoder := NewEncoder(set, codes)
			for _, n := range []int{1, 15, 16, 17, 31, 32, 33, 63, 64, 65, 129} {
				for odd := range 256 {
					text := simulate.Random(random, "ACGTacgt", n)
					text[random.IntN(n)] = byte(odd)
					want, got := make([]byte, n), make([]byte, n+1)
					for i, b := range text {
						want[i] = codes[b]
					}
					if highest := encoder.Encode(got, text); !bytes.Equal(got, append(want, 0)) || highest != slices.Max(want) {
						t.Fatalf("%v: %q gives %v with highest %d, want %v", set, text, got, highest, want)
					}
				}
			}
		}
	}
}

func TestTranslateMatchesItsTable(t *testing.T) {
	var table [32]byte
	src, want := bytes.Repeat([]byte{Invalid}, 64), make([]byte, 64)
	for code := range table {
		table[code] = byte(200 - 3*code)
		src[2*code], want[2*code] = byte(code), table[code]
	}
	for _, set := range simd.Available() {
		got := bytes.Repeat([]byte{1}, len(src))
		if Translate(set, got, src, &table); !bytes.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", set, got, want)
		}
	}
}
