package search

import (
	"cmp"
	"slices"
)

// A long pattern can match far at many places only if it is periodic, or the text is
// all N. So a comparison leaps over such stretches: how far the text follows a unit is
// measured once, and kept for every place and pattern that asks again.

const (
	// longPiece is the length from which a leap beats comparing (BenchmarkRepeats).
	longPiece = 128
	// markEvery is the distance between the places in a text at which leaps start.
	markEvery = 32
)

// repeatWindows are the lengths in which a period of up to half as much is looked for.
var repeatWindows = [...]int{longPiece, 16 * longPiece}

// unit is what a repeat is made of: for each of its letters, the bytes that match it.
type unit struct{ matches []*[256]bool }

// repeat is a stretch of a probe that is copies of a unit, of which the last may be cut.
type repeat struct {
	from, to int
	*unit
}

// leap is a place in the text, the letter of a unit that lies on it, and a direction.
type leap struct {
	*unit
	phase, at, step int32
}

// findRepeats returns the repeats of a long pattern, in order and apart.
func (l *letters) findRepeats(pattern []byte) (repeats []repeat) {
	var borders []int
	var tried [len(repeatWindows)]int // where each window is next due
	for at, floor := 0, 0; at < len(pattern); at += longPiece / 2 {
		for i, window := range repeatWindows {
			if at < tried[i] || at+window > len(pattern) {
				continue
			}
			tried[i], borders = at+window/2, appendBorders(borders[:0], pattern[at:at+window])
			period := window - borders[window-1]
			if 2*period > window {
				continue
			}
			r := repeat{from: at, to: at + window}
			for r.from > floor && pattern[r.from-1] == pattern[r.from-1+period] {
				r.from--
			}
			for r.to < len(pattern) && pattern[r.to] == pattern[r.to-period] {
				r.to++
			}
			r.unit = l.unitOf(pattern[r.from:][:period])
			repeats, floor, at = append(repeats, r), r.to, r.to-longPiece/2
			break
		}
	}
	return repeats
}

// appendBorders appends, for each prefix, the length of the longest shorter one that also ends it.
func appendBorders(borders []int, letters []byte) []int {
	borders = append(borders, 0)
	for _, letter := range letters[1:] {
		border := borders[len(borders)-1]
		for border > 0 && letters[border] != letter {
			border = borders[border-1]
		}
		if letters[border] == letter {
			border++
		}
		borders = append(borders, border)
	}
	return borders
}

// unitOf returns the same unit for the same letters, so that patterns share their leaps.
func (l *letters) unitOf(letters []byte) *unit {
	u := l.units[string(letters)]
	if u == nil {
		u = &unit{}
		for _, letter := range letters {
			u.matches = append(u.matches, l.matches[letter])
		}
		l.units[string(letters)] = u
	}
	return u
}

// agree counts the letters, up to most, for which a probe from its letter i matches
// the text from j. The step is 1, or -1 to read backwards.
func (w *worker) agree(p *probe, i, j, step, most int) int {
	matches, pattern, text := &w.letters.matches, p.letters, w.text
	for n := 0; n < most; {
		stop := most
		if len(pattern) >= longPiece {
			stop = min(most, n+markEvery-((j+n*step)*step)&(markEvery-1))
		}
		for ; n < stop; n++ {
			if !matches[pattern[i+n*step]][text[j+n*step]] {
				return n
			}
		}
		if n < most {
			n += w.leap(p, i+n*step, j+n*step, step)
		}
	}
	return most
}

// leap returns a number of letters that are known to match, from a mark at j.
func (w *worker) leap(p *probe, i, j, step int) int {
	if p.nucleotides && w.letters.anyBase.matches[0][w.text[j]] {
		if n := w.follow(w.letters.anyBase, 0, j, step); n >= markEvery {
			return n
		}
	}
	at, found := slices.BinarySearchFunc(p.repeats, i, func(r repeat, i int) int { return cmp.Compare(r.from, i) })
	if !found {
		at--
	}
	if at < 0 || i >= p.repeats[at].to {
		return 0
	}
	r := p.repeats[at]
	left := r.to - i
	if step < 0 {
		left = i - r.from + 1
	}
	return min(left, w.follow(r.unit, (i-r.from)%len(r.matches), j, step))
}

// follow counts the letters of the text from a mark that match copies of a unit.
func (w *worker) follow(u *unit, phase, from, step int) int {
	period, at := len(u.matches), from
	key := func(at int) leap {
		return leap{u, int32(((phase+at-from)%period + period) % period), int32(at), int32(step)}
	}
	end, known := 0, false
	for k := phase; at >= 0 && at < len(w.text) && u.matches[k][w.text[at]]; at += step {
		if at%markEvery == 0 {
			if end, known = w.leaps[key(at)]; known {
				break
			}
		}
		if k += step; k == period {
			k = 0
		} else if k < 0 {
			k = period - 1
		}
	}
	if !known {
		end = at
	}
	if len(w.leaps) > crowd { // many units each match much of the text
		clear(w.leaps)
	}
	for mark := from; (at-mark)*step > 0; mark += markEvery * step {
		w.leaps[key(mark)] = end
	}
	return (end - from) * step
}
