// Package strand recognises nucleotide sequences and turns them over.
package strand

import (
	"slices"
	"strings"
)

// The IUPAC nucleotide codes, and the one across from each.
const (
	codes       = "ACGTURYSWKMBVDHNacgturyswkmbvdhn"
	complements = "TGCAAYRSWMKVBHDNtgcaayrswmkvbhdn"
)

// IsNucleotides reports whether text has nothing but IUPAC nucleotide codes.
func IsNucleotides(text string) bool { return strings.TrimLeft(text, codes) == "" }

// opposite holds the letter across from each byte.
var opposite = func() (table [256]byte) {
	for b := range table {
		table[b] = byte(b)
	}
	for i := range len(codes) {
		table[codes[i]] = complements[i]
	}
	return table
}()

// ReverseComplement is [AppendReverseComplement] in place.
func ReverseComplement(letters []byte) {
	for i, j := 0, len(letters)-1; i <= j; i, j = i+1, j-1 {
		letters[i], letters[j] = opposite[letters[j]], opposite[letters[i]]
	}
}

// AppendReverseComplement appends letters as the other strand reads them, in the
// same case. IUPAC codes are complemented; any other byte stands for itself.
func AppendReverseComplement(dst, letters []byte) []byte {
	dst = slices.Grow(dst, len(letters))[:len(dst)+len(letters)]
	for i, letter := range letters {
		dst[len(dst)-1-i] = opposite[letter]
	}
	return dst
}
