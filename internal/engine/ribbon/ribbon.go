// Package ribbon is the exact pass and the walk back for pairs of up to some thousand letters, in a band that
// follows the diagonal. It keeps the front of the band after every run of rounds. The walk back goes
// from one to the next, and computes only the triangle that leads to its cell.
//
// As in package band, every cell of an alignment that reaches the floor is computed, with its true value.
package ribbon

import (
	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/sliding"
)

// From BenchmarkRibbon in pkg/hirschberg, and 16S genes.
const (
	// beamSide is the diagonals on either side of the best cells that a guessed attempt always computes.
	beamSide = 48
	// An odd letter costs as much as this many others.
	lettersPerOdd = 32
	// In fewer runs than this, absent words save less than they cost.
	minWordRuns = 12
)

// Pass makes attempts on one pair at a time.
type Pass struct {
	setup  *engine.Setup
	kernel *sliding.Kernel
	pair   *kernel.Pair
	run    int // the rounds from one front to the next

	absent      bound.Absent
	left, right side
	floor       int64 // that of the sides

	fronts       []sliding.Front // the first is that before any round
	memory, free []int16         // for the fronts
	peaks        []int           // local: the fronts that follow a cell with the best score
}

// New returns a pass.
func New(setup *engine.Setup) *Pass { return &Pass{setup: setup, kernel: sliding.New(setup.Set)} }

// Start makes a pair the subject of the coming attempts, and reports whether it can be. Its sequences must not be empty.
func (p *Pass) Start(pair *kernel.Pair) bool {
	if !sliding.Suits(pair) {
		return false
	}
	n, m := len(pair.Query), len(pair.Target)
	if p.kernel.Bind(pair); p.kernel.OddLetters() > (n+m)/min(lettersPerOdd, p.setup.MaxHeight) {
		return false
	}
	p.pair, p.run, p.floor = pair, min(sliding.MaxRounds, p.setup.MaxHeight), engine.NoFloor
	if p.absent.Forget(); min(n, m) >= minWordRuns*p.run {
		p.absent.Find(pair)
	}
	p.left, p.right = p.newSide(&p.absent.Rows, n, m, pair.FreeTargetEnd), p.newSide(&p.absent.Columns, m, n, pair.FreeQueryEnd)
	return true
}

// Shown returns a measure of how far the pair falls below its ceiling: what its absent words cost or, if it is too short for those, its length.
func (p *Pass) Shown() (measure int64, byWords bool) {
	if shorter := min(len(p.pair.Query), len(p.pair.Target)); shorter < minWordRuns*p.run {
		return int64(shorter), false
	}
	return (p.absent.Rows.After(0)+p.absent.Columns.After(0))/2 + 2*p.pair.GapCost(1), true
}

// Width returns about the most diagonals that are live at a floor.
func (p *Pass) Width(floor int64) int {
	n, m := len(p.pair.Query), len(p.pair.Target)
	return min(p.left.width(floor, p.pair.FreeQueryStart)+p.right.width(floor, p.pair.FreeTargetStart), 2*min(n, m))
}

// room returns about the most cells that the fronts of an attempt take.
func (p *Pass) room(floor int64) int {
	return (p.kernel.Rounds()/p.run + 1) * sliding.Room(max(p.Width(floor), 0)/2+beamSide+p.setup.Set.Size())
}

// Fits reports whether those take at most half the budget.
func (p *Pass) Fits(floor int64) bool { return 2*int64(p.room(floor)) <= p.setup.Memory/2 }

// take returns memory for a front. If it has to make more, the earlier fronts stay where they are.
func (p *Pass) take(cells int) []int16 {
	if len(p.free) < cells {
		p.free = make([]int16, 4*cells)
	}
	memory := p.free[:cells]
	p.free = p.free[cells:]
	return memory
}

// Attempt returns the best end that it finds with a score of least or more, which is no lower than bound.Lowest.
// If that reaches floor, it is the best of all. Otherwise it shows a floor that can be reached, and
// most often the highest: where little is live, the band follows the best cells as a beam.
func (p *Pass) Attempt(floor, least int64) kernel.End {
	k, end := p.kernel, kernel.End{Score: least}
	top, _ := bound.Ceiling(p.pair)
	p.fronts, p.memory = kernel.Grow(p.fronts, k.Rounds()/p.run+2), kernel.Grow(p.memory, p.room(floor))
	p.free, p.peaks = p.memory[:cap(p.memory)], p.peaks[:0]
	for at, round := 1, 0; round < k.Rounds(); at, round = at+1, round+p.run {
		before, f, rounds := &p.fronts[at-1], &p.fronts[at], min(p.run, k.Rounds()-round)
		first, last := far, -far
		if floor <= top {
			first, last = p.live(before, max(floor, end.Score))
		}
		if floor > end.Score && last-first < 2*beamSide {
			first, last = p.withBeam(before, first, last)
		}
		lo, hi := k.Cover(round, rounds, first, last)
		if lo == hi {
			break
		}
		k.Lay(f, before, rounds, lo, hi, p.take(sliding.Room(hi-lo)))
		switch best := k.Advance(f, rounds); {
		case !p.pair.Local:
			k.OfferEnds(f, rounds, &end)
		case best > end.Score:
			end.Score, end.Found, p.peaks = best, true, append(p.peaks[:0], at)
		case best == end.Score:
			end.Found, p.peaks = true, append(p.peaks, at)
		}
	}
	return end
}

// withBeam widens some diagonals, or none, to those around a front's best cells.
func (p *Pass) withBeam(f *sliding.Front, first, last int) (_, _ int) {
	var middle int
	if f.Round > 0 {
		middle = min(max(p.kernel.Peak(f), 2*(f.Round-len(p.pair.Query))), 2*(len(p.pair.Target)-f.Round))
	}
	if first > last {
		first, last = middle, middle
	}
	return min(first, middle-beamSide), max(last, middle+beamSide)
}

// Walk leaves in path the alignment whose end the last attempt found, and returns that end.
func (p *Pass) Walk(end kernel.End, path *kernel.Path) kernel.End {
	pair := p.pair
	if pair.Local {
		end.Found = false
		for _, peak := range p.peaks {
			p.kernel.Locate(&p.fronts[peak-1], &p.fronts[peak], &end)
		}
	}
	path.Reset(end.I, end.J, end.Score)
	for path.I > 0 && path.J > 0 && !path.Started {
		p.kernel.Walk(&p.fronts[(path.I+path.J-1)/(2*p.run)], path)
	}
	path.Finish(pair)
	return end
}
