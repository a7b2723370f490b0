package simd

import "testing"

func TestTheSettingNamesTheHighestSet(t *testing.T) {
	old, middle, wide, arm := []Set{Portable}, []Set{Portable, AVX2}, []Set{Portable, AVX2, AVX512}, []Set{Portable, NEON}
	for _, c := range []struct {
		available []Set
		setting   string
		want      Set
	}{
		{wide, "", AVX512}, {wide, "avx512", AVX512}, {wide, "avx2", AVX2}, {wide, "AVX2", AVX2}, {wide, "off", Portable}, {wide, "neon", AVX512},
		{middle, "avx512", AVX2}, {old, "avx2", Portable},
		{arm, "", NEON}, {arm, "neon", NEON}, {arm, "avx2", NEON}, {arm, "off", Portable},
	} {
		if got := choose(c.available, c.setting); got != c.want {
			t.Errorf("%q of %v: got %v, want %v", c.setting, c.available, got, c.want)
		}
	}
}

func TestFittingNeverGivesALongerVector(t *testing.T) {
	for _, c := range []struct {
		set  Set
		n    int
		want Set
	}{
		{AVX512, 64, AVX512}, {AVX512, 63, AVX2}, {AVX512, 32, AVX2}, {AVX512, 31, Portable},
		{AVX2, 64, AVX2}, {AVX2, 31, Portable}, {NEON, 16, NEON}, {NEON, 15, Portable}, {Portable, 64, Portable},
	} {
		if got := c.set.Fitting(c.n); got != c.want {
			t.Errorf("%v for %d bytes: got %v, want %v", c.set, c.n, got, c.want)
		}
	}
}
