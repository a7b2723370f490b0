package many

import (
	"math"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/pkg/score"
)

// Rules are a scoring and a mode.
type Rules struct {
	Scoring *encode.Scoring
	// Ends has only its free ends set.
	Ends kernel.Pair
	// DNA says that the first codes are the four bases, and that most letters are those.
	DNA bool
	// Swaps says that the measure has transpositions, which its model does not show.
	Swaps bool
	// Missing, if not nil, is the code whose columns do not count toward identity.
	Missing *byte
}

// NewRules returns the rules of a scheme, which scoring encodes.
func NewRules(scheme *score.Scheme, scoring *encode.Scoring, ends kernel.Pair) Rules {
	params := scheme.Params()
	r := Rules{Scoring: scoring, Ends: ends, DNA: params.Alphabet == score.DNA, Swaps: params.Measure == score.OSA || params.Measure == score.Damerau}
	for _, letter := range []byte("NX") {
		if code := []byte{0}; scheme.IsMissing(letter) && !scoring.Refuses(scoring.Encode(code, []byte{letter})) {
			r.Missing = &code[0]
		}
	}
	return r
}

func (r *Rules) ends() lanes.Ends {
	return lanes.Ends{
		TargetStart: r.Ends.FreeTargetStart, TargetEnd: r.Ends.FreeTargetEnd,
		QueryStart: r.Ends.FreeQueryStart, QueryEnd: r.Ends.FreeQueryEnd,
	}
}

// Shares are the least identity and coverage of a result that is kept.
type Shares struct{ Identity, Coverage float64 }

// leeway keeps a bound on the safe side of the rounding in a comparison of shares.
const leeway = 1e-9

// leastColumns returns the fewest columns in an alignment of n query and m target letters that is kept.
func (r *Rules) leastColumns(shares Shares, n, m int) float64 {
	columns := shares.Coverage * float64(min(n, m)) * (1 - leeway)
	if !r.Ends.FreeQueryStart && !r.Ends.FreeQueryEnd {
		columns = max(columns, float64(n))
	}
	if !r.Ends.FreeTargetStart && !r.Ends.FreeTargetEnd {
		columns = max(columns, float64(m))
	}
	return columns
}

// IdentityFloor turns an identity into a floor on the score.
//
// Proof: a share p of the columns are matches, which gain leastMatch or more. Any other loses at most
// what a mismatch or a gap of one letter does, and in an optimum no mismatch costs more than two such gaps.
// So the score is at least perColumn for each of at least leastColumns and at most min(n,m)/p columns.
type IdentityFloor struct {
	rules     *Rules
	shares    Shares
	perColumn float64
}

// IdentityFloor returns the floor for pairs without missing data in which some codes may match, and all are below used.
func (r *Rules) IdentityFloor(shares Shares, matching *[256]bool, used int) IdentityFloor {
	if shares.Identity <= 0 {
		return IdentityFloor{}
	}
	model := r.Scoring.Model(used)
	gap := model.GapCost(1) + model.MaxExtend - model.LongExtend
	leastMatch, worst := model.Match, min(-model.Mismatch, 2*gap)
	if model.Table != nil {
		leastMatch, worst = model.Best, 0
		for query, occurs := range matching[:model.Letters] {
			for target := 0; occurs && target < min(used, model.Letters); target++ {
				if value := model.Score(byte(target), byte(query)); model.Matches(byte(target), byte(query)) {
					leastMatch = min(leastMatch, value)
				} else {
					worst = max(worst, min(-value, 2*gap))
				}
			}
		}
	}
	worst = max(worst, gap, -leastMatch)
	p := shares.Identity * (1 - leeway)
	return IdentityFloor{r, shares, p*float64(leastMatch) - (1-p)*float64(worst)}
}

// For returns a score that every alignment of n query and m target letters reaches if it is kept.
func (f IdentityFloor) For(n, m int) int64 {
	if f.rules == nil {
		return engine.NoFloor
	}
	columns := f.rules.leastColumns(f.shares, n, m)
	if f.perColumn < 0 {
		columns = float64(min(n, m)) / f.shares.Identity * (1 + leeway)
	}
	return int64(max(math.Ceil(columns*f.perColumn), engine.NoFloor))
}
