package search

import (
	"errors"
	"fmt"

	"github.com/galign/galign/pkg/score"
)

// Options configure a [Searcher]. The zero value finds exact occurrences on both
// strands of DNA.
type Options struct {
	// Alphabet says which bytes are the same letter. A byte of the text that is no
	// letter of the alphabet is read as X.
	Alphabet score.Alphabet
	// IUPAC makes nucleotide codes that share a base match, in the patterns and in
	// the text alike. Without it, N equals only N.
	IUPAC bool
	// MaskAmbiguous reads N and the other ambiguity codes in the text as X, so that
	// with IUPAC the gaps of an assembly do not match every pattern.
	MaskAmbiguous bool
	Strand        Strand
	// MaxDistance is the most substitutions, insertions and deletions in a hit. It
	// must be less than the length of every pattern.
	MaxDistance int
	// NoIndels allows only substitutions. Every place within MaxDistance of them is a
	// hit, since no hit is then a shifted copy of another.
	NoIndels bool
	// Circular joins the end of each text to its start. A hit starts within the text,
	// and its End passes the text's length if it crosses the origin. A pattern has no
	// hits in a text that is too short to hold it.
	Circular bool
	// Algorithm affects only the speed.
	Algorithm Algorithm
}

// Strand says where to look.
type Strand uint8

// The strands. Only DNA has a minus strand; otherwise Both is the same as Plus.
const (
	Both Strand = iota
	Plus
	Minus
)

// Algorithm is a way to find exact occurrences. The classical ones need a plain
// string: with IUPAC codes they look for the longest stretch without any, and with
// a MaxDistance of k for each of k+1 pieces, of which a hit leaves one whole.
type Algorithm uint8

// The algorithms.
const (
	Auto       Algorithm = iota // vector filters for a few patterns, a hash index for many
	Naive                       // compares at every position
	Horspool                    // shifts by the last letter of the window
	BoyerMoore                  // shifts by the bad character and strong good suffix rules
	RabinKarp                   // compares rolling hashes
	KMP                         // Knuth-Morris-Pratt, which never moves back in the text
)

var algorithmNames = [...]string{"auto", "naive", "horspool", "boyer-moore", "rabin-karp", "kmp"}

// String returns the algorithm's name in lower case, such as "boyer-moore".
func (a Algorithm) String() string {
	if int(a) < len(algorithmNames) {
		return algorithmNames[a]
	}
	return fmt.Sprintf("Algorithm(%d)", uint8(a))
}

func (o Options) check() error {
	switch {
	case o.Algorithm > KMP:
		return fmt.Errorf("unknown algorithm %d", o.Algorithm)
	case o.Strand > Minus:
		return fmt.Errorf("unknown strand %d", o.Strand)
	case o.MaxDistance < 0:
		return errors.New("the maximum distance cannot be negative")
	case o.Strand == Minus && o.Alphabet != score.DNA:
		return fmt.Errorf("the minus strand needs the dna alphabet, not %v", o.Alphabet)
	case o.MaskAmbiguous && o.Alphabet != score.DNA:
		return fmt.Errorf("masking ambiguity codes needs the dna alphabet, not %v", o.Alphabet)
	}
	return nil
}

// PatternError says why a pattern cannot be searched for.
type PatternError struct {
	// Pattern is its place in the list given to [New].
	Pattern int
	Err     error
}

// Error counts patterns from 1.
func (e *PatternError) Error() string { return fmt.Sprintf("pattern %d: %v", e.Pattern+1, e.Err) }

// Unwrap returns the reason.
func (e *PatternError) Unwrap() error { return e.Err }
