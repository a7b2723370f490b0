package cli

import (
	"runtime/debug"
	"testing"
)

func TestSize(t *testing.T) {
	for text, want := range map[string]size{
		"100": 100, "4k": 4 << 10, "512M": 512 << 20, "1.5GiB": 3 << 29, "2 TB": 2 << 40,
		"": 0, "0": 0, "-1G": 0, "G": 0, "1MK": 0, "NaN": 0, "1e30": 0,
	} {
		var got size
		if err := got.Set(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestBudget(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for _, c := range []struct {
		flag        size
		limit, want int64
	}{
		{0, 0, 0},
		{0, 64 << 30, 0},
		{0, 128 << 20, 8 << 20},
		{1 << 30, 128 << 20, 128 << 20},
		{3, 0, 1}, // not 0, which would be the default
	} {
		if got := (&batchFlags{memory: c.flag}).budget(c.limit, 8); got != c.want {
			t.Errorf("--memory %d under a limit of %d: each of 8 aligners gets %d, want %d", c.flag, c.limit, got, c.want)
		}
	}
}
