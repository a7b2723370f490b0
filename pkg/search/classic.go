package search

import "bytes"

// A matcher calls found with the start of each occurrence of its pattern, which is
// not empty, until that returns false.
type matcher func(text []byte, found func(at int) bool)

var newMatcher = [...]func(pattern []byte) matcher{
	Naive: newNaive, Horspool: newHorspool, BoyerMoore: newBoyerMoore, RabinKarp: newRabinKarp, KMP: newKMP,
}

// classicFinder looks for the longest plain stretch of a piece with a matcher.
// Matchers rely on equality, so where the text is wild the piece is tried directly.
type classicFinder struct {
	anchor
	length int
	match  matcher
}

func newClassicFinder(l *letters, p *piece, algorithm Algorithm) finder {
	f, run := &classicFinder{anchor: anchor{piece: p}}, 0
	for i, letter := range p.letters {
		if run++; !l.isPlain(letter) {
			run = 0
		} else if run > f.length {
			f.lead, f.length = i+1-run, run
		}
	}
	if f.length > 0 {
		f.match = newMatcher[algorithm](p.letters[f.lead:][:f.length])
	}
	return f
}

func (f *classicFinder) find(w *worker) {
	switch f.length {
	case 0:
		for at := 0; at < len(w.text) && w.try(f.anchor, at); {
			at++
		}
		return
	case len(f.letters):
		f.match(w.folded(), func(at int) bool { return w.accept(f.piece, at) })
	default:
		f.match(w.folded(), func(at int) bool { return w.try(f.anchor, at) })
	}
	for start := range w.wildStretches(f.length) {
		w.try(f.anchor, start)
	}
}

func newNaive(pattern []byte) matcher {
	return func(text []byte, found func(int) bool) {
		for at := 0; at+len(pattern) <= len(text); at++ {
			i := 0
			for i < len(pattern) && pattern[i] == text[at+i] {
				i++
			}
			if i == len(pattern) && !found(at) {
				return
			}
		}
	}
}

// distancesFromEnd gives, for each byte, how far from the end of a pattern it last
// occurs before the final letter, or the pattern's length.
func distancesFromEnd(pattern []byte) *[256]int {
	var distances [256]int
	for b := range distances {
		distances[b] = len(pattern)
	}
	for i, letter := range pattern[:len(pattern)-1] {
		distances[letter] = len(pattern) - 1 - i
	}
	return &distances
}

// lastMismatch compares from the right, and returns -1 if pattern starts text.
func lastMismatch(pattern, text []byte) int {
	i := len(pattern) - 1
	for i >= 0 && pattern[i] == text[i] {
		i--
	}
	return i
}

// newHorspool follows Horspool (1980).
func newHorspool(pattern []byte) matcher {
	shift, last := distancesFromEnd(pattern), len(pattern)-1
	return func(text []byte, found func(int) bool) {
		for at := 0; at+last < len(text); at += shift[text[at+last]] {
			if lastMismatch(pattern, text[at:]) < 0 && !found(at) {
				return
			}
		}
	}
}

// newBoyerMoore follows Boyer and Moore (1977): it takes the longer of two shifts.
func newBoyerMoore(pattern []byte) matcher {
	badCharacter, goodSuffix, last := distancesFromEnd(pattern), goodSuffixShifts(pattern), len(pattern)-1
	return func(text []byte, found func(int) bool) {
		for at := 0; at+last < len(text); {
			i := lastMismatch(pattern, text[at:])
			shift := goodSuffix[i+1]
			if i >= 0 {
				shift = max(shift, badCharacter[text[at+i]]-(last-i))
			} else if !found(at) {
				return
			}
			at += shift
		}
	}
}

// goodSuffixShifts gives, for each i, the smallest shift that keeps pattern[i:]
// matched and brings another letter under the mismatch before it.
func goodSuffixShifts(pattern []byte) []int {
	m := len(pattern)
	// border[i] is where the longest proper border of pattern[i:] starts, as a suffix.
	shifts, border := make([]int, m+1), make([]int, m+1)
	border[m] = m + 1
	for i := m; i > 0; i-- {
		j := border[i]
		for ; j <= m && pattern[i-1] != pattern[j-1]; j = border[j] {
			if shifts[j] == 0 {
				shifts[j] = j - i
			}
		}
		border[i-1] = j - 1
	}
	// A suffix that does not recur shifts by the first period that clears the mismatch.
	for i, period := 0, border[0]; i <= m; i++ {
		if shifts[i] == 0 {
			shifts[i] = period
		}
		if i == period {
			period = border[period]
		}
	}
	return shifts
}

// newRabinKarp follows Karp and Rabin (1987), modulo 2^64.
func newRabinKarp(pattern []byte) matcher {
	const radix = 0x100000001b3
	want, leaving := uint64(0), uint64(1)
	for _, letter := range pattern {
		want, leaving = want*radix+uint64(letter), leaving*radix
	}
	return func(text []byte, found func(int) bool) {
		var rolling uint64
		for i, letter := range text {
			rolling = rolling*radix + uint64(letter)
			at := i + 1 - len(pattern)
			if at > 0 {
				rolling -= leaving * uint64(text[at-1])
			}
			if rolling == want && at >= 0 && bytes.Equal(text[at:i+1], pattern) && !found(at) {
				return
			}
		}
	}
}

// newKMP follows Knuth, Morris and Pratt (1977).
func newKMP(pattern []byte) matcher {
	// After n letters have matched and the next has not, fallback[n] still do.
	fallback := make([]int, len(pattern)+1)
	fallback[0] = -1
	extend := func(matched int, letter byte) int {
		for matched >= 0 && pattern[matched] != letter {
			matched = fallback[matched]
		}
		return matched + 1
	}
	border := -1
	for i, letter := range pattern {
		border = extend(border, letter)
		if fallback[i+1] = border; i+1 < len(pattern) && pattern[i+1] == pattern[border] {
			fallback[i+1] = fallback[border]
		}
	}
	return func(text []byte, found func(int) bool) {
		matched := 0
		for i, letter := range text {
			if matched = extend(matched, letter); matched == len(pattern) {
				if !found(i + 1 - matched) {
					return
				}
				matched = fallback[matched]
			}
		}
	}
}
