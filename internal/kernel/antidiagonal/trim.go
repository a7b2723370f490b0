package antidiagonal

// look narrows the live diagonals as a period starts, and sets the time of the next look. It returns
// a distance that the goal is not below, and the row between two words that has the lowest.
//
// A cell is dead if its distance and a bound on the rest pass the limit. Neighbours differ by 1 at
// most, so a path that gets to a cell's diagonal later has as high a distance there.
func (a *Aligner) look(g goal) (least, lowest int) {
	periods := a.lookPeriods * (1 + (a.hi-a.lo)/wordsPerLook)
	a.due = a.time + periods*periodSteps
	least, lowest, bottom := a.trim(g)
	if a.near = a.live; g.rest != nil && !a.trimByRest(g, periods, bottom) {
		least = max(least, g.limit+1)
	}
	return least, lowest
}

// trim drops for good the diagonals whose gap to the goal's is too long, and so all those further out. It also returns the distance in the last row.
func (f *front) trim(g goal) (least, lowest, bottom int) {
	period, last := f.time/periodSteps, g.j-g.i
	row, cost, low := (f.time-last)>>1, f.top, f.top+1
	for w, passed := f.lo, false; ; w++ {
		if !passed && (w == f.hi || row <= (w+1)*wordRows) {
			least, passed = cost+f.riseTo(w, row)-last&1, true
		}
		if cost < low {
			low, lowest = cost, w*wordRows
		}
		if gap := (period-w)*periodSteps - last; gap > 0 && cost+gap > g.limit {
			f.live.above = min(f.live.above, period-w)
		} else if gap < 0 && cost-gap > g.limit {
			f.live.below = max(f.live.below, period-w)
		}
		if w == f.hi {
			return least, lowest, cost
		}
		cost += f.rise(w, wordRows)
	}
}

// trimByRest drops diagonals for some periods, by the goal's own bound. That falls from row to row,
// so the band may have to grow again. It reports whether any cell is live.
func (f *front) trimByRest(g goal, periods, bottom int) bool {
	// The distance above a word stands for the half words on both sides.
	dead := func(w, cost int) bool { return cost-wordRows+g.rest(max(w+1+periods, 0)*wordRows) > g.limit }
	first, end, top := f.lo, f.hi, f.top
	for ; !dead(first, top); first-- {
		top += 2 * wordRows
	}
	for ; !dead(end, bottom); end++ {
		bottom += 2 * wordRows
	}
	for ; first >= f.lo && first < f.hi && dead(first+1, top+f.rise(first, wordRows)); first++ {
		top += f.rise(first, wordRows)
	}
	for ; end <= f.hi && end > max(first, f.lo) && dead(end-1, bottom-f.rise(end-1, wordRows)); end-- {
		bottom -= f.rise(end-1, wordRows)
	}
	period := f.time / periodSteps
	f.near = diagonals{min(f.live.above, period-first), max(f.live.below, period-end)}
	return first < end
}
