package kernel

import "unsafe"

// Row is columns Lo to Hi of matrix row I: all that is needed to go on below it.
// Every value in it is at most the true one, and is the true one on every path
// that the computation had to keep.
//
// Planes hold one element for each column after Lo. For local alignment they are
// H and, for each gap line, the score of the next row's insertion. Otherwise they
// hold differences of H', which is H with the last gap line's extend penalties
// paid back: first H'(I,j) - H'(I,j-1), then for each gap line the next row's
// insertion less H'(I,j-1). Differences stay small however long the pair is.
type Row[T Cell] struct {
	I, Lo, Hi int
	Base      int64    // H(I,Lo)
	Down      [2]int64 // for each gap line, the score with an insertion open at (I,Lo)
	Planes    [3][]T
}

// Width is the number of elements in each plane.
func (r *Row[T]) Width() int { return r.Hi - r.Lo }

// Place lays the row's planes out in memory, which must hold planes*Width elements.
func (r *Row[T]) Place(memory []T, planes int) {
	width := r.Width()
	r.Planes = [3][]T{}
	for p := range planes {
		r.Planes[p] = memory[p*width : (p+1)*width]
	}
}

// CopyTo returns a copy of the row that lives in memory.
func (r *Row[T]) CopyTo(memory []T, planes int) Row[T] {
	moved := *r
	moved.Place(memory, planes)
	for p := range planes {
		copy(moved.Planes[p], r.Planes[p])
	}
	return moved
}

// At returns H(I,j).
func (r *Row[T]) At(pair *Pair, j int) int64 { return r.Base + r.Rise(pair, r.Lo, j) }

// Rise returns H(I,to) - H(I,from), for from <= to.
func (r *Row[T]) Rise(pair *Pair, from, to int) int64 {
	if pair.Local {
		return r.absolute(to) - r.absolute(from)
	}
	return sum(r.Planes[0][from-r.Lo:to-r.Lo]) - pair.DeletionSlope(pair.Target[from:to])
}

func (r *Row[T]) absolute(j int) int64 {
	if j == r.Lo {
		return r.Base
	}
	return int64(r.Planes[0][j-r.Lo-1])
}

// SampleStride is the number of columns from one of a row's samples to the next.
const SampleStride = 8

// AppendSamples appends H at column Lo and at every SampleStride columns from there.
func (r *Row[T]) AppendSamples(samples []int64, pair *Pair) []int64 {
	h := r.Base
	samples = append(samples, h)
	if unsafe.Sizeof(T(0)) == 1 && !pair.Local && pair.Deletion == nil {
		for bytes := Bytes(r.Planes[0]); len(bytes) >= SampleStride; bytes = bytes[SampleStride:] {
			h += sumWord(bytes) - SampleStride*pair.LongExtend
			samples = append(samples, h)
		}
		return samples
	}
	for j := r.Lo; j+SampleStride <= r.Hi; j += SampleStride {
		h += r.Rise(pair, j, j+SampleStride)
		samples = append(samples, h)
	}
	return samples
}

// Peak returns the highest H of the row, and the first column that has it.
func (r *Row[T]) Peak(pair *Pair) (score int64, column int) {
	score, column = r.Base, r.Lo
	h, letters, local, slope, own := r.Base, pair.Target[r.Lo:r.Hi], pair.Local, pair.LongExtend, pair.Deletion
	for j, value := range r.Planes[0][:len(letters)] {
		switch h += int64(value) - slope; {
		case local:
			h = int64(value)
		case own != nil:
			h -= own[letters[j]]
		}
		if h > score {
			score, column = h, r.Lo+j+1
		}
	}
	return score, column
}

