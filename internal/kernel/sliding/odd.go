package sliding

import (
	"sort"

	"github.com/galign/galign/internal/kernel"
)

// corrector makes up for the odd letters, which a sweep takes for bases.
type corrector struct {
	corrections []int8 // what to add to each score of a sweep: laid out like the letters, round after round
	// The corrections by target code and then query code, and the other way round, for a model and a kind of alignment.
	byTarget, byQuery [][256]int8
	model             *kernel.Model
	local             bool
}

func (k *Kernel) bindCorrections() {
	model := k.pair.Model
	if k.model == model && k.local == k.pair.Local {
		return
	}
	k.model, k.local = model, k.pair.Local
	k.byTarget, k.byQuery = kernel.Grow(k.byTarget, model.Letters), kernel.Grow(k.byQuery, model.Letters)
	for t := range model.Letters {
		for q := range model.Letters {
			correction := k.fit(model.Score(byte(t), byte(q))) - k.table[(t^q)%bases]
			k.byTarget[t][q], k.byQuery[q][t] = correction, correction
		}
	}
}

// correct sets the corrections for a front's next rounds, and reports whether there are any.
func (k *Kernel) correct(f *Front, rounds int) bool {
	// The cells are those with i + j from first to last, and j - i from lo to hi.
	pair, first, last, lo, hi := k.pair, 2*f.Round+1, 2*(f.Round+rounds), 2*f.Lo, 2*f.Hi-1
	rows, columns := between(k.oddRows, (first-hi)>>1, (last-lo)>>1), between(k.oddColumns, (first+lo)>>1, (last+hi)>>1)
	if len(rows)+len(columns) == 0 {
		return false
	}
	k.corrections = kernel.Grow(k.corrections, 2*rounds*f.width())
	clear(k.corrections)
	at := func(i, j int) int { return (i+j-first)&^1*f.width() + j - i - lo }
	for _, i := range rows {
		if from, to := max(first-i, i+lo, 1), min(last-i, i+hi, len(pair.Target)); from <= to {
			patch(k.corrections, at(i, from), at(i, from+1), 2*f.width()+2, pair.Target[from-1:to], &k.byQuery[pair.Query[i-1]])
		}
	}
	for _, j := range columns {
		if from, to := max(first-j, j-hi, 1), min(last-j, j-lo, len(pair.Query)); from <= to {
			patch(k.corrections, at(from, j), at(from+1, j), 2*f.width()-2, pair.Query[from-1:to], &k.byTarget[pair.Target[j-1]])
		}
	}
	return true
}

func between(places []int, first, last int) []int {
	return places[sort.SearchInts(places, first):sort.SearchInts(places, last+1)]
}

// patch sets the corrections along a row or a column, given the places of the first two. Every other one is a stride further.
func patch(corrections []int8, at, next, stride int, codes []byte, by *[256]int8) {
	for _, code := range codes {
		corrections[at], at, next = by[code], next, at+stride
	}
}
