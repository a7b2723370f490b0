package striped

import (
	"encoding/binary"
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/swar"
)

// The Go twin has eight lanes in a word. Maxima are dear there, so it does chase an
// insertion into the next lanes at once, which seldom takes more than a few rows.

const wordLanes = 8

// wordRow is one row of every lane. Deletions, insertions and substitution scores have a bias of half a lane.
type wordRow struct{ h, deletion uint64 }

// wordCosts holds constants for every lane.
type wordCosts struct {
	half, open, extend uint64
	opened             uint64 // the biased score of a gap's first letter
}

func (s *Scorer) scoreWords(pair *kernel.Pair) int64 {
	saturation := Limit - swar.Headroom(pair.Model)
	if saturation <= 0 {
		return Limit
	}
	depth := s.loadProfile(pair, wordLanes, 1<<7)
	profile := unsafe.Slice((*[wordLanes]byte)(s.profile), depth*pair.Used)
	c := wordCosts{half: swar.Half[int8](), open: swar.Each[int8](pair.Open), extend: swar.Each[int8](pair.LongExtend)}
	c.opened = c.half - c.open - c.extend
	s.rows = kernel.Grow(s.rows, depth)
	for r := range s.rows {
		s.rows[r] = wordRow{deletion: c.opened}
	}
	var best int64
	for _, letter := range pair.Target {
		insertion, better := c.sweep(s.rows, profile[int(letter)*depth:], best)
		c.chase(s.rows, insertion)
		if better {
			if best = c.highest(s.rows); best >= saturation {
				return Limit
			}
		}
	}
	return best
}

// sweep moves the rows on by a column. It returns the insertions that leave the lanes, and whether a cell beat best.
func (c *wordCosts) sweep(rows []wordRow, scores [][wordLanes]byte, best int64) (insertion uint64, better bool) {
	half, open := c.half, c.open
	diagonal, insertion := rows[len(rows)-1].h>>8, c.opened
	wanted, seen := half-swar.Each[int8](best+1), uint64(0)
	for r := range scores[:len(rows)] {
		row := &rows[r]
		h := swar.Positive[int8](diagonal+binary.LittleEndian.Uint64(scores[r][:]), half)
		seen |= h + wanted
		lead := row.deletion - h
		row.deletion = h + swar.Positive[int8](lead+open, half) + c.opened
		h += swar.Positive[int8](lead, half)
		lead = insertion - h
		insertion = h + swar.Positive[int8](lead+open, half) + c.opened
		diagonal, row.h = row.h, h+swar.Positive[int8](lead, half)
	}
	return insertion, seen&half != 0
}

// chase takes insertions on through the next lanes, while any is positive and beats one that opens there.
func (c *wordCosts) chase(rows []wordRow, insertion uint64) {
	half := c.half
	for left := swar.Positive[int8](insertion, half) >> 8; left != 0; left >>= 8 {
		for r := range rows {
			lead, ones := left+half-rows[r].h, half>>7
			if (left+half-ones)&(lead+c.open-ones)&half == 0 {
				return
			}
			rows[r].h += swar.Positive[int8](lead, half)
			left = swar.Positive[int8](left+half-c.extend, half)
		}
	}
}

func (c *wordCosts) highest(rows []wordRow) (score int64) {
	var word uint64
	for _, row := range rows {
		word += swar.Positive[int8](row.h+c.half-word, c.half)
	}
	for ; word != 0; word >>= 8 {
		score = max(score, int64(byte(word)))
	}
	return score
}
