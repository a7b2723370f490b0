package hirschberg

import (
	"encoding/binary"
	"strconv"

	"github.com/galign/galign/internal/pages"
	"github.com/galign/galign/pkg/score"
)

// Alignment is an optimal alignment of target[TargetStart:TargetEnd] with
// query[QueryStart:QueryEnd]. On a circular target, TargetEnd may pass the
// target's length: the alignment then goes on from the first letter.
//
// Methods that take sequences must be given the ones that were aligned, whole, and
// those that take a scheme the one that aligned them. With others they may panic.
type Alignment struct {
	Score                  score.Value
	TargetStart, TargetEnd int
	QueryStart, QueryEnd   int
	Cigar                  Cigar
}

// Op is a kind of alignment column. Its value is its letter in a CIGAR.
type Op byte

// The kinds of column.
const (
	Match     Op = '='
	Mismatch  Op = 'X'
	Insertion Op = 'I' // a letter of the query only
	Deletion  Op = 'D' // a letter of the target only
)

// Step is a run of columns of one kind.
type Step struct {
	Op  Op
	Len int32
}

// Cigar lists an alignment's columns from left to right. Neighbouring steps differ in Op.
type Cigar []Step

// Counts are the numbers of columns of each kind.
type Counts struct{ Matches, Mismatches, Insertions, Deletions int }

// Counts adds up the columns of each kind.
func (c Cigar) Counts() Counts {
	var n Counts
	for _, step := range c {
		switch step.Op {
		case Match:
			n.Matches += int(step.Len)
		case Mismatch:
			n.Mismatches += int(step.Len)
		case Insertion:
			n.Insertions += int(step.Len)
		case Deletion:
			n.Deletions += int(step.Len)
		}
	}
	return n
}

// Columns returns the length of the alignment.
func (n Counts) Columns() int { return n.Matches + n.Mismatches + n.Insertions + n.Deletions }

// Identity returns matches divided by columns, or 0 if there are no columns.
func (n Counts) Identity() float64 {
	if n.Matches == 0 {
		return 0
	}
	return float64(n.Matches) / float64(n.Columns())
}

// shortLengths has the digits of each, and in the top byte their number, on which a branch would often be mispredicted.
var shortLengths = func() (table [1000]uint32) {
	var text [4]byte
	for n := range table {
		text[3] = byte(len(strconv.AppendInt(text[:0], int64(n), 10)))
		table[n] = binary.LittleEndian.Uint32(text[:])
	}
	return table
}()

// Append appends the CIGAR as text, such as "4=1X2D". An empty one adds nothing.
func (c Cigar) Append(dst []byte) []byte {
	dst = pages.Grow(dst, 3*len(c)) // seldom too little, so a long one is not moved again and again
	for len(c) > 0 {
		size, steps := c.putShort(dst[len(dst):cap(dst)])
		if dst, c = dst[:len(dst)+size], c[steps:]; len(c) > 0 {
			dst, c = append(strconv.AppendInt(dst, int64(c[0].Len), 10), byte(c[0].Op)), c[1:]
		}
	}
	return dst
}

// putShort writes the leading steps that are short and have room, and returns their size and number.
func (c Cigar) putShort(room []byte) (size, steps int) {
	for i, step := range c {
		if uint32(step.Len) >= uint32(len(shortLengths)) || size+4 > len(room) {
			return size, i
		}
		text, digits := room[size:size+4:size+4], shortLengths[uint32(step.Len)]
		binary.LittleEndian.PutUint32(text, digits)
		text[digits>>24%4], size = byte(step.Op), size+int(digits>>24)+1
	}
	return size, len(c)
}

// String returns the CIGAR as [Cigar.Append] writes it.
func (c Cigar) String() string { return string(c.Append(nil)) }

// Coverage returns the shares of the target and of the query that the alignment
// spans, from 0 to 1. That of an empty sequence is 0.
func (a Alignment) Coverage(targetLength, queryLength int) (target, query float64) {
	return float64(a.TargetEnd-a.TargetStart) / float64(max(targetLength, 1)),
		float64(a.QueryEnd-a.QueryStart) / float64(max(queryLength, 1))
}

// SplitAtOrigin reports whether the alignment runs past the end of a circular target.
// If so, it overwrites before and after, whose Cigars it reuses, with the parts up to
// that end and from the first letter on. Both keep the Score of the whole. An insertion
// at the origin ends the first part, and either part may be a gap alone. Neither may
// share its Cigar with a.
func (a Alignment) SplitAtOrigin(targetLength int, before, after *Alignment) bool {
	if a.TargetEnd <= targetLength {
		return false
	}
	*before = Alignment{a.Score, a.TargetStart, targetLength, a.QueryStart, a.QueryStart, before.Cigar[:0]}
	*after = Alignment{a.Score, 0, a.TargetEnd - targetLength, a.QueryEnd, a.QueryEnd, after.Cigar[:0]}
	part := before
	for run := range a.runs(targetLength) {
		if run.Op != Insertion && run.Target == 0 {
			part = after
		}
		part.Cigar = append(part.Cigar, Step{run.Op, int32(run.Len)})
		if part == before && run.Op != Deletion {
			before.QueryEnd += run.Len
		}
	}
	after.QueryStart = before.QueryEnd
	return true
}
