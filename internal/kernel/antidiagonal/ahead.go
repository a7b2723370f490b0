package antidiagonal

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// From BenchmarkThreads: a part of the walk back is worth a thread from this many checkpoints and edits on.
const checkpointsPerPart, forkEdits = 4, 4096

// scout walks back through some checkpoints before the path gets there. It starts a checkpoint later, at the cell with
// the lowest distance, and has nearly always joined the path by its own. If it has, the rest
// of its walk is the path's, because each step depends only on the cell and its distance.
type scout struct {
	*Aligner
	path  kernel.Path
	start place
}

// place is a cell of a walk, and its distance.
type place struct{ i, j, distance int }

// walkTogether gives the last part of the checkpoints to the path itself, and each of the others to a scout.
func (a *Aligner) walkTogether(ctx context.Context, path *kernel.Path, parts int) error {
	// A scout has one checkpoint more to go.
	all := len(a.checkpoints)
	edge := func(part int) int { return part * (all - 1) / parts }
	a.denseRoom /= int64(parts)
	for part := range parts - 1 {
		if part == len(a.scouts) {
			a.scouts = append(a.scouts, &scout{Aligner: New(a.set)})
		}
		a.scouts[part].adopt(a, edge(part), edge(part+1)+2)
	}
	err := a.Cores.Together(parts-1, func(part int) error {
		if part == 0 {
			return a.walkCheckpoints(ctx, path, edge(parts-1))
		}
		return a.scouts[part-1].run(ctx)
	})
	for part, s := range slices.Backward(a.scouts[:parts-1]) {
		s.letters = letters{} // or it would keep them alive once they are outgrown
		switch {
		case err != nil:
		case s.start == place{path.I, path.J, a.distance}:
			path.Append(&s.path)
			a.distance = s.distance
			a.saved, a.checkpoints = a.saved[:a.checkpoints[edge(part)].at], a.checkpoints[:edge(part)]
		default:
			err = a.walkCheckpoints(ctx, path, edge(part))
		}
	}
	return err
}

// adopt shares another aligner's letters, and copies its checkpoints from one up to another.
func (s *scout) adopt(from *Aligner, first, end int) {
	s.letters, s.lookPeriods, s.denseRoom = from.letters, from.lookPeriods, from.denseRoom
	base, last := from.checkpoints[first].at, from.checkpoints[end-1]
	s.checkpoints = append(s.checkpoints[:0], from.checkpoints[first:end]...)
	s.saved = append(kernel.Reserve(s.saved[:0], last.at+last.hi-last.lo-base), from.saved[base:last.at+last.hi-last.lo]...)
	for k := range s.checkpoints {
		s.checkpoints[k].at -= base
	}
}

func (s *scout) run(ctx context.Context) error {
	s.cover(0, s.stride)
	s.pop()
	guess := s.nearest()
	if s.start = (place{i: -1}); guess.i < 0 {
		return nil
	}
	s.path.Reset(guess.i, guess.j, 0)
	s.path.Runs, s.distance = kernel.Reserve(s.path.Runs, 2*guess.distance+2), guess.distance
	if err := s.walkCheckpoints(ctx, &s.path, len(s.checkpoints)-1); err != nil {
		return err
	}
	s.start, s.path.Runs = place{s.path.I, s.path.J, s.distance}, s.path.Runs[:0]
	return s.walkCheckpoints(ctx, &s.path, 0)
}

// nearest returns, of the front's cells between two words, the one with the lowest distance. Its row is negative if none is in the matrix.
func (f *front) nearest() place {
	best := place{i: -1}
	for w, cost := f.lo, f.top; w < f.hi; w, cost = w+1, cost+f.rise(w, wordRows) {
		i, j := w*wordRows, f.time-w*wordRows
		if i <= len(f.pair.Query) && j >= 0 && j <= len(f.pair.Target) && (best.i < 0 || cost < best.distance) {
			best = place{i, j, cost}
		}
	}
	return best
}
