package antidiagonal

import "github.com/galign/galign/internal/kernel"

// vectorFrames is the vectors that one vector leaves in a period's record.
const vectorFrames = frames * len(differences{})

// record is what an attempt keeps for the walk back. Of a small band that is every frame. Of a large one it is some
// checkpoints, between which the walk computes the frames again, in the narrow band that leads to its own cell.
type record struct {
	dense bool
	// frames holds, for each period from first on, each vector's differences as each frame starts.
	frames  []uint64
	periods []recorded
	first   int

	spacing     int // in periods; zero for no checkpoints
	checkpoints []checkpoint
	saved       []differences
}

type recorded struct{ lo, words, at int }

type checkpoint struct {
	band
	at int // in record.saved
}

// plan readies the record for an attempt, and reports whether the memory is enough.
func (a *Aligner) plan(g goal, limits Limits) bool {
	// With this many checkpoints, or this many periods between two, the band from one to the next is a vector or two wide.
	const checkpoints, farApart, wordBytes = 64, 96, 8 * len(differences{})
	above, below := liveWords(g.limit, g.j-g.i)
	periods, words := (g.i+g.j)/periodSteps+1, a.wholeVectors(min(above-below+1, min(g.i, g.j)/wordRows+5))
	memory := limits.Memory - lettersSize(g.i, g.j)
	a.record = record{frames: a.frames[:0], periods: a.periods[:0], checkpoints: a.checkpoints[:0], saved: a.saved[:0]}
	if !limits.Record {
		return memory >= 0
	}
	size := func(periods, words int) int64 { return int64(periods) * int64(words) * int64(wordBytes) }
	if a.dense = size(frames*periods, words) <= min(int64(a.denseBytes), memory); a.dense {
		a.frames = kernel.Reserve(a.frames, periods*words*vectorFrames)
		return true
	}
	fitting := memory/2/size(1, words) - 1
	if fitting <= 0 {
		return false
	}
	// The words that can lead to a cell fall by two in each period, so on average they are as many as the periods.
	a.spacing = max(int(int64(periods)/fitting), min(periods/checkpoints, farApart)) + 1
	if size(frames*a.spacing, min(words, a.spacing+2*a.lanes)) > memory/2 {
		return false
	}
	a.saved = kernel.Reserve(a.saved, (periods/a.spacing+1)*words)
	return true
}

// keep is called before each period, and returns the room for its frames if they are wanted.
func (r *record) keep(f *front) []uint64 {
	if r.dense {
		at, size := len(r.frames), (f.hi-f.lo)*vectorFrames
		r.periods, r.frames = append(r.periods, recorded{f.lo, f.hi - f.lo, at}), kernel.Reserve(r.frames, size)[:at+size]
		return r.frames[at:]
	}
	if r.spacing > 0 && f.time >= len(r.checkpoints)*r.spacing*periodSteps {
		r.checkpoints = append(r.checkpoints, checkpoint{f.band, len(r.saved)})
		for w := f.lo; w < f.hi; w++ {
			r.saved = append(r.saved, f.word(w))
		}
	}
	return nil
}

// recompute records the frames from a checkpoint to a cell whose distance is known.
func (a *Aligner) recompute(from checkpoint, g goal) {
	a.band = from.band
	for w, d := range a.saved[from.at:][:a.hi-a.lo] {
		a.setWord(a.lo+w, d)
	}
	a.dense, a.frames, a.periods, a.first = true, a.frames[:0], a.periods[:0], a.time/periodSteps
	a.due = a.time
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
