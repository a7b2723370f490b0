package circle

import "encoding/binary"

// The measures of Rotated, in letters.
const (
	shortestRotated = 100
	word            = 16  // that must match
	longestProbe    = 192 // of each end
	nearEnd         = 4096
)

// Rotated reports whether two sequences, as typed, are evidently one circle cut open in different
// places: they are about as long, and the ends of each lie side by side in the other, and nowhere else.
// It allocates nothing, and for most pairs reads a few words and then a part of the target.
func Rotated(target, query []byte) bool {
	n, m := len(query), len(target)
	if min(n, m) < shortestRotated || 10*min(n, m) < 9*max(n, m) ||
		sameWord(target, query) || sameWord(target[m-word:], query[n-word:]) {
		return false
	}
	return endsMeet(target, query) && endsMeet(query, target)
}

// endsMeet reports whether the end of one sequence lies just before its start in another.
func endsMeet(text, sequence []byte) bool {
	probe, slack := min(len(sequence)/2, longestProbe), word+len(sequence)/50
	// Long relatives that are not rotated have their ends at the ends, which spares a look at all the rest.
	if len(text) > 16*nearEnd {
		_, atStart := place(text[:nearEnd], sequence[:probe], 0, slack)
		if _, atEnd := place(text[len(text)-nearEnd:], sequence[len(sequence)-probe:], 0, slack); atStart && atEnd {
			return false
		}
	}
	start, ok := place(text, sequence[:probe], 0, slack)
	if !ok {
		return false
	}
	end, ok := place(text, sequence[len(sequence)-probe:], probe, slack)
	// What lies between them must be small beside the turn, or a shifted copy of a repeat would pass.
	return ok && max(start-end, end-start) <= min(slack, start/8, (len(text)-start)/8)
}

// place returns where in text a position of probe lies, if some words of it say so and all agree within slack.
func place(text, probe []byte, position, slack int) (at int, ok bool) {
	const slotBits, golden = 10, 0x9E3779B97F4A7C15
	var starts [1 << slotBits]uint8
	const repeated = 0xFF // such words turn up anywhere
	for i := 0; i+word <= len(probe); i++ {
		if slot := &starts[folded(probe[i:])*golden>>(64-slotBits)]; *slot == 0 {
			*slot = uint8(i + 1)
		} else {
			*slot = repeated
		}
	}
	for j, stride := 0, len(probe)/12; j+word <= len(text); j += stride {
		i := int(starts[folded(text[j:])*golden>>(64-slotBits)]) - 1
		switch here := j - i + position; {
		case i < 0 || i == repeated-1 || !sameWord(text[j:], probe[i:]) || here < 0 || here > len(text):
		case !ok:
			at, ok = here, true
		case max(here-at, at-here) > slack:
			return 0, false
		}
	}
	return at, ok
}

// folded returns the first eight letters in lower case.
func folded(letters []byte) uint64 { return binary.LittleEndian.Uint64(letters) | 0x2020202020202020 }

func sameWord(a, b []byte) bool { return folded(a) == folded(b) && folded(a[8:]) == folded(b[8:]) }
