package cut

import (
	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
)

// The lead at an anchor is how much more than the draft an alignment has lost before it, if it has taken no anchor.
// An anchor is a cut if every later lead is higher than every earlier one, with the price of the earlier anchor.

// section is the faults from one up to another, which a goroutine can look at alone. Its leads count from its own start.
type section struct {
	first, end int
	// gain is the price of its broken seeds, and lowest and highest are its own extreme leads.
	gain, lowest, highest int64
	// before is the highest lead of earlier sections, and after the lowest of later ones.
	before, after int64
	last          opening // of the part that is open at its end
}

// opening is the corner at which a part begins, and the draft's loss up to it.
type opening struct {
	top, left int32
	loss      int64
}

// beyond is further from zero than any lead.
const beyond = 1 << 62

// appendParts appends what lies between two cuts, where the draft has a fault.
func (c *Cutter) appendParts(parts []Part) []Part {
	last := len(c.faults) - 1
	parts = kernel.Reserve(parts, last+1)
	if helpers := c.setup.Borrow(last/c.setup.ForkRows - 1); helpers > 0 {
		return c.appendLast(c.appendTogether(parts, helpers))
	}
	c.sections = append(c.sections[:0], section{end: last})
	c.lookAhead(&c.sections[0])
	c.link()
	parts = c.appendSection(parts, &c.sections[0])
	return c.appendLast(parts, c.sections[0].last)
}

func (c *Cutter) appendLast(parts []Part, open opening) []Part {
	return append(parts, c.part(open, int32(len(c.pair.Query)), int32(len(c.pair.Target)), c.faults[len(c.faults)-1].loss))
}

// appendTogether appends all parts but the last, and returns the opening of that.
func (c *Cutter) appendTogether(parts []Part, helpers int) (_ []Part, open opening) {
	last := len(c.faults) - 1
	count := engine.Chunks(helpers, last)
	c.sections = kernel.Grow(c.sections, count)
	// Neither step can fail.
	_ = c.setup.Deal(helpers, count, func(_, k int) error {
		c.sections[k] = section{first: engine.Edge(last, k, count), end: engine.Edge(last, k+1, count)}
		c.lookAhead(&c.sections[k])
		return nil
	})
	c.link()
	_ = c.listed.Deal(c.setup, c.setup.Borrow(helpers), count, func(_, k int, own *[]Part) error {
		*own = c.appendSection(kernel.Reserve((*own)[:0], last/count+1), &c.sections[k])
		return nil
	}, func(k int, own *[]Part) {
		if len(*own) > 0 {
			// Its first part was taken to begin at the pair's corner.
			first := &(*own)[0]
			*first = c.part(open, first.Bottom, first.Right, c.pair.Best*int64(first.Bottom)-first.Floor)
			parts, open = append(parts, *own...), c.sections[k].last
		}
	})
	return parts, open
}

// part returns the part from an opening to a corner, up to which the draft has some loss.
func (c *Cutter) part(from opening, bottom, right int32, loss int64) Part {
	return Part{Top: from.top, Left: from.left, Bottom: bottom, Right: right, Floor: c.pair.Best*int64(bottom-from.top) - (loss - from.loss)}
}

// matched returns the seeds that the draft matches between a fault and the next.
func (c *Cutter) matched(fault int) (first, end int) {
	before, spacing := &c.faults[fault], uint32(c.spacing)
	// The first row and column are left to the first part, whose start may be free.
	first = int((uint32(max(before.to, 1, 1-before.diagonal)) + spacing - 1) / spacing)
	end = int((uint32(c.faults[fault+1].from) + spacing - uint32(c.length)) / spacing)
	return min(first, len(c.found)), min(end, len(c.found))
}

// lookAhead notes in each fault the lead at the first anchor before the next fault, and the lowest of the section's later leads.
func (c *Cutter) lookAhead(s *section) {
	var broken int64
	seed, until, highest := 0, len(c.found), int64(-beyond)
	if s.first > 0 {
		seed, _ = c.matched(s.first)
	}
	if s.end < len(c.faults)-1 {
		until, _ = c.matched(s.end)
	}
	unmatched := func(until int) {
		for ; seed < until; seed++ {
			if c.found[seed] == 0 {
				broken++
			}
		}
	}
	for at := s.first; at < s.end; at++ {
		f := &c.faults[at]
		first, end := c.matched(at)
		unmatched(first)
		f.lead, f.lowest = broken*c.perSeed-f.excess, beyond
		if anchors := countOnes(c.found[first:max(first, end)]); anchors > 0 {
			f.lowest, highest, broken, seed = f.lead, max(highest, f.lead+anchors*c.perSeed), broken+anchors, end
		}
	}
	unmatched(until)
	lowest := int64(beyond)
	for at := s.end - 1; at >= s.first; at-- {
		f := &c.faults[at]
		f.lowest, lowest = lowest, min(lowest, f.lowest)
	}
	s.gain, s.lowest, s.highest = broken*c.perSeed, lowest, highest
}

func countOnes(found []uint8) (ones int64) {
	for _, count := range found {
		if count == 1 {
			ones++
		}
	}
	return ones
}

// link tells each section the leads of the others.
func (c *Cutter) link() {
	var before, gain int64
	if c.pair.FreeQueryStart {
		before = c.perSeed
	}
	for k := range c.sections {
		s := &c.sections[k]
		s.before, before, gain = before, max(before, s.highest)-s.gain, s.gain
	}
	after := gain - c.faults[len(c.faults)-1].excess
	// A free end may skip a part of one seed for less than its price.
	if c.pair.FreeQueryEnd {
		after -= c.perSeed
	}
	for k := len(c.sections) - 1; k > 0; k-- {
		s := &c.sections[k]
		s.after, after = after, min(after, s.lowest)+c.sections[k-1].gain
	}
	c.sections[0].after = after
}

// appendSection appends the parts that end in a section.
func (c *Cutter) appendSection(parts []Part, s *section) []Part {
	var from opening
	highest := s.before
	for at := s.first; at < s.end; at++ {
		f, open := &c.faults[at], true
		first, end := c.matched(at)
		for seed, lead, later := first, f.lead, min(f.lowest, s.after); seed < end; seed++ {
			if c.found[seed] != 1 {
				continue
			}
			// This is the lead at the next anchor, and what an alignment has that takes this one.
			if lead += c.perSeed; min(lead, later) > highest {
				row := int32(seed * c.spacing)
				if open {
					parts = append(parts, c.part(from, row, row+f.diagonal, f.loss))
				}
				from, open = opening{row, row + f.diagonal, f.loss}, false
			}
			highest = max(highest, lead)
		}
	}
	s.last = from
	return parts
}
