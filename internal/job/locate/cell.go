package locate

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/galign/galign/internal/input/textio"
	"github.com/galign/galign/internal/strand"
)

const (
	// Nucleotide codes also spell words. From shortestCell of them a cell is no
	// heading ("Tm" and "GC" are), and from shortestSite no name or title ("GATA" is).
	shortestCell = 4
	shortestSite = 6
	// longestGroup is the most letters between the spaces of a primer that follows a name.
	longestGroup = 5
	// longestName is the most words of a name that only a space divides from its pattern.
	longestName = 3
)

// An oligo's end is a 5 or a 3 with a prime, however that was typed, and perhaps a dash.
const (
	prime = `['"\x60´′’‘ʹʼ]`
	dash  = `[-‐‑‒–—−]?`
)

// lazily compiles an expression at its first use, so that other commands start without it.
func lazily(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	leadingEnd  = lazily(`^\(?([53])(?:` + prime + `\)?` + dash + `|-)`)
	trailingEnd = lazily(`(?:` + dash + `\(?([53])` + prime + `\)?|-([53]))$`)
)

// lettersOf returns the pattern in a cell, without spaces, and without the marks
// of its ends as in 5'-ACGT-3'. One written from the 3' end is turned round.
func lettersOf(cell string) string {
	letters, _ := readCell(cell)
	return letters
}

// readCell is lettersOf, and also reports whether an end was marked.
func readCell(cell string) (letters string, marked bool) {
	letters = strings.Join(strings.FieldsFunc(cell, textio.IsSpace), "")
	if !strings.ContainsAny(letters, "53") {
		return letters, false
	}
	inner, first, last := letters, "", ""
	if end := leadingEnd().FindStringSubmatch(inner); end != nil {
		inner, first = inner[len(end[0]):], end[1]
	}
	if end := trailingEnd().FindStringSubmatch(inner); end != nil {
		inner, last = inner[:len(inner)-len(end[0])], end[1]+end[2]
	}
	// Between the marks, dashes divide codons and stars are phosphorothioate bonds.
	inner = strings.NewReplacer("-", "", "*", "").Replace(inner)
	switch {
	case first == last || !isCodes(inner) || !strings.ContainsFunc(letters, isPrime) && (first == "" || last == ""):
		return letters, false
	case first == "3" || last == "5":
		return reversed(inner), true
	}
	return inner, true
}

// isPrime tells the mark in 5'-ACGT from the number in a name such as GATA-3.
func isPrime(r rune) bool { return strings.ContainsRune("'\"`´′’‘ʹʼ", r) }

func reversed(text string) string {
	letters := []rune(text)
	slices.Reverse(letters)
	return string(letters)
}

// isCodes reports whether letters are all nucleotide codes or inosine.
func isCodes(letters string) bool {
	return letters != "" && !strings.ContainsFunc(letters, func(r rune) bool {
		return r != 'I' && r != 'i' && !strand.IsNucleotides(string(r))
	})
}

// isMostlyBases tells DNA, even with a slip of the finger, from a word or a peptide.
func isMostlyBases(letters string) bool {
	bases := 0
	for _, r := range letters {
		if strings.ContainsRune(plainBases, r) {
			bases++
		}
	}
	return len(letters) >= shortestSite && 3*bases > 2*len(letters)
}

// codeWords are common headings that happen to be nucleotide codes.
var codeWords = []string{"strand", "start", "status", "batch", "band", "mass", "cdna", "mrna"}

// stretchOfBases finds DNA among other things, such as the dye of a probe.
var stretchOfBases = lazily(`(?i)[ACGT]{8}`)

// hasCodes reports whether a cell is nucleotide codes, and at least so many. With I
// they spell too many words, as "Kind" and "HindIII", so that takes a primer's length or bases.
func hasCodes(shortest int, cell string) bool {
	letters := lettersOf(cell)
	return len(letters) >= shortest && isCodes(letters) && !slices.Contains(codeWords, strings.ToLower(letters)) &&
		(strand.IsNucleotides(letters) || len(letters) > 2*shortestSite || isMostlyBases(letters))
}

func isSite(cell string) bool        { return hasCodes(shortestSite, cell) }
func isNucleotides(cell string) bool { return hasCodes(1, cell) }
func isDNA(cell string) bool         { return isSite(cell) || isMostlyBases(lettersOf(cell)) }

// isLetters reports whether a cell could be a pattern in some alphabet.
func isLetters(cell string) bool {
	letters := lettersOf(cell)
	return letters != "" && !strings.ContainsFunc(letters, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && r != '*'
	})
}

func isPeptide(cell string) bool {
	return isLetters(cell) && cell == strings.ToUpper(cell) && len(cell) >= shortestCell
}

func isInteger(cell string) bool {
	_, err := strconv.ParseUint(cell, 10, 64)
	return err == nil
}

// isText tells a cell that may be a name from a number, a strand or a sequence.
func isText(cell string) bool { return strings.ContainsFunc(cell, unicode.IsLetter) && !isSite(cell) }

// splitName divides a cell in which spaces stand between a name and a pattern.
// They also stand within primers, which are often written in groups of three.
func splitName(cell string) []string {
	words := strings.Fields(cell)
	if _, marked := readCell(cell); marked {
		return []string{cell}
	}
	if len(words) == 2 && (len(words[0]) != 3 || !strand.IsNucleotides(words[0])) {
		return words
	}
	for i := 1; i < min(len(words), longestName+1) && !isCodes(lettersOf(cell)) && !isDNA(words[i-1]); i++ {
		pattern := strings.Join(words[i:], " ")
		letters, marked := readCell(pattern)
		grouped := len(words[i]) >= 3 && len(words[i]) <= longestGroup || i == len(words)-1
		if marked || grouped && isCodes(letters) && isMostlyBases(letters) {
			return []string{strings.Join(words[:i], " "), pattern}
		}
	}
	return []string{cell}
}
