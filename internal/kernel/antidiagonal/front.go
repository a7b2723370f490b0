package antidiagonal

import (
	"math/bits"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// goal is a cell, and the highest distance at which it is to be reached.
type goal struct {
	i, j, limit int
	rest        func(row int) int // see Limits
}

// spare returns the letters that must be in gaps.
func (g goal) spare() int { return max(g.i-g.j, g.j-g.i) }

// band is where an antidiagonal is computed.
type band struct {
	time int // the steps so far
	// Words lo up to hi are computed, and top is the distance in the row above them.
	lo, hi, top int
	// Cells outside live are dead, and those outside near are until the next look.
	live, near diagonals
}

// diagonals are those between two. They count in periodSteps, as those do that lie between two words when a period starts.
type diagonals struct{ above, below int }

// front is an antidiagonal on its way through the matrix.
type front struct {
	*letters
	band
	// state has a plane of room words for each kind of difference. They lie like the query's, with word origin last.
	state        []uint64
	room, origin int
	period       period
	// scratch takes the frames that are not kept.
	scratch [2 * vectorFrames * maxLanes]uint64
}

// halos has, for each round of a period, the word above some others.
type halos [periodSteps / haloRows]differences

var aboveBand = halos{deleted, deleted, deleted, deleted, deleted, deleted}

// period is the arguments of the vector code. The generator knows its layout. Places are
// those of the first vector, and distances are in bytes.
type period struct {
	state, query, target, record       *uint64
	above                              *halos
	stride, targetStride, recordStride int
	rounds, stateStride                int
	roundOffsets                       [len(halos{})]int
	below                              halos
}

// liveWords returns the diagonals that are live at the start.
func liveWords(limit, last int) (above, below int) {
	return (limit+last)/(2*periodSteps) + 1, -((limit-last)/(2*periodSteps) + 1)
}

func (f *front) start(g goal) {
	f.band = band{}
	f.cover(0, f.stride)
	f.live.above, f.live.below = liveWords(g.limit, g.j-g.i)
	f.near = f.live
}

// cover makes room for the words from one up to another.
func (f *front) cover(lo, hi int) {
	f.origin, f.room, f.state = lo, hi-lo, kernel.Grow(f.state, len(differences{})*(hi-lo))
	p := &f.period
	p.stateStride, p.stride, p.targetStride = 8*f.room, 8*f.stride, 8*phases*f.targetStride
	for round := range p.roundOffsets {
		p.roundOffsets[round] = 8 * (round%phases*f.targetStride + round/phases)
	}
}

func (f *front) at(w int) int { return f.origin + f.room - 1 - w }

func (f *front) word(w int) differences {
	s, at := f.state, f.at(w)
	return differences{s[at], s[at+f.room], s[at+2*f.room], s[at+3*f.room]}
}

func (f *front) setWord(w int, d differences) {
	s, at := f.state, f.at(w)
	s[at], s[at+f.room], s[at+2*f.room], s[at+3*f.room] = d[0], d[1], d[2], d[3]
}

// rise returns what the distance gains down some first rows of a word.
func (f *front) rise(w, rows int) int {
	s, at, mask := f.state, f.at(w), uint64(1<<rows-1)<<haloRows
	return bits.OnesCount64(s[at]&mask) - bits.OnesCount64(s[at+f.room]&mask) -
		bits.OnesCount64(s[at+2*f.room]&mask) + bits.OnesCount64(s[at+3*f.room]&mask)
}

// cost returns the distance in a row.
func (f *front) cost(row int) int {
	cost, w := f.top, f.lo
	for ; w < f.hi && row > (w+1)*wordRows; w++ {
		cost += f.rise(w, wordRows)
	}
	return cost + f.riseTo(w, row)
}

// riseTo returns what the distance gains from above a word to a row in it, or outside the band beside it.
func (f *front) riseTo(w, row int) int {
	rows := row - w*wordRows
	if w == f.hi || rows < 0 {
		return 2 * max(rows, -rows)
	}
	return f.rise(w, rows)
}

// vertical returns the distance in a row less that in the cell above.
func (f *front) vertical(row int) int {
	w, bit := (row-1)/wordRows, haloRows+(row-1)%wordRows
	if w < f.lo || w >= f.hi {
		return -1 // which is never too high
	}
	d := f.word(w)
	return int(d[vPlus]>>bit&1) - int(d[vMinus]>>bit&1)
}

// liveRows returns the words of the live diagonals in the coming period, as far as those lead to the goal.
func (f *front) liveRows(g goal) (lo, hi int) {
	period := f.time / periodSteps
	first, end := (f.time-g.j-haloRows)/wordRows, min(2*(period+1), (g.i+haloRows)/wordRows+1)
	return max(min(period-f.near.above, end-1), first), min(max(period+1-f.near.below, first+2), end)
}

func (f *front) move(g goal) { f.moveTo(f.liveRows(g)) }

// moveTo makes some words the band, in whole vectors. Its top only moves down, and skips no word.
func (f *front) moveTo(lo, hi int) {
	for ; f.lo < min(lo, f.hi); f.lo++ {
		f.top += f.rise(f.lo, wordRows)
	}
	hi = f.lo + f.wholeVectors(max(hi-f.lo, 1))
	for w := f.hi; w < hi; w++ {
		f.setWord(w, inserted)
	}
	f.hi = hi
}

// advance takes up to a period of steps, rounded up to whole frames. It writes those to record, if set.
func (f *front) advance(steps int, record []uint64) {
	p, size := &f.period, vectorFrames*f.lanes
	if record == nil {
		record, size = f.scratch[:], 0
	}
	p.rounds, p.recordStride, p.above = (steps+frameSteps-1)/frameSteps*2, 8*size, &aboveBand
	for w := f.lo; w < f.hi; p.above = &p.below {
		// The vector's last word comes first in memory.
		at, columns := f.stride-w-f.lanes, spareWords+f.time/wordRows-w-f.lanes+1
		vectors := (f.hi - w) >> bits.TrailingZeros(uint(f.lanes))
		if f.set == simd.Portable {
			f.periodTwin(at, columns, record)
			vectors = 1
		} else if p.state, p.query, p.target, p.record = &f.state[f.at(w+f.lanes-1)], &f.query[at], &f.target[columns], &record[0]; vectors > 1 && f.interleaves() {
			periodVectors(f.set, 2*f.planes+1, p, vectors/2)
			vectors &^= 1
		} else {
			periodVectors(f.set, 2*f.planes, p, vectors)
		}
		w, record = w+vectors*f.lanes, record[vectors*size:]
	}
	f.time, f.top = f.time+p.rounds*haloRows, f.top+p.rounds*haloRows
}

// interleaves reports whether the registers hold two vectors, which then fill each other's waits.
func (f *front) interleaves() bool { return f.set != simd.AVX2 || f.planes == 2 }
