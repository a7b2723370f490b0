package batch

import (
	"cmp"
	"slices"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// evalueFloor is the score that the filter's E-value takes in the latest search space.
type evalueFloor struct {
	query, targets int64
	least          score.Value
	known          bool
}

// floorOf returns the lowest score that the filters let a row's results have.
func (w *worker) floorOf(row *pairs.Row) score.Value {
	if w.Filter.MaxEValue == nil {
		return w.floor
	}
	query, targets := int64(len(row.Query.Letters)), w.shown.SearchedLetters(row.Targets.Letters(row.From))
	if f := &w.evalue; !f.known || f.query != query || f.targets != targets {
		*f = evalueFloor{query, targets, w.statistics.MinScore(*w.Filter.MaxEValue, query, targets), true}
	}
	return max(w.floor, w.evalue.least)
}

// passes reports whether a result has the identity and coverage that the filter asks for.
func (w *worker) passes(row *pairs.Row, r *format.Result) bool {
	query, f := row.Query.Letters, &w.Filter
	if r.Minus {
		query = w.reversed
	}
	return f.MinIdentity == 0 && f.MinCoverage == 0 || r.Alignment.Passes(w.scheme, r.Target.Letters, query, f.MinIdentity, f.MinCoverage)
}

// judgeCoverage puts the pairs of a matrix that cover too little at distance 1, or else gives notice of one.
func (w *worker) judgeCoverage(query *format.Sequence) {
	const doubtful = 0.5
	for i := 0; i < len(w.results) && (w.distantBelow > 0 || w.notices.open(shortOverlap)); i++ {
		switch r := &w.results[i]; {
		case r.Alignment.Passes(w.scheme, r.Target.Letters, query.Letters, 0, cmp.Or(w.distantBelow, doubtful)):
		case w.distantBelow > 0:
			r.Alignment = hirschberg.Alignment{Cigar: r.Alignment.Cigar[:0]}
		default:
			w.notices.give(shortOverlap, "the identity of %s and %s rests on under half of the shorter one; --min-coverage sets such pairs aside",
				format.AppendName(nil, query.Name), format.AppendName(nil, r.Target.Name))
		}
	}
}

// rank orders results by falling score, and keeps the order of equal ones.
func rank(results []format.Result) {
	slices.SortStableFunc(results, func(a, b format.Result) int { return cmp.Compare(b.Alignment.Score, a.Alignment.Score) })
}
