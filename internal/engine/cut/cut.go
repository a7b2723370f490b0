// Package cut finds steps that every optimal alignment of a similar pair takes. The pair falls apart
// there into short parts, which are aligned one by one, so the time grows with its length alone.
//
// It is given a draft: any alignment, good or bad. Scores are turned into losses, by what they fall short
// of a match in every row. The query is cut into seeds. One that the draft matches letter for letter, and
// that stands nowhere else in the band, is an anchor; its first step is a place to cut.
//
// Proof: take an optimal alignment, and two anchors whose first steps it shares with the draft, with
// none such between them. The ends of the pair count as anchors too. Between the two it loses no more
// than the draft does, or the draft's steps would improve it. But it must break every anchor there,
// and every seed that stands nowhere in the band, and pay for each letter that has no match in the
// target. If that comes to more than the draft's loss for every two anchors around a third, it takes the third.
//
// The optimal alignments are then all ways to join optimal alignments of the parts. The tie
// rule decides from the end backwards and step by step, so it picks the same in each part.
package cut

import (
	"context"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
)

// Part is rows Top to Bottom and columns Left to Right of the matrix. The draft scores Floor in it.
type Part struct {
	Top, Left, Bottom, Right int32
	Floor                    int64
}

// Of returns the part as a pair, with the simplest model for its letters. It has no margins of its own.
func (p Part) Of(whole *kernel.Pair) kernel.Pair {
	pair := kernel.Pair{Model: whole.Model, Used: whole.Used, Target: whole.Target[p.Left:p.Right], Query: whole.Query[p.Top:p.Bottom]}
	// No cut is in the first row or column, nor in the last.
	if p.Top == 0 {
		pair.FreeTargetStart, pair.FreeQueryStart = whole.FreeTargetStart, whole.FreeQueryStart
	}
	if int(p.Bottom) == len(whole.Query) {
		pair.FreeTargetEnd, pair.FreeQueryEnd = whole.FreeTargetEnd, whole.FreeQueryEnd
	}
	if core := whole.Core; core != nil {
		if pair.Used = kernel.CodesUsed(pair.Query, kernel.CodesUsed(pair.Target, core.Letters)); pair.Used == core.Letters {
			pair.Model = core
		}
	}
	return pair
}

// Suits reports whether a pair is of a kind that can be cut.
func Suits(pair *kernel.Pair) bool {
	// Much of a longer sequence is in gaps, which no seeds make up for, or beside the alignment, where windows do better.
	const maxRatio = 2
	n, m := len(pair.Query), len(pair.Target)
	return !pair.Local && pair.Common() != nil && max(n, m) <= maxRatio*min(n, m) && bound.PiecePrice(pair.Common(), pair, minSeed) > 0
}

// Cutter holds the memory for cutting one pair at a time.
type Cutter struct {
	setup *engine.Setup
	ledger
	census
	sections []section
	listed   engine.Ordered[[]Part]
}

// New returns a cutter.
func New(setup *engine.Setup) *Cutter { return &Cutter{setup: setup} }

// Cut appends, from first to last, the parts of the pair whose draft it was given by Begin and Add. Every optimal alignment
// goes through the corners of each, but for the pair's free ends, and has only equal letters elsewhere. It reports false if it finds no cut.
func (c *Cutter) Cut(ctx context.Context, parts []Part) (_ []Part, ok bool, err error) {
	if !c.finish() || !c.plan(c.setup, c.drafted, &c.ledger) {
		return parts, false, nil
	}
	if err := c.count(ctx, c.setup); err != nil {
		return parts, false, err
	}
	cut := c.appendParts(parts)
	if len(cut) == len(parts)+1 {
		return parts, false, nil
	}
	return cut, true, nil
}

// Faults returns the number of places at which the last draft does not match.
func (c *Cutter) Faults() int { return len(c.faults) }
