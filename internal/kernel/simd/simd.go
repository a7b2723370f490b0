// Package simd says which vector instructions the kernels may use.
package simd

import (
	"os"
	"runtime"

	"golang.org/x/sys/cpu"
)

// Set is a family of kernels. A new instruction set gets a constant here, a
// case in detect, and its own assembly file beside each kernel's Go twin.
type Set uint8

// The kernel sets.
const (
	Portable Set = iota
	AVX2
)

// Active is the best set that the CPU runs, or Portable under GALIGN_SIMD=off.
func Active() Set { return active }

var active = detect()

func detect() Set {
	capable := runtime.GOARCH == "amd64" && cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2
	if capable && os.Getenv("GALIGN_SIMD") != "off" {
		return AVX2
	}
	return Portable
}

// Available lists the sets that tests and benchmarks can run here.
func Available() []Set {
	if active == Portable {
		return []Set{Portable}
	}
	return []Set{Portable, active}
}

// String returns "portable" or "avx2".
func (s Set) String() string {
	if s == AVX2 {
		return "avx2"
	}
	return "portable"
}
