package bitvec

import (
	"github.com/galign/galign/internal/kernel/simd"
)

// maxVectorLetters is the most codes for which comparing a word's rows with each
// beats going through the rows one by one.
const maxVectorLetters = 32

// markMatches sets masks[code] to the rows that match that target code. Bits past
// the last row are left to chance: nothing reads the cells they lead to.
func (k *Kernel) markMatches(masks []uint64, rows []byte) {
	if k.set == simd.AVX2 && len(masks) <= maxVectorLetters {
		markAVX2(&masks[0], len(masks), &rows[0])
	} else {
		clear(masks)
		for r, code := range rows {
			masks[code] |= 1 << (r & 63)
		}
	}
	if k.pair.Alike == nil {
		return
	}
	var own [256]uint64
	for query, mask := range own[:copy(own[:], masks)] {
		for target := 0; mask != 0 && target < len(masks); target++ {
			if k.pair.Matches(byte(target), byte(query)) {
				masks[target] |= mask
			}
		}
	}
}

// sweep takes one word through the columns of a block from the given one on.
func (k *Kernel) sweep(word int, letters []byte, from int, trace []step) {
	s, bit := slot(word), uint(wordRows-1)
	if word == k.words()-1 {
		bit = uint(k.rows-1) % wordRows
	}
	if trace != nil {
		trace = trace[from+word : len(letters)+word]
	}
	masks := (*[256]uint64)(k.matches[word][lane(word):])
	rises, letters := k.rises[from:len(letters)], letters[from:]
	switch {
	case k.lcs:
		k.plus[s] = sweepLCS(k.plus[s], masks, letters, rises, bit, trace, s)
	case trace == nil:
		k.plus[s], k.minus[s] = sweepEdit(k.plus[s], k.minus[s], masks, letters, rises, bit)
	default:
		k.plus[s], k.minus[s] = traceEdit(k.plus[s], k.minus[s], masks, letters, rises, bit, trace, s)
	}
}

// across returns a column's horizontal differences, given the previous column's
// vertical ones. A match may also be a fall in the row above the word.
func across(plus, minus, match uint64) (notUp, down uint64) {
	taken := match & plus
	total := taken + plus
	return (match | plus | total) &^ minus, taken | plus&^total
}

// along returns the column's vertical differences, from its horizontal ones moved down a row.
func along(notUp, down, matchOrMinus uint64) (plus, minus uint64) {
	return down | notUp&^matchOrMinus, matchOrMinus &^ notUp
}

// A rise of 0, 1 or 2 in H' is a change of +1, 0 or -1 in the distance.
func sweepEdit(plus, minus uint64, masks *[256]uint64, letters []byte, rises []int8, bit uint) (uint64, uint64) {
	rises, bit = rises[:len(letters)], bit&63
	for j, letter := range letters {
		rise, match := uint64(rises[j]), masks[letter]
		notUp, down := across(plus, minus, match|rise>>1)
		rises[j] = int8(notUp>>bit&1 + down>>bit&1)
		plus, minus = along(notUp<<1+(rise+1)>>1, down<<1+rise>>1, match|minus)
	}
	return plus, minus
}

func traceEdit(plus, minus uint64, masks *[256]uint64, letters []byte, rises []int8, bit uint, trace []step, s int) (uint64, uint64) {
	rises, trace, bit, s = rises[:len(letters)], trace[:len(letters)], bit&63, s&(words-1)
	for j, letter := range letters {
		rise, match := uint64(rises[j]), masks[letter]
		notUp, down := across(plus, minus, match|rise>>1)
		trace[j].noMismatch[s], trace[j].noDeletion[s] = down<<1|rise>>1|minus, notUp
		rises[j] = int8(notUp>>bit&1 + down>>bit&1)
		plus, minus = along(notUp<<1+(rise+1)>>1, down<<1+rise>>1, match|minus)
	}
	return plus, minus
}

// The carry out of each bit is the horizontal difference in that row.
func sweepLCS(same uint64, masks *[256]uint64, letters []byte, rises []int8, bit uint, trace []step, s int) uint64 {
	rises, bit = rises[:len(letters)], bit&63
	for j, letter := range letters {
		taken := same & masks[letter]
		total := same + taken + uint64(rises[j])
		carries := taken | same&^total
		rises[j] = int8(carries >> bit & 1)
		if trace != nil {
			trace[j].noDeletion[s] = carries
		}
		same = total | (same ^ taken)
	}
	return same
}
