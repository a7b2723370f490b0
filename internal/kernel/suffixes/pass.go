package suffixes

import (
	"context"
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// pass moves one row of memory up the matrix, by runs of rows. Each run follows the one before it along the row. With several
// workers, twice as many runs are open and a worker takes up the first that can move, so a fast core need not keep the pace of a slow one.
type pass struct {
	set        simd.Set
	query      []byte
	least      int
	border     border
	height     int // of a run
	matches    []matches
	gains      []uint64
	slots      []*slot
	runs, open int
	stopped    atomic.Bool
}

// slot holds every so many runs in turn, and tells the next one about the row that its latest leads to.
type slot struct {
	// reached is the run's number in its upper half, and in its lower the words that are done, or finished.
	reached atomic.Int64
	needs   atomic.Int64 // what the slot before must have reached for this one to move
	busy    atomic.Bool
	// The band starts at word first with length lowest. Once finished, it ends before word end with length highest.
	first, lowest, end, highest int
	_                           [64]byte // keeps the run off the cache line that other workers read
	place
	run
}

// place is where a run has paused.
type place struct {
	number, word, length int
	live                 bool
	kept                 []word
}

const finished = math.MaxUint32

// start readies the row below the query's last letter, as the work of run 0.
func (p *pass) start(plan Plan, workers int) {
	p.query, p.least, p.height = plan.Pair.Query, plan.Least, min(plan.Spacing, maxRun)
	p.stopped.Store(false)
	if p.runs, p.open = (len(p.query)+p.height-1)/p.height, 1; workers > 1 {
		p.open = 2 * workers
	}
	for len(p.slots) < p.open {
		p.slots = append(p.slots, new(slot))
	}
	for number := 1; number <= p.open; number++ {
		s := p.slot(number)
		s.first, s.lowest, s.end, s.highest, s.number = 0, 0, 1, 0, 0
		s.reached.Store(finished)
		s.needs.Store(int64(number-1) << 32)
	}

	target := plan.Pair.Target
	words := len(target)/wordBits + maxLanes
	p.matches, p.gains = kernel.Grow(p.matches, words), kernel.Grow(p.gains, words)
	clear(p.gains)
	for w := range p.matches {
		if rest := len(target) - w*wordBits; rest > wordBits {
			p.matches[w].mark((*[64]byte)(target[rest-64:]), wordBits)
		} else {
			var padded [64]byte
			p.matches[w].mark(&padded, copy(padded[64-max(rest, 0):], target))
		}
	}
}

// Fill does the pass. All the workers must call it at once.
func (t *Table) Fill(ctx context.Context) error {
	var spinner kernel.Spinner
	for first := 1; first <= t.runs && !t.stopped.Load(); {
		switch {
		case t.slot(first).reached.Load() >= int64(first)<<32|finished:
			first++
		case !t.moveAny(first):
			spinner.Spin()
		case ctx.Err() != nil:
			t.stopped.Store(true)
			return ctx.Err()
		}
	}
	return nil
}

func (p *pass) slot(number int) *slot { return p.slots[number%p.open] }

// moveAny takes the first open run that can move as far as it can.
func (t *Table) moveAny(first int) (moved bool) {
	for number := first; number < min(first+t.open, t.runs+1) && !moved; number++ {
		own, ahead := t.slot(number), t.slot(number-1)
		if ahead.reached.Load() < own.needs.Load() || own.busy.Load() || !own.busy.CompareAndSwap(false, true) {
			continue
		}
		// Another worker may have moved it since.
		if needs := own.needs.Load(); needs>>32 == int64(number-1) && ahead.reached.Load() >= needs {
			t.follow(own, ahead, number)
			moved = true
		}
		own.busy.Store(false)
	}
	return moved
}

// begin readies a run that leads up to row i.
func (t *Table) begin(own, ahead *slot, number, i int) {
	own.load(t.query[i:min(i+t.height, t.n)])
	own.place = place{number: number, word: ahead.first, length: ahead.lowest}
	if i&(1<<t.shift-1) == 0 {
		own.kept = t.words[i>>t.shift*t.stride:][:0:t.stride]
	}
	if t.border.slope > 0 {
		copy(own.borrows[maxLanes:][:own.rows], t.border.steps[(t.n-i-own.rows)%SlopeRun:])
		own.length = t.border.at(t.n - i)
	}
}

// follow takes a run along the band, until it has finished or caught up with the one ahead. It stops the pass if no cell is live.
func (t *Table) follow(own, ahead *slot, number int) {
	i, before := (t.runs-number)*t.height, int64(number-1)<<32
	if own.number != number {
		t.begin(own, ahead, number, i)
	}
	w, length, live, kept := own.word, own.length, own.live, own.kept
	lanes, end := lanesOf(t.set), math.MaxInt
	for w < end {
		switch needs, reached := before|int64(w+lanes*maxDepth), ahead.reached.Load(); {
		case reached < needs:
			own.place = place{number, w, length, live, kept}
			own.needs.Store(needs)
			return
		case reached >= before|finished:
			// Left of this, the target has too few letters before a cell to make up the rest.
			column := max(t.least-ahead.highest-own.rows, 0)
			end = max(ahead.end, (t.m-column+wordBits-1)/wordBits)
		}
		words := min(end-w, lanes*maxDepth)
		if words > 0 {
			own.advance(t.set, t.gains[w:], t.matches[w:], words)
		}
		for _, gains := range t.gains[w:][:words] {
			next := length + bits.OnesCount64(gains)
			// Right of the first live word, the query has too few.
			if !live && next+i >= t.least {
				live, own.first, own.lowest = true, w, length
			}
			if live && kept != nil {
				kept = append(kept, word{gains, length})
			}
			w, length = w+1, next
		}
		if live && w < end {
			own.reached.Store(int64(number)<<32 | int64(w))
		}
	}
	if !live {
		t.stopped.Store(true)
		own.needs.Store(math.MaxInt64)
		return
	}
	clear(t.gains[end:][:lanes-1])
	if kept != nil {
		t.rows[i>>t.shift], kept[:len(kept)+1][len(kept)] = row{own.first, len(kept)}, word{length: length}
	}
	own.end, own.highest = end, length
	own.needs.Store(int64(number+t.open-1) << 32)
	own.reached.Store(int64(number)<<32 | finished)
}
