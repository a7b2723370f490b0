package antidiagonal

import (
	"context"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/relay"
	"github.com/galign/galign/internal/kernel/simd"
)

// windows is 64 rows around the path in each of some frames, the latest in lane 0. A step spoils the
// first of the rows that are left, so half of them last a frame. The generator knows its layout.
type windows struct {
	state         [len(differences{})][maxLanes]uint64
	query, target [maxPlanes][maxLanes]uint64
	// falls has, before each step, the rows where v is -1 and those where h is.
	falls [frameSteps][2][maxLanes]uint64
}

// Walk walks back from the end of the pair, after a Search that recorded and found it.
func (a *Aligner) Walk(ctx context.Context, path *kernel.Path) (err error) {
	path.Runs = kernel.Reserve(path.Runs, 2*a.distance+2)
	if a.dense {
		a.walk(path, 0)
	} else if helpers := relay.Borrow(a.Cores, min(len(a.checkpoints)/checkpointsPerPart, a.distance/a.forkEdits)-1); helpers > 0 {
		err = a.walkTogether(ctx, path, helpers+1)
	} else {
		err = a.walkCheckpoints(ctx, path, 0)
	}
	path.Finish(a.pair)
	return err
}

// walkCheckpoints goes back until only some checkpoints are left.
func (a *Aligner) walkCheckpoints(ctx context.Context, path *kernel.Path, left int) error {
	for len(a.checkpoints) > left {
		a.pop()
		if path.SkipEqual(a.pair, 0, 0); path.I == 0 || path.J == 0 || path.I+path.J <= a.time {
			continue
		}
		if a.recompute(goal{i: path.I, j: path.J, limit: a.distance}); a.dense {
			a.walk(path, a.first*periodSteps)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// walk goes back to an antidiagonal, and takes the edits on the way off a.distance. A match is always
// optimal, so cells are looked at only where the letters differ.
func (a *Aligner) walk(path *kernel.Path, until int) {
	target, query := kernel.WithMargin(a.pair.Target), kernel.WithMargin(a.pair.Query)
	i, j, falls, runs := path.I, path.J, &a.windows.falls, path.Runs
	var latest, first, replayed int // the frame and the first row of lane 0, and the lanes
	for left := a.distance; ; left-- {
		equal := kernel.ShortSuffix(target[j:], query[i:])
		if equal >= min(kernel.ShortRun, i, j) {
			equal = kernel.CommonSuffix(a.pair.Target[:j], a.pair.Query[:i])
		}
		if i, j = i-equal, j-equal; i == 0 || j == 0 || i+j <= until || left == 0 {
			path.I, path.J, path.Runs, a.distance = i+equal, j+equal, runs, left
			path.Diagonal(true, equal)
			return
		}
		frame, s := (i+j-1)>>5, (i+j-1)&(frameSteps-1)
		lane := latest - frame
		bit := i - first + lane<<4
		if uint(lane) >= uint(replayed) || bit < s || bit > 63 {
			latest, lane = frame, 0
			first, replayed = a.replay(frame, j-i)
			bit = i - first
		}
		// Which way the path turns cannot be predicted, so it is worked out without a branch.
		deletes := int(falls[s][0][lane&(maxLanes-1)] >> (bit & 63) & 1)
		inserts := int(falls[s][1][lane&(maxLanes-1)]>>(bit&63)&1) &^ deletes
		i, j, runs = i-1+deletes, j-1+inserts, kernel.AddEdit(runs, equal, "XDI."[(deletes+2*inserts)&3])
	}
}

// replay computes the windows along a diagonal, from a frame back. It returns the first row of the first, and their number.
func (a *Aligner) replay(latest, diagonal int) (first, count int) {
	// At the end of its frame, the diagonal is about in the middle of the rows that last.
	const middle = 44
	w, before := a.windows, (((latest+1)*frameSteps-diagonal)>>1-middle)&^7
	first, count = before+1, min(a.lanes, latest+1-a.first*frames)
	for lane := range count {
		frame := uint(latest - lane)
		period := &a.periods[int(frame/frames)-a.first]
		// The window may start above the matrix, and division rounds towards zero.
		const lift = 8
		place := uint(before + haloRows + lift*wordRows)
		word, down := int(place/wordRows)-lift, place%wordRows&63
		up := (wordRows - down) & 63
		lane &= maxLanes - 1
		if word >= period.lo && word+1 < period.lo+period.words {
			low, high, all, n := a.place(period, int(frame%frames), word), a.place(period, int(frame%frames), word+1), a.frames, a.lanes
			w.state[0][lane], w.state[1][lane] = all[low]>>down|all[high]<<up, all[low+n]>>down|all[high+n]<<up
			w.state[2][lane], w.state[3][lane] = all[low+2*n]>>down|all[high+2*n]<<up, all[low+3*n]>>down|all[high+3*n]<<up
		} else {
			low, high := a.recordedWord(period, int(frame%frames), word), a.recordedWord(period, int(frame%frames), word+1)
			for plane := range low {
				w.state[plane][lane] = low[plane]>>down | high[plane]<<up
			}
		}
		for plane := range a.planes {
			w.query[plane][lane], w.target[plane][lane] = a.queryWindow(plane, before), a.targetWindow(plane, int(frame)*frameSteps-before)
		}
		before -= frameSteps / 2
	}
	if a.set == simd.Portable {
		w.replayTwin(a.planes)
	} else {
		replayVectors(a.set, a.planes, w)
	}
	return first, count
}
