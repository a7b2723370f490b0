package gotoh

import "github.com/galign/galign/internal/kernel"

// The Go twins work down one column at a time. For the walk back they record what
// the vectors do: each gap line's deletion and insertion, and if local the diagonal.

func (k *Kernel[T]) sweepAffine(lo, hi int, trace []T) {
	open, rises, inserts := k.pair.Open, k.plane(0, hi-lo), k.plane(1, hi-lo)
	for j, letter := range k.pair.Target[lo:hi] {
		v, b, cells := int64(rises[j]), int64(inserts[j]), k.cells
		for _, s := range k.profile[int(letter)*k.rows:][:k.rows] {
			cell := (*[fields]T)(cells)
			u, a := int64(cell[scoreField]), int64(cell[gapField])
			if trace != nil {
				trace[0], trace[1], trace = T(a), T(b), trace[2:]
			}
			z := max(int64(s), a, b)
			cell[scoreField], cell[gapField] = T(z-v), T(max(a, z-open)-v)
			v, b, cells = z-u, max(b, z-open)-u, cells[fields:]
		}
		rises[j], inserts[j] = T(v), T(b)
	}
}

func (k *Kernel[T]) sweepTwoPiece(lo, hi int, trace []T) {
	open, open2, steep := k.pair.Gaps[0].Open, k.pair.Open, k.pair.Steepness(0)
	rises, inserts, inserts2 := k.plane(0, hi-lo), k.plane(1, hi-lo), k.plane(2, hi-lo)
	for j, letter := range k.pair.Target[lo:hi] {
		v, b, b2, cells := int64(rises[j]), int64(inserts[j]), int64(inserts2[j]), k.cells
		for _, s := range k.profile[int(letter)*k.rows:][:k.rows] {
			cell := (*[fields]T)(cells)
			u, a, a2 := int64(cell[scoreField]), int64(cell[gapField]), int64(cell[gapField+1])
			if trace != nil {
				trace[0], trace[1], trace[2], trace[3], trace = T(a), T(b), T(a2), T(b2), trace[4:]
			}
			z := max(int64(s), a, a2, b, b2)
			cell[scoreField], cell[gapField], cell[gapField+1] = T(z-v), T(max(a, z-open)-v-steep), T(max(a2, z-open2)-v)
			v, b, b2, cells = z-u, max(b, z-open)-u-steep, max(b2, z-open2)-u, cells[fields:]
		}
		rises[j], inserts[j], inserts2[j] = T(v), T(b), T(b2)
	}
}

func (k *Kernel[T]) sweepLocal(lo, hi int, best *kernel.End, trace []T) {
	pair, scores, corner := k.pair, k.plane(0, hi-lo), int64(k.corner)
	// A single gap line is run twice over, which is simpler than a loop and no slower.
	last := (len(pair.Gaps) - 1) & 1
	first, second := pair.Gaps[0], pair.Gaps[last]
	inserts, inserts2 := k.plane(1, hi-lo), k.plane(1+last, hi-lo)
	for j, letter := range pair.Target[lo:hi] {
		diagonal, f, f2, cells := corner, int64(inserts[j]), int64(inserts2[j]), k.cells
		corner = int64(scores[j])
		var h, deletion, insertion int64
		for r, s := range k.profile[int(letter)*k.rows:][:k.rows] {
			cell := (*[fields]T)(cells)
			e, e2 := int64(cell[gapField]), int64(cell[gapField+last])
			diagonal += int64(s)
			if trace != nil {
				trace[0], trace[1], trace[2*last], trace[2*last+1] = T(e), T(f), T(e2), T(f2)
				trace[2*last+2], trace = T(diagonal), trace[2*last+3:]
			}
			h = max(diagonal, e, e2, f, f2)
			if best != nil && h >= best.Score {
				best.Offer(h, k.top+r+1, lo+j+1)
			}
			if pair.Deletion != nil {
				insertion = ownPenalty(pair.Insertion, pair.Query, k.top+r+1)
				deletion = ownPenalty(pair.Deletion, pair.Target, lo+j+1)
			}
			diagonal, cell[scoreField] = int64(cell[scoreField]), T(h)
			cell[gapField] = T(max(max(e, h-first.Open)-first.Extend-deletion, 0))
			cell[gapField+last] = T(max(max(e2, h-second.Open)-second.Extend-deletion, 0))
			f = max(max(f, h-first.Open)-first.Extend-insertion, 0)
			f2 = max(max(f2, h-second.Open)-second.Extend-insertion, 0)
			cells = cells[fields:]
		}
		scores[j], inserts[j], inserts2[j] = T(h), T(f), T(f2)
	}
}

// ownPenalty returns the penalty of letter i, if the sequence is that long.
func ownPenalty(penalties []int64, sequence []byte, i int) int64 {
	if i < len(sequence) {
		return penalties[sequence[i]]
	}
	return 0
}
