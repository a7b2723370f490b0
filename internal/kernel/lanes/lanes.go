// Package lanes aligns one query to a group of targets at once, a target in each lane of
// a vector (Rognes 2011). Lanes never talk to each other, so every instruction does useful
// work however short the sequences are.
//
// All kernels go from column to column over a band of diagonals. Cells on the band's sides
// are given the score of a gap, which is never too high. A result is therefore the score of
// some alignment, and at least that of the best one inside the band.
package lanes

import (
	"math"
	"unsafe"

	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./lanes ../lanes/lanes

const (
	// MaxCodes is the number of codes that targets may use.
	MaxCodes = 31
	// MaxLength keeps every score of 16-bit cells within 32 bits.
	MaxLength = 1 << 14
	// None is the score of a lane with no alignment inside the band.
	None = math.MinInt32
	// Saturated is a local score that did not fit its cells.
	Saturated = math.MaxInt32
)

// blockColumns is the columns that go down the rows together.
const blockColumns = 4

// Scores has a score for each lane.
type Scores [simd.MaxSize]int32

// AtLeast returns a bit for each of some first lanes whose score reaches a floor.
func (s *Scores) AtLeast(floor int64, lanes int) (reached uint64) {
	for lane, score := range s[:lanes] {
		reached |= uint64(floor-1-int64(score)) >> 63 << (lane & 63)
	}
	return reached
}

// Ends says which ends cost nothing to skip.
type Ends struct{ TargetStart, TargetEnd, QueryStart, QueryEnd bool }

// Band is the diagonals j - i from Lo to Hi. It must hold a cell at which an alignment may start.
type Band struct{ Lo, Hi int }

// Cells returns about how many cells of a matrix the kernels compute.
func (b Band) Cells(rows, columns int) int {
	columns = min(columns, rows+b.Hi) - max(b.Lo, 0)
	rows = min(rows, columns+max(b.Lo, 0)-b.Lo) - max(-b.Hi, 0)
	return max(min(rows*columns, (b.Hi-b.Lo+packColumns)*min(rows, columns)), 0)
}

// columns returns those of a group that the band meets, in whole blocks.
func (b Band) columns(g *Group, rows int) int {
	return (max(min(int(g.longest), rows+b.Hi), 1) + blockColumns - 1) &^ (blockColumns - 1)
}

// rows returns the rows top+1 to bottom that cover the band in columns from+1 to to. There is at least one.
func (b Band) rows(from, to, rows int) (top, bottom int) {
	bottom = min(max(to-b.Lo, 1), rows)
	return min(max(from-b.Hi, 0), bottom-1), bottom
}

// Kernel scores the query that it was given last.
type Kernel interface {
	// Score sets the scores of a group's lanes.
	Score(g *Group, band Band, scores *Scores)
	// Cost is the time of a cell in all lanes, in vector instructions.
	Cost() float64
}

// wordsOf returns the memory of whole vectors, eight bytes at a time.
func wordsOf[T narrow | byte](vectors []T) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(vectors))), len(vectors)*int(unsafe.Sizeof(T(0)))/8)
}

// bit returns n if a condition holds. The numbers of generated variants are sums of such.
func bit(n int, holds bool) int {
	if holds {
		return n
	}
	return 0
}
