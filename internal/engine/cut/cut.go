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
	"math"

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
}

// New returns a cutter.
func New(setup *engine.Setup) *Cutter { return &Cutter{setup: setup} }

// Cut appends the parts of a pair that Suits, from first to last. Every optimal alignment goes through the
// corners of each, but for the pair's free ends, and has only equal letters elsewhere. It reports false if it finds no cut.
func (c *Cutter) Cut(ctx context.Context, parts []Part, pair *kernel.Pair, draft []Stretch) (_ []Part, ok bool, err error) {
	if !c.price(pair, draft) || !c.plan(c.setup, pair, &c.ledger) {
		return parts, false, nil
	}
	if err := c.count(ctx, c.setup); err != nil {
		return parts, false, err
	}
	c.lookAhead()
	cut := c.appendParts(parts)
	if len(cut) == len(parts)+1 {
		return parts, false, nil
	}
	return cut, true, nil
}

// Faults returns the number of places at which the last draft does not match.
func (c *Cutter) Faults() int { return len(c.faults) }

// The lead at an anchor is how much more than the draft an alignment has lost before it, if it has taken no anchor.
// An anchor is a cut if every later lead is higher than every earlier one, with the price of the earlier anchor.

// matched returns the seeds that the draft matches between a fault and the next.
func (c *Cutter) matched(fault int) (first, end int) {
	before, spacing := &c.faults[fault], uint32(c.spacing)
	// The first row and column are left to the first part, whose start may be free.
	first = int((uint32(max(before.to, 1, 1-before.diagonal)) + spacing - 1) / spacing)
	end = int((uint32(c.faults[fault+1].from) + spacing - uint32(c.length)) / spacing)
	return min(first, len(c.found)), min(end, len(c.found))
}

// lookAhead notes in each fault the lead at the first anchor before the next fault, and the lowest of all later leads.
func (c *Cutter) lookAhead() {
	var broken int64
	seed, last := 0, len(c.faults)-1
	unmatched := func(until int) {
		for ; seed < until; seed++ {
			if c.found[seed] == 0 {
				broken++
			}
		}
	}
	for at := range last {
		f := &c.faults[at]
		first, end := c.matched(at)
		unmatched(first)
		f.lead, f.lowest = broken*c.perSeed-f.excess, math.MaxInt64
		if anchors := countOnes(c.found[first:max(first, end)]); anchors > 0 {
			f.lowest, broken, seed = f.lead, broken+anchors, end
		}
	}
	unmatched(len(c.found))
	// A free end may skip a part of one seed for less than its price.
	if c.pair.FreeQueryEnd {
		broken--
	}
	c.faults[last].lowest = broken*c.perSeed - c.faults[last].excess
	for at := last - 1; at >= 0; at-- {
		c.faults[at].lowest = min(c.faults[at].lowest, c.faults[at+1].lowest)
	}
}

func countOnes(found []uint8) (ones int64) {
	for _, count := range found {
		if count == 1 {
			ones++
		}
	}
	return ones
}

// appendParts appends what lies between two cuts, where the draft has a fault.
func (c *Cutter) appendParts(parts []Part) []Part {
	var part Part
	var highest, lost int64
	if c.pair.FreeQueryStart {
		highest = c.perSeed
	}
	finish := func(bottom, right int32, loss int64) {
		part.Bottom, part.Right, part.Floor = bottom, right, c.pair.Best*int64(bottom-part.Top)-(loss-lost)
		parts, lost = append(kernel.Reserve(parts, 1), part), loss
	}
	last := len(c.faults) - 1
	for at := range last {
		f, later, open := &c.faults[at], c.faults[at+1].lowest, true
		first, end := c.matched(at)
		for seed, lead := first, f.lead; seed < end; seed++ {
			if c.found[seed] != 1 {
				continue
			}
			// This is the lead at the next anchor, and what an alignment has that takes this one.
			if lead += c.perSeed; min(lead, later) > highest {
				row := int32(seed * c.spacing)
				if open {
					finish(row, row+f.diagonal, f.loss)
				}
				part.Top, part.Left, open = row, row+f.diagonal, false
			}
			highest = max(highest, lead)
		}
	}
	finish(int32(len(c.pair.Query)), int32(len(c.pair.Target)), c.faults[last].loss)
	return parts
}
