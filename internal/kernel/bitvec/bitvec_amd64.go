package bitvec

// The sweeps take steps > 0 steps. The first word starts at rises and letters; the
// last word of the strip is lag steps behind, sits in slot tap and has its last
// row in bit. They read up to seven bytes before letters.

//go:noescape
func editAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)

//go:noescape
func editTraceAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)

//go:noescape
func lcsAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)

//go:noescape
func lcsTraceAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)

// markAVX2 fills n > 0 masks from the 64 bytes at rows.
//
//go:noescape
func markAVX2(masks *uint64, n int, rows *byte)
