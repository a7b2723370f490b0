// Package gotoh computes Gotoh's recurrence for affine and two-piece gaps, with
// any substitution scores.
//
// Alignments that are not local use differences (Suzuki and Kasahara 2018). With
// u and v the gains in H' (see kernel.Row) from the cells above and to the left,
// and z, a and b a cell's best, deletion and insertion scores less the cell up
// and left:
//
//	z = max(s, a, b)    u = z - v    a = max(a, z - open) - v
//	                    v = z - u    b = max(b, z - open) - u
//
// All stay within three open penalties of the substitution scores s, so 8 bits
// hold them for the usual scorings whatever the lengths. Local alignments need
// the floor of zero, so they keep plain scores, in lanes that saturate; the caller
// starts again with wider cells if they do.
//
// Each vector lane owns a few neighbouring rows and runs one column behind the
// lane above it. A step takes every lane down its rows; only the last row's
// values cross to the next lane. Lanes are masked while they are outside the
// block. The Go twins are the same thing with eight or four lanes in a word, or with one.
package gotoh

import (
	"math"
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/kernel/swar"
)

//go:generate go run -C ../gen ./gotoh ../gotoh/gotoh

// The vectors kept for each of a lane's rows. The generator knows this order.
const (
	letterField = iota // query codes
	scoreField         // u, or H if local
	gapField           // a, or the deletion score if local; one for each gap line
	_
	bestField // local: H in the column of the lane's best cell
	fields
)

// Kernel implements kernel.Kernel for every model whose values fit T: see CellSize and LocalSize.
type Kernel[T kernel.Cell] struct {
	*frame
	set       simd.Set
	pair      *kernel.Pair
	lanes     int
	top, rows int
	depth     int // rows for each lane

	cells []T // the edge: by row of the lane, field, then lane from last to first
	// edgeSpent says that nothing will read the edge after this block, so lanes may run past it unmasked.
	edgeSpent bool
	corner    T // local: H above the edge
	saved     []T
	border    []T // the planes of the row above a block, and then of its last row
	mask      []T
	trace     []T

	offsets                []uint32 // where each column's scores are in the profile
	sheared                []byte
	shearedFrom, shearedTo int // the steps that it holds
	scorer[T]

	words  wordSweep
	before []wordRow // the cells before a step that has lanes outside the block
	wordProfile
}

// A plane of border has room for reading and writing a vector past either end.
const (
	borderSlack  = simd.MaxSize
	borderStride = kernel.MaxBlock + 4*borderSlack
)

// New returns a kernel that uses the given instructions where it can.
func New[T kernel.Cell](set simd.Set) *Kernel[T] {
	return &Kernel[T]{frame: new(frame), set: set, border: make([]T, 3*borderStride)}
}

// CellSize returns the size in bytes of the narrowest cell that holds a pair's differences.
func CellSize(pair *kernel.Pair) int {
	return sizeFor(pair.Best + 2*pair.MaxExtend + 3*pair.Open + pair.Steepness(0) + 1)
}

// maxLocal32 leaves room to subtract two penalties from a 32-bit score.
const maxLocal32 = 1 << 29

// LocalSize returns the size in bytes of the narrowest cell that holds a local score.
// Cells of one or two bytes saturate if the pair scores higher; the wider ones never do.
func LocalSize(set simd.Set, pair *kernel.Pair, score int64) int {
	if set == simd.Portable {
		score += swar.Headroom(pair.Model)
	}
	size := sizeFor(max(score+1, 4*pair.Best))
	if size <= 2 && pair.Deletion == nil && (set != simd.Portable || fitsWords(pair, size)) {
		return size
	}
	if pair.Best*int64(min(len(pair.Target), len(pair.Query))) < maxLocal32 {
		return 4
	}
	return 8
}

func sizeFor(value int64) int {
	switch {
	case value <= math.MaxInt8:
		return 1
	case value <= math.MaxInt16:
		return 2
	case value <= math.MaxInt32:
		return 4
	}
	return 8
}

func sizeOf[T kernel.Cell]() int { return int(unsafe.Sizeof(T(0))) }

// limit is the highest score or penalty that a local cell holds.
func limit[T kernel.Cell]() int64 { return limitOf(sizeOf[T]()) }

func limitOf(size int) int64 {
	switch size {
	case 1:
		return math.MaxInt8
	case 2:
		return math.MaxInt16
	case 4:
		return maxLocal32
	}
	return math.MaxInt64
}

// Bind implements kernel.Kernel.
func (k *Kernel[T]) Bind(pair *kernel.Pair) {
	k.pair, k.saved, k.lanes = pair, k.saved[:0], 1
	switch {
	case k.set != simd.Portable && sizeOf[T]() < 8 && (!pair.Local || pair.Deletion == nil):
		k.lanes = k.set.Size() / sizeOf[T]()
	case fitsWords(pair, sizeOf[T]()):
		k.lanes = swar.Lanes[T]()
	}
	// Words compare codes under the top bit of a lane, and rows past the strip's end need one to spare.
	compares := k.lanes > 1 && (!k.inWords() || int64(pair.Used) <= limit[T]())
	switch changed := k.bindScores(pair, compares, !k.inWords()); {
	case changed && k.inWords():
		k.setWordConstants()
	case changed:
		k.setConstants()
	}
}

// inWords reports whether the lanes are those of a 64-bit word.
func (k *Kernel[T]) inWords() bool { return k.lanes > 1 && k.set == simd.Portable }

