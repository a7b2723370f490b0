// Package encode turns a scheme into the kernels' model, and letters into its codes.
package encode

import (
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/pkg/score"
)

// commonLetters get the lowest codes, in this order. Most pairs have only the
// first few, and then get a simpler model and smaller tables.
const commonLetters = "ACGTN"

// PlainBases is the number of codes that stand for A, C, G and T.
const PlainBases = 4

// Scoring is a scheme as the kernels want it: letters as small codes, and scores
// as the smallest whole numbers with the same ratios. It is safe to share.
type Scoring struct {
	*letters.Encoder
	// Unit is the score that the models count in.
	Unit score.Value

	codes    [256]byte
	verbatim bool // every byte is its own code
	full     kernel.Model
	plain    kernel.Model // for pairs with only the plain bases
	// perLetter is the most that one letter can add to a score or take from it.
	perLetter int64
}

// New returns the scoring of a scheme, which encodes with the given instructions.
func New(scheme *score.Scheme, set simd.Set) *Scoring {
	s := &Scoring{verbatim: scheme.Params().Alphabet == score.Text && scheme.Params().Matrix == nil}
	alphabet := s.assignCodes(scheme)
	var unit int64
	readModel(scheme, alphabet, func(v score.Value) int64 {
		unit, s.perLetter = kernel.GCD(unit, int64(v)), max(s.perLetter, int64(v), -int64(v))
		return 0
	})
	s.Encoder, s.Unit = letters.NewEncoder(set, &s.codes), score.Value(max(unit, 1))
	scale := func(v score.Value) int64 { return int64(v / s.Unit) }
	s.full, s.plain = readModel(scheme, alphabet, scale), readModel(scheme, alphabet[:min(len(alphabet), PlainBases)], scale)
	if s.plain.Uniform() && s.plain.Match == s.full.Best && s.full.Deletion == nil {
		s.full.Core = &s.plain
	}
	s.perLetter = max(s.perLetter/int64(s.Unit), s.full.Open+s.full.Steepness(0)+s.full.MaxExtend, 1)
	return s
}

// Full returns the model for all letters.
func (s *Scoring) Full() *kernel.Model { return &s.full }

// Model returns the simplest model for codes below used.
func (s *Scoring) Model(used int) *kernel.Model {
	if used <= PlainBases {
		return &s.plain
	}
	return &s.full
}

// Refuses reports whether the highest code of a sequence shows a byte that is not a letter.
func (s *Scoring) Refuses(highest byte) bool { return highest == letters.Invalid && !s.verbatim }

// maxSum leaves room in 64 bits for the bounds, which add a few scores.
const maxSum = 1 << 60

// Fits reports whether no sum of prices over that many letters can overflow, in units or as a score.Value.
func (s *Scoring) Fits(letters int) bool {
	return float64(letters)*float64(s.perLetter)*float64(s.Unit) <= maxSum
}

// FitsInUnits is Fits for the sums inside the engine.
func (s *Scoring) FitsInUnits(letters int) bool { return int64(letters) <= maxSum/s.perLetter }

// Holds reports whether a score in units can be reported.
func (s *Scoring) Holds(units int64) bool { return max(units, -units) <= maxSum/int64(s.Unit) }

// assignCodes returns the letter that each code stands for. Letters that a matrix
// lacks come last, since a pair's tables reach only to its highest code.
func (s *Scoring) assignCodes(scheme *score.Scheme) []byte {
	var common, own, stoodIn []byte
	fold := scheme.Params().Alphabet.Fold
	for _, letter := range []byte(commonLetters) {
		if !s.verbatim && scheme.Has(letter) {
			common = append(common, letter)
		}
	}
	for b := range 256 {
		letter, _ := fold(byte(b))
		switch _, lacking := scheme.StandIn(letter); {
		case letter != byte(b) || !scheme.Has(letter) || slices.Contains(common, letter):
		case lacking:
			stoodIn = append(stoodIn, letter)
		default:
			own = append(own, letter)
		}
	}
	alphabet := slices.Concat(common, own, stoodIn)
	for b := range s.codes {
		letter, _ := fold(byte(b))
		s.codes[b] = letters.Invalid
		if code := slices.Index(alphabet, letter); code >= 0 {
			s.codes[b] = byte(code)
		}
	}
	return alphabet
}

