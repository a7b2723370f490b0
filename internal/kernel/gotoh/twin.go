package gotoh

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
)

// The one-lane twins work down a column at a time. For the walk back they record
// what the vectors do: each gap line's deletion and insertion, and if local the diagonal.

// column returns the strip's rows, and their scores against a target letter.
func (k *Kernel[T]) column(letter byte) ([][fields]T, []T) {
	return unsafe.Slice((*[fields]T)(k.cells), k.rows), k.profile[int(letter)*k.rows:][:k.rows]
}

func (k *Kernel[T]) sweepAffine(lo, hi int) {
	rises, inserts := k.plane(0, hi-lo), k.plane(1, hi-lo)
	for j, letter := range k.pair.Target[lo:hi] {
		cells, scores := k.column(letter)
		rises[j], inserts[j] = affineColumn(cells, scores, int64(rises[j]), int64(inserts[j]), k.pair.Open)
	}
}

// It is not inlined, so that the loop has the registers to itself.
//
//go:noinline
func affineColumn[T kernel.Cell](cells [][fields]T, scores []T, v, b, open int64) (T, T) {
	for r, s := range scores[:len(cells)] {
		cell := &cells[r]
		u, a := int64(cell[scoreField]), int64(cell[gapField])
		across := max(int64(s), a)
		z := max(across, b)
		cell[scoreField], cell[gapField] = T(z-v), T(max(a, z-open)-v)
		v, b = z-u, max(b, across-open)-u
	}
	return T(v), T(b)
}

// sweepDifferences does what sweepAffine does not. A single gap line is run twice over.
func (k *Kernel[T]) sweepDifferences(lo, hi int, trace []T) {
	last := (len(k.pair.Gaps) - 1) & 1
	open, open2, steep := k.pair.Gaps[0].Open, k.pair.Open, k.pair.Steepness(0)
	rises, inserts, inserts2 := k.plane(0, hi-lo), k.plane(1, hi-lo), k.plane(1+last, hi-lo)
	for j, letter := range k.pair.Target[lo:hi] {
		cells, scores := k.column(letter)
		v, b, b2 := int64(rises[j]), int64(inserts[j]), int64(inserts2[j])
		for r, s := range scores {
			cell := &cells[r]
			u, a, a2 := int64(cell[scoreField]), int64(cell[gapField]), int64(cell[gapField+last])
			if trace != nil {
				trace[0], trace[1], trace[2*last], trace[2*last+1], trace = T(a), T(b), T(a2), T(b2), trace[2*last+2:]
			}
			z := max(int64(s), a, a2, b, b2)
			cell[scoreField], cell[gapField], cell[gapField+last] = T(z-v), T(max(a, z-open)-v-steep), T(max(a2, z-open2)-v)
			v, b, b2 = z-u, max(b, z-open)-u-steep, max(b2, z-open2)-u
		}
		rises[j], inserts[j], inserts2[j] = T(v), T(b), T(b2)
	}
}

func (k *Kernel[T]) sweepLocalAffine(lo, hi int, best *kernel.End) {
	above, inserts, corner := k.plane(0, hi-lo), k.plane(1, hi-lo), k.corner
	for j, letter := range k.pair.Target[lo:hi] {
		cells, scores := k.column(letter)
		f, highest := localColumn(cells, scores, int64(corner), int64(inserts[j]), k.pair.Open, k.pair.LongExtend)
		corner, above[j], inserts[j] = above[j], cells[k.rows-1][scoreField], T(max(f, 0))
		if best != nil && highest >= best.Score {
			r := 0
			for int64(cells[r][scoreField]) != highest {
				r++
			}
			best.Offer(highest, k.top+r+1, lo+j+1)
		}
	}
}

// It is not inlined, so that the loop has the registers to itself.
//
//go:noinline
func localColumn[T kernel.Cell](cells [][fields]T, scores []T, diagonal, f, open, extend int64) (_, highest int64) {
	for r, s := range scores[:len(cells)] {
		cell := &cells[r]
		e := int64(cell[gapField])
		across := max(diagonal+int64(s), e)
		h := max(across, f)
		diagonal, cell[scoreField], cell[gapField] = int64(cell[scoreField]), T(h), T(max(max(e, h-open)-extend, 0))
		f, highest = max(f, across-open)-extend, max(highest, h)
	}
	return f, highest
}

// sweepLocal does what sweepLocalAffine does not. A single gap line is run twice over.
func (k *Kernel[T]) sweepLocal(lo, hi int, best *kernel.End, trace []T) {
	pair, above, corner := k.pair, k.plane(0, hi-lo), int64(k.corner)
	last := (len(pair.Gaps) - 1) & 1
	first, second := pair.Gaps[0], pair.Gaps[last]
	inserts, inserts2 := k.plane(1, hi-lo), k.plane(1+last, hi-lo)
	for j, letter := range pair.Target[lo:hi] {
		cells, scores := k.column(letter)
		diagonal, f, f2 := corner, int64(inserts[j]), int64(inserts2[j])
		corner = int64(above[j])
		deletion := ownPenalty(pair.Deletion, pair.Target, lo+j+1)
		for r, s := range scores {
			cell := &cells[r]
			e, e2 := int64(cell[gapField]), int64(cell[gapField+last])
			diagonal += int64(s)
			if trace != nil {
				trace[0], trace[1], trace[2*last], trace[2*last+1] = T(e), T(f), T(e2), T(f2)
				trace[2*last+2], trace = T(diagonal), trace[2*last+3:]
			}
			h := max(diagonal, e, e2, f, f2)
			if best != nil && h >= best.Score {
				best.Offer(h, k.top+r+1, lo+j+1)
			}
			insertion := ownPenalty(pair.Insertion, pair.Query, k.top+r+1)
			diagonal, cell[scoreField] = int64(cell[scoreField]), T(h)
			cell[gapField] = T(max(max(e, h-first.Open)-first.Extend-deletion, 0))
			cell[gapField+last] = T(max(max(e2, h-second.Open)-second.Extend-deletion, 0))
			f = max(max(f, h-first.Open)-first.Extend-insertion, 0)
			f2 = max(max(f2, h-second.Open)-second.Extend-insertion, 0)
		}
		above[j], inserts[j], inserts2[j] = cells[k.rows-1][scoreField], T(f), T(f2)
	}
}

// ownPenalty returns what letter i adds to a gap, if there is such a letter and penalty.
func ownPenalty(penalties []int64, sequence []byte, i int) int64 {
	if penalties != nil && i < len(sequence) {
		return penalties[sequence[i]]
	}
	return 0
}