// CutLeft drops the columns before lo, where H is base.
func (r *Row[T]) CutLeft(pair *Pair, lo int, base int64) {
	dropped := lo - r.Lo
	if dropped == 0 {
		return
	}
	r.Lo, r.Base, r.Down = lo, base, [2]int64{base, base}
	for line := range pair.Gaps {
		if plane := r.Planes[1+line]; plane != nil {
			r.Down[line] += int64(plane[dropped-1]) - int64(r.Planes[0][dropped-1]) + pair.Steepness(line)
		}
	}
	for p, plane := range r.Planes {
		if plane != nil {
			r.Planes[p] = plane[dropped:]
		}
	}
}

// CutRight drops the columns after hi.
func (r *Row[T]) CutRight(hi int) {
	r.Hi = min(r.Hi, hi)
	for p, plane := range r.Planes {
		if plane != nil {
			r.Planes[p] = plane[:r.Width()]
		}
	}
}

// Below returns the row that many rows down, from the same column to hi. Its
// planes are yet to be placed and computed.
func (r *Row[T]) Below(pair *Pair, rows, hi int) Row[T] {
	below := Row[T]{I: r.I + rows, Lo: r.Lo, Hi: hi}
	if !r.StartsFree(pair) {
		slope := pair.InsertionSlope(pair.Query[r.I:below.I])
		for line := range pair.Gaps {
			below.Down[line] = r.Down[line] - slope - int64(rows)*pair.Steepness(line)
		}
		below.Base = max(below.Down[0], below.Down[len(pair.Gaps)-1])
	}
	for line, gap := range pair.Gaps {
		if r.StartsFree(pair) || below.Base-gap.Open > below.Down[line] {
			below.Down[line] = below.Base - gap.Open
		}
	}
	return below
}

// StartsFree reports whether column Lo holds zeros below this row. Otherwise it
// holds one insertion that runs down from it.
func (r *Row[T]) StartsFree(pair *Pair) bool { return pair.Local || pair.FreeQueryStart && r.Lo == 0 }

// Read copies a plane's columns lo+1 onwards into dst. Columns past Hi are
// given a score that is never too high: that of a new deletion, or local zero.
func (r *Row[T]) Read(pair *Pair, plane, lo int, dst []T) {
	if lo < r.Hi {
		dst = dst[copy(dst, r.Planes[plane][lo-r.Lo:]):]
	}
	if len(dst) == 0 {
		return
	}
	if plane == 0 || pair.Local {
		clear(dst)
	} else {
		Fill(dst, T(-pair.Gaps[plane-1].Open-pair.Steepness(plane-1)))
	}
	if lo <= r.Hi && !pair.Local {
		dst[0] -= T(pair.Open)
	}
}

// FirstRow returns columns 0 to hi of row 0, in memory.
func FirstRow[T Cell](pair *Pair, hi int, memory []T, planes int) Row[T] {
	r := Row[T]{Hi: hi}
	r.Place(memory, planes)
	for line, gap := range pair.Gaps {
		r.Down[line] = -gap.Open
	}
	if pair.Local {
		clear(memory[:planes*hi])
		return r
	}
	// Past the first columns, every difference is the same.
	rises, steady := r.Planes[0], 0
	switch {
	case pair.FreeTargetStart && pair.Deletion != nil:
		for ; steady < hi; steady++ {
			rises[steady] = T(pair.DeletionSlope(pair.Target[steady : steady+1]))
		}
	case pair.FreeTargetStart:
		Fill(rises, T(pair.LongExtend))
	default:
		clear(rises)
		for paid := int64(0); steady < hi && paid < pair.Open; steady++ {
			rises[steady] = T(pair.LongExtend + pair.GapCost(steady) - pair.GapCost(steady+1))
			paid -= int64(rises[steady])
		}
	}
	for line := range planes - 1 {
		opening := T(pair.Gaps[line].Open + pair.Steepness(line))
		for j, rise := range rises[:steady] {
			r.Planes[1+line][j] = rise - opening
		}
		if steady < hi {
			Fill(r.Planes[1+line][steady:], rises[steady]-opening)
		}
	}
	return r
}
