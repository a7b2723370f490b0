package scan

import "slices"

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

// word is 64 rows of a column: those that are one more, and one less, than the
// row before, and the distance in the last.
type word struct {
	rise, fall uint64
	distance   int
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
	v.words[0], v.active = word{rise: ^uint64(0) << v.spare, distance: 64 - v.spare}, 1
	for v.widen() { //nolint:revive // the condition does the work
	}
}

// widen adds a word if the next letter may bring its first row within the limit.
func (v *Verifier) widen() bool {
	last := v.words[v.active-1].distance
	if v.active == len(v.words) || last > v.limit {
		return false
	}
	v.words[v.active] = word{rise: ^uint64(0), distance: last + 64}
	v.active++
	return true
}

// step moves a word on by one letter, given how the row before it changed.
func (w word) step(match, grewAbove, shrankAbove uint64) (_ word, grew, shrank uint64) {
	match |= shrankAbove
	level := ((match&w.rise + w.rise) ^ w.rise) | match | w.fall
	grew, shrank = w.fall|^(level|w.rise), level&w.rise
	grewAbove |= grew << 1
	return word{shrank<<1 | shrankAbove | ^(level | grewAbove), level & grewAbove, w.distance}, grew >> 63, shrank >> 63
}

// Append reads on through text[from:to] and appends the ends within the limit.
func (v *Verifier) Append(ends []End, class *[256]uint8, text []byte, from, to int) []End {
	if len(v.words) == 1 {
		return v.appendShort(ends, class, text, from, to)
	}
	for i, letter := range text[from:to] {
		var grew, shrank uint64
		for k, match := range v.marks[int(class[letter])*len(v.words):][:v.active] {
			v.words[k], grew, shrank = v.words[k].step(match, grew, shrank)
			v.words[k].distance += int(grew) - int(shrank)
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
		var grew, shrank uint64
		w, grew, shrank = w.step(marks[class[letter]], 0, 0)
		if w.distance += int(grew) - int(shrank); w.distance <= limit {
			ends = append(ends, End{from + i + 1, w.distance})
		}
	}
	v.words[0] = w
	return ends
}
