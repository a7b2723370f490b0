package suffixes

import (
	"context"
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// pass moves one row of memory up the matrix, by runs of rows. Workers take turns
// at the runs, and each follows the one before it along the row.
type pass struct {
	set     simd.Set
	query   []byte
	least   int
	border  border
	height  int // of a run
	matches []matches
	gains   []uint64
	workers []*worker
	active  int // of workers
	stopped atomic.Bool
}

// worker tells the next one about the row that its latest run leads to.
type worker struct {
	// reached is the run's number in its upper half, and in its lower the words that are done, or finished.
	reached atomic.Int64
	// The band starts at word first with length lowest. Once finished, it ends before word end with length highest.
	first, lowest, end, highest int
	_                           [64]byte // keeps the run off the cache line that the next worker reads
	run
}

const finished = math.MaxUint32

// start readies the row below the query's last letter, as the work of run 0.
func (p *pass) start(plan Plan, workers int) {
	p.query, p.least, p.height = plan.Pair.Query, plan.Least, min(plan.Spacing, maxRun)
	p.stopped.Store(false)
	for p.active = workers; len(p.workers) < workers; {
		p.workers = append(p.workers, new(worker))
	}
	for _, w := range p.workers[:workers] {
		w.first, w.lowest, w.end, w.highest = 0, 0, 1, 0
		w.reached.Store(finished)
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

// Fill does the share of one of the workers, which are numbered from 0.
func (t *Table) Fill(ctx context.Context, worker int) error {
	runs, workers := (t.n+t.height-1)/t.height, t.active
	own, ahead := t.workers[worker], t.workers[(worker+workers-1)%workers]
	for number := 1 + worker; number <= runs; number += workers {
		i := (runs - number) * t.height
		own.load(t.query[i:min(i+t.height, t.n)])
		if err := ctx.Err(); err != nil || !t.follow(own, ahead, int64(number), i) {
			t.stopped.Store(true)
			return err
		}
	}
	return nil
}

// follow takes a run along the band, up to row i. It reports false if no cell is live there, or the pass has stopped.
func (t *Table) follow(own, ahead *worker, number int64, i int) bool {
	if _, ok := t.await(ahead, number-1, 0); !ok {
		return false
	}
	var kept []word
	if i&(1<<t.shift-1) == 0 {
		kept = t.words[i>>t.shift*t.stride:][:0:t.stride]
	}
	w, length, end, live := ahead.first, ahead.lowest, math.MaxInt, false
	if t.border.slope > 0 {
		copy(own.borrows[maxLanes:][:own.rows], t.border.steps[(t.n-i-own.rows)%SlopeRun:])
		length = t.border.at(t.n - i)
	}
	lanes := lanesOf(t.set)
	for w < end {
		last, ok := t.await(ahead, number-1, w+lanes*maxDepth)
		if !ok {
			return false
		} else if last {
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
			own.reached.Store(number<<32 | int64(w))
		}
	}
	if !live {
		return false
	}
	clear(t.gains[end:][:lanes-1])
	if kept != nil {
		t.rows[i>>t.shift], kept[:len(kept)+1][len(kept)] = row{own.first, len(kept)}, word{length: length}
	}
	own.end, own.highest = end, length
	own.reached.Store(number<<32 | finished)
	return true
}

// await waits until a run is done with some words, and reports whether it has finished, or else the pass has stopped.
func (p *pass) await(w *worker, number int64, words int) (last, ok bool) {
	for spinner := kernel.Spinner(0); !p.stopped.Load(); spinner.Spin() {
		if reached := w.reached.Load(); reached >= number<<32|int64(words) {
			return reached >= number<<32|finished, true
		}
	}
	return false, false
}
