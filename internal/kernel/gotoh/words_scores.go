package gotoh

import (
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/swar"
)

// wordProfile holds the scores of a strip's rows, one to a word and alone in the lane
// that owns the row. The lanes are in different columns, and this way their scores add up.
type wordProfile struct {
	byLetter [][tallStrip]uint64 // by target code, then lane, then row of the lane
	ready    [256]bool           // a code's scores are laid out when the strip first meets it
}

// biased returns s of the recurrence with a bias of half a lane and, unless local, that of
// a gap score on top. There a score too low ever to be optimal is raised, which changes no maximum.
func (k *Kernel[T]) biased(score T) uint64 {
	half := int64(1) << (swar.Bits[T]() - 1)
	if k.pair.Local {
		return uint64(half + int64(score))
	}
	return uint64(half + max(int64(score)+2*k.pair.Open, 0))
}

// loadWordRows readies the scores of a new strip.
func (k *Kernel[T]) loadWordRows() {
	if k.profiled {
		k.byLetter = kernel.Grow(k.byLetter, k.pair.Used)
		clear(k.ready[:k.pair.Used])
		k.layOut(0) // for the lanes outside a block
		return
	}
	rows := asWords[wordRow](k.cells)
	for r := range rows {
		rows[r][letterField] &^= k.words.half
	}
}

// layOut fills in the profile of a target code. Rows past the strip's end score 0.
func (k *Kernel[T]) layOut(letter byte) {
	scores, query := k.table[int(letter)*k.tableStride():][:k.tableStride()], k.pair.Query[k.top:][:k.rows]
	for lane := range swar.Lanes[T]() {
		words, shift := k.byLetter[letter][lane*tallStrip/swar.Lanes[T]():][:k.depth], laneShift[T](lane)
		own := query[:min(len(query), len(words))]
		for r, code := range own {
			words[r] = k.biased(scores[code]) << shift
		}
		for r := len(own); r < len(words); r++ {
			words[r] = k.biased(0) << shift
		}
		query = query[len(own):]
	}
	k.ready[letter] = true
}

// gather puts each row's scores in place of its letters, given each lane's target code.
func gather[T kernel.Cell](rows []wordRow, profile [][tallStrip]uint64, letters uint64) {
	lanes := swar.Lanes[T]()
	depth := tallStrip / lanes
	of := func(lane int) []uint64 {
		return profile[byte(letters>>laneShift[T](lane%lanes))][lane%lanes*depth:][:depth]
	}
	a, b, c, d, e, f, g, h := of(0), of(1), of(2), of(3), of(4), of(5), of(6), of(7)
	for r := range rows[:min(len(rows), depth)] {
		scores := a[r] | b[r] | c[r] | d[r]
		if lanes > 4 {
			scores = scores | e[r] | f[r] | g[r] | h[r]
		}
		rows[r][letterField] = scores
	}
}
