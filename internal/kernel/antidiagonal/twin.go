package antidiagonal

// differences is one word of each plane: the rows where v is +1 and -1, and likewise h.
type differences [4]uint64

const vPlus, vMinus, hPlus, hMinus = 0, 1, 2, 3

// Rows above the band are reached by deletions, and those below it by insertions. A step changes neither, whatever the letters.
var (
	deleted  = differences{vMinus: ^uint64(0), hPlus: ^uint64(0)}
	inserted = differences{vPlus: ^uint64(0), hMinus: ^uint64(0)}
)

// under returns a word with the halo that it has under another.
func (d differences) under(above differences) differences {
	for plane := range d {
		d[plane] = d[plane]>>haloRows<<haloRows | above[plane]>>wordRows
	}
	return d
}

// wordLetters is one word of each plane of letters. Planes that are not in use are zero.
type wordLetters [maxPlanes]uint64

// differ returns the rows whose letters differ after some steps.
func (query *wordLetters) differ(target *wordLetters, planes, steps int) uint64 {
	steps &= 63
	differ := (query[0] ^ target[0]<<steps) | (query[1] ^ target[1]<<steps)
	if planes > 2 {
		differ |= (query[2] ^ target[2]<<steps) | (query[3] ^ target[3]<<steps) | (query[4] ^ target[4]<<steps)
	}
	return differ
}

func step(vPlus, vMinus, hPlus, hMinus, differ uint64) (_, _, _, _ uint64) {
	costly := differ &^ vMinus
	rises := costly &^ hMinus // the rows where z is 1
	return costly&^hPlus | hMinus, hPlus &^ costly, (rises&^vPlus | vMinus) << 1, vPlus &^ rises << 1
}

// periodTwin takes one word through a period.
func (f *front) periodTwin(at, columns int, record []uint64) {
	p, w := &f.period, f.stride-1-at
	d := f.word(w)
	var query, target wordLetters
	for plane := range f.planes {
		query[plane] = f.query[plane*f.stride+at]
	}
	for round := range p.rounds {
		p.below[round], d = d, d.under(p.above[round])
		if round%2 == 0 {
			*(*differences)(record[round/2*len(d):]) = d
		}
		for plane := range f.planes {
			target[plane] = f.target[plane*phases*f.targetStride+columns+p.roundOffsets[round]/8]
		}
		d = d.round(&query, &target, f.planes)
	}
	f.setWord(w, d)
}

func (d differences) round(query, target *wordLetters, planes int) differences {
	a, b, c, e := d[0], d[1], d[2], d[3]
	for s := range haloRows {
		a, b, c, e = step(a, b, c, e, query.differ(target, planes, s))
	}
	return differences{a, b, c, e}
}

// replayTwin takes the first window through a frame.
func (w *windows) replayTwin(planes int) {
	var query, target wordLetters
	for plane := range planes {
		query[plane], target[plane] = w.query[plane][0], w.target[plane][0]
	}
	a, b, c, e := w.state[vPlus][0], w.state[vMinus][0], w.state[hPlus][0], w.state[hMinus][0]
	for s := range w.falls {
		w.falls[s][0][0], w.falls[s][1][0] = b, e
		a, b, c, e = step(a, b, c, e, query.differ(&target, planes, s))
	}
}
