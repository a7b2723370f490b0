package scan

import (
	"slices"

	"github.com/galign/galign/internal/kernel/myers"
)

// End is a place where a pattern ends, after At letters of the text.
type End struct{ At, Distance int }

// Verifier gives the exact edit distance of a pattern of any length at each end
// in a text (Myers 1999). It computes only the words down to the last cell within
// the limit, which moves down by at most one row for each letter (Ukkonen 1985).
//
// The pattern is aligned to the top of its last word, as in [Near].
type Verifier struct {
	marks  []uint64 // by class, then word
	words  []word
	active int // the words that are computed
	spare  int // the rows under the pattern
	limit  int
}

// word is 64 rows of a column as in package myers, and the distance in the last.
type word struct {
	plus, minus uint64
	distance    int
}

// Set takes a pattern. Its letter p matches the text letters whose classes are
// in matching[p]; all classes are below classes.
func (v *Verifier) Set(pattern []byte, matching *[256][]uint8, classes, limit int) {
	count := (len(pattern) + 63) / 64
	v.spare, v.limit = count*64-len(pattern), limit
	v.words = slices.Grow(v.words[:0], count)[:count]
	v.marks = slices.Grow(v.marks[:0], classes*count)[:classes*count]
	clear(v.marks)
	for class := range classes {
		v.marks[class*count] = 1<<v.spare - 1
	}
	for i, letter := range pattern {
		row := v.spare + i
		for _, class := range matching[letter] {
			v.marks[int(class)*count+row/64] |= 1 << (row % 64)
		}
	}
}

// Restart begins a new text.
func (v *Verifier) Restart() {
	v.words[0], v.active = word{plus: ^uint64(0) << v.spare, distance: 64 - v.spare}, 1
	for v.widen() { //nolint:revive // the condition does the work
	}
}

// widen adds a word if the next letter may bring its first row within the limit.
func (v *Verifier) widen() bool {
	last := v.words[v.active-1].distance
	if v.active == len(v.words) || last > v.limit {
		return false
	}
	v.words[v.active] = word{plus: ^uint64(0), distance: last + 64}
	v.active++
	return true
}

// Append reads on through text[from:to] and appends the ends within the limit.
func (v *Verifier) Append(ends []End, class *[256]uint8, text []byte, from, to int) []End {
	if len(v.words) == 1 {
		return v.appendShort(ends, class, text, from, to)
	}
	for i, letter := range text[from:to] {
		notUpAbove, downAbove := uint64(1), uint64(0)
		for k, match := range v.marks[int(class[letter])*len(v.words):][:v.active] {
			w := &v.words[k]
			notUp, down := myers.Across(w.plus, w.minus, match|downAbove)
			w.plus, w.minus = myers.Along(notUp<<1|notUpAbove, down<<1|downAbove, match|w.minus)
			notUpAbove, downAbove = notUp>>63, down>>63
			w.distance += 1 - int(notUpAbove+downAbove)
		}
		if last := v.words[v.active-1].distance; v.active == len(v.words) && last <= v.limit {
			ends = append(ends, End{from + i + 1, last})
		}
		for v.active > 1 && v.words[v.active-1].distance >= v.limit+64 {
			v.active--
		}
		v.widen()
	}
	return ends
}

// appendShort keeps the only word in registers.
func (v *Verifier) appendShort(ends []End, class *[256]uint8, text []byte, from, to int) []End {
	w, marks, limit := v.words[0], v.marks, v.limit
	for i, letter := range text[from:to] {
		match := marks[class[letter]]
		notUp, down := myers.Across(w.plus, w.minus, match)
		w.plus, w.minus = myers.Along(notUp<<1|1, down<<1, match|w.minus)
		if w.distance += 1 - int(notUp>>63+down>>63); w.distance <= limit {
			ends = append(ends, End{from + i + 1, w.distance})
		}
	}
	v.words[0] = w
	return ends
}
