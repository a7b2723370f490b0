package circle

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// search is the state of the branch and bound.
type search struct {
	most         []int64 // an upper bound for each rotation, or none once it is tried or refuted
	level        []int64 // what the last sweep found for each
	open         []arc
	starts, ends []int64
}

// arc is the rotations from first to last, of which top has the highest bound.
type arc struct {
	first, last, top int
	live             int // how many may yet be the best
}

// branchAndBound halves the arc with the highest bound until every rotation is tried or refuted.
func (a *Aligner) branchAndBound(ctx context.Context, ceiling int64) error {
	a.layRing()
	s := &a.search
	s.most = kernel.Grow(s.most, period(a.pair.Target))
	s.level = kernel.Grow(s.level, len(s.most))
	kernel.Fill(s.most, ceiling)
	if !a.best.Found {
		if err := a.tryOnce(ctx, 0); err != nil {
			return err
		}
	} else if a.best.rotation < len(s.most) {
		s.most[a.best.rotation] = none
	}
	s.open = append(s.open[:0], arc{last: len(s.most) - 1})
	if r, side := a.best.rotation, a.widestForCells()/2; a.slow() && a.best.Found && r < len(s.most) {
		// Most often a glance refutes all but the neighbours of a good guess.
		near := arc{first: max(r-side, 0), last: min(r+side-1, len(s.most)-1)}
		s.open = append(s.open[:0], arc{last: near.first - 1}, arc{first: near.last + 1, last: len(s.most) - 1}, near)
	}
	for len(s.open) > 0 {
		next := s.open[len(s.open)-1]
		s.open = s.open[:len(s.open)-1]
		rest, err := a.narrow(ctx, a.trim(next))
		if err != nil {
			return err
		}
		middle := (rest.first + rest.last) / 2
		for _, half := range [...]arc{{first: middle + 1, last: rest.last}, {first: rest.first, last: middle}} {
			if half = a.trim(half); half.live > 0 {
				s.open = append(s.open, half)
			}
		}
		slices.SortStableFunc(s.open, func(x, y arc) int { return cmp.Compare(s.most[x.top], s.most[y.top]) })
	}
	return nil
}

// narrow lowers the bounds of an arc by a sweep each way, tries its most promising rotation, and returns what is left.
func (a *Aligner) narrow(ctx context.Context, c arc) (_ arc, err error) {
	const fewRotations = 2 // which cost no more to try than the sweeps do
	if a.slow() && c.live > fewRotations {
		c, err = a.glance(ctx, c)
		// With transpositions no part of a sweep is fast, so a narrow one saves little.
		if err != nil || c.last-c.first >= a.widestForCells() && !hasSwaps(a.measure) {
			return c, err
		}
	}
	for _, backward := range [...]bool{false, true} {
		if c.live <= fewRotations {
			break
		}
		if a.pair.Local {
			if ok, err := a.mustCross(ctx, c); !ok || err != nil {
				return a.trim(c), err
			}
		}
		if err := a.relax(ctx, c, backward); err != nil {
			return c, err
		}
		c = a.trim(c)
	}
	if c.live == 0 {
		return c, nil
	}
	return c, a.tryOnce(ctx, c.top)
}

// slow reports whether the pair's sweeps go cell by cell, at least in part.
func (a *Aligner) slow() bool { return a.needsCells(startOf(&a.pair), endOf(&a.pair)) }

// widestForCells is the number of rotations whose cells take about as long as the rest of the work on an arc.
func (a *Aligner) widestForCells() int {
	const arcs, least = 32, 32 // from BenchmarkCircularHard
	if m := len(a.pair.Target); 4*len(a.pair.Query) < m && a.pair.FreeTargetStart && a.pair.FreeTargetEnd {
		return m/2 + 1 // a short query fits nearly every rotation, so no glance refutes any
	}
	return max(len(a.pair.Target)/arcs, least)
}

