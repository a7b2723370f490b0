package antidiagonal

import "github.com/galign/galign/internal/kernel"

const (
	// vectorFrames is the vectors that one vector leaves in a period's record.
	vectorFrames = frames * len(differences{})
	wordBytes    = 8 * len(differences{})
	// With this many checkpoints, the band from one to the next is a vector or two wide. An attempt needs room for a quarter of them.
	usualCheckpoints = 64
)

// record is what a pass keeps for the walk back. Of a small band that is every frame. Of a large one it is some
// checkpoints, between which the walk makes a pass of its own, in the narrow band that leads to its cell.
type record struct {
	dense     bool
	denseRoom int64 // in bytes
	// frames holds, for each period from first on, each vector's differences as each frame starts.
	frames  []uint64
	periods []recorded
	first   int

	// checkpoints is a stack, with the latest on top. The next is due at a time, unless spacing is zero.
	checkpoints   []checkpoint
	saved         []differences
	spacing, next int
}

type recorded struct{ lo, words, at int }

type checkpoint struct {
	band
	at int // in record.saved
}

// plan readies the record for an attempt, and reports whether the memory is enough.
func (a *Aligner) plan(g goal, limits Limits) bool {
	a.record = record{frames: a.frames, periods: a.periods, checkpoints: a.checkpoints[:0], saved: a.saved[:0]}
	if !limits.Record {
		return true
	}
	above, below := liveWords(g.limit, g.j-g.i)
	words := a.wholeVectors(min(above-below+1, min(g.i, g.j)/wordRows+5))
	fitting := int(min(limits.Memory/2/int64(words*wordBytes), usualCheckpoints))
	a.denseRoom = min(int64(a.denseBytes), limits.Memory/2)
	if fitting < usualCheckpoints/4 {
		return false
	}
	a.begin(0, g, words, fitting)
	return true
}

// begin chooses what to keep of a pass from some time to a goal, in a band of at most some words.
func (r *record) begin(time int, g goal, words, checkpoints int) {
	periods := (g.i + g.j - time + periodSteps - 1) / periodSteps
	if r.dense = periods == 1 || int64(periods*frames)*int64(words*wordBytes) <= r.denseRoom; r.dense {
		if size := periods * words * vectorFrames; size > cap(r.frames) {
			r.frames = kernel.Reserve(r.frames[:0], max(size, min(4*size, int(r.denseRoom)/8))) // room that is not touched costs nothing
		}
		r.frames, r.periods, r.first = r.frames[:0], r.periods[:0], time/periodSteps
		return
	}
	r.spacing, r.next = (periods+checkpoints-1)/checkpoints*periodSteps, time
	r.saved = kernel.Reserve(r.saved, checkpoints*words)
}

// keep is called before each period, and returns the room for its frames if they are wanted.
func (r *record) keep(f *front) []uint64 {
	if r.dense {
		at, size := len(r.frames), (f.hi-f.lo)*vectorFrames
		r.periods, r.frames = append(r.periods, recorded{f.lo, f.hi - f.lo, at}), kernel.Reserve(r.frames, size)[:at+size]
		return r.frames[at:]
	}
	if r.spacing > 0 && f.time >= r.next {
		r.checkpoints, r.next = append(r.checkpoints, checkpoint{f.band, len(r.saved)}), r.next+r.spacing
		for w := f.lo; w < f.hi; w++ {
			r.saved = append(r.saved, f.word(w))
		}
	}
	return nil
}

// pop puts the front back at the latest checkpoint, and drops that.
func (a *Aligner) pop() {
	from := a.checkpoints[len(a.checkpoints)-1]
	a.band = from.band
	for w, d := range a.saved[from.at:] {
		a.setWord(a.lo+w, d)
	}
	a.checkpoints, a.saved = a.checkpoints[:len(a.checkpoints)-1], a.saved[:from.at]
}

// recompute makes a pass from the front to a cell whose distance is known.
func (a *Aligner) recompute(g goal) {
	a.look(g)
	a.move(g)
	a.begin(a.time, g, min(a.wholeVectors(a.live.above-a.live.below+2), a.wholeVectors((g.i+haloRows)/wordRows+1-a.lo)), usualCheckpoints/4)
	for steps := g.i + g.j; a.time < steps; {
		if a.time >= a.due {
			a.look(g)
		}
		a.move(g)
		a.advance(min(steps-a.time, periodSteps), a.keep(&a.front))
	}
}

// recordedWord returns a word, with its halo, as a frame of a period starts.
func (a *Aligner) recordedWord(p *recorded, frame, w int) (d differences) {
	switch {
	case w < p.lo:
		return deleted
	case w >= p.lo+p.words:
		return inserted.under(a.recordedWord(p, frame, w-1))
	}
	for plane := range d {
		d[plane] = a.frames[a.place(p, frame, w)+plane*a.lanes]
	}
	return d
}

// place returns where the first plane of a word of the band is in a.frames.
func (a *Aligner) place(p *recorded, frame, w int) int {
	w -= p.lo
	return p.at + w&-a.lanes*vectorFrames + frame*len(differences{})*a.lanes + ^w&(a.lanes-1)
}