// readModel returns the model for some letters, with every price passed through scale.
func readModel(scheme *score.Scheme, alphabet []byte, scale func(score.Value) int64) kernel.Model {
	m := kernel.Model{Letters: len(alphabet), Gaps: readGaps(scheme, scale)}
	if p := scheme.Params(); p.Matrix == nil && !p.IUPAC && !p.Missing {
		m.Match, m.Mismatch = scale(scheme.Substitution('A', 'A')), scale(scheme.Substitution('A', 'C'))
		m.Best, m.Binary = m.Match, m.Match > m.Mismatch
	} else {
		readTable(&m, scheme, alphabet, scale)
	}
	var least, most int64
	if len(alphabet) > 0 {
		for _, letter := range alphabet {
			m.Deletion = append(m.Deletion, scale(scheme.Deletion(letter)))
			m.Insertion = append(m.Insertion, scale(scheme.Insertion(letter)))
		}
		both := slices.Concat(m.Deletion, m.Insertion)
		least, most = slices.Min(both), slices.Max(both)
	}
	last := &m.Gaps[len(m.Gaps)-1]
	m.MinExtend, m.MaxExtend = last.Extend+least, last.Extend+most
	if least == most {
		last.Extend, m.Deletion, m.Insertion = last.Extend+least, nil, nil
	}
	m.Open, m.LongExtend = last.Open, last.Extend
	return m
}

// readGaps drops a gap line that is never the cheaper one, and puts the steeper line first.
func readGaps(scheme *score.Scheme, scale func(score.Value) int64) []kernel.Gap {
	var gaps []kernel.Gap
	for _, gap := range scheme.Gaps() {
		gaps = append(gaps, kernel.Gap{Open: scale(gap.Open), Extend: scale(gap.Extend)})
	}
	if len(gaps) == 1 {
		return gaps
	}
	if gaps[0].Extend < gaps[1].Extend || gaps[0].Extend == gaps[1].Extend && gaps[0].Open < gaps[1].Open {
		slices.Reverse(gaps)
	}
	if gaps[1].Open+gaps[1].Extend <= gaps[0].Open+gaps[0].Extend {
		return gaps[1:]
	}
	return gaps
}

// readTable fills in the substitution scores, and keeps the tables only if they are needed.
func readTable(m *kernel.Model, scheme *score.Scheme, alphabet []byte, scale func(score.Value) int64) {
	var alike, unlike []int64
	onlyEqual := true
	for _, target := range alphabet {
		for _, query := range alphabet {
			value, matches := scale(scheme.Substitution(target, query)), scheme.Matches(target, query)
			m.Table, m.Alike, m.Best = append(m.Table, value), append(m.Alike, matches), max(m.Best, value)
			onlyEqual = onlyEqual && matches == (target == query)
			if matches {
				alike = append(alike, value)
			} else {
				unlike = append(unlike, value)
			}
		}
	}
	if alike, unlike = slices.Compact(alike), slices.Compact(unlike); len(alike) == 1 && len(unlike) == 1 {
		m.Match, m.Mismatch = alike[0], unlike[0]
		m.Binary = m.Match > m.Mismatch && m.Match >= 0
	}
	if onlyEqual {
		if m.Alike = nil; m.Binary {
			m.Table = nil
		}
	}
}

// Ceil returns the lowest score in units that is at least v, within what sums can hold.
func (s *Scoring) Ceil(v score.Value) int64 {
	units := v / s.Unit
	if units*s.Unit < v {
		units++
	}
	return min(max(int64(units), engine.NoFloor), -engine.NoFloor)
}
