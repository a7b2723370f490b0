package band

import "github.com/galign/galign/internal/kernel"

// Rows are trimmed in strides that double while they succeed. A look costs as much as computing some five columns.
const (
	finestStride = 16
	firstStride  = 64
)

// Trim cuts the dead columns off both sides of a row and reports whether any are left.
func Trim[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], g *Goal) bool {
	row.CutRight(g.J)
	if !trimLeft(pair, row, g, row.Hi) {
		return false
	}
	hi, h := row.Hi, row.At(pair, row.Hi)
	kept := row.Lo
	if _, to, may := g.startsLater(pair, row.I, row.Lo); may {
		kept = max(kept, to)
	}
	for stride := firstStride; stride >= finestStride && hi > kept; {
		if from := max(hi-stride, kept); g.dead(pair, row.I, from, hi, h) {
			hi, h, stride = from, h-row.Rise(pair, from, hi), 2*stride
		} else {
			stride /= 4
		}
	}
	row.CutRight(hi)
	return true
}

// trimLeft cuts off dead columns up to limit, and reports false if all are dead.
// The row then starts with a dead column or column 0, so no walk back gets to its edge elsewhere.
func trimLeft[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], g *Goal, limit int) bool {
	from, _, starts := g.startsLater(pair, row.I, row.Lo)
	if starts {
		if limit = min(limit, from, row.Hi-1); limit <= row.Lo {
			return true
		}
	}
	lo, h := row.Lo, row.Base
	for stride := firstStride; stride >= finestStride; {
		to := min(lo+stride, limit)
		next := h + row.Rise(pair, lo, to)
		switch {
		case !g.dead(pair, row.I, lo, to, next):
			stride /= 4
		case to == row.Hi:
			return false
		case to == limit:
			lo, h, stride = to, next, 0
		default:
			lo, h, stride = to, next, 2*stride
		}
	}
	row.CutLeft(pair, lo, h)
	return true
}

// crest bounds H(j) + MinExtend*j over columns lo to hi of a row, given H at hi. So a path
// through one of them has at most crest - MinExtend*j left if it deletes its way to column j.
func crest[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], lo, hi int, h int64) int64 {
	most := h + pair.MinExtend*int64(hi)
	for to := hi; to > lo && pair.Deletion != nil; to -= firstStride {
		from := max(to-firstStride, lo)
		most = max(most, h+pair.MaxExtend*int64(to-from)+pair.MinExtend*int64(from))
		if from > lo { // another thread may be writing at lo
			h -= row.Rise(pair, from, to)
		}
	}
	return most + pair.Open
}

func wholeCrest[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T]) int64 {
	return crest(pair, row, row.Lo, row.Hi, row.At(pair, row.Hi))
}

// LastDiagonal returns the highest j - i that a live cell can have from a trimmed row down to row until.
func LastDiagonal[T kernel.Cell](pair *kernel.Pair, row *kernel.Row[T], until int, g *Goal) int {
	return g.lastColumn(pair, row.I, row.Hi, until, wholeCrest(pair, row)) - row.I
}
