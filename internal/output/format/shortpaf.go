package format

import (
	"encoding/binary"
	"slices"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// A short read's line of PAF takes longer than its alignment, unless it is written without a check for each column.

// shortLine is memory that a byte can address, and that has room for a word at every address.
type shortLine [1<<8 + 8]byte

// Names that take this much together leave room for the numbers of a short line.
const shortNames = 160

// tabled has, for each small number, a tab and its digits, and in the top byte how many bytes those are.
var tabled = func() (table [1 << 10]uint64) {
	var text [8]byte
	for n := range table {
		text[7] = byte(len(appendInt(append(text[:0], '\t'), n)))
		table[n] = binary.LittleEndian.Uint64(text[:])
	}
	return table
}()

// put writes some first bytes of a word, and returns the place after them.
func (l *shortLine) put(at uint8, word uint64, size uint8) uint8 {
	binary.LittleEndian.PutUint64(l[at:int(at)+8], word)
	return at + size
}

func (l *shortLine) column(at uint8, n int) uint8 {
	word := tabled[uint(n)%uint(len(tabled))]
	return l.put(at, word, uint8(word>>56))
}

func (l *shortLine) number(at uint8, n int) uint8 {
	word := tabled[uint(n)%uint(len(tabled))]
	return l.put(at, word>>8, uint8(word>>56)-1)
}

func (l *shortLine) tag(at uint8, tag string) uint8 {
	copy(l[at:int(at)+6], tag[:6])
	return at + 6
}

// name writes a name, and reports whether [AppendName] would leave it as it is.
func (l *shortLine) name(at uint8, name []byte) (_ uint8, plain bool) {
	n := len(name)
	if n < 4 || n > 8 {
		return at + uint8(copy(l[at:], name)), n > 0 && name[0] != '"' && allPrintable(name)
	}
	first, last := uint64(binary.LittleEndian.Uint32(name)), uint64(binary.LittleEndian.Uint32(name[n-4:]))
	return l.put(at, first|last<<(8*(n-4)&63), uint8(n)), byte(first) != '"' && unprintable(first|last<<32) == 0
}

// appendShortPAF appends a line of PAF up to its CIGAR, or reports false if a name is long or odd or a number large.
func appendShortPAF(dst []byte, query *Sequence, r *Result, quality, matches, columns int) (_ []byte, ok bool) {
	a, target := &r.Alignment, r.Target
	points := a.Score / score.Point
	size := int(max(points, -points))
	if uint(len(query.Letters)|len(target.Letters)|a.TargetEnd|columns|quality|size) >= uint(len(tabled)) ||
		len(query.Name)+len(target.Name) > shortNames || points*score.Point != a.Score {
		return dst, false
	}
	dst = slices.Grow(dst, len(shortLine{}))
	l := (*shortLine)(dst[len(dst):cap(dst)])
	at, plainQuery := l.name(0, query.Name)
	start, end := r.querySpan(query)
	at = l.column(l.column(l.column(at, len(query.Letters)), start), end)
	at, plainTarget := l.name(l.put(at, '\t'|uint64(r.strand())<<8|'\t'<<16, 3), target.Name)
	if !plainQuery || !plainTarget {
		return dst, false
	}
	at = l.column(l.column(l.column(at, len(target.Letters)), a.TargetStart), a.TargetEnd)
	at = l.column(l.column(l.column(at, matches), columns), quality)
	at = l.number(l.tag(at, "\tNM:i:"), columns-matches)
	at = l.number(l.put(l.tag(at, "\tAS:i:"), '-', uint8(uint64(points)>>63)), size)
	return dst[:len(dst)+int(l.tag(at, "\tcg:Z:"))], true
}

// matchesAndColumns is the part of [hirschberg.Cigar.Counts] that needs no branch.
func matchesAndColumns(cigar hirschberg.Cigar) (matches, columns int) {
	for _, step := range cigar {
		n := int(step.Len)
		if columns += n; step.Op != hirschberg.Match {
			n = 0
		}
		matches += n
	}
	return matches, columns
}
