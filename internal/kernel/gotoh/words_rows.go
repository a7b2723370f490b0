package gotoh

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/swar"
)

// Each function here takes every lane from one row down to the last one given. A maximum is
// written y + Positive(x - y), and the biases are such that x - y comes out with half a lane on it.
//
// "across" is a cell's best score without its insertions. Those open from it, because an insertion
// never gains by opening from another, and so the chain from row to row has one maximum only.
// The loops have few registers to spare on amd64, which is why they step a pointer.

func (row *wordRow) next() *wordRow {
	return (*wordRow)(unsafe.Add(unsafe.Pointer(row), unsafe.Sizeof(*row)))
}

// scores returns a row's biased substitution scores.
func scores[T kernel.Cell, Compared flag](s *wordSweep, row *wordRow, half uint64) uint64 {
	if len(*new(Compared)) == 0 {
		return row[letterField]
	}
	equal := (half - (row[letterField] ^ s.letters)) & half
	return equal>>(8*unsafe.Sizeof(T(0))-1)*s.gain + s.mismatch
}

// record adds a value that has the bias of a gap score to the trace.
func record[Traced flag](s *wordSweep, value uint64) {
	if len(*new(Traced)) > 0 {
		s.trace[s.recorded] = (value + s.half - s.bias[1]) ^ s.half
		s.recorded++
	}
}

func affineWords[T kernel.Cell, Traced, Compared flag](s *wordSweep, row, last *wordRow) {
	half, open := s.half, s.open[0]
	for v, b := s.down[0], s.down[1]; ; row = row.next() {
		a := row[gapField]
		record[Traced](s, a)
		record[Traced](s, b)
		across := a + swar.Positive[T](scores[T, Compared](s, row, half)-a, half)
		lead := half - across + b
		z := across + swar.Positive[T](lead, half)
		b = across + swar.Positive[T](lead+open, half)
		left, u := row[scoreField], z-v
		row[scoreField], v, b = u, z-left, b-left
		row[gapField] = u + swar.Positive[T](a-z+s.halfOpen[0], half)
		if row == last {
			s.down[0], s.down[1] = v, b
			return
		}
	}
}

func twoPieceWords[T kernel.Cell, Traced, Compared flag](s *wordSweep, row, last *wordRow) {
	half := s.half
	for v, b, b2 := s.down[0], s.down[1], s.down[2]; ; row = row.next() {
		record[Traced](s, row[gapField])
		record[Traced](s, b)
		record[Traced](s, row[gapField+1])
		record[Traced](s, b2)
		across := row[gapField] + swar.Positive[T](scores[T, Compared](s, row, half)-row[gapField], half)
		across += swar.Positive[T](row[gapField+1]+half-across, half)
		lead, lead2 := half-across+b, half-across+b2
		gain := swar.Positive[T](lead, half)
		z := across + gain + swar.Positive[T](lead2-gain, half)
		across -= row[scoreField]
		b = across + swar.Positive[T](lead+s.open[0], half) + s.rest[0]
		b2 = across + swar.Positive[T](lead2+s.open[1], half)
		u := z - v
		v, row[scoreField] = z-row[scoreField], u
		row[gapField] = u + swar.Positive[T](row[gapField]-z+s.halfOpen[0], half) + s.rest[0]
		row[gapField+1] = u + swar.Positive[T](row[gapField+1]-z+s.halfOpen[1], half)
		if row == last {
			s.down = [3]uint64{v, b, b2}
			return
		}
	}
}

func localWords[T kernel.Cell, Traced, Compared flag](s *wordSweep, row, last *wordRow) {
	half, open, rest := s.half, s.open[0], s.rest[0]
	for diagonal, f, seen := s.diagonal, s.down[1], s.seen; ; row = row.next() {
		diagonal += scores[T, Compared](s, row, half)
		e := row[gapField]
		record[Traced](s, e)
		record[Traced](s, f)
		record[Traced](s, diagonal)
		across := swar.Positive[T](diagonal, half)
		seen |= across + s.wanted // no best cell ends in a gap
		across += swar.Positive[T](e-across, half)
		lead := f - across
		f = across + swar.Positive[T](lead+open, half) + rest
		h := across + swar.Positive[T](lead, half)
		row[gapField] = h + swar.Positive[T](e-h+open, half) + rest
		diagonal, row[scoreField] = row[scoreField], h
		if row == last {
			s.diagonal, s.down[0], s.down[1], s.seen = diagonal, h, f, seen
			return
		}
	}
}

func localTwoPieceWords[T kernel.Cell, Traced, Compared flag](s *wordSweep, row, last *wordRow) {
	half := s.half
	for diagonal, f, f2 := s.diagonal, s.down[1], s.down[2]; ; row = row.next() {
		diagonal += scores[T, Compared](s, row, half)
		record[Traced](s, row[gapField])
		record[Traced](s, f)
		record[Traced](s, row[gapField+1])
		record[Traced](s, f2)
		record[Traced](s, diagonal)
		across := swar.Positive[T](diagonal, half)
		s.seen |= across + s.wanted
		across += swar.Positive[T](row[gapField]-across, half)
		across += swar.Positive[T](row[gapField+1]-across, half)
		lead, lead2 := f-across, f2-across
		gain := swar.Positive[T](lead, half)
		h := across + gain + swar.Positive[T](lead2-gain, half)
		f = across + swar.Positive[T](lead+s.open[0], half) + s.rest[0]
		f2 = across + swar.Positive[T](lead2+s.open[1], half) + s.rest[1]
		diagonal, row[scoreField] = row[scoreField], h
		row[gapField] = h + swar.Positive[T](row[gapField]-h+s.open[0], half) + s.rest[0]
		row[gapField+1] = h + swar.Positive[T](row[gapField+1]-h+s.open[1], half) + s.rest[1]
		if row == last {
			s.diagonal, s.down = diagonal, [3]uint64{h, f, f2}
			return
		}
	}
}
