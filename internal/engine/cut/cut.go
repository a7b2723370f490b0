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
	"slices"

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
	return !pair.Local && pair.Common() != nil && max(n, m) <= maxRatio*min(n, m) && breakPrice(pair, minSeed) > 0
}

// breakPrice is the least that an alignment loses on a seed that it does not match.
func breakPrice(pair *kernel.Pair, length int) int64 {
	price := bound.BreakPrice(pair.Common(), length, 1)
	if pair.FreeQueryStart || pair.FreeQueryEnd {
		return min(price, int64(length)*pair.Best)
	}
	return price
}

// Cutter holds the memory for cutting one pair at a time.
type Cutter struct {
	setup *engine.Setup
	ledger
	census
	anchors []anchor
}

// anchor is a seed whose first step may be a cut.
type anchor struct {
	row, faults int32 // the draft's faults before it
	// lead is how much more an alignment that takes no anchor has lost up to here than the draft.
	lead int64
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
	if c.keepCuts(c.findAnchors()); len(c.anchors) == 0 {
		return parts, false, nil
	}
	return c.appendParts(parts), true, nil
}

// findAnchors lists the anchors, and returns the lead at the pair's end.
func (c *Cutter) findAnchors() int64 {
	var broken int64
	faults, next, anchors := c.faults, 0, slices.Grow(c.anchors[:0], len(c.found))
	for seed, found := range c.found {
		row := int32(seed * c.spacing)
		if found == 0 {
			broken += c.perSeed
		}
		if found != 1 {
			continue
		}
		for faults[next].to <= row {
			next++
		}
		if faults[next].from >= row+int32(c.length) {
			// The first row and column are left to the first part, whose start may be free.
			if row > 0 && row+faults[next-1].diagonal > 0 {
				anchors = append(anchors, anchor{row, int32(next), broken - faults[next-1].excess})
				broken += c.perSeed
			}
		}
	}
	c.anchors = anchors
	return broken - faults[len(faults)-1].excess
}

// keepCuts keeps the anchors before which every lead is lower than every lead after them.
func (c *Cutter) keepCuts(last int64) {
	// A free end may skip a part of one seed for less than its price.
	var highest int64
	if c.pair.FreeQueryStart {
		highest = c.perSeed
	}
	if c.pair.FreeQueryEnd {
		last -= c.perSeed
	}
	// The stack holds the cuts so far, each with the highest lead before it.
	cuts := c.anchors[:0]
	refute := func(lead int64) {
		for len(cuts) > 0 && cuts[len(cuts)-1].lead >= lead {
			cuts = cuts[:len(cuts)-1]
		}
	}
	for _, a := range c.anchors {
		refute(a.lead)
		// An alignment that takes an anchor need not break it.
		cuts, highest = append(cuts, anchor{a.row, a.faults, highest}), max(highest, a.lead+c.perSeed)
	}
	refute(last)
	c.anchors = cuts
}

// appendParts appends what lies between two cuts, where the draft has a fault.
func (c *Cutter) appendParts(parts []Part) []Part {
	n, m := int32(len(c.pair.Query)), int32(len(c.pair.Target))
	var part Part
	before, add := int32(0), func(bottom, right int32, loss int64) {
		part.Bottom, part.Right, part.Floor = bottom, right, c.pair.Best*int64(bottom-part.Top)-loss
		parts = append(kernel.Reserve(parts, 1), part)
	}
	lost := int64(0)
	for _, a := range c.anchors {
		last := &c.faults[a.faults-1]
		if a.faults > before {
			add(a.row, a.row+last.diagonal, last.loss-lost)
		}
		part.Top, part.Left, before, lost = a.row, a.row+last.diagonal, a.faults, last.loss
	}
	add(n, m, c.faults[len(c.faults)-1].loss-lost)
	return parts
}

// pastEnd is after every row.
const pastEnd = math.MaxInt32
