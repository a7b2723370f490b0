package seqio

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/galign/galign/internal/input/span"
	"github.com/galign/galign/internal/input/textio"
)

// Any word is also a protein. These tests tell sequences from prose where no
// header settles it: in a file without one, above the first, and in archives.

// shape describes a line that holds only letters, marks and position numbers.
type shape struct {
	letters, longestWord int
	bases, codes         int // letters that are ACGTUN, and that are any nucleotide code
	lower                int
	ragged               bool // the words are not blocks of one width
}

func shapeOf(line []byte) (s shape, ok bool) {
	width, previous, numbered := 0, 0, false
	for word := range bytes.FieldsFuncSeq(line, textio.IsSpace) {
		if len(bytes.TrimLeft(word, "0123456789")) == 0 {
			s.ragged = s.ragged || numbered && width == 0 // a table, not a position
			numbered = true
			continue
		}
		if !s.count(word) {
			return s, false
		}
		if width == 0 {
			width = len(word)
		} else if previous != width || len(word) > width {
			s.ragged = true
		}
		previous, s.longestWord = len(word), max(s.longestWord, len(word))
	}
	return s, width > 0
}

func (s *shape) count(word []byte) bool {
	for _, b := range word {
		if !span.Letters.Has(b) {
			if isGap(b) || b == '*' || b == frameshiftMark || b == unknownMark {
				continue
			}
			return false
		}
		s.letters++
		if b >= 'a' {
			s.lower++
		}
		switch b | 0x20 {
		case 'a', 'c', 'g', 't', 'u', 'n':
			s.bases++
			s.codes++
		case 'r', 'y', 's', 'w', 'k', 'm', 'b', 'd', 'h', 'v', 'x':
			s.codes++
		}
	}
	return true
}

// longWord is more letters than a word of a title has.
const longWord = 25

// couldBeSequence reports whether a line is nucleotides, or else written as
// proteins are: in one case, and unbroken or in even blocks.
func couldBeSequence(line []byte) bool {
	s, ok := shapeOf(line)
	return ok && (s.isNucleotides() || s.longestWord >= longWord || s.oneCase() && !s.ragged)
}

func (s *shape) isNucleotides() bool { return s.codes == s.letters && 2*s.bases >= s.letters }
func (s *shape) oneCase() bool       { return s.lower == 0 || s.lower == s.letters }

// plainlySequence reports whether a line cannot be taken for words.
func plainlySequence(line []byte) bool {
	s, ok := shapeOf(line)
	return ok && (s.bases == s.letters && s.letters >= 4 || s.longestWord >= longWord && s.letters >= longWord)
}

var sequenceExtensions = [...]string{
	"fa", "fas", "fasta", "fna", "faa", "ffn", "frn", "fsa", "mfa", "afa", "pep",
	"fq", "fastq", "gb", "gbk", "gbff", "gpff", "genbank", "embl", "bam", "ubam",
}

// namedAsSequence reports whether the path of a member promises sequences. Such a
// member is never skipped: if it cannot be read, that is an error.
func namedAsSequence(member string) bool {
	name := strings.ToLower(path.Base(member))
	for _, packing := range [...]string{".gz", ".bgz", ".zst", ".xz", ".bz2"} {
		name = strings.TrimSuffix(name, packing)
	}
	// macOS stores the attributes of x.fa as ._x.fa.
	return !strings.HasPrefix(name, "._") && slices.Contains(sequenceExtensions[:], strings.TrimPrefix(path.Ext(name), "."))
}

// judgedSize is how much of a member holdsSequences looks at, however much is at hand.
const judgedSize = 64 << 10

// holdsSequences reports whether the head of a member with some other name goes
// on as its opening promises. A README may quote with '>' or show an example.
func holdsSequences(o opening, head []byte) bool {
	switch o.format {
	case bam, flatFile:
		return true
	case bare:
		return plainlySequence(o.title)
	}
	found := false
	for rest := head[o.offset:max(o.offset, min(len(head), judgedSize))]; len(rest) > 0; {
		var line []byte
		line, rest, _ = textio.CutLine(rest)
		line = bytes.TrimLeftFunc(line, textio.IsSpace)
		if len(line) == 0 || isComment(line) || recordFormat(line) == o.format || o.format == fastq && line[0] == '+' {
			continue
		}
		if found = couldBeSequence(line); !found || o.title == nil || o.format == fastq {
			break
		}
	}
	return found
}
