package hirschberg

import (
	"bytes"

	"github.com/galign/galign/internal/kernel"
)

// plain settles the pairs that need no matrix, and reports whether this is one.
func (m *methods) plain(pair *kernel.Pair, floor int64, end *kernel.End) bool {
	return m.empty(pair, floor, end) || m.gapless(pair, floor, end) || m.contained(pair, floor, end)
}

// empty settles a pair with an empty sequence.
func (m *methods) empty(pair *kernel.Pair, floor int64, end *kernel.End) bool {
	if len(pair.Query) > 0 && len(pair.Target) > 0 {
		return false
	}
	*end = kernel.End{I: len(pair.Query), J: len(pair.Target)}
	if pair.FreeTargetEnd {
		end.J = 0
	}
	if pair.FreeQueryEnd {
		end.I = 0
	}
	m.path.Reset(end.I, end.J, 0)
	m.path.Finish(pair)
	end.Score = m.path.Score(pair)
	end.Found = end.Score >= floor
	return true
}

// gapless settles a global pair of one length that loses less without gaps than any alignment with them does.
func (m *methods) gapless(pair *kernel.Pair, floor int64, end *kernel.End) bool {
	n, common := len(pair.Query), pair.Common()
	if !pair.Global() || n != len(pair.Target) || common == nil {
		return false
	}
	loss, twoGaps := int64(0), pair.Best+2*pair.GapCost(1)
	m.path.Reset(n, n, 0)
	if common == pair.Model && bytes.Equal(pair.Target, pair.Query) {
		m.path.Diagonal(true, n)
	}
	for i := m.path.I; i > 0 && loss < twoGaps; i = m.path.I {
		if m.path.SkipEqual(pair, 0, 0) == 0 {
			loss += pair.Best - pair.Score(pair.Target[i-1], pair.Query[i-1])
			m.path.Diagonal(pair.Matches(pair.Target[i-1], pair.Query[i-1]), 1)
		} else if common != pair.Model {
			loss += oddLoss(pair.Model, pair.Query[m.path.I:i])
		}
	}
	score := pair.Best*int64(n) - loss
	end.Score, end.I, end.J, end.Found = score, n, n, score >= floor
	return loss < twoGaps
}

// oddLoss returns how far some letters against themselves fall short of matches.
func oddLoss(model *kernel.Model, codes []byte) (loss int64) {
	odd := model.Core.Letters
	for at := kernel.NextFrom(codes, 0, odd); at < len(codes); at = kernel.NextFrom(codes, at+1, odd) {
		loss += model.Best - model.Score(codes[at], codes[at])
	}
	return loss
}

// contained settles a query that stands whole in a target with free ends, where its first letters first do.
// Nothing else scores as much if every edit and every skipped query letter loses something.
func (m *methods) contained(pair *kernel.Pair, floor int64, end *kernel.End) bool {
	// In a longer target, a look for pieces of the query is faster.
	const head, mostRatio = 16, 32
	n, starts := len(pair.Query), len(pair.Target)-len(pair.Query)+1
	if !pair.FreeTargetStart || !pair.FreeTargetEnd || n < head || starts < 1 || starts > mostRatio*n ||
		!pair.Uniform() || pair.GapCost(1) <= 0 || pair.Match < 0 || pair.Match == 0 && (pair.FreeQueryStart || pair.FreeQueryEnd) {
		return false
	}
	at := bytes.Index(pair.Target[:starts+head-1], pair.Query[:head])
	if at < 0 || !bytes.HasPrefix(pair.Target[at:], pair.Query) {
		return false
	}
	*end = kernel.End{Score: pair.Match * int64(n), I: n, J: at + n, Found: pair.Match*int64(n) >= floor}
	m.path.Reset(n, at+n, end.Score)
	m.path.Diagonal(true, n)
	return true
}
