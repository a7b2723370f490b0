package search

const (
	// glanceLetters of a probe and glanceDistance on either side fit the 49 letters
	// that a word of the text's planes has from any position.
	glanceLetters  = 32
	glanceDistance = 8
	planeStep      = 16
)

// planes hold a bit for each letter and base, set if the letter may be that base.
// Other letters share a plane with a base, which can only add matches.
type planes[T uint32 | uint64] [len(bases)]T

func (l *letters) planesOf(pattern []byte) (p planes[uint32]) {
	for i, letter := range pattern {
		keys := uint32(l.keys[letter])
		p[0] |= keys & 1 << i
		p[1] |= keys >> 1 & 1 << i
		p[2] |= keys >> 2 & 1 << i
		p[3] |= keys >> 3 & 1 << i
	}
	return p
}

// textPlanes returns words of 64 letters, one for every planeStep, from planeStep
// before the text.
func (w *worker) textPlanes() []planes[uint64] {
	if len(w.planes) > 0 {
		return w.planes
	}
	const allLanes = 1 | 1<<planeStep | 1<<(2*planeStep) | 1<<(3*planeStep)
	var lanes [16]uint64
	for code := range lanes {
		lanes[code] = 1 << (code % len(bases) * planeStep)
	}
	if w.letters.wild {
		lanes[ambiguousCode] = allLanes
	}
	codes := w.encoded().Bytes()
	var word planes[uint64]
	for at := 0; at < len(codes)+5*planeStep; at += planeStep {
		var next uint64
		for i := min(at+planeStep, len(codes)) - 1; i >= at; i-- {
			next = next<<1 | lanes[codes[i]%16]
		}
		for base := range word {
			word[base] = word[base]>>planeStep | next>>(base*planeStep)<<(64-planeStep)
		}
		if at >= 2*planeStep {
			w.planes = append(w.planes, word)
		}
	}
	return w.planes
}

// glance reports whether so many letters of a probe may be within the distance of
// the text, on diagonals no further than the slack from start. It is the recurrence
// of [diagonals] with a row as that many ones, so that max is OR and a carry runs
// over the matches.
func (w *worker) glance(pattern *planes[uint32], length, start int) bool {
	var matches, rows [2*glanceDistance + 2]uint64
	at, width := start-w.slack+planeStep, 2*w.slack+1
	text, shift := &w.planes[at/planeStep], uint(at)%planeStep
	a, c, g, t := text[0]>>shift, text[1]>>shift, text[2]>>shift, text[3]>>shift
	var furthest uint64
	for d := range matches[:width] {
		m := uint64(pattern[0]&uint32(a) | pattern[1]&uint32(c) | pattern[2]&uint32(g) | pattern[3]&uint32(t))
		a, c, g, t = a>>1, c>>1, g>>1, t>>1
		matches[d], rows[d] = m, m^(m+1)
		furthest |= m ^ (m + 1)
	}
	for range w.distance {
		var before uint64
		for d, m := range matches[:width] {
			// A row's ones include the letter that did not match, which an edit passes over.
			m |= before>>1 | rows[d] | rows[d+1]
			before, rows[d] = rows[d], m^(m+1)
			furthest |= m ^ (m + 1)
		}
	}
	return furthest>>length != 0
}
