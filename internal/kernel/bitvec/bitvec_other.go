//go:build !amd64

package bitvec

var editAVX2, editTraceAVX2, lcsAVX2, lcsTraceAVX2 func(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)

var markAVX2 func(masks *uint64, n int, rows *byte)
