package hirschberg

import (
	"slices"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/pkg/score"
)

// commonLetters get the lowest codes, in this order. Most pairs have only the
// first few, and then get a simpler model and smaller tables.
const (
	commonLetters = "ACGTN"
	plainBases    = 4
)

// scoring is a scheme as the kernels want it: letters as small codes, and scores
// as the smallest whole numbers with the same ratios.
type scoring struct {
	codes [256]byte
	// verbatim says that every byte is its own code.
	verbatim bool
	unit     score.Value
	full     kernel.Model
	plain    kernel.Model // for pairs with only the first plainBases codes
	// maxLetters is the most letters in a pair for which no sum can overflow.
	maxLetters int64
}

func newScoring(scheme *score.Scheme) *scoring {
	s := &scoring{verbatim: scheme.Params().Alphabet == score.Text && scheme.Params().Matrix == nil}
	alphabet := s.assignCodes(scheme)
	var unit, largest int64
	readModel(scheme, alphabet, func(v score.Value) int64 {
		unit, largest = kernel.GCD(unit, int64(v)), max(largest, int64(v), -int64(v))
		return 0
	})
	// Scores stay under 2^60. That leaves room for the bounds, which add a few of them.
	s.unit, s.maxLetters = score.Value(max(unit, 1)), 1<<60/max(largest, 1)/3
	scale := func(v score.Value) int64 { return int64(v / s.unit) }
	s.full, s.plain = readModel(scheme, alphabet, scale), readModel(scheme, alphabet[:min(len(alphabet), plainBases)], scale)
	return s
}

// assignCodes returns the letter that each code stands for.
func (s *scoring) assignCodes(scheme *score.Scheme) []byte {
	var alphabet []byte
	if !s.verbatim {
		for _, letter := range []byte(commonLetters) {
			if scheme.Has(letter) {
				alphabet = append(alphabet, letter)
			}
		}
	}
	for b := range s.codes {
		s.codes[b] = letters.Invalid
		if letter, _ := scheme.Params().Alphabet.Fold(byte(b)); scheme.Has(letter) {
			if !slices.Contains(alphabet, letter) {
				alphabet = append(alphabet, letter)
			}
			s.codes[b] = byte(slices.Index(alphabet, letter))
		}
	}
	return alphabet
}

// readModel returns the model for some letters, with every price passed through scale.
func readModel(scheme *score.Scheme, alphabet []byte, scale func(score.Value) int64) kernel.Model {
	m := kernel.Model{Letters: len(alphabet), Gaps: readGaps(scheme, scale)}
	if p := scheme.Params(); p.Matrix == nil && !p.IUPAC {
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

// ceil returns the lowest score in units that is at least v, within what sums can hold.
func (s *scoring) ceil(v score.Value) int64 {
	units := v / s.unit
	if units*s.unit < v {
		units++
	}
	return min(max(int64(units), noFloor), -noFloor)
}

// noFloor is below every score.
const noFloor = -1 << 60
