package many

import (
	"bytes"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
)

// glance settles a pair that is equal but for one mismatch or one gap, and reports whether it did.
//
// One gap with nothing but matches beside it is the best that two lengths allow, and the tie rule steps back over
// all equal letters first. If gaps open for nothing it may split a longer one. A mismatch must lose less than two gaps.
func (s *Stream) glance(p *Pair) bool {
	m, long, short, gap := s.model, p.Target, p.Query, byte('D')
	if len(long) < len(short) {
		long, short, gap = short, long, 'I'
	}
	odd, after := kernel.Run{Op: gap, Len: int32(len(long) - len(short))}, len(short)
	if odd.Len > 1 && m.Open == 0 {
		return false
	}
	before, score := 0, m.Match*int64(len(short))
	if !bytes.Equal(long, short) {
		after = kernel.CommonSuffix(long, short)
		if before = len(short) - after; odd.Len > 0 {
			score -= m.Open + m.LongExtend*int64(odd.Len)
		} else {
			before, odd, score = before-1, kernel.Run{Op: 'X', Len: 1}, score-m.Match+m.Mismatch
		}
		if !bytes.Equal(long[:before], short[:before]) || odd.Op == 'X' && -m.Mismatch >= 2*(m.Open+m.LongExtend) {
			return false
		}
		// The bytes that differ may be one letter, or none.
		if after < len(short) {
			code := s.encoder.Code(short[len(short)-after-1])
			if code == letters.Invalid || code == s.encoder.Code(long[len(long)-after-1]) {
				return false
			}
		}
	}
	if s.encoder.Encode(s.codes, long) == letters.Invalid {
		return false
	}
	p.Settled, p.Score, p.FirstRun = true, score, len(s.Runs)
	if after > 0 {
		s.Runs = append(s.Runs, kernel.Run{Op: '=', Len: int32(after)})
	}
	if odd.Len > 0 {
		s.Runs = append(s.Runs, odd)
	}
	if before > 0 {
		s.Runs = append(s.Runs, kernel.Run{Op: '=', Len: int32(before)})
	}
	p.EndRun = len(s.Runs)
	return true
}
