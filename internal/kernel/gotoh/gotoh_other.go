//go:build !amd64

package gotoh

import "unsafe"

var (
	sweepsFor func(size int, local bool, lines int, profiled bool) *[treatments]sweep
	shearFor  func(size int) func(dst *vector, profile unsafe.Pointer, offsets *uint32, rounds, depth int)
)
