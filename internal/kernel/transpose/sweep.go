package transpose

import (
	"context"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/relay"
)

// sweep is a search through all the columns.
type sweep struct {
	goal
	best cell
	// The next snapshot is due at a column, and the others a stride apart.
	nextSave, stride int
}

func (s *sweep) offer(end cell) {
	if end.distance < s.best.distance {
		s.best, s.limit = end, end.distance-1
	}
}

// sweepAll returns the best end cell, or a distance over the goal's limit if
// there is none within it. With keep it leaves snapshots for the traceback.
func (a *Aligner) sweepAll(ctx context.Context, g goal, keep bool) (cell, error) {
	a.start()
	a.saved, a.blocks = a.saved[:0], a.blocks[:0]
	b, s, n := &a.band, &a.sweep, len(a.target)
	if *s = (sweep{goal: g, best: cell{distance: g.limit + 1}, stride: a.stride(g, n)}); !keep {
		s.nextSave = n
	} else if n > 0 {
		// Growing by steps would touch twice the memory, while all threads wait.
		a.blocks = kernel.Reserve(a.blocks, (n/s.stride+1)*min(len(b.blocks), g.limit/wordBits+1))
	}
	for b.column < n {
		live := a.prepare()
		if live && n-b.column > wordBits {
			if helpers := relay.Borrow(a.Cores, (b.end-b.first)/a.shareBlocks-1); helpers > 0 {
				live, a.work = a.together(ctx, helpers), checkEvery
			}
		}
		if !live {
			return s.best, nil
		}
		if err := a.sweepWord(ctx); err != nil {
			return s.best, err
		}
	}
	return a.bestInLastColumn(s.best), nil
}

// prepare fits the band for the next 64 columns, and takes a snapshot if one is due. It reports false if nothing is live.
func (a *Aligner) prepare() bool {
	s := &a.sweep
	if !a.fit(s.goal) {
		return false
	}
	if a.band.column >= s.nextSave {
		a.save()
		s.nextSave += s.stride
	}
	return true
}

// watches reports whether the band has possible ends in the query's last row.
func (a *Aligner) watches() bool { return a.options.TargetEnd && a.band.end*wordBits >= len(a.query) }

// sweepWord takes up to 64 columns.
func (a *Aligner) sweepWord(ctx context.Context) error {
	b, watch, lastRow := &a.band, a.watches(), 0
	if watch {
		lastRow = b.distanceAt(len(a.query))
	}
	for stop := min(len(a.target), b.column+wordBits); b.column < stop; {
		if watch {
			a.sweep.offer(cell{len(a.query), b.column, lastRow})
		}
		lastRow += a.advance(nil)
		if err := a.check(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (a *Aligner) bestInLastColumn(best cell) cell {
	b, m := &a.band, len(a.query)
	from, to := m, min(m, b.end*wordBits)
	if a.options.QueryEnd {
		from = b.first * wordBits
	}
	if from > to {
		return best
	}
	for row, distance := from, b.distanceAt(from); ; row++ {
		if distance < best.distance {
			best = cell{row, b.column, distance}
		}
		if row == to {
			return best
		}
		below, bit := b.blocks[row/wordBits], row%wordBits
		distance += int(below.rise>>bit&1) - int(below.fall>>bit&1)
	}
}
