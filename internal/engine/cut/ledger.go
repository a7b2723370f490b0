package cut

import "github.com/galign/galign/internal/kernel"

// Stretch is a part of a draft without gaps: Length diagonal steps from cell (I,J) on.
// A draft is a list of them, joined to each other and to the pair's corners by gaps.
type Stretch struct{ I, J, Length int32 }

// fault is the rows, from one up to another, in which the draft does not match common letters. A deletion has no rows.
type fault struct {
	from, to int32
	diagonal int32 // j - i after it
	// loss is the draft's up to and with this fault. excess is that, less what every alignment loses on the same rows.
	loss, excess int64
	lead, lowest int64 // see Cutter.lookAhead
}

// ledger prices a draft by its letters, so nothing about it has to be believed.
type ledger struct {
	drafted *kernel.Pair
	// The draft has come to cell (i,j), and nextSpecial is the first row from there on with a special code.
	i, j, nextSpecial int
	spoilt            bool

	faults []fault // the first is the way to the first stretch, and the last that from the last
	// Query codes from special on are odd, or not in the target. unavoidable is the least that each loses.
	special     int
	unavoidable [256]int64
	targetCodes int
}

// Begin starts on the draft of a pair that Suits.
func (l *ledger) Begin(pair *kernel.Pair) {
	l.priceLetters(pair)
	l.drafted, l.faults, l.spoilt = pair, append(l.faults[:0], fault{}), false
	l.i, l.j, l.nextSpecial = 0, 0, kernel.NextFrom(pair.Query, 0, l.special)
}

// Add takes the draft's next stretches.
func (l *ledger) Add(stretches []Stretch) {
	pair := l.drafted
	l.reserve(stretches)
	for _, s := range stretches {
		top, left, bottom := int(s.I), int(s.J), int(s.I)+int(s.Length)
		if top < l.i || left < l.j || bottom <= top || bottom > len(pair.Query) || left+int(s.Length) > len(pair.Target) {
			l.spoilt = true
			return
		}
		if first := l.i == 0; top > l.i || left > l.j {
			l.note(l.i, top, left-top, -gapsPrice(pair, pair.Target[l.j:left], pair.Query[l.i:top], first && pair.FreeTargetStart, first && pair.FreeQueryStart))
		}
		for i, j := top, left; i < bottom; i, j = i+1, j+1 {
			equal := kernel.CommonPrefix(pair.Query[i:min(bottom, l.nextSpecial)], pair.Target[j:])
			if i, j = i+equal, j+equal; i == bottom {
				break
			}
			l.note(i, i+1, j-i, pair.Score(pair.Target[j], pair.Query[i]))
		}
		l.i, l.j = bottom, left+int(s.Length)
	}
}

// reserve makes room for the rest of the draft, if that goes on as it began. Doubling would touch twice the memory.
func (l *ledger) reserve(stretches []Stretch) {
	const mostGrowth = 16 // a pair's first letters say little about the others
	if faults := len(l.faults) + 2*len(stretches); faults > cap(l.faults) {
		last := stretches[len(stretches)-1]
		growth := float64(len(l.drafted.Query)) / max(float64(last.I)+float64(last.Length), 1)
		l.faults = kernel.Reserve(l.faults, int(float64(faults)*min(max(growth, 1), mostGrowth))-len(l.faults))
	}
}

// finish adds the way to the pair's last corner. It reports false if the draft is no alignment of the pair.
func (l *ledger) finish() bool {
	pair := l.drafted
	n, m := len(pair.Query), len(pair.Target)
	l.note(l.i, n, m-n, -gapsPrice(pair, pair.Target[l.j:], pair.Query[l.i:], pair.FreeTargetEnd, pair.FreeQueryEnd))
	return !l.spoilt
}

// note adds the rows from one up to another to the last fault, or to a new one.
func (l *ledger) note(from, to, diagonal int, score int64) {
	last, pair := &l.faults[len(l.faults)-1], l.drafted
	if int(last.to) < from {
		l.faults = append(kernel.Reserve(l.faults, 1), fault{from: int32(from), loss: last.loss, excess: last.excess})
		last = &l.faults[len(l.faults)-1]
	}
	loss := pair.Best*int64(to-from) - score
	last.to, last.diagonal, last.loss, last.excess = int32(to), int32(diagonal), last.loss+loss, last.excess+loss
	for ; l.nextSpecial < to; l.nextSpecial = kernel.NextFrom(pair.Query, l.nextSpecial+1, l.special) {
		last.excess -= l.unavoidable[pair.Query[l.nextSpecial]]
	}
}

// gapsPrice returns the price of leaving some letters of both sequences unpaired. Only one can be skipped for free.
func gapsPrice(pair *kernel.Pair, target, query []byte, freeTarget, freeQuery bool) int64 {
	deletion, insertion := pair.GapCost(len(target)), pair.GapCost(len(query))
	switch {
	case freeTarget && freeQuery:
		return min(deletion, insertion)
	case freeTarget:
		return insertion
	case freeQuery:
		return deletion
	}
	return deletion + insertion
}

func (l *ledger) priceLetters(pair *kernel.Pair) {
	const bases = 4
	if l.targetCodes = pair.Used; pair.Used > bases {
		l.targetCodes = kernel.CodesUsed(pair.Target, bases)
	}
	l.special = min(l.targetCodes, pair.Common().Letters)
	unpaired := pair.Best + pair.MinExtend
	if pair.FreeQueryStart || pair.FreeQueryEnd {
		unpaired = pair.Best
	}
	for query := l.special; query < pair.Used; query++ {
		l.unavoidable[query] = unpaired
		for target := range l.targetCodes {
			l.unavoidable[query] = min(l.unavoidable[query], pair.Best-pair.Score(byte(target), byte(query)))
		}
	}
}
