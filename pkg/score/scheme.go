package score

import (
	"errors"
	"fmt"
	"slices"
)

// Scheme is a checked, immutable scoring. Make one with [New].
type Scheme struct {
	params          Params
	match, mismatch Value // both as scores
	gaps            []Gap
	gapPlace        int16      // of the '-' row and column, or -1
	place           [256]int16 // each byte's place in the matrix, or -1
	stoodIn         [256]bool  // a built-in matrix lacks the letter
}

// Gap is one price line for gaps: k letters cost Open + k*Extend. Neither is negative.
type Gap struct{ Open, Extend Value }

// New checks p and returns its scheme.
func New(p Params) (*Scheme, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	s := &Scheme{params: p, gapPlace: -1}
	switch p.Measure {
	case Similarity:
		if err := s.setPrices(); err != nil {
			return nil, err
		}
	case LCS:
		// Gaps are free, so any penalty keeps mismatches out of the alignment.
		s.match, s.mismatch, s.gaps = Point, -Point, []Gap{{}}
	case Levenshtein, OSA, Damerau:
		s.mismatch, s.gaps = -Point, []Gap{{Extend: Point}}
	}
	if p.Matrix != nil {
		if err := s.indexMatrix(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (p Params) twoPiece() bool { return p.GapOpen2 != 0 || p.GapExtend2 != 0 }

func (p Params) check() error {
	switch {
	case p.Measure > LCS:
		return fmt.Errorf("unknown measure %d", p.Measure)
	case p.Alphabet > Text:
		return fmt.Errorf("unknown alphabet %d", p.Alphabet)
	case p.Measure != Similarity && p != (Params{Measure: p.Measure, Alphabet: p.Alphabet, IUPAC: p.IUPAC, Missing: p.Missing}):
		return errors.New("edit distance and LCS have fixed prices: scores, gaps and matrices cannot be set")
	case p.IUPAC && p.Alphabet != DNA:
		return fmt.Errorf("IUPAC matching needs the dna alphabet, not %v", p.Alphabet)
	case p.IUPAC && p.Matrix != nil:
		return errors.New("IUPAC matching cannot go with a matrix, which scores ambiguity codes itself")
	case p.Missing && p.Alphabet == Text:
		return errors.New("missing data needs the dna or protein alphabet: text has no letter for it")
	case p.Missing && p.Measure == LCS:
		return errors.New("missing data cannot go with LCS, whose columns are all matches")
	case p.Missing && (p.Measure == OSA || p.Measure == Damerau):
		return errors.New("missing data cannot go with transpositions: a swap needs both of its letters known")
	case p.Costs && p.Matrix == nil:
		return errors.New("the cost form needs a matrix of costs")
	case p.Matrix != nil && p.Matrix.HasGaps() && p.twoPiece():
		return fmt.Errorf("two-piece gaps cannot go with the per-letter gaps of matrix %s", p.Matrix.name)
	}
	return nil
}

func (s *Scheme) setPrices() error {
	p := s.params
	s.gaps = make([]Gap, 2)
	for _, price := range []struct {
		name string
		from float64
		to   *Value
	}{
		{"match score", p.Match, &s.match},
		{"mismatch penalty", p.Mismatch, &s.mismatch},
		{"gap open penalty", p.GapOpen, &s.gaps[0].Open},
		{"gap extend penalty", p.GapExtend, &s.gaps[0].Extend},
		{"second gap open penalty", p.GapOpen2, &s.gaps[1].Open},
		{"second gap extend penalty", p.GapExtend2, &s.gaps[1].Extend},
	} {
		v, err := fromFloat(price.from)
		if err != nil {
			return fmt.Errorf("%s: %w", price.name, err)
		}
		if v < 0 {
			return fmt.Errorf("%s: %v is negative; give scores and penalties as positive numbers", price.name, v)
		}
		*price.to = v
	}
	s.mismatch = -s.mismatch
	if !p.twoPiece() {
		s.gaps = s.gaps[:1]
	}
	return nil
}

func (s *Scheme) indexMatrix() error {
	m, alphabet := s.params.Matrix, s.params.Alphabet
	for b := range 256 {
		s.place[b] = -1
		letter, ok := alphabet.Fold(byte(b))
		if !ok {
			continue
		}
		place := find(m.letters, letter, alphabet)
		if s.stoodIn[b] = place < 0 && m.standsInFor(letter, alphabet); s.stoodIn[b] && !s.params.ZeroIfLacking {
			place = find(m.letters, m.unknown, alphabet)
		}
		s.place[b] = int16(place)
	}
	if !m.HasGaps() {
		return nil
	}
	if unknown := alphabet.unknown(); s.params.Missing && s.place[unknown] < 0 {
		return fmt.Errorf("matrix %s prices a gap for each letter, so missing data needs %q in it", m.name, unknown)
	}
	s.gapPlace, s.gaps[0].Extend = int16(find(m.letters, gapLetter, Text)), 0
	for b := range 256 {
		if letter := byte(b); s.Has(letter) && min(s.Deletion(letter), s.Insertion(letter)) < 0 {
			return fmt.Errorf("matrix %s rewards a gap against %q: gap scores must not be positive, nor gap costs negative",
				m.name, letter)
		}
	}
	return nil
}

// Params returns the settings that the scheme was made from.
func (s *Scheme) Params() Params { return s.params }

// Has reports whether the scheme can score a byte. It must be a letter of the
// alphabet. Under a matrix it must also be in it, have a [Scheme.StandIn], or be missing data.
func (s *Scheme) Has(letter byte) bool {
	if s.params.Matrix != nil {
		return s.place[letter] >= 0 && letter != gapLetter || s.stoodIn[letter] || s.IsMissing(letter)
	}
	_, ok := s.params.Alphabet.Fold(letter)
	return ok
}

// StandIn reports whether a built-in matrix lacks a letter, and returns the one
// whose scores it takes: X in a protein matrix, and N in NUC.4.4 under DNA. So U,
// selenocysteine, scores as X, but still matches only U. Under Params.ZeroIfLacking
// the letter scores zero, and the byte returned is the digit '0'.
func (s *Scheme) StandIn(letter byte) (byte, bool) {
	switch {
	case !s.stoodIn[letter]:
		return 0, false
	case s.params.ZeroIfLacking:
		return '0', true
	}
	return s.params.Matrix.unknown, true
}

// IsMissing reports whether a letter is missing data. None is without Params.Missing.
func (s *Scheme) IsMissing(letter byte) bool {
	if !s.params.Missing {
		return false
	}
	folded, _ := s.params.Alphabet.Fold(letter)
	return folded == s.params.Alphabet.unknown()
}

// Matches reports whether two letters count as equal, '=' in a CIGAR.
func (s *Scheme) Matches(target, query byte) bool {
	t, _ := s.params.Alphabet.Fold(target)
	q, _ := s.params.Alphabet.Fold(query)
	return t == q || s.params.IUPAC && shareBase(t, q)
}

// Substitution returns the score for aligning two letters. It is zero for missing
// data, and under a matrix for a letter that the scheme does not have.
func (s *Scheme) Substitution(target, query byte) Value {
	switch {
	case s.params.Missing && (s.IsMissing(target) || s.IsMissing(query)):
		return 0
	case s.params.Matrix != nil:
		return s.lookUp(s.place[target], s.place[query])
	case s.Matches(target, query):
		return s.match
	}
	return s.mismatch
}

func (s *Scheme) lookUp(row, column int16) Value {
	if row < 0 || column < 0 {
		return 0
	}
	v := s.params.Matrix.at(int(row), int(column))
	if s.params.Costs {
		return -v
	}
	return v
}

// Gaps returns the one or two price lines for gaps. A gap costs the cheapest of
// them, plus [Scheme.Deletion] or [Scheme.Insertion] for each of its letters.
func (s *Scheme) Gaps() []Gap { return slices.Clone(s.gaps) }

// Deletion returns a target letter's own penalty for standing against a gap.
// It is zero unless the matrix has a '-' row and column.
func (s *Scheme) Deletion(target byte) Value { return -s.lookUp(s.place[target], s.gapPlace) }

// Insertion is [Scheme.Deletion] for a query letter.
func (s *Scheme) Insertion(query byte) Value { return -s.lookUp(s.gapPlace, s.place[query]) }
