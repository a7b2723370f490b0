package alphabet

// A class is what a letter says about the alphabet.
type class uint8

const (
	unknown class = iota // N and X, which mask either alphabet
	baseA
	baseC
	baseG
	baseT
	ambiguous // the other IUPAC nucleotide codes
	rareInDNA // I, which is also inosine, and '*'
	aminoAcid // letters that only proteins have: about three in ten of theirs
	classCount
)

var classes = func() (table [256]class) {
	for c, letters := range [...]string{baseA: "A", baseC: "C", baseG: "G", baseT: "TU",
		ambiguous: "RYSWKMBDHV", rareInDNA: "I*", aminoAcid: "EFJLOPQZ"} {
		for _, letter := range letters {
			table[letter], table[letter|0x20] = class(c), class(c)
		}
	}
	return table
}()

const (
	// sampleSize letters, spread over a record, say what it is.
	sampleSize = 256
	// Fewer bases than this may be a peptide, such as GATTACA.
	fewestBases = 30
	// Fewer amino acids than this may be slips of the keyboard.
	fewestAminoAcids = 3
)

// What a glance may see.
const (
	notBase = 1 << iota
	notDNA
)

var signs = func() (table [256]uint8) {
	for letter, c := range classes {
		if c == aminoAcid {
			table[letter] = notBase | notDNA
		} else if c < baseA || c > baseT {
			table[letter] = notBase
		}
	}
	return table
}()

// glance returns the signs of eight letters, spread over a record.
func glance(letters []byte) uint8 {
	if len(letters) < 8 {
		return notBase
	}
	step := len(letters) / 8
	return signs[letters[0]] | signs[letters[step]] | signs[letters[2*step]] | signs[letters[3*step]] |
		signs[letters[4*step]] | signs[letters[5*step]] | signs[letters[6*step]] | signs[letters[7*step]]
}

// tally counts letters by class.
type tally [classCount]int

// count tallies at most sampleSize letters, evenly spaced.
func count(letters []byte) (t tally) {
	step := max((len(letters)+sampleSize-1)/sampleSize, 1)
	for i := 0; i < len(letters); i += step {
		t[classes[letters[i]]]++
	}
	return t
}

func (t *tally) add(other tally) {
	for c, n := range other {
		t[c] += n
	}
}

func (t *tally) bases() int { return t[baseA] + t[baseC] + t[baseG] + t[baseT] }

func (t *tally) known() int { return t.bases() + t[ambiguous] + t[rareInDNA] + t[aminoAcid] }

// plainlyDNA asks for all four bases, since proteins have long repeats of A, G and T.
func (t *tally) plainlyDNA() bool {
	return t.bases() >= fewestBases && 10*t.bases() >= 9*t.known() && t[aminoAcid] == 0 &&
		min(t[baseA], t[baseC], t[baseG], t[baseT]) > 0
}

func (t *tally) plainlyProtein() bool {
	return t[aminoAcid] >= fewestAminoAcids && 10*t[aminoAcid] > t.known() && 3*t.bases() < 2*t.known()
}
