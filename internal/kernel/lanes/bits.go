package lanes

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// Relation holds, for each query code, a bit for every target code that it matches.
type Relation [256]uint32

// Linear is a scoring without mismatches: a match gains Gain, and every letter of either sequence
// that is not skipped for free costs Cost. Cost is at most Gain. With 1 and 0 it is LCS.
type Linear struct{ Gain, Cost uint8 }

// Bits computes edit distance (Myers 1999) or a Linear score (Hyyrö 2004) with a bit for each cell.
//
// A word is one byte: eight rows of one lane. The rows that a target code matches are then a single
// look-up for all lanes. The query is padded at its start to whole words, with rows that pass the top row on.
//
// A Linear score is Gain times the matches less Cost times the letters, so the matches are an LCS.
// A free start is a first row or column that gains a match every Gain/Cost letters, rounded up.
// The score is then only an upper bound.
type Bits struct {
	set      simd.Set
	query    []byte
	relation *Relation
	ends     Ends
	lcs      bool
	linear   Linear
	spare    int // the padding rows

	// tables holds, for each word that a band has reached so far and each target code, the rows that
	// match it under LCS, and those that do not under edit distance. So pad matches nothing, or anything.
	tables [][32]byte
	tops   []byte // by column: 0xFF where row 0 goes up
	state  []byte // by word: the rows that go up (for LCS, that stay level), then those that go down
	foot   []int8
	side   []int8
	totals totals
}

// sides are tops for the upper side of a band: a deletion, under edit distance and under LCS.
var sides = [2][wordRows]byte{{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}, {}}

const wordRows = 8

// NewBits returns a kernel that uses the given instructions.
func NewBits(set simd.Set) *Bits { return &Bits{set: set} }

// LoadEdit makes the score minus the edit distance of a query that is not empty.
func (k *Bits) LoadEdit(query []byte, relation *Relation, ends Ends) {
	k.LoadLinear(query, relation, ends, Linear{})
	k.lcs = false
}

// LoadLinear makes the score a Linear one.
func (k *Bits) LoadLinear(query []byte, relation *Relation, ends Ends, linear Linear) {
	k.query, k.relation, k.ends, k.lcs, k.linear = query, relation, ends, true, linear
	k.spare, k.tables, k.tops = -len(query)&(wordRows-1), k.tables[:0], k.tops[:0]
}

// Cost implements Kernel.
func (k *Bits) Cost() float64 {
	const lcs, edit, twin = 9, 18, 12
	instructions := edit + bit(lcs-edit, k.lcs)
	return float64(instructions*(1+bit(twin, k.set == simd.Portable))) / wordRows
}

// freeMatches returns the matches that stand for skipping some letters at a free start.
func (k *Bits) freeMatches(letters int) int {
	return (max(letters, 0)*int(k.linear.Cost) + int(k.linear.Gain) - 1) / int(k.linear.Gain)
}

// prepare extends the tables to some words and the tops to some columns.
func (k *Bits) prepare(words, columns int) {
	for word := len(k.tables); word < words; word++ {
		var table [32]byte
		for r := range wordRows {
			var codes uint32
			if i := word*wordRows + r - k.spare; i >= 0 {
				codes = k.relation[k.query[i]]
			} else if !k.lcs && k.ends.TargetStart {
				codes = 1<<MaxCodes - 1
			}
			for ; codes != 0; codes &= codes - 1 {
				table[bits.TrailingZeros32(codes)&31] |= 1 << r
			}
		}
		for at := 0; at < len(table) && !k.lcs; at += 8 {
			binary.LittleEndian.PutUint64(table[at:], ^binary.LittleEndian.Uint64(table[at:]))
		}
		table[pad%32] = 0
		k.tables = append(k.tables, table)
	}
	for j := len(k.tops); j < columns; j++ {
		up := !k.lcs && !k.ends.TargetStart || k.lcs && k.ends.TargetStart && k.freeMatches(j+1) > k.freeMatches(j)
		k.tops = append(k.tops, byte(bit(0xFF, up)))
	}
}

// enter sets a word as it joins the band, and returns what its rows add to the score.
func (k *Bits) enter(word int, free bool) int32 {
	first, width := word*wordRows-k.spare, k.set.Size()
	rows, plus := wordRows+min(first, 0), byte(0xFF)
	var gain int
	switch {
	case !k.lcs && free:
		plus = 0
	case !k.lcs:
		plus, gain = plus<<(wordRows-rows), -rows
	default:
		for r := 0; r < wordRows && free; r++ {
			plus &^= byte(k.freeMatches(first+r+1)-k.freeMatches(first+r)) << r
		}
		gain = int(k.linear.Gain)*bits.OnesCount8(^plus) - int(k.linear.Cost)*rows
	}
	state := wordsOf(k.state[2*word*width:][:2*width])
	for i := range state[:len(state)/2] {
		state[i], state[len(state)/2+i] = uint64(plus)*ones, 0
	}
	return int32(gain)
}

