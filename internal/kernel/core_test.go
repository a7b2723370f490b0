package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNextFromFindsTheFirstHighCode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		least := []int{1, 4, 5, 20, 127, 128, 129, 255, 256}[random.IntN(9)]
		codes := make([]byte, random.IntN(100))
		for i := range codes {
			if codes[i] = byte(random.IntN(least)); random.IntN(40) == 0 {
				codes[i] = byte(random.IntN(256))
			}
		}
		at, want := random.IntN(len(codes)+1), len(codes)
		if found := slices.IndexFunc(codes[at:], func(code byte) bool { return int(code) >= least }); found >= 0 {
			want = at + found
		}
		if got := NextFrom(codes, at, least); got != want {
			t.Fatalf("from %d in %v, at least %d: %d, want %d", at, codes, least, got, want)
		}
		if got, want := CodesUsed(codes, 1), 1+int(slices.Max(append(codes, 0))); got != want {
			t.Fatalf("%v uses %d codes, want %d", codes, got, want)
		}
	}
}
