package transpose

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// The traceback cuts the target into pieces at saved columns and takes the last
// piece first. The cell where the walk stands and its exact distance are then the
// goal, so the band of a piece is only as wide as the edits within it. A piece
// whose choices do not fit in memory is cut again.

const (
	// shortPiece is the length, in columns, below which cutting saves nothing.
	shortPiece = 256
	// choiceLimit keeps the choices of a piece in the cache, whatever the budget.
	choiceLimit = 1 << 20
)

// snapshot is a saved band, whose blocks start at offset in Aligner.blocks.
type snapshot struct {
	extent
	offset int
}

func (a *Aligner) save() {
	a.saved = append(a.saved, snapshot{a.band.extent, len(a.blocks)})
	a.blocks = append(kernel.Reserve(a.blocks, a.band.end-a.band.first), a.band.blocks[a.band.first:a.band.end]...)
}

func (a *Aligner) restore(s snapshot) {
	a.band.extent = s.extent
	copy(a.band.blocks[s.first:s.end], a.blocks[s.offset:])
}

// spare returns the part of the budget that is not in use.
func (a *Aligner) spare() int64 { return a.options.Memory - int64(len(a.blocks))*blockBytes }

// widest bounds the number of blocks in the band over the next columns.
func (a *Aligner) widest(g goal, columns int) int64 {
	return int64(min(blocksFor(g.rows), a.band.end+blocksFor(columns)) - a.band.first)
}

// stride returns how far apart to save columns so that half of the spare memory
// is left for cutting the pieces again.
func (a *Aligner) stride(g goal, columns int) int {
	affordable := a.spare() / 2 / (a.widest(g, columns) * blockBytes)
	pieces := max(2, int(min(affordable, int64(columns/shortPiece))))
	return (columns + pieces - 1) / pieces
}

// trace walks back from the end cell, leaving the start in a.at.
func (a *Aligner) trace(ctx context.Context, end cell) error {
	a.at, a.runs = end, kernel.Reserve(a.runs[:0], 2*end.distance+1)
	for len(a.saved) > 0 && a.at.row > 0 {
		// A swap may have jumped over whole pieces.
		if last := a.saved[len(a.saved)-1]; last.column >= a.at.column {
			a.saved, a.blocks = a.saved[:len(a.saved)-1], a.blocks[:last.offset]
		} else if err := a.tracePiece(ctx, last); err != nil {
			return err
		}
	}
	if a.at.row > 0 && !a.options.QueryStart {
		a.take('I', a.at.row)
	}
	if a.at.column > 0 && !a.options.TargetStart {
		a.take('D', a.at.column)
	}
	slices.Reverse(a.runs)
	return nil
}

// tracePiece either walks back to a saved column or saves some more after it.
func (a *Aligner) tracePiece(ctx context.Context, from snapshot) error {
	diagonal := a.at.row - a.at.column
	g := goal{low: diagonal, high: diagonal, rows: a.at.row, limit: a.at.distance}
	a.restore(from)
	a.fit(g)
	columns := a.at.column - from.column
	if columns > 1 && int64(columns)*a.widest(g, columns)*choiceBytes > min(a.spare(), choiceLimit) {
		return a.cut(ctx, g, a.stride(g, columns))
	}
	a.choices, a.columns = a.choices[:0], a.columns[:0]
	for b, done := &a.band, 0; done < columns; done++ {
		if done%wordBits == 0 && done > 0 {
			a.fit(g)
		}
		used, width := len(a.choices), b.end-b.first
		a.columns = append(a.columns, used-b.first)
		a.choices = kernel.Reserve(a.choices, width)[:used+width]
		a.advance(a.choices[used:])
	}
	a.walk(from.column)
	return a.check(ctx)
}

// cut saves every stride-th column between the band and the walk.
func (a *Aligner) cut(ctx context.Context, g goal, stride int) error {
	for a.band.column+stride < a.at.column {
		for done := 1; done <= stride; done++ {
			a.advance(nil)
			if done%wordBits == 0 || done == stride {
				a.fit(g)
			}
			if err := a.check(ctx); err != nil {
				return err
			}
		}
		a.save()
	}
	return nil
}

// walk follows the recorded choices, which begin after the given column.
func (a *Aligner) walk(column int) {
	for at := &a.at; at.column > column && at.row > 0; {
		c := a.choices[a.columns[at.column-column-1]+(at.row-1)/wordBits]
		bit := uint64(1) << ((at.row - 1) % wordBits)
		switch {
		case c.left&c.up&bit != 0 && a.matches(at.column, at.row):
			a.take('=', 1)
		case c.left&c.up&bit != 0:
			a.take('X', 1)
		case c.left&bit != 0:
			a.take('D', 1)
		case c.up&bit != 0:
			a.take('I', 1)
		default:
			a.swap()
		}
	}
}

func (a *Aligner) matches(column, row int) bool {
	return a.options.Matches[a.target[column-1]][a.query[row-1]]
}

// swap walks over a swap. The nearest letters that allow one make the cheapest.
func (a *Aligner) swap() {
	deleted, inserted := 0, 0
	for !a.matches(a.at.column-1-deleted, a.at.row) {
		deleted++
	}
	for !a.matches(a.at.column, a.at.row-1-inserted) {
		inserted++
	}
	a.take('X', 1)
	a.take('D', deleted)
	a.take('I', inserted)
	a.take('X', 1)
	a.at.distance++ // the two X columns are one edit
}

// take moves the walk back over count columns of one kind.
func (a *Aligner) take(op byte, count int) {
	if op != 'I' {
		a.at.column -= count
	}
	if op != 'D' {
		a.at.row -= count
	}
	if op != '=' {
		a.at.distance -= count
	}
	if count > 0 {
		a.runs = kernel.AddRun(a.runs, op, count)
	}
}
