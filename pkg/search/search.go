// Package search finds every occurrence of one pattern or many in a text,
// exactly or within some edits, on one strand or both.
//
// All algorithms give the same hits in the same order, on any CPU, and a text
// may be cut into ranges that are searched at the same time. Working memory does
// not depend on the length of the text.
//
// # Shifted copies
//
// A match within k edits is surrounded by copies of itself that have a letter
// more or less at either end. They are reported once, by this rule, read along
// the plus strand:
//
//  1. At each position of the text, take the alignment with the fewest edits, d,
//     that ends there. Of several, take the one that package hirschberg reports.
//  2. Drop it if one that ends at most d letters away has fewer edits.
//  3. Of those left that start at the same position, keep the one with the
//     fewest edits, then the one nearest to the pattern in length, then the shorter.
//
// Exact occurrences are never dropped, however they overlap, and nothing is under
// [Options.NoIndels].
package search

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// Hit is an occurrence of a pattern at text[Start:End]. In a circular text, End
// may pass the length: the hit then goes on from the start.
type Hit struct {
	// Pattern is the place of the pattern in the list given to [New].
	Pattern int
	// Minus says that the pattern's reverse complement was found.
	Minus      bool
	Start, End int
	// Distance is the number of edits.
	Distance int
	// Cigar runs along the text, which is its target.
	Cigar hirschberg.Cigar
}

// Searcher holds prepared patterns. Many goroutines may use one at once.
type Searcher struct {
	kernels  simd.Set
	letters  *letters
	distance int
	slack    int // the most insertions and deletions
	circular bool
	reach    int // how far from its start the text can bear on a hit
	probes   []probe
	finders  []finder
	workers  sync.Pool
}

// probe is a pattern on one strand, in standard spelling.
type probe struct {
	pattern int
	minus   bool
	letters []byte
	chance  float64  // that one of its letters matches a random one
	repeats []repeat // if it is long
	// nucleotides says that it is long, and that N in the text matches all of it.
	nucleotides bool
}

// New prepares patterns for searching. A fault in one of them is a [*PatternError].
func New(patterns [][]byte, options Options) (*Searcher, error) {
	return newSearcher(patterns, options, simd.Active())
}

func newSearcher(patterns [][]byte, options Options, kernels simd.Set) (*Searcher, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if len(patterns) == 0 {
		return nil, errors.New("there are no patterns")
	}
	scheme, err := score.New(score.Params{Measure: score.Levenshtein, Alphabet: options.Alphabet, IUPAC: options.IUPAC})
	if err != nil {
		return nil, err
	}
	s := &Searcher{kernels: kernels, letters: newLetters(scheme, options.MaskAmbiguous), distance: options.MaxDistance,
		circular: options.Circular, probes: make([]probe, 0, 2*len(patterns))}
	if !options.NoIndels {
		s.slack = s.distance
	}
	for i, pattern := range patterns {
		if err := s.add(i, pattern, options); err != nil {
			return nil, &PatternError{i, err}
		}
	}
	s.finders = s.plan(options.Algorithm)
	return s, nil
}

func (s *Searcher) add(index int, pattern []byte, options Options) error {
	if len(pattern) == 0 {
		return errors.New("it is empty")
	}
	if len(pattern) <= s.distance {
		return fmt.Errorf("it has %d letters, so it is everywhere within %d edits", len(pattern), s.distance)
	}
	plus, err := s.letters.learn(pattern)
	if err != nil {
		return err
	}
	s.reach = max(s.reach, len(plus)+2*s.distance)
	if options.Strand != Minus {
		s.probes = append(s.probes, s.newProbe(index, false, plus))
	}
	if options.Strand != Plus && options.Alphabet == score.DNA {
		minus, err := s.letters.learn(strand.AppendReverseComplement(nil, plus))
		s.probes = append(s.probes, s.newProbe(index, true, minus))
		return err
	}
	return nil
}

func (s *Searcher) newProbe(pattern int, minus bool, letters []byte) probe {
	p := probe{pattern: pattern, minus: minus, letters: letters, chance: s.letters.chance(letters)}
	if len(letters) >= longPiece {
		p.repeats = s.letters.findRepeats(letters)
		p.nucleotides = s.letters.wild && !slices.ContainsFunc(letters, func(letter byte) bool { return !s.letters.matches[letter]['N'] })
	}
	return p
}

// Find returns all the hits in text, ordered by start, end, pattern and strand.
func (s *Searcher) Find(ctx context.Context, text []byte) ([]Hit, error) {
	var hits []Hit
	err := s.Scan(ctx, text, 0, len(text), func(hit Hit) error {
		hit.Cigar = slices.Clone(hit.Cigar)
		hits = append(hits, hit)
		return nil
	})
	return hits, err
}

// Scan calls report, in the order of [Searcher.Find], for the hits in text that
// start at or after from and before to. It reads the text around that range, so
// ranges that follow each other give exactly the hits of the whole. A hit's Cigar
// is valid only during the call. An error from report ends the scan and is returned.
func (s *Searcher) Scan(ctx context.Context, text []byte, from, to int, report func(Hit) error) error {
	if from < 0 || from > to || to > len(text) {
		return fmt.Errorf("range %d to %d is not within a text of %d letters", from, to, len(text))
	}
	w, _ := s.workers.Get().(*worker)
	if w == nil {
		w = &worker{Searcher: s}
	}
	err := w.scan(ctx, text, from, to, report)
	w.ctx, w.text = nil, nil
	s.workers.Put(w)
	return err
}

// IsSubsequence reports whether the bytes of part appear in whole in the same
// order, side by side or not. It takes time in proportion to the length of whole.
func IsSubsequence(part, whole []byte) bool {
	for _, letter := range whole {
		if len(part) == 0 {
			break
		}
		if letter == part[0] {
			part = part[1:]
		}
	}
	return len(part) == 0
}
