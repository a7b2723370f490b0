//go:build !amd64

package kernel

var sumAVX2 func(bytes *byte, n int) int64
