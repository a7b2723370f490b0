package wavefront

import "github.com/galign/galign/internal/kernel"

// maxCost bounds the wavefronts that are held at once.
const maxCost = 255

// costs is a model in the cost form, divided by unit.
type costs struct {
	model        *kernel.Model
	usable       bool
	unit         int64
	mismatch     int
	lines        int
	open, extend [2]int
}

// setCosts reports whether a model has a cost form in small numbers.
func (c *costs) setCosts(model *kernel.Model) bool {
	*c = costs{model: model, lines: len(model.Gaps)}
	if !model.Uniform() || model.Match < 0 || 2*model.LongExtend+model.Match == 0 {
		return false
	}
	mismatch := 2 * (model.Match - model.Mismatch)
	// A mismatch that is dearer than two gaps is never optimal, however much dearer.
	for _, gap := range model.Gaps {
		c.unit = kernel.GCD(c.unit, kernel.GCD(2*gap.Open, 2*gap.Extend+model.Match))
	}
	mismatch = min(mismatch, 2*(2*model.GapCost(1)+model.Match)+c.unit)
	c.unit = kernel.GCD(c.unit, mismatch)
	if mismatch/c.unit > maxCost {
		return false
	}
	c.mismatch = int(mismatch / c.unit)
	for line, gap := range model.Gaps {
		open, extend := 2*gap.Open/c.unit, (2*gap.Extend+model.Match)/c.unit
		if open+extend > maxCost {
			return false
		}
		c.open[line], c.extend[line] = int(open), int(extend)
	}
	c.open[1], c.extend[1] = c.open[c.lines-1], c.extend[c.lines-1] // a single line stands twice
	c.usable = true
	return true
}

// linear reports whether gaps need no wavefronts of their own.
func (c *costs) linear() bool { return c.lines == 1 && c.open[0] == 0 }

// dearest returns the cost of the dearest single step.
func (c *costs) dearest() int {
	return max(c.mismatch, c.open[0]+c.extend[0], c.open[1]+c.extend[1])
}

// possible reports whether an alignment might cost exactly s, given that of the lower costs.
func (c *costs) possible(s int, lower func(cost int) bool) bool {
	for line := range c.lines {
		if first := c.open[line] + c.extend[line]; s >= first && (lower(s-first) || s > first && lower(s-c.extend[line])) {
			return true
		}
	}
	return s == 0 || s >= c.mismatch && lower(s-c.mismatch)
}

// gap returns the cost of a gap of n letters.
func (c *costs) gap(n int) int {
	if n == 0 {
		return 0
	}
	return min(c.open[0]+n*c.extend[0], c.open[1]+n*c.extend[1])
}

// widest returns the length of the longest gap that costs at most s.
func (c *costs) widest(s int) int {
	wide := 0
	for line := range c.lines {
		wide = max(wide, int(int32(s-c.open[line])/int32(c.extend[line])))
	}
	return wide
}
