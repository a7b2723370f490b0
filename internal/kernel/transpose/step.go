package transpose

import (
	"math/bits"
	"slices"
)

// D[i][j] is the distance of i query letters (rows) and j target letters
// (columns). A column is held as the differences of its cells, 64 rows to a word
// (Myers 1999). D[i][j] is D[i-1][j-1] or one more, and a swap that ends there
// never costs less than D[i-1][j-1], so a swap that reaches that value acts as a
// match (Hyyrö 2003).
//
// In true Damerau-Levenshtein only swaps with letters between them on one side
// can help (Zhao and Sahni 2019). Such a swap reaches D[i-1][j-1] exactly when
// the diagonal step over its first column costs one and every step from there to
// D[i-1][j-1] costs one. Down a column that is a carry running through the rising
// rows; along a row it is one bit kept from column to column.

const wordBits = 64

// block is 64 rows of a column.
type block struct {
	rise, fall uint64 // the cell is one more, or one less, than the one above
	costly     uint64 // it is one more than the one above and to the left
	open       uint64 // a swap around deleted letters may end below and to the right
}

const blockBytes = 32

// choice holds the step that the walk back takes from each of 64 cells: both bits
// for a diagonal step, left for a deletion, up for an insertion, none for a swap.
type choice struct{ left, up uint64 }

const choiceBytes = 16

// carry is what a row passes to the one below it in a column.
type carry uint8

// Its bits: the cell grew or shrank from the last column, a swap may end below it, and block.open had a match.
const grewBit, shrankBit, swapBit, openBit = 0, 1, 2, 3

// net returns what the cell gained.
func (c carry) net() int { return int(c>>grewBit&1) - int(c>>shrankBit&1) }

// step moves blocks on by one column. The slices now and before mark the rows that
// match this target letter and the previous one; now has a word to spare. If choices
// is not empty it is filled. The result is the carry of the last block, but with the gain of the row at a given bit.
func step(blocks []block, now, before []uint64, above carry, bit uint, full bool, choices []choice) carry {
	in := uint64(above)
	grewAbove, shrankAbove, swapAbove, openAbove := in>>grewBit&1, in>>shrankBit&1, in>>swapBit&1, in>>openBit&1
	var grew, shrank uint64
	now, before = now[:len(blocks)+1], before[:len(blocks)]
	for w := range blocks {
		b, match := &blocks[w], now[w]
		begun := b.costly & match
		free := match
		if full {
			var sum uint64
			sum, swapAbove = bits.Add64(begun|b.rise, begun, swapAbove)
			closed := b.open & match
			free |= (sum^(b.rise&^begun))&before[w] | closed<<1 | openAbove
			openAbove = closed >> 63
		} else {
			free |= (begun<<1 | swapAbove) & before[w]
			swapAbove = begun >> 63
		}
		free |= shrankAbove
		level := ((free&b.rise + b.rise) ^ b.rise) | free | b.fall
		grew, shrank = b.fall|^(level|b.rise), level&b.rise
		grewOver, shrankOver := grew<<1|grewAbove, shrank<<1|shrankAbove
		grewAbove, shrankAbove = grew>>63, shrank>>63
		b.rise, b.fall, b.costly = shrankOver|^(level|grewOver), level&grewOver, ^level
		if full {
			b.open = b.open&grew | b.costly&(match>>1|now[w+1]<<63)
		}
		if w < len(choices) {
			diagonal := match | b.costly
			choices[w] = choice{diagonal | grew, diagonal | b.rise&^grew}
		}
	}
	bit %= wordBits
	return carry(grew>>bit&1<<grewBit | shrank>>bit&1<<shrankBit | swapAbove<<swapBit | openAbove<<openBit)
}

// profile marks, for each code in the target, the query letters that it matches.
type profile struct {
	offset [256]int
	words  []uint64
	rows   [256][]int // for each query code, the offsets of the codes that match it
}

func (p *profile) build(matches *[256][256]bool, target, query []byte) {
	var targetCodes, queryCodes [256]byte
	codes, stride := distinct(target, &targetCodes), len(query)/wordBits+2
	p.words = slices.Grow(p.words[:0], len(codes)*stride)[:len(codes)*stride]
	clear(p.words)
	for k, t := range codes {
		p.offset[t] = k * stride
	}
	for _, q := range distinct(query, &queryCodes) {
		p.rows[q] = p.rows[q][:0]
		for _, t := range codes {
			if matches[t][q] {
				p.rows[q] = append(p.rows[q], p.offset[t])
			}
		}
	}
	for i, q := range query {
		for _, offset := range p.rows[q] {
			p.words[offset+i/wordBits] |= 1 << (i % wordBits)
		}
	}
}

// from returns the marks of a target code from a block on.
func (p *profile) from(code byte, block int) []uint64 { return p.words[p.offset[code]+block:] }

func distinct(letters []byte, space *[256]byte) []byte {
	var seen [256]bool
	codes := space[:0]
	for _, letter := range letters {
		if !seen[letter] {
			seen[letter], codes = true, append(codes, letter)
		}
	}
	return codes
}
