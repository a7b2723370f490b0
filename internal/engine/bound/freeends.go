package bound

import (
	"context"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/suffixes"
)

// FreeEnds is the suffix LCS bound for alignments that need not end in the corner, local ones too.
//
// Proof: let L be the lengths of the backward pass, from any last row and column that rise by steps of 0 or 1.
// A path from one cell to another has no more matches than L falls between them. So it scores no more than
// the fall of a potential: perMatch*L, less a toll for each letter that is left. The last row and column rise
// just enough to pay that toll, so the potential is not negative there. A local alignment may end
// anywhere, and is allowed the lowest potential of all cells.
type FreeEnds struct {
	matches *suffixes.Table
	pair    *kernel.Pair
	// These and all potentials are doubled, since a letter's toll may be a half.
	perMatch, toll, allowance int64
	odd, spacing              int
	made                      bool
	starts                    []starts // for each kept row, and the later ones
}

type starts struct{ firstColumn, lastDiagonal int }

func (o *FreeEnds) potential(i, j, later int) int64 {
	return o.perMatch*int64(o.matches.Most(i, j, later)) - o.toll*int64(len(o.pair.Query)-i+len(o.pair.Target)-j)
}

// Rest implements Bound.
func (o *FreeEnds) Rest(i, j, later int) int64 { return (o.potential(i, j, later) + o.allowance) >> 1 }

// FromCorner returns the potential of the first cell, which is a little above the score of most pairs.
func (o *FreeEnds) FromCorner() int64 { return o.potential(0, 0, 0) >> 1 }

// Starts returns the first column and the last diagonal in which an alignment that reaches the floor may start, from row i on.
func (o *FreeEnds) Starts(i int) (firstColumn, lastDiagonal int, some bool) {
	if k := i / o.spacing; k < len(o.starts) {
		return max(o.starts[k].firstColumn-o.spacing, 0), o.starts[k].lastDiagonal, true
	}
	return 0, 0, false
}

// From BenchmarkFreeStart and 16S genes.
const (
	// The pass covers the whole matrix, and pays if the floor is this share below the ceiling.
	minFreeSlack = 0.15
	minFreeRows  = 3 // in strip heights
	// In random DNA it finds this many matches for each letter. The bound is of no use if they are worth more than a share of a match.
	chanceMatches, maxChanceGain = 0.654, 0.3
	// Its rows are as close as memory allows, from a share of a strip's height to a share of the query.
	rowsPerStrip, leastFreeRows = 4, 8
)

// FreeEnds makes the backward pass for that bound, or returns nil if it would be of no use at a floor. Only For makes it a Bound.
func (b *Builder) FreeEnds(ctx context.Context, pair *kernel.Pair, floor int64, stripRows int) (*FreeEnds, error) {
	o, common := &b.free, pair.Common()
	n, m := len(pair.Query), len(pair.Target)
	top, _ := Ceiling(pair)
	if common == nil || common.Match == 0 || common.Mismatch > 0 || bitvec.Suits(pair) || !pair.FreeTargetEnd && !pair.FreeQueryEnd ||
		max(n, m) > maxSuffixRatio*min(n, m) || n < minFreeRows*stripRows || float64(top-floor) < minFreeSlack*Detour(pair)*float64(n)/2 {
		return nil, nil
	}
	if !o.made {
		perStep, perMatch := stepGains(common)
		o.pair, o.perMatch, o.toll = pair, 2*perMatch, 2*common.MinExtend-perStep
		if chanceMatches*float64(perMatch)-float64(o.toll) > maxChanceGain*float64(common.Match) {
			return nil, nil
		}
		plan := suffixes.Plan{Pair: pair, Spacing: powerOfTwo(stripRows / rowsPerStrip), Slope: int((o.toll*suffixes.SlopeRun + o.perMatch - 1) / o.perMatch)}
		for plan.Size() > b.setup.Memory/suffixShare && plan.Spacing <= n {
			plan.Spacing *= 2
		}
		if o.odd = oddLetters(pair); plan.Spacing*leastFreeRows > n || 2*int64(o.odd)*perMatch > top-floor {
			return nil, nil
		}
		if err := b.fill(ctx, plan); err != nil {
			return nil, err
		}
		o.matches, o.spacing, o.made = b.table, plan.Spacing, true
	}
	return o, nil
}

// forFloor sets what depends on the floor, if it can. It looks only at the kept rows. From the one above, the potential falls by
// at most a match down each diagonal step. From the one below, it falls by at most the toll for each row straight up.
// The reverse holds for rises, so whichever is nearer tells a cell's potential to within a margin.
func (o *FreeEnds) forFloor(floor int64) bool {
	pair, match := o.pair, o.perMatch-2*o.toll
	if floor <= pair.Best*int64(2*o.spacing) && pair.Local {
		return false // an alignment could fit between the rows, or the margins
	}
	margin := int64(float64(o.spacing)*float64(match)*float64(o.toll)/float64(max(match+o.toll, 1))) + 1
	if o.allowance = o.perMatch * int64(o.odd); pair.Local {
		o.allowance += margin - o.lowest(int(floor/pair.Best)-o.spacing, margin/2)
		o.findStarts(2*floor-o.allowance-margin, len(pair.Target))
	} else {
		// Straight up from a start in the first column, there is one with at most the toll less.
		o.findStarts(2*floor-o.allowance-o.toll*int64(o.spacing), 0)
	}
	return true
}

// lowest returns a number no higher than any potential in the kept rows, from some row and column on. It may be too low by tolerance.
func (o *FreeEnds) lowest(from int, tolerance int64) (lowest int64) {
	for i := (from + o.spacing - 1) &^ (o.spacing - 1); i < len(o.pair.Query) && o.toll > 0; i += o.spacing {
		// To the left, the potential falls by at most the toll.
		for j := len(o.pair.Target); j >= from; {
			here := o.potential(i, j, i)
			lowest = min(lowest, here-tolerance)
			j -= 1 + int((here-lowest)/o.toll)
		}
	}
	return lowest
}

// findStarts notes the cells of the kept rows, up to a column, with at least some potential.
func (o *FreeEnds) findStarts(least int64, columns int) {
	n := len(o.pair.Query)
	o.starts = o.starts[:0]
	var later starts
	for k := (n + o.spacing - 1) / o.spacing; k >= 0; k-- {
		row, last, first := min(k*o.spacing, n), columns, 0
		// To the left the potential rises by at most a match less the toll, and to the right by at most the toll.
		for lacking := int64(1); last >= 0 && lacking > 0; {
			if lacking = least - o.potential(row, last, row); lacking > 0 {
				last -= 1 + int((lacking-1)/(o.perMatch-o.toll))
			}
		}
		if last >= 0 && len(o.starts) == 0 {
			o.starts, later = kernel.Grow(o.starts, k+1), starts{last, last - row}
		}
		for lacking := int64(1); first < min(last, later.firstColumn) && lacking > 0; {
			if lacking = least - o.potential(row, first, row); lacking > 0 {
				first += 1 + int((lacking-1)/max(o.toll, 1))
			}
		}
		if last >= 0 {
			later = starts{min(later.firstColumn, first), max(later.lastDiagonal, last-row)}
		}
		if len(o.starts) > 0 {
			o.starts[k] = later
		}
	}
}
