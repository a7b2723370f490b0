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
	faults []fault // the first is the way to the first stretch, and the last that from the last
	// Query codes from special on are odd, or not in the target. unavoidable is the least that each loses.
	special     int
	unavoidable [256]int64
	targetCodes int
}

// price fills the ledger. It reports false if the draft is no alignment of the pair.
func (l *ledger) price(pair *kernel.Pair, draft []Stretch) bool {
	l.priceLetters(pair)
	n, m := len(pair.Query), len(pair.Target)
	l.faults = append(kernel.Reserve(l.faults[:0], 2*len(draft)), fault{})
	i, j, special := 0, 0, kernel.NextFrom(pair.Query, 0, l.special)
	// note adds the rows from i up to another to the last fault, or to a new one.
	note := func(to, diagonal int, score int64) {
		last := &l.faults[len(l.faults)-1]
		if int(last.to) < i {
			l.faults = append(kernel.Reserve(l.faults, 1), *last)
			last = &l.faults[len(l.faults)-1]
			last.from = int32(i)
		}
		loss := pair.Best*int64(to-i) - score
		last.to, last.diagonal, last.loss, last.excess = int32(to), int32(diagonal), last.loss+loss, last.excess+loss
		for ; special < to; special = kernel.NextFrom(pair.Query, special+1, l.special) {
			last.excess -= l.unavoidable[pair.Query[special]]
		}
	}
	for at, s := range draft {
		top, left, bottom := int(s.I), int(s.J), int(s.I)+int(s.Length)
		if top < i || left < j || bottom <= top || bottom > n || left+int(s.Length) > m {
			return false
		}
		if top > i || left > j {
			note(top, left-top, -gapsPrice(pair, pair.Target[j:left], pair.Query[i:top], at == 0 && pair.FreeTargetStart, at == 0 && pair.FreeQueryStart))
		}
		for i, j = top, left; i < bottom; i, j = i+1, j+1 {
			equal := kernel.CommonPrefix(pair.Query[i:min(bottom, special)], pair.Target[j:])
			if i, j = i+equal, j+equal; i == bottom {
				break
			}
			note(i+1, j-i, pair.Score(pair.Target[j], pair.Query[i]))
		}
	}
	note(n, m-n, -gapsPrice(pair, pair.Target[j:], pair.Query[i:], pair.FreeTargetEnd, pair.FreeQueryEnd))
	return true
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
