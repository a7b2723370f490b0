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

// column is the matrix's current column, and the constants that move it on. It is one
// allocation so that the loop needs one pointer. Gap and substitution scores have a bias of half a lane.
type column struct {
	half, open, extend uint64
	opened             uint64 // the score of a gap's first letter
	wanted             uint64 // sets the top bit of a lane whose H is a new best
	h, deletion        [maxQuery / wordLanes]uint64
}

func (s *Scorer) scoreWords(pair *kernel.Pair) int64 {
	saturation := Limit - swar.Headroom(pair.Model)
	if saturation <= 0 {
		return Limit
	}
	depth := s.loadProfile(pair, wordLanes, 1<<7)
	profile := unsafe.Slice((*[wordLanes]byte)(s.profile), depth*pair.Used)
	if s.column == nil {
		s.column = new(column)
	}
	c := s.column
	c.half, c.open, c.extend = swar.Half[int8](), swar.Each[int8](pair.Open), swar.Each[int8](pair.LongExtend)
	c.opened = c.half - c.open - c.extend
	for r := range depth {
		c.h[r], c.deletion[r] = 0, c.opened
	}
	var best int64
	for _, letter := range pair.Target {
		c.wanted = c.half - swar.Each[int8](best+1)
		insertion, better := c.sweep(profile[int(letter)*depth:][:depth])
		c.chase(c.h[:depth], insertion)
		if better {
			if best = c.highest(c.h[:depth]); best >= saturation {
				return Limit
			}
		}
	}
	return best
}

// sweep moves on by a column. It returns the insertions that leave the lanes, and whether a cell is a new best.
func (c *column) sweep(scores [][wordLanes]byte) (insertion uint64, better bool) {
	half, rows := c.half, c.h[:len(scores)]
	diagonal, insertion, seen := rows[len(rows)-1]>>8, c.opened, uint64(0)
	for r := range rows {
		h := swar.Positive[int8](diagonal+binary.LittleEndian.Uint64(scores[r][:]), half)
		seen |= h + c.wanted
		lead := c.deletion[r] - h
		c.deletion[r] = h + swar.Positive[int8](lead+c.open, half) + c.opened
		h += swar.Positive[int8](lead, half)
		lead = insertion - h
		insertion = h + swar.Positive[int8](lead+c.open, half) + c.opened
		diagonal, c.h[r] = c.h[r], h+swar.Positive[int8](lead, half)
	}
	return insertion, seen&half != 0
}

// chase takes insertions on through the next lanes, while any is positive and beats one that opens there.
func (c *column) chase(rows []uint64, insertion uint64) {
	half, ones := c.half, swar.Each[int8](1)
	for left := swar.Positive[int8](insertion, half) >> 8; left != 0; left >>= 8 {
		for r, h := range rows {
			lead := left + half - h
			if (left+half-ones)&(lead+c.open-ones)&half == 0 {
				return
			}
			rows[r] += swar.Positive[int8](lead, half)
			left = swar.Positive[int8](left+half-c.extend, half)
		}
	}
}

func (c *column) highest(rows []uint64) (score int64) {
	var word uint64
	for _, h := range rows {
		word += swar.Positive[int8](h+c.half-word, c.half)
	}
	for ; word != 0; word >>= 8 {
		score = max(score, int64(byte(word)))
	}
	return score
}
