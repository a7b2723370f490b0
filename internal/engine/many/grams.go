package many

import (
	"math"
	"math/bits"

	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
)

// gramBound bounds the score of one strand of a query in each window of the targets. A window
// is a tile and as many after it as an alignment that starts in it can reach.
//
// Proof: take grams of the query that do not overlap and do not occur in the window. An alignment
// in the window breaks each of them, and loses bound.PiecePrice or more on each. It may do better on
// one gram at each free end of the query, and on one for each wild letter of the window. An alignment
// that is too long for a window has lost more by its deletions than the bound ever claims.
type gramBound struct {
	*index
	top, price int64
	cheap      int
	span       int // the most target letters in an alignment that the bound speaks of
	width      int // of a window, in tiles

	offsets []int    // of the row of each gram of the query
	broken  []uint16 // by tile
}

// maxWidth keeps a window within two words, and few of its grams there by chance.
const maxWidth = 24

// prepare reports whether the bound can tell anything about a query of n letters.
func (g *gramBound) prepare(x *index, e *envelope, ends *kernel.Pair, n int) bool {
	m := &e.model
	g.index, g.top, g.price, g.cheap = x, m.Match*int64(n), bound.PiecePrice(m, ends, x.gram), 0
	for _, free := range [...]bool{ends.FreeQueryStart, ends.FreeQueryEnd} {
		if free {
			g.cheap++
		}
	}
	if g.price <= 0 || n/x.gram <= g.cheap || n/x.gram > math.MaxUint16 {
		return false
	}
	g.span = x.longest * x.tile
	if m.MinExtend > 0 {
		g.span = int(min(int64(n)+g.mostLoss(n)/m.MinExtend+1, int64(g.span)))
	}
	g.width = min((g.span+x.tile-1)/x.tile+1, x.longest)
	return g.width <= maxWidth
}

// mostLoss returns the most that the bound can prove lost.
func (g *gramBound) mostLoss(n int) int64 { return g.price * int64(n/g.gram-g.cheap) }

// count sets the broken grams of a query for the windows that start in some tiles.
// laneCodes gives the code under which the index knows each of the query's.
func (g *gramBound) count(query []byte, laneCodes *[256]byte, wild *[256]bool, from, to int) {
	g.offsets = g.offsets[:0]
	gram, tame := 0, 0
	for i, code := range query {
		if gram, tame = (gram<<2|int(laneCodes[code]&3))&(g.grams()-1), tame+1; wild[code] {
			tame = 0
		}
		if tame >= g.gram {
			g.offsets = append(g.offsets, gram*g.words)
		} else if i >= g.gram-1 {
			g.offsets = append(g.offsets, g.grams()*g.words)
		}
	}
	for len(g.offsets)%(g.gram-1) != 0 {
		g.offsets = append(g.offsets, g.grams()*g.words)
	}
	g.broken = kernel.Grow(g.broken, 64*g.words)
	for w := from / 64; w < (to+63)/64; w++ {
		counter := g.countWord(w)
		counter.spread((*[64]uint16)(g.broken[64*w:]), bits.Len(uint(len(query)/g.gram)))
	}
}

// counter counts for 64 tiles at once, with a word for each binary place.
type counter [16]uint64

func (c *counter) add(carry uint64) {
	for place := 0; carry != 0; place++ {
		c[place%len(c)], carry = c[place%len(c)]^carry, c[place%len(c)]&carry
	}
}

func (c *counter) spread(counts *[64]uint16, places int) {
	// A multiplication puts each of four bits at the bottom of its own 16.
	const fan, lowest = 1 | 1<<15 | 1<<30 | 1<<45, 0x0001000100010001
	for at := 0; at < 64; at += 4 {
		var four uint64
		for place, word := range c[:places] {
			four |= word >> at & 15 * fan & lowest << place
		}
		counts[at], counts[at+1], counts[at+2], counts[at+3] = uint16(four), uint16(four>>16), uint16(four>>32), uint16(four>>48)
	}
}

// countWord takes, from left to right, each absent gram that does not overlap the last one taken.
func (g *gramBound) countWord(w int) (c counter) {
	var same [maxWidth]uint64 // the tiles whose target has the one that many further on
	same[0] = math.MaxUint64
	for s := 1; s < g.width; s++ {
		same[s] = same[s-1] & (g.continues[w]>>(s-1) | g.continues[w+1]<<1<<(64-s))
	}
	var ring [longestGram]uint64
	var blocked uint64
	rows, recent := g.rows[w:], ring[:g.gram-1]
	for offsets := g.offsets; len(offsets) > 0; offsets = offsets[len(recent):] {
		var taken uint64
		for k, offset := range offsets[:len(recent)] {
			row, next := rows[offset], rows[offset+1]
			present := row | (row>>1|next<<63)&same[1]
			for s := 2; s < g.width; s++ {
				present |= (row>>(s&63) | next<<((64-s)&63)) & same[s]
			}
			take := ^(present | blocked)
			blocked, recent[k], taken = blocked&^recent[k]|take, take, taken|take
		}
		c.add(taken)
	}
	return c
}

// inWindow returns the bound for the window that starts in a tile. Its target's tiles stop at end.
func (g *gramBound) inWindow(tile, end int) int64 {
	broken := int(g.broken[tile]) - g.cheap
	for _, wild := range g.wild[tile:min(tile+g.width, end)] {
		broken -= int(wild)
	}
	return g.top - g.price*int64(max(broken, 0))
}

// inTarget returns the bound for a target, and the first of its tiles whose window has it.
func (g *gramBound) inTarget(target int) (score int64, best int) {
	first, end := int(g.firstTiles[target]), int(g.firstTiles[target+1])
	score, best = g.inWindow(first, end), first
	for tile := first + 1; tile < end; tile++ {
		if s := g.inWindow(tile, end); s > score {
			score, best = s, tile
		}
	}
	return score, best
}

// letters returns the part of a target of some length that holds the alignments that start in a tile.
func (g *gramBound) letters(target, tile, length int) bound.Window {
	lo := (tile - int(g.firstTiles[target])) * g.tile
	return bound.Window{Lo: lo, Hi: min(lo+g.tile+g.span, length)}
}

// appendWindows appends the parts of a target, apart and from left to right, that hold all its alignments that reach a floor.
func (g *gramBound) appendWindows(windows []bound.Window, target, length int, floor int64) []bound.Window {
	start, end := len(windows), int(g.firstTiles[target+1])
	for tile := int(g.firstTiles[target]); tile < end; tile++ {
		if g.inWindow(tile, end) < floor {
			continue
		}
		if w := g.letters(target, tile, length); len(windows) > start && w.Lo <= windows[len(windows)-1].Hi {
			windows[len(windows)-1].Hi = w.Hi
		} else {
			windows = append(windows, w)
		}
	}
	return windows
}
