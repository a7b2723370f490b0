package seqio

import (
	"bytes"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/biogo/biogo/alphabet"
	"github.com/biogo/biogo/seq"
	"github.com/biogo/biogo/seq/linear"

	"github.com/galign/galign/internal/strand"
)

// Record is one sequence.
type Record struct {
	// Name is the header's first word. It is never empty: a nameless record is
	// called unnamed_N, where N is its place in the input, from 1.
	Name []byte
	// Description is the rest of the header. For SAM and BAM it is empty, unless
	// [Options] ask for the tags.
	Description []byte
	// Seq holds the letters in the case that they were typed in.
	Seq []byte
	// Qual holds a FASTQ quality character for each letter, or is empty.
	Qual []byte
	// Checksum is the CRC-32 (IEEE) of Name, Seq and Qual, joined, if [Options] ask for it.
	Checksum uint32
	// Unnamed says that the input gave no name, so Name is made up.
	Unnamed bool

	circular bool // by annotation outside the header
	tagged   bool // Description is the tags of SAM or BAM
}

func (r *Record) setChecksum(wanted bool) {
	if r.Checksum = 0; wanted {
		r.Checksum = crc32.Update(crc32.Update(crc32.ChecksumIEEE(r.Name), crc32.IEEETable, r.Seq), crc32.IEEETable, r.Qual)
	}
}

func (r *Record) copyHeader(from *Record) {
	r.Name, r.Description = append(r.Name[:0], from.Name...), append(r.Description[:0], from.Description...)
	r.Checksum, r.Unnamed, r.circular, r.tagged = from.Checksum, from.Unnamed, from.circular, from.tagged
}

// Circular reports whether the input declares the sequence circular: by the
// topology of a GenBank or EMBL entry, by Is_circular=true in GFF3, or in the header
// as NCBI and assemblers do, such as [topology=circular] or circular=true.
func (r *Record) Circular() bool {
	if r.circular {
		return true
	}
	apart := func(c rune) bool { return strings.ContainsRune(" \t[];,|", c) }
	for word := range bytes.FieldsFuncSeq(r.Description, apart) {
		if slices.ContainsFunc(circularWords[:], func(w string) bool { return strings.EqualFold(string(word), w) }) {
			return true
		}
	}
	return false
}

var circularWords = [...]string{
	"topology=circular", "circular=true", "circular=yes", "circular=y", "is_circular=true", "suggestCircular=yes",
}

// AppendReverseComplement appends letters to dst as the other strand reads them, in
// the same case. IUPAC codes are complemented, U as T; any other byte stands for
// itself. The spare capacity of dst must not overlap letters, so it cannot work in place.
func AppendReverseComplement(dst, letters []byte) []byte {
	return strand.AppendReverseComplement(dst, letters)
}

func (r *Record) size() int { return len(r.Name) + len(r.Description) + len(r.Seq) + len(r.Qual) }

// The FASTQ characters for Phred scores 0 and 93.
const (
	lowestQuality  = '!'
	highestQuality = '~'
)

// Biogo returns a copy of r as a *linear.Seq, or as a *linear.QSeq if r has
// qualities, which are read as Phred+33.
func (r *Record) Biogo(a alphabet.Alphabet) seq.Sequence {
	if len(r.Qual) == 0 {
		s := linear.NewSeq(string(r.Name), alphabet.BytesToLetters(r.Seq), a)
		s.Desc = string(r.Description)
		return s
	}
	s := linear.NewQSeq(string(r.Name), nil, a, alphabet.Sanger)
	s.Desc = string(r.Description)
	s.Seq = make(alphabet.QLetters, len(r.Seq))
	for i, letter := range r.Seq {
		s.Seq[i].L = alphabet.Letter(letter)
		if i < len(r.Qual) {
			s.Seq[i].Q = alphabet.Qphred(max(r.Qual[i], lowestQuality) - lowestQuality)
		}
	}
	return s
}

// FromBiogo returns a copy of a biogo sequence, with its qualities if it has any.
func FromBiogo(s seq.Sequence) Record {
	r := Record{Name: []byte(s.Name()), Description: []byte(s.Description()), Seq: make([]byte, 0, s.Len())}
	_, scored := s.Slice().(alphabet.QLetters)
	for i := s.Start(); i < s.End(); i++ {
		at := s.At(i)
		r.Seq = append(r.Seq, byte(at.L))
		if scored {
			r.Qual = append(r.Qual, lowestQuality+min(byte(at.Q), highestQuality-lowestQuality))
		}
	}
	return r
}
