package ribbon

import (
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel/sliding"
)

// side bounds how far paths stray to the right of diagonal 0, or to the left with rows for columns.
//
// One that goes k diagonals to the right deletes k letters. It then has k columns fewer in which
// to gain, and unless the query's end is free it must come back to the last diagonal.
type side struct {
	losses    *bound.Losses
	letters   int
	gain      int64 // for each column that is left
	perPoint  int64 // the diagonals that a point buys, in 32 bits after the point
	refund    int64 // of the way back, for a last diagonal on this side
	lastStart int   // the last column in which a path can have a score of 0
}

func (p *Pass) newSide(losses *bound.Losses, letters, others int, freeEnd bool) side {
	s, price := side{losses: losses, letters: letters, gain: p.pair.Best}, p.pair.Best+p.pair.LongExtend
	if !freeEnd {
		price, s.refund = price+p.pair.LongExtend, p.pair.LongExtend*int64(letters-others)
	}
	s.perPoint = 1 << 32 / price
	return s
}

// The losses depend on how far a path gets. Each look at them starts from a bound, and gives a closer one.
const reachLooks, startLooks = 2, 5

// far is beyond every diagonal and every score of a ribbon.
const far = 1 << 24

// furthest returns the last diagonal that a path from the first cell touches, given its score less the floor.
func (s *side) furthest(excess int64) int {
	return int(max(excess+s.gain*int64(s.letters)+s.refund, -far)*s.perPoint>>32) + 1
}

// width returns about the last diagonal that is live at a floor.
func (s *side) width(floor int64, freeStart bool) int {
	if freeStart {
		return max(s.furthest(-floor), s.letters-int(min(max(floor, 0)/max(s.gain, 1), far)))
	}
	return s.furthest(-floor)
}

// reach returns the last diagonal that a path touches between two rounds, given a crest less the floor.
func (s *side) reach(crest int64, from, until int) int {
	crest -= s.gain * int64(from)
	diagonal := s.furthest(crest)
	for range reachLooks {
		diagonal = s.furthest(crest - s.losses.After(until+diagonal>>1+1))
	}
	return diagonal
}

// setFloor finds lastStart. A path gains some columns on the way to its furthest diagonal, at most those of a run.
func (s *side) setFloor(floor int64, run int) {
	s.lastStart = s.letters
	for look := 0; look < startLooks && s.gain > 0; look++ {
		needed := max(floor+s.losses.After(s.lastStart+run), 0)
		s.lastStart = s.letters - int(min((needed+s.gain-1)/s.gain, far))
	}
}

// live returns the diagonals that an alignment with at least floor can touch in the run after a front.
// What a path needs to get there is linear in its lane, so the cell that gets furthest is the highest after a tilt.
func (p *Pass) live(f *sliding.Front, floor int64) (first, last int) {
	pair, letters := p.pair, 2*f.Round
	var right, left int64
	if f.Round > 0 {
		right, left = p.kernel.Crests(f)
		right += pair.Best + 2*pair.LongExtend // for the odd cells
	}
	first, last = -p.left.reach(left-floor, f.Round, f.Round+p.run), p.right.reach(right-floor, f.Round, f.Round+p.run)
	if !pair.FreeTargetStart && !pair.FreeQueryStart {
		return first, last
	}

	// A path may yet start. The band keeps the first row's cell, whose crest stands for the later ones.
	if p.floor != floor {
		p.floor = floor
		p.left.setFloor(floor, p.run)
		p.right.setFloor(floor, p.run)
	}
	row, column := p.left.lastStart, p.right.lastStart
	if pair.Local && letters <= row+column {
		first, last = min(first, -min(row, 2*row-letters)), max(last, min(column, 2*column-letters))
	}
	if pair.FreeTargetStart && letters <= column {
		first, last = min(first, letters), max(last, column)
	}
	if pair.FreeQueryStart && letters <= row {
		first, last = min(first, -row), max(last, -letters)
	}
	return first, last
}
