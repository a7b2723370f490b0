package score

import (
	"errors"
	"fmt"
	"math"
	"sort"
	"strings"
)

// Statistics say how surprising the score of a local alignment is, by the theory of
// Karlin and Altschul (1990). Results are the same bits on every machine.
// Get them from [Scheme.Statistics], or set Lambda, which is per point, and K. Both must
// be positive: the methods give nothing of use for the zero value.
type Statistics struct{ Lambda, K float64 }

// Statistics returns the λ and K that BLAST has for the scoring. It goes by the scores
// of the 4 bases or the 20 amino acids, not by the name of a matrix. If there are
// none, the error lists the scorings that have them.
func (s *Scheme) Statistics() (Statistics, error) {
	switch p := s.params; {
	case p.Measure != Similarity:
	case p.IUPAC:
		return Statistics{}, errors.New("there are no statistics under IUPAC matching, where a run of N matches anything")
	case len(s.gaps) > 1 || s.gapPlace >= 0:
		return Statistics{}, errors.New("there are no statistics for two-piece gaps, nor for gaps priced by letter")
	case p.Alphabet == DNA:
		return s.nucleotideStatistics()
	default:
		return s.proteinStatistics()
	}
	return Statistics{}, noStatistics()
}

func (s *Scheme) proteinStatistics() (Statistics, error) {
	for _, table := range &proteinStatistics {
		if s.scoresAs(table.matrix) {
			return findGaps(table.gaps, s.gaps[0], 1, "")
		}
	}
	return Statistics{}, noStatistics()
}

// scoresAs reports whether the amino acids score as under a matrix of blastp.
func (s *Scheme) scoresAs(matrix string) bool {
	const aminoAcids = "ARNDCQEGHILKMFPSTWYV" // as in blastLetters
	m, ok := blastBuiltin(matrix)
	if !ok {
		return s.params.Alphabet == Protein && s.isUniform(aminoAcids, identityMatch*Point, -identityMismatch*Point)
	}
	return s.scores(aminoAcids, m.at)
}

// scores reports whether each pair of letters has the score that want gives their places.
func (s *Scheme) scores(letters string, want func(row, column int) Value) bool {
	for i := range len(letters) {
		for j := range len(letters) {
			if s.Substitution(letters[i], letters[j]) != want(i, j) {
				return false
			}
		}
	}
	return true
}

func (s *Scheme) isUniform(letters string, match, mismatch Value) bool {
	return s.scores(letters, func(row, column int) Value {
		if row == column {
			return match
		}
		return mismatch
	})
}

func (s *Scheme) nucleotideStatistics() (Statistics, error) {
	for _, table := range &nucleotideStatistics {
		factor := s.Substitution('A', 'A') / (Value(table.match) * Point)
		if factor <= 0 || !s.isUniform("ACGT", factor*Value(table.match)*Point, -factor*Value(table.mismatch)*Point) {
			continue
		}
		gap, times := s.gaps[0], float64(factor)
		if factor > 1 && table.match > 1 {
			// BLAST computes the ungapped K of these multiples as over 1, which no K can be.
			return findGaps(table.gaps, gap, times, "")
		}
		open, extend := table.dear.open*times, table.dear.extend*times
		found, err := findGaps(table.gaps, gap, times, fmt.Sprintf(", and from %v/%v up", open, extend))
		if err != nil && gap.Open.Float64() >= open && gap.Extend.Float64() >= extend {
			return Statistics{table.dear.lambda / times, table.dear.k}, nil
		}
		return found, err
	}
	return Statistics{}, noStatistics()
}

// findGaps looks a gap up in a table whose prices are multiplied by times. Its error
// lists the table, and then more.
func findGaps(table []gapped, gap Gap, times float64, more string) (Statistics, error) {
	prices := make([]string, len(table))
	for i, g := range table {
		if gap.Open.Float64() == g.open*times && gap.Extend.Float64() == g.extend*times {
			return Statistics{g.lambda / times, g.k}, nil
		}
		prices[i] = fmt.Sprintf("%v/%v", g.open*times, g.extend*times)
	}
	return Statistics{}, fmt.Errorf("there are no statistics for gap open/extend %v/%v with these scores, only for %s%s",
		gap.Open, gap.Extend, strings.Join(prices, ", "), more)
}

// noStatistics names each matrix in its classic form, if that has the same scores.
func noStatistics() error {
	var matrices, pairs []string
	for _, b := range &blastMatrices {
		if len(b.rows[0]) == 1 {
			b.classic = blastPrefix + b.classic
		}
		matrices = append(matrices, b.classic)
	}
	for _, table := range &nucleotideStatistics {
		pairs = append(pairs, fmt.Sprintf("%d/%d", table.match, table.mismatch))
	}
	return fmt.Errorf("there are no statistics for this scoring: BLAST has them for protein under %s, and for dna with match/mismatch %s or a multiple",
		strings.Join(matrices, ", "), strings.Join(pairs, ", "))
}

// BitScore returns a score in bits, as BLAST gives it: (λ·score - ln K) / ln 2. Any
// fraction of a point, such as megablast's gaps can leave, is dropped, also for an E-value.
func (s Statistics) BitScore(score Value) float64 {
	return (s.nats(score) - portableLog(s.K)) / math.Ln2
}

// nats converts explicitly, so that no processor fuses the product with a sum.
func (s Statistics) nats(score Value) float64 {
	return float64(s.Lambda * math.Floor(score.Float64()))
}

// EValue returns how many alignments with at least this score chance would give: the
// query's length, times the letters of all targets, times 2^-bits. Unlike BLAST, it
// does not shorten the lengths for their edges.
func (s Statistics) EValue(score Value, queryLength, targetLetters int64) float64 {
	return float64(queryLength) * float64(targetLetters) * s.K * portableExp(-s.nats(score))
}

// MinScore returns the least score, from zero up, whose [Statistics.EValue] is at
// most evalue, which must not be negative.
func (s Statistics) MinScore(evalue float64, queryLength, targetLetters int64) Value {
	const beyond = math.MaxInt32 // where every E-value has become 0
	return Point * Value(sort.Search(beyond, func(points int) bool {
		return s.EValue(Value(points)*Point, queryLength, targetLetters) <= evalue
	}))
}

// The last bit of math.Exp and math.Log depends on the processor. These two use
// only operations that IEEE 754 fixes, in a fixed order.

// portableExp sums Taylor's series for what is left of x after whole powers of two.
func portableExp(x float64) float64 {
	const terms, outOfRange = 14, 800
	x = min(max(x, -outOfRange), outOfRange)
	power := math.Round(x / math.Ln2)
	x -= float64(power * math.Ln2)
	sum := 1.0
	for n := float64(terms); n > 0; n-- {
		sum = 1 + sum*x/n
	}
	return math.Ldexp(sum, int(power))
}

// portableLog sums the series of 2 atanh((f-1)/(f+1)) for the fraction f of a positive x.
func portableLog(x float64) float64 {
	const lastOdd = 33
	f, power := math.Frexp(x)
	z, sum := (f-1)/(f+1), 0.0
	for n := float64(lastOdd); n > 0; n -= 2 {
		sum = 1/n + float64(sum*z*z)
	}
	return float64(2*z*sum) + float64(float64(power)*math.Ln2)
}
