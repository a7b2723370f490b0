package circle

// gapRow computes row i by Gotoh's recurrence, to the right for as long as it is live. Above row 0 all is none.
func (s *cells) gapRow(i int) {
	pair, lo, hi := &s.pair, s.now.lo, s.now.hi
	if lo == hi {
		return
	}
	steep, flat := pair.Gaps[0], pair.Gaps[len(pair.Gaps)-1]
	row, above := s.now.h[lo:hi], s.above.h[lo:hi]
	if i > 0 {
		letter := pair.Query[i-1]
		for code := range pair.Used {
			s.scores[code] = pair.Score(byte(code), letter)
		}
		own := ownPrice(pair.Insertion, letter)
		if len(pair.Gaps) > 1 {
			descend(row, above, s.down[1][lo:hi], flat.Open, flat.Extend+own)
		}
		if len(pair.Gaps) == 1 && pair.Deletion == nil {
			s.now.hi = s.runOn(i, s.affineRow(row, above, s.down[0][lo:hi], pair.Target[lo:hi-1]), none)
			return
		}
		descend(row, above, s.down[0][lo:hi], steep.Open, steep.Extend+own)
	}
	left, steeply, flatly := row[0], int64(none), int64(none)
	for k, code := range pair.Target[lo : hi-1] {
		own := ownPrice(pair.Deletion, code)
		steeply, flatly = max(steeply, left-steep.Open)-steep.Extend-own, max(flatly, left-flat.Open)-flat.Extend-own
		left = max(row[k+1], above[k]+s.scores[code], steeply, flatly)
		row[k+1] = left
	}
	s.now.hi = s.runOn(i, steeply, flatly)
}

// descend brings the gaps of one line down from the row above.
func descend(row, above, down []int64, open, extend int64) {
	for k, up := range above {
		down[k] = max(down[k], up-open) - extend
		row[k] = max(row[k], down[k])
	}
}

// affineRow is the usual case of gapRow in one loop, at twice the speed. It returns the score in a gap along the row.
func (s *cells) affineRow(row, above, down []int64, codes []byte) (along int64) {
	open, extend := s.pair.Open, s.pair.LongExtend
	descend(row[:1], above[:1], down[:1], open, extend)
	// A gap need not open from a gap along the row, which keeps the chain from cell to cell short.
	left, diagonal, along := row[0], above[0], int64(none)
	row, above, down = row[1:][:len(codes)], above[1:][:len(codes)], down[1:][:len(codes)]
	for k, code := range codes {
		up := above[k]
		along = max(along, left-open) - extend
		down[k] = max(down[k], up-open) - extend
		left = max(row[k], diagonal+s.scores[code], down[k])
		row[k], diagonal = max(left, along), up
	}
	return along
}

// runOn extends the gaps along row i past s.now.hi while they are live, and returns the new hi.
func (s *cells) runOn(i int, steeply, flatly int64) int {
	pair, row, j := &s.pair, s.now.h, s.now.hi
	steep, flat := pair.Gaps[0], pair.Gaps[len(pair.Gaps)-1]
	for ; j < len(row) && !s.dead(i, j-1); j++ {
		own := ownPrice(pair.Deletion, pair.Target[j-1])
		steeply, flatly = max(steeply, row[j-1]-steep.Open)-steep.Extend-own, max(flatly, row[j-1]-flat.Open)-flat.Extend-own
		row[j] = max(steeply, flatly)
	}
	return j
}

// swapRow is gapRow for edit distance with transpositions. One that has letters between its two is a
// gap state, along the row or down a column: letters on both sides never beat plain edits.
// Plain edits reach the cells that a swap jumps over for no more than its price, so those are live if it is.
func (s *cells) swapRow(i int, apart bool) {
	const this, previous = 1, 2 // the query letters that a target letter matches
	pair := &s.pair
	if s.now.lo == s.now.hi {
		return
	}
	for code := range pair.Used {
		s.scores[code] = 0
		for back := range min(i, 2) {
			if pair.Matches(byte(code), pair.Query[i-1-back]) {
				s.scores[code] |= this << back
			}
		}
	}
	row, planned := s.now.h, s.now.hi
	above, twoAbove, down := s.above.h[:len(row)], s.twoAbove.h[:len(row)], s.down[0][:len(row)]
	left, diagonal, along, downLeft := int64(none), int64(none), int64(none), int64(none)
	var lastMatches int64
	j := s.now.lo
	for ; j < len(row) && (j < planned || !s.dead(i, j-1)); j++ {
		up, downHere := above[j], down[j]
		h := max(row[j], up-1, left-1)
		if j > 0 {
			matches := s.scores[pair.Target[j-1]]
			if h = max(h, diagonal-1+matches&this); matches&previous != 0 {
				h = max(h, along)
			}
			if lastMatches&this != 0 {
				h = max(h, downLeft)
			}
			if along, down[j] = along-1, downHere-1; !apart {
				along, down[j] = none, none
			}
			if matches&this != 0 {
				along = max(along, twoAbove[j-1]-1)
			}
			if j < len(pair.Target) && s.scores[pair.Target[j]]&this != 0 {
				down[j] = max(down[j], diagonal-1)
			}
			lastMatches = matches
		}
		row[j], left, diagonal, downLeft = h, h, up, downHere
	}
	s.now.hi = j
}
