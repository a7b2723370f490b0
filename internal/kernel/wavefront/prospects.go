package wavefront

import (
	"bytes"
	"encoding/binary"
	"math"
)

// affordable returns the highest cost worth reaching. Cost s takes about s*s/extend cells.
func (a *Aligner) affordable(limits Limits) int {
	length, extend := float64(min(len(a.pair.Query), len(a.pair.Target))), float64(a.extend[a.lines-1])
	// The positive root of s*s/extend + s*stepCells = length * (RowCells + s/extend/BandCells).
	half := (length/float64(limits.BandCells) - stepCells*extend) / 2
	cost := half + math.Sqrt(half*half+(length+32)*float64(limits.RowCells)*extend)
	return int(min(cost, 1<<20))
}

// pace is the cost by which a search should arrive, and that at which it is next judged.
type pace struct {
	last, nextLook int
	wary           bool
}

// hopeless reports whether a wavefront that starts on diagonal lo is far too slow for that.
func (a *Aligner) hopeless(front []int32, lo, s int, pace *pace) bool {
	furthest, last := a.furthest(front, lo), pace.last
	pace.nextLook *= 2
	// An early estimate is rough, so it has to be further off.
	doubt := 1 + float64(last)/float64(4*s)
	if pace.wary {
		doubt = 1 + float64(last)/float64(32*s)
	}
	return float64(s)*float64(len(a.pair.Query)+len(a.pair.Target)) > doubt*float64(last)*float64(furthest)
}

// sharesWord reports whether one of a few words of the query stands in the target, near
// its own diagonal. A word spans two mismatches of a pair that costs last, so
// the test seldom fails one that costs under half of that.
func (a *Aligner) sharesWord(last int) bool {
	const words = 5
	target, query := a.pair.Target, a.pair.Query
	length := min(2*len(query)*a.mismatch/max(last, 1), len(query)/words)
	if length < 8 {
		return true // it would turn up by chance
	}
	spare, side := len(target)-len(query), last/a.extend[a.lines-1]/4
	for word := range words {
		i := (2*word+1)*len(query)/(2*words) - length/2
		if contains(target, query[i:i+length], i+min(spare, 0)-side, i+max(spare, 0)+side) {
			return true
		}
	}
	return false
}

// contains reports whether a word of at least eight letters starts in text between from and to.
// bytes.Contains stops at every match of the first letter, which in DNA takes several times as long.
func contains(text, word []byte, from, to int) bool {
	head := binary.LittleEndian.Uint64(word)
	for j := max(from, 0); j <= min(to, len(text)-len(word)); j++ {
		if binary.LittleEndian.Uint64(text[j:j+8]) == head && bytes.HasPrefix(text[j:], word) {
			return true
		}
	}
	return false
}
