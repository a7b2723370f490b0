package wavefront

// Each computes one wavefront of s.count > 0 diagonals. They touch up to overrun
// more, and read a vector into the margins of the sequences.

//go:noescape
func linearAVX2(s *step, memory *int32, target, query []byte)

//go:noescape
func affineAVX2(s *step, memory *int32, target, query []byte)

//go:noescape
func twoPieceAVX2(s *step, memory *int32, target, query []byte)

// furthestAVX2 returns the highest 2*front[k] - k. n must be a positive multiple of 8.
//
//go:noescape
func furthestAVX2(front *int32, n int) int32
