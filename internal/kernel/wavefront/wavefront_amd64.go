package wavefront

// Each computes one wavefront of s.count > 0 diagonals. They touch up to overrun
// more, and read a vector into the margins of the sequences.

//go:noescape
func linearAVX2(s *step, memory *int32, target, query []byte)

//go:noescape
func affineAVX2(s *step, memory *int32, target, query []byte)

//go:noescape
func twoPieceAVX2(s *step, memory *int32, target, query []byte)
