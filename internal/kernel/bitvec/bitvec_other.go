//go:build !amd64

package bitvec

var (
	sweeps   []vectorSweep
	markAVX2 func(masks *uint64, n int, rows *byte)
)
