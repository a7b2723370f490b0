//go:build !amd64

package wavefront

var (
	linearAVX2, affineAVX2, twoPieceAVX2 func(s *step, memory *int32, target, query []byte)
	furthestAVX2                         func(front *int32, n int) int32
)
