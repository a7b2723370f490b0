package search

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/galign/galign/internal/kernel/scan"
	"github.com/galign/galign/pkg/score"
)

const (
	bases     = "ACGT" // their filter codes are 0 to 3
	ambiguous = "RYSWKMBDHVN"
	inosine   = 'I' // which is one of those under IUPAC

	ambiguousCode = 4
	otherCode     = 5
)

// letters holds what the finders need to know about the alphabet.
type letters struct {
	scheme   *score.Scheme
	alphabet score.Alphabet
	iupac    bool
	// wild says that an ambiguity code in the text matches letters other than itself.
	wild bool

	// By byte of the text:
	read    [256]byte  // its standard spelling
	class   [256]uint8 // that, numbered from 0 to classes-1
	classes int
	codes   scan.CodeTable

	// By letter of the patterns, what it matches:
	matches  [256]*[256]bool
	matching [256][]uint8 // classes
	codeSets [256]scan.CodeSet

	// A letter adds keyBits bits of its code to a key of the index, and takes one
	// of the values in keys. Ambiguity codes in a wild text are left out of those.
	keyBits int
	keys    [256]scan.CodeSet

	units   map[string]*unit // of the patterns' repeats
	anyBase *unit            // the bytes of a wild text that match every nucleotide code
}

func newLetters(scheme *score.Scheme, mask bool) *letters {
	params := scheme.Params()
	l := &letters{scheme: scheme, alphabet: params.Alphabet, iupac: params.IUPAC, wild: params.IUPAC && !mask, keyBits: 4,
		units: map[string]*unit{}, anyBase: &unit{[]*[256]bool{{}}}}
	var spellings []byte
	for b := range l.read {
		letter, ok := params.Alphabet.Fold(byte(b))
		if !ok || mask && l.isAmbiguous(letter) {
			letter = 'X'
		}
		if !slices.Contains(spellings, letter) {
			spellings = append(spellings, letter)
		}
		l.anyBase.matches[0][b] = l.wild && (letter == 'N' || letter == inosine)
		l.read[b], l.class[b] = letter, uint8(slices.Index(spellings, letter))
	}
	l.classes = len(spellings)
	for i := range l.codes {
		l.codes[i] = byte(i % 16)
		if params.Alphabet == score.DNA {
			l.codes[i], l.keyBits = l.nucleotideCode(l.read['@'+i]), 2
		}
	}
	return l
}

func (l *letters) isAmbiguous(letter byte) bool {
	return strings.IndexByte(ambiguous, letter) >= 0 || letter == inosine && l.iupac
}

func (l *letters) nucleotideCode(letter byte) byte {
	if code := strings.IndexByte(bases, letter); code >= 0 {
		return byte(code)
	}
	if l.isAmbiguous(letter) {
		return ambiguousCode
	}
	return otherCode
}

// learn returns a pattern in standard spelling, and fills in the tables of its letters.
func (l *letters) learn(pattern []byte) ([]byte, error) {
	alphabet, folded := l.alphabet, make([]byte, len(pattern))
	for i, typed := range pattern {
		letter, ok := alphabet.Fold(typed)
		if !ok {
			return nil, fmt.Errorf("%q at position %d is not in the %v alphabet", pattern[i:i+1], i+1, alphabet)
		}
		if folded[i] = letter; l.matches[letter] == nil {
			l.learnLetter(letter)
		}
	}
	return folded, nil
}

func (l *letters) learnLetter(letter byte) {
	l.matches[letter] = new([256]bool)
	for b, read := range l.read {
		if !l.scheme.Matches(read, letter) {
			continue
		}
		code := l.codes.Code(byte(b))
		l.matches[letter][b] = true
		l.codeSets[letter] |= 1 << code
		if !l.wild || code != ambiguousCode {
			l.keys[letter] |= 1 << (code & l.keyMask())
		}
		if !slices.Contains(l.matching[letter], l.class[b]) {
			l.matching[letter] = append(l.matching[letter], l.class[b])
		}
	}
}

func (l *letters) keyMask() byte { return 1<<l.keyBits - 1 }

// isPlain reports whether a letter of a pattern matches only itself and, in a
// wild text, ambiguity codes.
func (l *letters) isPlain(letter byte) bool { return !l.iupac || !l.isAmbiguous(letter) }

func (l *letters) codeSetsOf(pattern []byte) []scan.CodeSet {
	sets := make([]scan.CodeSet, len(pattern))
	for i, letter := range pattern {
		sets[i] = l.codeSets[letter]
	}
	return sets
}

// spellings returns the number of keys that a stretch of a pattern may have.
func (l *letters) spellings(stretch []byte) float64 {
	count := 1.0
	for _, letter := range stretch {
		count *= float64(max(1, bits.OnesCount16(uint16(l.keys[letter]))))
	}
	return count
}

// sharpest returns where the stretch of the given length with the fewest spellings starts.
func (l *letters) sharpest(pattern []byte, length int) (start int, spellings float64) {
	length = min(length, len(pattern))
	spellings = l.spellings(pattern[:length])
	for i := 1; i+length <= len(pattern) && spellings > 1; i++ {
		if count := l.spellings(pattern[i : i+length]); count < spellings {
			start, spellings = i, count
		}
	}
	return start, spellings
}

// anchorIn is sharpest, but leaves a simple repeat such as AAAA for a stretch that
// takes in its end, since texts have such repeats far more often than by chance.
func (l *letters) anchorIn(pattern []byte, length int) (start int, spellings float64) {
	start, spellings = l.sharpest(pattern, length)
	for period := 1; period <= length/3 && length < len(pattern); period++ {
		from, to := start, start+period
		for to < len(pattern) && pattern[to] == pattern[to-period] {
			to++
		}
		if to-start < length {
			continue
		}
		for from > 0 && pattern[from-1] == pattern[from-1+period] {
			from--
		}
		for _, end := range [...]int{to, from - 1} {
			moved := min(max(end-length/2, 0), len(pattern)-length)
			if count := l.spellings(pattern[moved:][:length]); 0 <= end && end < len(pattern) && count <= 4*spellings {
				return moved, count
			}
		}
		break
	}
	return start, spellings
}

// chance returns how likely an average letter of a pattern is to match a random one.
func (l *letters) chance(pattern []byte) float64 {
	start := pattern[:min(len(pattern), 64)]
	return math.Pow(l.spellings(start), 1/float64(len(start))) / float64(int(1)<<l.keyBits)
}

// appendRead appends text in standard spelling.
func (l *letters) appendRead(dst, text []byte) []byte {
	dst = append(dst, text...)
	added := dst[len(dst)-len(text):]
	for i, b := range added {
		added[i] = l.read[b]
	}
	return dst
}
