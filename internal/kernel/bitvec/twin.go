package bitvec

import (
	"github.com/galign/galign/internal/kernel/myers"
	"github.com/galign/galign/internal/kernel/simd"
)

// maxVectorLetters is the most codes for which comparing a word's rows with each
// beats going through the rows one by one.
const maxVectorLetters = 32

// markMatches sets masks[code] to the rows that match that target code. Bits past
// the last row are left to chance: nothing reads the cells they lead to.
func (k *Kernel) markMatches(masks []uint64, rows []byte) {
	if k.set != simd.Portable && len(masks) <= maxVectorLetters {
		markVectors(k.set, &masks[0], len(masks), &rows[0])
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
func (k *Kernel) sweep(word int, letters []byte, from int, trace []uint64) {
	s, bit := k.slots[word], uint(wordRows-1)
	if word == k.words()-1 {
		bit = uint(k.rows-1) % wordRows
	}
	if trace != nil {
		trace = trace[2*k.room*(from+word)+int(s):]
	}
	masks := k.masks(word)
	rises, letters := k.rises[from:len(letters)], letters[from:]
	switch {
	case k.lcs:
		k.plus[s] = sweepLCS(k.plus[s], masks, letters, rises, bit, trace, k.room)
	case trace == nil:
		k.plus[s], k.minus[s] = sweepEdit(k.plus[s], k.minus[s], masks, letters, rises, bit)
	default:
		k.plus[s], k.minus[s] = traceEdit(k.plus[s], k.minus[s], masks, letters, rises, bit, trace, k.room)
	}
}

// A rise of 0, 1 or 2 in H' is a change of +1, 0 or -1 in the distance.
func sweepEdit(plus, minus uint64, masks *[256]uint64, letters []byte, rises []int8, bit uint) (uint64, uint64) {
	rises, bit = rises[:len(letters)], bit&63
	for j, letter := range letters {
		rise, match := uint64(rises[j]), masks[letter]
		notUp, down := myers.Across(plus, minus, match|rise>>1)
		rises[j] = int8(notUp>>bit&1 + down>>bit&1)
		plus, minus = myers.Along(notUp<<1+(rise+1)>>1, down<<1+rise>>1, match|minus)
	}
	return plus, minus
}

func traceEdit(plus, minus uint64, masks *[256]uint64, letters []byte, rises []int8, bit uint, trace []uint64, room int) (uint64, uint64) {
	rises, bit = rises[:len(letters)], bit&63
	for j, letter := range letters {
		rise, match := uint64(rises[j]), masks[letter]
		notUp, down := myers.Across(plus, minus, match|rise>>1)
		trace[2*j*room], trace[2*j*room+room] = notUp, down<<1|rise>>1|minus
		rises[j] = int8(notUp>>bit&1 + down>>bit&1)
		plus, minus = myers.Along(notUp<<1+(rise+1)>>1, down<<1+rise>>1, match|minus)
	}
	return plus, minus
}

// The carry out of each bit is the horizontal difference in that row.
func sweepLCS(same uint64, masks *[256]uint64, letters []byte, rises []int8, bit uint, trace []uint64, room int) uint64 {
	rises, bit = rises[:len(letters)], bit&63
	for j, letter := range letters {
		taken := same & masks[letter]
		total := same + taken + uint64(rises[j])
		carries := taken | same&^total
		rises[j] = int8(carries >> bit & 1)
		if trace != nil {
			trace[2*j*room] = carries
		}
		same = total | (same ^ taken)
	}
	return same
}
