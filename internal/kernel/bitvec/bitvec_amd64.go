package bitvec

var sweeps = [...]vectorSweep{
	editAVX2, editTraceAVX2, editFullAVX2, editFullTraceAVX2,
	lcsAVX2, lcsTraceAVX2, lcsFullAVX2, lcsFullTraceAVX2,
}

func editAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)
func editTraceAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)
func editFullAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)
func editFullTraceAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)
func lcsAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)
func lcsTraceAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)
func lcsFullAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)
func lcsFullTraceAVX2(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *step)

// markAVX2 fills n > 0 masks from the 64 bytes at rows.
//
//go:noescape
func markAVX2(masks *uint64, n int, rows *byte)