// glance bounds an arc by one linear alignment, local or infix, to all the letters that its rotations have.
func (a *Aligner) glance(ctx context.Context, c arc) (arc, error) {
	floor, local := a.need(c.first), a.pair.FreeQueryStart || a.pair.FreeQueryEnd
	if local && (floor <= 0 || hasSwaps(a.measure)) {
		return c, nil
	}
	end, _, err := a.alignPart(ctx, floating(a.pair, local), c.first, c.last+len(a.pair.Target), floor, false)
	if !end.Found {
		end.Score = none
	}
	for r := c.first; r <= c.last; r++ {
		a.search.most[r] = min(a.search.most[r], end.Score)
	}
	return a.trim(c), err
}

// mustCross reports whether a local alignment that does best in an arc has to use all the letters that its rotations
// have in common. One that skips any lies in the first rotation or in the last, which are therefore tried.
func (a *Aligner) mustCross(ctx context.Context, c arc) (bool, error) {
	if err := a.try(ctx, c.first, a.wantPath); err != nil {
		return false, err
	}
	// A mere tie may mean that an earlier rotation has the same alignment.
	end, path, err := a.alignPart(ctx, a.pair, c.last, c.last+len(a.pair.Target), a.need(c.first+1), a.wantPath)
	if err == nil && end.Found && end.Score >= a.need(c.last) {
		a.keep(c.last, c.last, end, path)
	}
	return !end.Found, err
}

func (a *Aligner) tryOnce(ctx context.Context, rotation int) error {
	a.search.most[rotation] = none
	return a.try(ctx, rotation, a.wantPath)
}

// trim drops the rotations that can no longer be the best.
func (a *Aligner) trim(c arc) arc {
	most, left := a.search.most, arc{first: c.first, last: c.first - 1}
	for r := c.first; r <= c.last; r++ {
		if most[r] < a.need(r) {
			most[r] = none
			continue
		}
		if left.live++; left.live == 1 {
			left.first, left.top = r, r
		}
		if left.last = r; most[r] > most[left.top] {
			left.top = r
		}
	}
	return left
}

// relax lets a path start in one rotation of an arc and end in another. Whatever head start each rotation is
// given, the best score that arrives at its end, less its own head start, is at least its true score.
//
// Going forward all start level. Going back, each is handicapped by what it scored on the way forward. Where
// the arc's best paths all meet in some cell, that makes the new bounds the true scores.
func (a *Aligner) relax(ctx context.Context, c arc, backward bool) error {
	s := &a.search
	most := s.most[c.first : c.last+1]
	s.starts, s.ends = kernel.Grow(s.starts, len(most)), kernel.Grow(s.ends, len(most))
	for k := range most {
		switch r := c.first + k; {
		case most[k] == none:
			s.starts[k], s.ends[k] = none, never
		case backward:
			s.starts[k] = s.level[c.top] - s.level[r]
			s.ends[k] = a.need(r) + s.starts[k]
		default:
			s.starts[k], s.ends[k] = 0, a.need(r)
		}
	}
	whole := course{pair: a.pair, start: startOf(&a.pair), end: endOf(&a.pair), starts: s.starts, ends: s.ends, leaps: !hasSwaps(a.measure)}
	whole.pair.Target = a.ring[c.first : c.last+len(a.pair.Target)]
	if err := a.sweep(ctx, whole, backward); err != nil {
		return err
	}
	for k, arrived := range s.ends {
		if most[k] == none || arrived == none {
			most[k] = none
		} else {
			most[k] = min(most[k], arrived-s.starts[k])
		}
	}
	copy(s.level[c.first:], s.ends)
	return nil
}

// period returns the number of different rotations of a target.
func period(target []byte) int {
	length := len(target)
	for factor, rest := 2, length; rest > 1; factor++ {
		if factor*factor > rest {
			factor = rest
		}
		for ; rest%factor == 0; rest /= factor {
			if shorter := length / factor; bytes.Equal(target[:length-shorter], target[shorter:length]) {
				length = shorter
			}
		}
	}
	return length
}