// Planes implements kernel.Kernel.
func (k *Kernel[T]) Planes() int { return 1 + len(k.pair.Gaps) }

// vector returns one field of one of every lane's rows.
func (k *Kernel[T]) vector(row, field int) []T {
	return k.cells[(row*fields+field)*k.lanes:][:k.lanes]
}

// cell returns one field of a row of the strip.
func (k *Kernel[T]) cell(row, field int) *T {
	lane := int(uint32(row) / uint32(k.depth))
	return &k.cells[((row-lane*k.depth)*fields+field+1)*k.lanes-1-lane]
}

// Start implements kernel.Kernel.
func (k *Kernel[T]) Start(top *kernel.Row[T], rows int) {
	k.top, k.rows, k.depth, k.corner = top.I, rows, (rows+k.lanes-1)/k.lanes, 0
	k.cells = kernel.Grow(k.cells, k.depth*fields*k.lanes)
	clear(k.cells)
	k.loadRows()
	if !k.pair.Local {
		k.startEdge(top)
	}
}

// startEdge sets u and a for the column that kernel.Row.Below describes.
func (k *Kernel[T]) startEdge(top *kernel.Row[T]) {
	pair, last := k.pair, len(k.pair.Gaps)-1
	var opening [2]T
	for line, gap := range pair.Gaps {
		opening[line] = T(gap.Open + pair.Steepness(line))
		k.fillField(gapField+line, -opening[line])
	}
	if rise := T(pair.LongExtend); top.StartsFree(pair) && pair.Insertion == nil {
		k.fillField(scoreField, rise)
		for line := range pair.Gaps {
			k.fillField(gapField+line, rise-opening[line])
		}
		return
	}
	// H' stops changing once the insertion is under the last gap line.
	above, settled := top.Base, false
	for r := 0; r < k.rows && !settled; r++ {
		var rise int64
		if top.StartsFree(pair) {
			rise = pair.InsertionSlope(pair.Query[k.top+r:][:1])
		} else {
			here := max(top.Down[0]-int64(r+1)*pair.Steepness(0), top.Down[last])
			rise, above, settled = here-above, here, here == top.Down[last]
		}
		*k.cell(r, scoreField) = T(rise)
		for line := range pair.Gaps {
			*k.cell(r, gapField+line) = T(rise) - opening[line]
		}
	}
}

// fillField gives a field one value in all rows.
func (k *Kernel[T]) fillField(field int, value T) {
	first := k.vector(0, field)
	kernel.Fill(first, value)
	for r := 1; r < k.depth; r++ {
		copy(k.vector(r, field), first)
	}
}

// plane returns a plane of the border for a block of the given width.
func (k *Kernel[T]) plane(p, width int) []T { return k.border[p*borderStride+borderSlack:][:width] }

// Block implements kernel.Kernel.
func (k *Kernel[T]) Block(top, bottom *kernel.Row[T], lo, hi int, best *kernel.End) {
	k.edgeSpent = bottom != nil && hi == bottom.Hi && !k.pair.FreeQueryEnd
	k.compute(top, lo, hi, best, nil)
	if bottom != nil {
		for p := range k.Planes() {
			copy(bottom.Planes[p][lo-bottom.Lo:], k.plane(p, hi-lo))
		}
	}
}

func (k *Kernel[T]) compute(top *kernel.Row[T], lo, hi int, best *kernel.End, trace []T) {
	for p := range k.Planes() {
		top.Read(k.pair, p, lo, k.plane(p, hi-lo))
	}
	corner, simple := k.plane(0, hi-lo)[hi-lo-1], len(k.pair.Gaps) == 1 && trace == nil
	switch {
	case k.inWords():
		k.sweepWords(lo, hi, best, trace)
	case k.lanes > 1:
		k.sweepInVectors(lo, hi, best, trace)
	case k.pair.Local && simple && k.pair.Deletion == nil:
		k.sweepLocalAffine(lo, hi, best)
	case k.pair.Local:
		k.sweepLocal(lo, hi, best, trace)
	case simple:
		k.sweepAffine(lo, hi)
	default:
		k.sweepDifferences(lo, hi, trace)
	}
	k.corner = corner
}

// Push implements kernel.Kernel.
func (k *Kernel[T]) Push() {
	for r := range k.depth {
		k.saved = append(k.saved, k.changing(r)...)
	}
	k.saved = append(k.saved, k.corner)
}

// Pop implements kernel.Kernel.
func (k *Kernel[T]) Pop() {
	end := len(k.saved) - 1
	k.corner = k.saved[end]
	for r := k.depth - 1; r >= 0; r-- {
		end -= copy(k.changing(r), k.saved[end-k.Planes()*k.lanes:end])
	}
	k.saved = k.saved[:end]
}

// changing returns the fields of a lane's row that differ from column to column.
func (k *Kernel[T]) changing(row int) []T {
	return k.cells[(row*fields+scoreField)*k.lanes:][:k.Planes()*k.lanes]
}

// Edge implements kernel.Kernel, for alignments that are not local.
func (k *Kernel[T]) Edge(rises []int64) {
	pair, r := k.pair, 0
	for lane := k.lanes - 1; r < len(rises); lane-- {
		for at, end := scoreField*k.lanes+lane, min(r+k.depth, len(rises)); r < end; r, at = r+1, at+fields*k.lanes {
			if rises[r] = int64(k.cells[at]) - pair.LongExtend; pair.Insertion != nil {
				rises[r] -= pair.Insertion[pair.Query[k.top+r]]
			}
		}
	}
}
