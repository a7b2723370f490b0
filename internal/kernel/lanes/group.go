package lanes

import (
	"encoding/binary"
	"slices"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
)

// pad is the code after a target's end. A look-up of 16 entries gives 0 for it, and one of 32 the last entry.
const pad = 0xFF

// packColumns is the columns that are turned at once. Every kernel's step divides it.
const packColumns = 8

// Group is up to a vector of targets, turned so that each column is one vector.
type Group struct {
	lengths           []int32
	shortest, longest int32
	wide              bool // some code is 16 or more
	codes             []byte
}

// Len returns the number of targets.
func (g *Group) Len() int { return len(g.lengths) }

// Size returns the bytes of a group whose longest target is given.
func Size(set simd.Set, longest int) int {
	return (longest/packColumns + 1) * packColumns * set.Size()
}

// Packer makes groups. Each goroutine needs its own.
type Packer struct {
	Set     simd.Set
	Encoder *letters.Encoder // to codes below MaxCodes
	rows    []byte           // the codes of the latest targets, between margins
	columns int              // in each row
}

// rowMargin is the bytes that may be read before the first row and after the last.
const rowMargin = 8

// row returns the codes of one of the latest targets, from rowMargin bytes before its start.
func (p *Packer) row(lane int) []byte { return p.rows[lane*p.columns:][:rowMargin+p.columns] }

// Pack makes g the group of some targets, and reuses its memory. It returns their highest code.
func (p *Packer) Pack(g *Group, targets [][]byte) byte { return p.pack(g, targets, 0) }

// pack pads the targets to some least length, and returns their highest code.
func (p *Packer) pack(g *Group, targets [][]byte, least int) (highest byte) {
	g.lengths = g.lengths[:0]
	for _, target := range targets {
		g.lengths = append(g.lengths, int32(len(target)))
	}
	g.shortest, g.longest = slices.Min(g.lengths), slices.Max(g.lengths)
	width, size := p.Set.Size(), Size(p.Set, max(int(g.longest), least))
	if cap(g.codes) == 0 {
		g.codes = make([]byte, size) // no room to grow, as it may be kept
	}
	g.codes = kernel.Grow(g.codes, size)
	p.columns = size / width
	p.rows = kernel.Grow(p.rows, size+2*rowMargin)
	rows := p.rows[rowMargin:]
	kernel.Fill(rows, pad)
	for lane, target := range targets {
		highest = max(highest, p.Encoder.Encode(rows[lane*p.columns:], target))
	}
	if p.Set == simd.Portable {
		turnTwin(g.codes, rows, p.columns)
	} else {
		turnVectors(p.Set, &g.codes[0], &rows[0], p.columns)
	}
	g.wide = highest >= 16
	return highest
}

// turnTwin transposes eight rows of bytes, a square at a time.
func turnTwin(dst, rows []byte, columns int) {
	swap := func(a, b uint64, shift uint, mask uint64) (uint64, uint64) {
		t := (a>>shift ^ b) & mask
		return a ^ t<<shift, b ^ t
	}
	const bytes, pairs, halves = 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF
	for j := 0; j < columns; j += packColumns {
		get := func(row int) uint64 { return binary.LittleEndian.Uint64(rows[row*columns+j:]) }
		put := func(column int, v uint64) { binary.LittleEndian.PutUint64(dst[(j+column)*packColumns:], v) }
		r0, r1 := swap(get(0), get(1), 8, bytes)
		r2, r3 := swap(get(2), get(3), 8, bytes)
		r4, r5 := swap(get(4), get(5), 8, bytes)
		r6, r7 := swap(get(6), get(7), 8, bytes)
		r0, r2 = swap(r0, r2, 16, pairs)
		r1, r3 = swap(r1, r3, 16, pairs)
		r4, r6 = swap(r4, r6, 16, pairs)
		r5, r7 = swap(r5, r7, 16, pairs)
		r0, r4 = swap(r0, r4, 32, halves)
		r1, r5 = swap(r1, r5, 32, halves)
		r2, r6 = swap(r2, r6, 32, halves)
		r3, r7 = swap(r3, r7, 32, halves)
		put(0, r0)
		put(1, r1)
		put(2, r2)
		put(3, r3)
		put(4, r4)
		put(5, r5)
		put(6, r6)
		put(7, r7)
	}
}
