package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
)

func TestSumBytesMatchesALoop(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var bytes []byte
	for want := int64(0); len(bytes) < 300; {
		for _, set := range simd.Available() {
			if got := sumBytes(set, bytes); got != want {
				t.Fatalf("%v: %d bytes add up to %d, want %d", set, len(bytes), got, want)
			}
		}
		next := []int8{-128, 127, int8(random.Int())}[random.IntN(3)]
		bytes, want = append(bytes, byte(next)), want+int64(next)
	}
}

func checkFill[T Cell](t *testing.T) {
	for n := range 600 {
		got := make([]T, n+1)
		if Fill(got[:n], -3); !slices.Equal(got, append(slices.Repeat([]T{-3}, n), 0)) {
			t.Fatalf("filling %d gives %v", n, got)
		}
	}
}

func TestFill(t *testing.T) {
	checkFill[int8](t)
	checkFill[int16](t)
	checkFill[int32](t)
	checkFill[int64](t)
}
