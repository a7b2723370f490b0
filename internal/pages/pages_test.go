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
