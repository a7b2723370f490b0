// Package strand turns nucleotide sequences over.
package strand

import "slices"

// opposite holds the letter across from each byte.
var opposite = func() (table [256]byte) {
	for b := range table {
		table[b] = byte(b)
	}
	const from, to = "ACGTURYKMBVDHacgturykmbvdh", "TGCAAYRMKVBHDtgcaayrmkvbhd"
	for i := range len(from) {
		table[from[i]] = to[i]
	}
	return table
}()

// AppendReverseComplement appends letters as the other strand reads them, in the
// same case. IUPAC codes are complemented; any other byte stands for itself.
func AppendReverseComplement(dst, letters []byte) []byte {
	dst = slices.Grow(dst, len(letters))[:len(dst)+len(letters)]
	for i, letter := range letters {
		dst[len(dst)-1-i] = opposite[letter]
	}
	return dst
}