// Score implements Kernel.
func (k *Bits) Score(g *Group, band Band, scores *Scores) {
	n, width := len(k.query), k.set.Size()
	columns := band.columns(g, n)
	wordsTo := func(rows int) int { return (rows + k.spare + wordRows - 1) / wordRows }
	_, lowest := band.rows(0, columns, n)
	k.prepare(wordsTo(lowest), columns)
	k.state, k.foot = kernel.Grow(k.state, 2*wordsTo(lowest)*width), kernel.Grow(k.foot, (columns+1)*width)
	clear(k.foot[:width])
	o := outline[int8]{
		foot:    run[int8]{gains: k.foot, steps: columns + 1, stride: width, unsigned: k.lcs, slope: int32(k.linear.Cost)},
		reached: columns + 1, carried: !k.lcs,
	}
	// Ends that stay in their rows must stay in the band.
	lastTop := columns
	if k.lcs && k.ends.QueryEnd {
		lastTop = int(g.shortest) - 1
	}
	var first, entered int
	for from, to := 0, 0; from < columns; from = to {
		to = min(from+wordRows, columns)
		top, _ := band.rows(min(from, lastTop), to, n)
		_, bottom := band.rows(from, to, n)
		if first = (top + k.spare) / wordRows; bottom == n && first == 0 {
			to = min(max(to, (band.Hi+wordRows-k.spare)&^(blockColumns-1)), columns) // nothing changes until then
		}
		for ; entered < wordsTo(bottom); entered++ {
			o.descent += k.enter(entered, from == 0 && k.ends.QueryStart)
		}
		if entered == wordsTo(n) {
			o.reached = min(o.reached, from)
		}
		tops := k.tops[from:to]
		if first > 0 {
			tops = sides[bit(1, k.lcs)][:to-from]
		}
		state, codes, foot := k.state[2*first*width:], g.codes[from*width:to*width], kernel.Bytes(k.foot[(from+1)*width:])
		if k.set == simd.Portable {
			k.sweepTwin(state, k.tables[first:entered], codes, tops, foot)
		} else {
			bitVectors(k.set, bit(1, k.lcs)+bit(2, g.wide), &state[0], &k.tables[first][0], &codes[0], &tops[0], &foot[0],
				entered-first, to-from, int(k.linear.Gain))
		}
	}
	if k.ends.QueryEnd {
		o.side = k.lastColumn(first, entered)
	}
	o.best(&k.totals, k.set, g, 0, width, k.ends, scores[:])
}

// ones has the lowest bit of every byte.
const ones = 0x0101010101010101

// lastColumn spreads the bits of some words into a byte for each row.
func (k *Bits) lastColumn(first, end int) run[int8] {
	width, top := k.set.Size(), max(first*wordRows, k.spare)
	side := run[int8]{steps: end*wordRows - top, stride: width, unsigned: true, slope: int32(k.linear.Cost) + int32(bit(1, !k.lcs))}
	k.side = kernel.Grow(k.side, side.steps*width)
	side.gains = k.side
	words, state, gains := width/8, wordsOf(k.state), wordsOf(k.side)
	level, fall := uint64(1), uint64(ones)
	if k.lcs {
		level, fall = uint64(k.linear.Gain), 0
	}
	for row := top; row < end*wordRows; row, gains = row+1, gains[words:] {
		plus, shift := state[row/wordRows*2*words:][:words], uint(row)%wordRows
		minus := state[(row/wordRows*2+1)*words:][:words]
		for i := range gains[:words] {
			gains[i] = ^plus[i]>>shift&ones*level + minus[i]>>shift&fall
		}
	}
	return side
}

// sweepTwin takes some words through some columns, with eight lanes in a machine word.
func (k *Bits) sweepTwin(state []byte, tables [][32]byte, codes, tops, foot []byte) {
	const high = 0x80 * ones
	add := func(a, b, carry uint64) uint64 { return (a&^high + b&^high + carry) ^ (a^b)&high }
	words := unsafe.Slice((*[2][8]byte)(unsafe.Pointer(&state[0])), len(tables))
	for j, top := range tops {
		column, up, down := (*[8]byte)(codes[8*j:]), uint64(top&1)*ones, uint64(0)
		for w := range tables {
			var rows uint64
			for lane, code := range column {
				rows |= uint64(tables[w][code%32]) << (8 * lane)
			}
			plus, minus := binary.LittleEndian.Uint64(words[w][0][:]), binary.LittleEndian.Uint64(words[w][1][:])
			if k.lcs {
				taken := plus & rows
				total := add(plus, taken, up)
				up, plus = (taken|plus&^total)&high>>7, total|(plus^taken)
			} else {
				taken := plus &^ rows
				total := add(taken, plus, down)
				rises, falls, differs := rows&^plus&^total|minus, taken|plus&^total, rows&^minus
				risesBelow, fallsBelow := rises&^high<<1|up, falls&^high<<1|down
				up, down, plus, minus = rises&high>>7, falls&high>>7, differs&^risesBelow|fallsBelow, risesBelow&^differs
			}
			binary.LittleEndian.PutUint64(words[w][0][:], plus)
			binary.LittleEndian.PutUint64(words[w][1][:], minus)
		}
		if k.lcs {
			binary.LittleEndian.PutUint64(foot[8*j:], up*uint64(k.linear.Gain))
		} else {
			binary.LittleEndian.PutUint64(foot[8*j:], up*0xFF|down)
		}
	}
}
