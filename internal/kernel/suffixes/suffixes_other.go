//go:build !amd64

package suffixes

var sweeps [maxDepth]vectorSweep
