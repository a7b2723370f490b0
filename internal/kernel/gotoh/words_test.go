package gotoh

import (
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/kernel/simd"
)

// The engine's tests check the answers. This checks that words are what gives them.
func TestPortableCellsAreTheNarrowestWordLanes(t *testing.T) {
	if cpu.IsBigEndian {
		t.Skip("words need a little-endian processor")
	}
	for _, c := range []struct {
		local                    bool
		match, open, score, size int64
	}{
		{false, 4, 40, 0, 1},
		{false, 5, 40, 0, 2},
		{false, 2764, 10000, 0, 2},
		{false, 2765, 10000, 0, 4},
		{true, 11, 11, 103, 1},
		{true, 11, 11, 104, 2},
		{true, 1, 125, 0, 2},
		{true, 11, 11, 32743, 2},
		{true, 11, 11, 32744, 4},
	} {
		pair := kerneltest.Pair(kerneltest.Uniform(c.match, -1, kernel.Gap{Open: c.open, Extend: 1}), nil, nil)
		pair.Local = c.local
		size := CellSize(pair)
		if c.local {
			size = LocalSize(simd.Portable, pair, c.score)
		}
		lanes := map[int]func(*kernel.Pair) int{1: portableLanes[int8], 2: portableLanes[int16], 4: portableLanes[int32]}[size](pair)
		if want := map[int64]int{1: 8, 2: 4, 4: 1}[c.size]; int64(size) != c.size || lanes != want {
			t.Errorf("%+v: got %d bytes in %d lanes, want %d lanes", c, size, lanes, want)
		}
	}
}

func portableLanes[T kernel.Cell](pair *kernel.Pair) int {
	k := New[T](simd.Portable)
	k.Bind(pair)
	return k.lanes
}
