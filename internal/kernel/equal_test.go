package kernel

import (
	"bytes"
	"slices"
	"testing"
)

func TestEqualRunsEndAtTheOneDifference(t *testing.T) {
	for n := range 140 {
		same := bytes.Repeat([]byte{1}, n)
		if CommonPrefix(same, same) != n || CommonSuffix(same, same) != n {
			t.Fatalf("%d equal bytes are not all common", n)
		}
		for at := range n {
			other := slices.Clone(same)
			other[at] = 0x81
			if before, after := CommonPrefix(same, other), CommonSuffix(same, other); before != at || after != n-1-at {
				t.Fatalf("byte %d of %d differs: %d equal before, %d after", at, n, before, after)
			}
			if n == ShortRun && ShortSuffix(same, other) != n-1-at {
				t.Fatalf("byte %d differs: a short suffix of %d", at, ShortSuffix(same, other))
			}
		}
	}
}

func TestEditsJoinOnlyWithoutMatchesBetween(t *testing.T) {
	runs := make([]Run, 0, 10)
	for _, edit := range []struct {
		equal int
		op    byte
	}{{0, 'D'}, {0, 'D'}, {0, 'X'}, {3, 'X'}, {0, 'X'}} {
		runs = AddEdit(runs, edit.equal, edit.op)
	}
	if want := []Run{{'D', 2}, {'X', 1}, {'=', 3}, {'X', 2}}; !slices.Equal(runs, want) {
		t.Errorf("got %v, want %v", runs, want)
	}
}
