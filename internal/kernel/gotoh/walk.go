package gotoh

import "github.com/galign/galign/internal/kernel"

// recordSize is the number of values that are recorded for one row of every lane.
func (k *Kernel[T]) recordSize() int {
	if k.pair.Local {
		return (2*len(k.pair.Gaps) + 1) * k.lanes
	}
	return 2 * len(k.pair.Gaps) * k.lanes
}

// Walk implements kernel.Kernel.
func (k *Kernel[T]) Walk(top *kernel.Row[T], lo int, path *kernel.Path) {
	pair, lanes, record := k.pair, k.lanes, k.recordSize()
	k.trace = kernel.Grow(k.trace, (path.J-lo+k.lastLane())*k.depth*record)
	k.compute(top, lo, path.J, nil, k.trace)
	if len(pair.Gaps) == 1 {
		k.walkAffine(lo, path)
		return
	}
	skips := k.skipsEqual()
	for path.I > k.top && path.J > lo && !path.Started {
		if skips && !path.InGap() && pair.Target[path.J-1] == pair.Query[path.I-1] {
			path.SkipEqual(pair, k.top, lo)
			continue
		}
		row := path.I - k.top - 1
		lane := int(uint32(row) / uint32(k.depth))
		step := path.J - lo - 1 + lane
		k.stepBack(k.trace[(step*k.depth+row-lane*k.depth)*record+lanes-1-lane:], path)
	}
}

// stepBack takes one step from a cell, whose values lie a vector apart in record.
func (k *Kernel[T]) stepBack(record []T, path *kernel.Path) {
	pair, lanes := k.pair, k.lanes
	target, query := pair.Target[path.J-1], pair.Query[path.I-1]
	var diagonal T
	if pair.Local {
		diagonal = record[2*len(pair.Gaps)*lanes]
	} else {
		diagonal = k.score(target, query)
	}
	best := diagonal
	for value := range 2 * len(pair.Gaps) {
		best = max(best, record[value*lanes])
	}

	// A gap that the path is in may run on through this cell, have opened from it, or both.
	closed := !path.InGap()
	var runsOn, optimal [2]uint8 // deletions, insertions
	for line, gap := range pair.Gaps {
		bit, opened := uint8(1)<<line, int64(best)-gap.Open
		for kind, open := range [2]uint8{path.Deleting, path.Inserting} {
			score := record[(2*line+kind)*lanes]
			if score == best {
				optimal[kind] |= bit
			}
			if open&bit != 0 {
				closed = closed || opened >= int64(score)
				if int64(score) >= opened {
					runsOn[kind] |= bit
				}
			}
		}
	}
	if closed {
		runsOn[0], runsOn[1] = runsOn[0]|optimal[0], runsOn[1]|optimal[1]
	}
	path.Deleting, path.Inserting = 0, 0
	switch {
	case closed && pair.Local && best <= 0:
		path.Started = true
	case closed && diagonal == best:
		path.Diagonal(pair.Matches(target, query), 1)
	case runsOn[0] != 0:
		path.Deleting = runsOn[0]
		path.Delete(1)
	default:
		path.Inserting = runsOn[1]
		path.Insert(1)
	}
}
