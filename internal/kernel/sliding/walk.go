package sliding

import (
	"math"
	"math/bits"

	"github.com/galign/galign/internal/kernel"
)

// recordPlanes is what a round records of a lane: for each step the diagonal's score, the gap
// that stayed in the lane, and the one that crossed.
const recordPlanes = 6

func (k *Kernel) recordAt(width, round, step, x int) int {
	return (round*width+x&^(k.lanes-1))*recordPlanes + step*k.lanes*recordPlanes/2 + x&(k.lanes-1)
}

// replay records the rounds after a front, in some diagonals.
func (k *Kernel) replay(from *Front, rounds, first, last int) *Front {
	lo, hi := k.Cover(from.Round, rounds, first, last)
	k.windowMemory = kernel.Grow(k.windowMemory, Room(hi-lo))
	k.Lay(&k.window, from, rounds, lo, hi, k.windowMemory)
	k.sweep(&k.window, rounds, recorded)
	return &k.window
}

// Locate offers end the cells with its score, which is the best of a local alignment in the rounds from one front to another.
func (k *Kernel) Locate(from, to *Front, end *kernel.End) {
	rounds, first, last := to.Round-from.Round, 2*to.Lo, 2*to.Hi-1
	if least := end.Score - k.pair.Best*int64(rounds); least > 0 {
		first, last = 2*from.Lo, 2*from.Hi-1
		for int64(*k.diagonal(from, first)) < least {
			first++
		}
		for int64(*k.diagonal(from, last)) < least {
			last--
		}
		first, last = first-2*rounds, last+2*rounds
	}
	f := k.replay(from, rounds, first, last)
	for lane, best := range k.best[:k.lanes] {
		for x := lane; x < f.width() && int64(best) == end.Score; x += k.lanes {
			for step := range 2 * rounds {
				if t, lane := from.Round+step/2, f.Lo+x; k.record[k.recordAt(f.width(), step/2, step%2, x)] == best {
					end.Offer(end.Score, t-lane+step%2, t+lane+1)
				}
			}
		}
	}
}

// Walk takes a path back through the rounds after a front, or to its start. Path.Floor must be
// the score of its cell, and is so again afterwards if the path goes on.
func (k *Kernel) Walk(from *Front, path *kernel.Path) {
	if path.InGap() || !k.walkStraight(from, path) {
		k.walkRecorded(from, path)
	}
	if from.holds(path.J - path.I) {
		path.Floor = k.scoreAt(from, path.J-path.I)
	}
}

// walkStraight takes a path down its diagonal to the front, and reports so, if the score there leads to the path's.
// Every such step is then optimal. Otherwise it takes only the steps over equal letters, which always are.
func (k *Kernel) walkStraight(from *Front, path *kernel.Path) bool {
	n, common := (path.I+path.J+1)/2-from.Round, k.pair.Common()
	if n > min(path.I, path.J) {
		return false
	}
	unlike, odd := k.compare(path, n)
	if odd && common != k.pair.Model {
		return false
	}
	mismatches, before := int64(bits.OnesCount32(unlike)), path.Floor
	before -= mismatches*common.Mismatch + (int64(n)-mismatches)*common.Match
	// A local path must not pass a score of zero.
	straight := from.holds(path.J-path.I) && k.scoreAt(from, path.J-path.I) == before && (!k.pair.Local || before+mismatches*common.Mismatch > 0)
	if !straight {
		if k.pair.Local {
			return false
		}
		n = min(bits.TrailingZeros32(unlike), n-1)
	}
	stepDiagonally(path, n, unlike)
	return straight
}

// walkRecorded computes the cells that lead to the path's, and walks through them.
func (k *Kernel) walkRecorded(from *Front, path *kernel.Path) {
	steps := path.I + path.J - 2*from.Round
	f := k.replay(from, (steps+1)/2, path.J-path.I-steps, path.J-path.I+steps)
	record, lanes, stride, least := k.record, k.lanes, f.width()*recordPlanes, int16(math.MinInt16)
	if k.pair.Local {
		least = 0
	}
	for steps > 0 && path.I > 0 && path.J > 0 {
		step := (steps - 1) & 1
		at := k.recordAt(f.width(), (steps-1)>>1, step, (path.J-path.I)>>1-f.Lo)
		diagonal, deletion, insertion := int(record[at]), int(record[at+lanes<<step]), int(record[at+2*lanes>>step])
		best := max(diagonal, deletion, insertion)
		opened, deleting, inserting := best-int(k.pair.Open), path.Deleting != 0, path.Inserting != 0
		closed := (!deleting || opened >= deletion) && (!inserting || opened >= insertion)
		switch path.Deleting, path.Inserting = 0, 0; {
		case closed && best <= int(least):
			path.Started = true
			return
		case closed && diagonal == best:
			n, most := 1, min((steps+1)/2, path.I, path.J)
			for at -= stride; n < most && record[at] > least && record[at] >= max(record[at+lanes], record[at+2*lanes]); at -= stride {
				n++
			}
			stepDiagonally(path, n, k.mismatches(path, n))
		case closed && deletion == best || deleting && deletion >= opened:
			path.Deleting = 1
			path.Delete(1)
		default:
			path.Inserting = 1
			path.Insert(1)
		}
		steps = path.I + path.J - 2*from.Round
	}
}
