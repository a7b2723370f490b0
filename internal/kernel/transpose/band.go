package transpose

import (
	"context"
	"math/bits"
	"slices"
)

// A cell is live if its distance, plus the number of diagonals between it and the
// goal, is within the goal's limit. The band holds every live cell. Cells beside
// it are taken to be reached by gaps, so no value is too low, and a live cell is
// exact because the cells that it depends on, those inside a swap too, are live.

// goal is the diagonals (row minus column) from low to high, down to row number
// rows, to be reached at a distance of at most limit.
type goal struct{ low, high, rows, limit int }

// extent places the band: blocks first to end-1 of a column, under a cell whose
// distance is top.
type extent struct{ column, first, end, top int }

type band struct {
	extent
	blocks []block // the whole column's
}

// checkEvery is the number of block steps in about a millisecond (BenchmarkDo).
const checkEvery = 1 << 17

func blocksFor(rows int) int { return (rows + wordBits - 1) / wordBits }

func (b block) net() int { return bits.OnesCount64(b.rise) - bits.OnesCount64(b.fall) }

// start sets the band to the whole of column 0.
func (a *Aligner) start() {
	count := blocksFor(len(a.query))
	a.band = band{extent{end: count}, slices.Grow(a.band.blocks[:0], count)[:count]}
	var edge block
	if !a.options.QueryStart {
		edge.rise = ^uint64(0)
	}
	for w := range a.band.blocks {
		a.band.blocks[w] = edge
	}
}

// distanceAt returns the value of a row in the band.
func (b *band) distanceAt(row int) int {
	distance := b.top
	for _, whole := range b.blocks[b.first : row/wordBits] {
		distance += whole.net()
	}
	if mask := uint64(1)<<(row%wordBits) - 1; mask != 0 {
		part := b.blocks[row/wordBits]
		distance += block{rise: part.rise & mask, fall: part.fall & mask}.net()
	}
	return distance
}

// mayLive reports whether block w, or the cell above it, whose distance is top,
// may be live. Outside the goal's diagonals the row nearest to them decides.
func (b *band) mayLive(g goal, w, top int) bool {
	diagonal := w*wordBits - b.column
	switch {
	case diagonal+wordBits <= g.low:
		return top+b.blocks[w].net()+g.low-diagonal-wordBits <= g.limit
	case diagonal >= g.high:
		return top+diagonal-g.high <= g.limit
	}
	return top-bits.OnesCount64(b.blocks[w].fall) <= g.limit
}

// fit sets the band for the next 64 columns, and reports false if nothing is
// live. Distances never fall along a diagonal, so the last live row moves down by
// at most one block in that time.
func (a *Aligner) fit(g goal) bool {
	b, count := &a.band, blocksFor(g.rows)
	b.end = min(b.end, count)
	mayStartLater := a.options.TargetStart && b.first == 0 && b.column+g.low <= g.limit
	for !mayStartLater && b.first < b.end && !b.mayLive(g, b.first, b.top) {
		b.top += b.blocks[b.first].net()
		b.first++
	}
	if b.first >= b.end {
		return false
	}
	end := b.end
	for top := b.distanceAt(end * wordBits); end > b.first; end-- {
		if top -= b.blocks[end-1].net(); b.mayLive(g, end-1, top) {
			break
		}
	}
	if end == b.end && end < count {
		b.blocks[end] = block{rise: ^uint64(0)}
	}
	b.end = min(end+1, count)
	return true
}

// advance moves the band on by one column, and returns what the query's last row gained if that is in the last block.
func (a *Aligner) advance(choices []choice) int {
	b, top := &a.band, a.topCarry()
	now, before := a.marks(b.column, b.first)
	b.top += top.net()
	b.column++
	a.work += b.end - b.first + 1
	return step(b.blocks[b.first:b.end], now, before, top, uint(len(a.query)-1), a.options.Full, choices).net()
}

// topCarry returns that of the row above the band.
func (a *Aligner) topCarry() carry {
	if a.band.first == 0 && a.options.TargetStart {
		return 0
	}
	return 1 << grewBit
}

// marks returns, from a block on, the rows that match a column's letter and the one before. Column 0 needs none before, since nothing is costly yet.
func (a *Aligner) marks(column, block int) (now, before []uint64) {
	return a.profile.from(a.target[column], block), a.profile.from(a.target[max(column-1, 0)], block)
}

func (a *Aligner) check(ctx context.Context) error {
	if a.work < checkEvery {
		return nil
	}
	a.work = 0
	return ctx.Err()
}
