package bound

import (
	"math/bits"
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// Absent bounds the rest of a path by the words of one sequence that the other lacks. It takes as many as fit side by
// side, which is about half of the edits of distant relatives, and costs a few cycles a letter.
//
// Proof: no path matches all letters of such a word in a row. It has a mismatch or a gap there, leaves the word
// out at a free end, or meets an odd letter. The words do not overlap, and each is charged the least that it can cost.
type Absent struct {
	Rows, Columns Losses // by the query's words, and by the target's
	seen          *[1 << (2 * longestWord)]byte
}

// Losses holds what a path is sure to lose in the letters of one sequence.
type Losses struct {
	counts []int32 // of the words from each lossStride letters on
	charge int64
	letOff int32
}

const (
	longestWord = 8
	lossStride  = 32
)

// After returns how far a path falls short of the best score for each letter, after some letters of the sequence. Unless the
// other sequence's end is free, that is without the extend penalties of that one's letters.
func (l *Losses) After(letters int) int64 {
	if at := (max(letters, 0) + lossStride - 1) / lossStride; at < len(l.counts) {
		return l.charge * int64(max(l.counts[at]-l.letOff, 0))
	}
	return 0
}

// Forget makes the bound that of no words.
func (a *Absent) Forget() { a.Rows.counts, a.Columns.counts = a.Rows.counts[:0], a.Columns.counts[:0] }

// Find makes the bound for a pair with affine gaps and a common model.
func (a *Absent) Find(pair *kernel.Pair) {
	if a.seen == nil {
		a.seen = new([1 << (2 * longestWord)]byte)
	}
	// Taking an odd letter for a base is right for a uniform model, and otherwise costs a word.
	// A path may also be inside a gap at first, and may stop inside a word.
	letOff := 2 + int32(oddLetters(pair))
	a.Rows.letOff, a.Columns.letOff = letOff, letOff
	a.find(&a.Rows, pair, pair.Query, pair.Target, pair.FreeTargetEnd)
	a.find(&a.Columns, pair, pair.Target, pair.Query, pair.FreeQueryEnd)
}

func (a *Absent) find(l *Losses, pair *kernel.Pair, own, other []byte, otherEndFree bool) {
	// With about three words for each of the other's letters, most edits make one that is absent.
	length := min((bits.Len(uint(len(other)*5/2))+1)/2, longestWord)
	mask := uint16(1<<(2*length) - 1)
	kernel.Fill(a.seen[:int(mask)+1], 0)
	mark(a.seen, other, mask)

	l.counts = kernel.Grow(l.counts, len(own)/lossStride)
	var word uint16
	// A word that overlaps the last one taken, or the end, is barred.
	count, barred := int32(0), uint64(1)<<(length-1)-1
	for k := len(l.counts) - 1; k >= 0; k-- {
		var absent uint64
		absent, word = lacking(a.seen, (*[lossStride]byte)(own[k*lossStride:]), word, mask)
		for absent &^= barred; absent != 0; absent &^= barred {
			barred, count = uint64(1)<<(bits.TrailingZeros64(absent)+length)-1, count+1
		}
		l.counts[k], barred = count, barred>>lossStride
	}

	skipped := pair.Open
	if otherEndFree {
		skipped += pair.LongExtend
	}
	// A gap of two of its own letters can break two words.
	l.charge = min(pair.Best-pair.Common().Mismatch, skipped, pair.Open/2+pair.Best+pair.LongExtend, int64(length)*pair.Best)
}

// mark notes the words that start at each letter.
func mark(seen *[1 << (2 * longestWord)]byte, codes []byte, mask uint16) {
	var word uint16
	for _, code := range slices.Backward(codes) {
		word = word<<2 + uint16(code&3)
		seen[word&mask] = 1
	}
}

// lacking returns a bit for each letter, from the last, at which a word starts that was not seen. It moves the word on.
func lacking(seen *[1 << (2 * longestWord)]byte, codes *[lossStride]byte, word, mask uint16) (uint64, uint16) {
	var found uint32
	for at := lossStride - 1; at >= 0; at-- {
		word = word<<2 + uint16(codes[at]&3)
		found = found<<1 + uint32(seen[word&mask])
	}
	return uint64(bits.Reverse32(^found)), word
}
