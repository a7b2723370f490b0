package score

import "fmt"

// Alphabet says which bytes are letters and which of them are the same letter.
type Alphabet uint8

// The alphabets. DNA and Protein take A to Z in either case, and '*'.
const (
	DNA     Alphabet = iota // ignores case and reads U as T
	Protein                 // ignores case
	Text                    // compares bytes as they are
)

// String returns "dna", "protein" or "text".
func (a Alphabet) String() string {
	switch a {
	case DNA:
		return "dna"
	case Protein:
		return "protein"
	case Text:
		return "text"
	}
	return fmt.Sprintf("Alphabet(%d)", uint8(a))
}

// Fold returns the standard spelling of a letter, and whether it is a letter.
func (a Alphabet) Fold(letter byte) (byte, bool) {
	if a == Text {
		return letter, true
	}
	if 'a' <= letter && letter <= 'z' {
		letter -= 'a' - 'A'
	}
	if a == DNA && letter == 'U' {
		letter = 'T'
	}
	return letter, 'A' <= letter && letter <= 'Z' || letter == '*'
}

// bases holds, for each IUPAC nucleotide code, one bit for each base it allows.
var bases = [256]uint8{
	'A': 1, 'C': 2, 'G': 4, 'T': 8,
	'M': 1 | 2, 'R': 1 | 4, 'W': 1 | 8, 'S': 2 | 4, 'Y': 2 | 8, 'K': 4 | 8,
	'V': 1 | 2 | 4, 'H': 1 | 2 | 8, 'D': 1 | 4 | 8, 'B': 2 | 4 | 8, 'N': 15,
}

// shareBase reports whether two folded letters can stand for the same base.
func shareBase(x, y byte) bool { return basesOf(x)&basesOf(y) != 0 }

// basesOf adds inosine, which primers use to pair with any base, to the IUPAC codes.
func basesOf(letter byte) uint8 {
	if letter == 'I' {
		letter = 'N'
	}
	return bases[letter]
}

// The letters for a base and for an amino acid that is not known.
const (
	unknownBase      = 'N'
	unknownAminoAcid = 'X'
)

// unknown returns the letter for missing data in DNA or Protein.
func (a Alphabet) unknown() byte {
	if a == Protein {
		return unknownAminoAcid
	}
	return unknownBase
}
