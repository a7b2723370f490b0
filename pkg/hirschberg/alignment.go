package hirschberg

import (
	"slices"
	"strconv"

	"github.com/galign/galign/pkg/score"
)

// Alignment is an optimal alignment of target[TargetStart:TargetEnd] with
// query[QueryStart:QueryEnd].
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

// Append appends the CIGAR as text, such as "4=1X2D". An empty one adds nothing.
func (c Cigar) Append(dst []byte) []byte {
	dst = slices.Grow(dst, 3*len(c)) // seldom too little, so a long one is not moved again and again
	for _, step := range c {
		if uint32(step.Len) < 10 {
			dst = append(dst, '0'+byte(step.Len), byte(step.Op))
		} else {
			dst = append(strconv.AppendInt(dst, int64(step.Len), 10), byte(step.Op))
		}
	}
	return dst
}

// String returns the CIGAR as [Cigar.Append] writes it.
func (c Cigar) String() string { return string(c.Append(nil)) }

// AppendMatched appends the letters of target in the columns that match. Under
// the measure score.LCS they are the longest common subsequence. The target
// must be the one that was aligned.
func (a Alignment) AppendMatched(dst, target []byte) []byte {
	at := a.TargetStart
	for _, step := range a.Cigar {
		if step.Op == Match {
			dst = append(dst, target[at:at+int(step.Len)]...)
		}
		if step.Op != Insertion {
			at += int(step.Len)
		}
	}
	return dst
}
