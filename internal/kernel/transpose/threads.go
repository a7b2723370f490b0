package transpose

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/relay"
)

// From BenchmarkThreads.
const (
	// shareBlocks are the fewest that are worth a thread.
	shareBlocks = 24
	// A share passes on its carries after this many columns.
	batchColumns = 16
)

// leg is some columns of a wide band, divided among threads by blocks. Each share follows a batch of columns behind the one above.
type leg struct {
	relay.Relay
	shares  []*share
	edges   []int // of the shares, in blocks
	columns int
	number  int64 // counts all legs
}

type share struct {
	blocks []block // a copy, since neighbours in one cache line would take it from each other in every column
	below  []batch
}

// batch is what leaves a share's last block in some columns or, of the last share, the query's last row. It fills a cache line.
type batch struct {
	leg     atomic.Int64 // the last that has set it
	carries [batchColumns]carry
	_       [56 - batchColumns]byte
}

// together takes legs from a band that has been fitted, for as long as it is wide enough. It reports whether any cell is still live.
func (a *Aligner) together(ctx context.Context, helpers int) (live bool) {
	l, b, s := &a.leg, &a.band, &a.sweep
	for live = true; len(l.shares) <= helpers; {
		l.shares = append(l.shares, new(share))
	}
	var lastRow int
	l.Run(a.Cores, helpers, func() bool {
		if !live || b.column == len(a.target) || b.end-b.first < (helpers+1)*a.shareBlocks || ctx.Err() != nil {
			return false
		}
		// A longer leg has fewer ends, but needs a block more for every 64 columns.
		words := max(int(math.Sqrt(float64(b.end-b.first)/2)), 1)
		for end := min(b.end+words-1, blocksFor(s.rows)); b.end < end; b.end++ {
			b.blocks[b.end] = block{rise: ^uint64(0)}
		}
		l.columns, l.edges = min(words*wordBits, len(a.target)-b.column), l.Edges(l.edges[:0], b.first, b.end)
		for _, own := range l.shares[:helpers+1] {
			own.below = kernel.Grow(own.below, (l.columns+batchColumns-1)/batchColumns)
		}
		l.number++
		if a.watches() {
			lastRow = b.distanceAt(len(a.query))
		}
		return true
	}, a.runShare, func() {
		b.top += l.columns * a.topCarry().net()
		for watch, column := a.watches(), 0; watch && column < l.columns; column++ {
			s.offer(cell{len(a.query), b.column + column, lastRow})
			lastRow += l.shares[helpers].below[column/batchColumns].carries[column%batchColumns].net()
		}
		b.column += l.columns
		live = b.column == len(a.target) || a.prepare()
	})
	return live
}

// runShare takes one share through the leg, and returns how long it worked.
func (a *Aligner) runShare(part int) time.Duration {
	l, began, waited := &a.leg, time.Now(), time.Duration(0)
	own, first, bit := l.shares[part], l.edges[part], uint(wordBits-1)
	if part == l.Parts()-1 {
		bit = uint(len(a.query) - 1)
	}
	blocks := a.band.blocks[first:l.edges[part+1]]
	own.blocks = append(own.blocks[:0], blocks...)
	var top, carries [batchColumns]carry
	for c := range top {
		top[c] = a.topCarry()
	}
	for k, column, end := 0, a.band.column, a.band.column+l.columns; column < end; k++ {
		if part == 0 {
			carries = top
		} else {
			above := &l.shares[part-1].below[k]
			if above.leg.Load() < l.number {
				since := time.Now()
				kernel.Await(&above.leg, l.number)
				waited += time.Since(since)
			}
			carries = above.carries
		}
		for c := range min(batchColumns, end-column) {
			now, before := a.marks(column, first)
			carries[c] = step(own.blocks, now, before, carries[c], bit, a.options.Full, nil)
			column++
		}
		own.below[k].carries = carries
		own.below[k].leg.Store(l.number)
	}
	copy(blocks, own.blocks)
	return time.Since(began) - waited
}
