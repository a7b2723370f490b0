package pages

import (
	"slices"
	"testing"
)

func TestMakeIsMake(t *testing.T) {
	Allow()
	for _, n := range []int{0, 1, large/4 - 1, large / 4, 3 * Huge} {
		s := Make[int32](n/2, n)
		if len(s) != n/2 || cap(s) != n || slices.ContainsFunc(s[:n], func(v int32) bool { return v != 0 }) {
			t.Errorf("for %d: length %d and capacity %d, or not all zero", n, len(s), cap(s))
		}
	}
}

func TestReleaseSparesTheNeighbours(t *testing.T) {
	Allow()
	const side = 1000
	all := slices.Repeat([]byte{1}, 5*Huge)
	Release(all[side : len(all)-side])
	if slices.Contains(all[:side], 0) || slices.Contains(all[len(all)-side:], 0) {
		t.Error("bytes outside the buffer were lost")
	}
}

func TestGrowKeepsTheContents(t *testing.T) {
	for _, n := range []int{1, large - 1, large} {
		if s := Grow([]byte("kept"), n); string(s) != "kept" || cap(s) < len(s)+n {
			t.Errorf("for %d more: %q with capacity %d", n, s, cap(s))
		}
	}
}
