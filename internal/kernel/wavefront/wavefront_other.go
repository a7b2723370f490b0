//go:build !amd64

package wavefront

var linearAVX2, affineAVX2, twoPieceAVX2 func(s *step, memory *int32, target, query []byte)
