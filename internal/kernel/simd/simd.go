// Package simd says which vector instructions the kernels may use.
package simd

import (
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

// Set is a family of kernels. Each but Portable is a target of the vector layer in internal/kernel/gen/vec.
type Set uint8

// The kernel sets.
const (
	Portable Set = iota
	AVX2         // with BMI1 and BMI2
	AVX512       // F, BW, VL and DQ, with all of AVX2
	NEON
	// Sets is their number, for tables by set.
	Sets
)

// MaxSize is the size in bytes of the largest vector.
const MaxSize = 64

// Size returns the bytes in a vector. The portable kernels use a word.
func (s Set) Size() int { return int(sizes[s%Sets]) }

var sizes = [Sets]uint8{Portable: 8, AVX2: 32, AVX512: 64, NEON: 16}

// String returns "portable", "avx2", "avx512" or "neon".
func (s Set) String() string {
	return [Sets]string{Portable: "portable", AVX2: "avx2", AVX512: "avx512", NEON: "neon"}[s]
}

// Fitting returns the widest set, s at most, whose vector is no longer than n bytes.
func (s Set) Fitting(n int) Set {
	switch {
	case n >= s.Size():
		return s
	case s == AVX512 && n >= AVX2.Size():
		return AVX2
	}
	return Portable
}

// Active is the best set that the processor runs and GALIGN_SIMD allows.
func Active() Set { return active }

var active = choose(Available(), os.Getenv("GALIGN_SIMD"))

// Available lists every set that the processor runs, the best last, whatever GALIGN_SIMD says.
func Available() []Set {
	x86 := &cpu.X86
	switch {
	case runtime.GOARCH == "arm64": // Go itself needs NEON
		return []Set{Portable, NEON}
	case runtime.GOARCH != "amd64" || !x86.HasAVX2 || !x86.HasBMI1 || !x86.HasBMI2:
		return []Set{Portable}
	case x86.HasAVX512F && x86.HasAVX512BW && x86.HasAVX512VL && x86.HasAVX512DQ:
		return []Set{Portable, AVX2, AVX512}
	}
	return []Set{Portable, AVX2}
}

// choose takes the named set as the highest. One that is not available limits nothing,
// so that a single setting serves a cluster of mixed nodes.
func choose(available []Set, highest string) Set {
	if highest = strings.ToLower(highest); highest == "off" {
		return Portable
	}
	if i := slices.IndexFunc(available, func(s Set) bool { return s.String() == highest }); i >= 0 {
		return available[i]
	}
	return available[len(available)-1]
}
