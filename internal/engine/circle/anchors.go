package circle

import (
	"context"
	"math"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
)

// anchors is the memory for settling a similar pair by its exact matches.
type anchors struct {
	pieces pieces
	prices prices
	shared []shared
	// heads and tails hold, for each rotation, the scores before and after a middle that all have in common.
	heads, tails []int64
	origin       [1]int64
}

// cell is a place in the matrix of the query and the ring.
type cell struct{ i, j int }

// shared is a piece that the best path so far matches, and that stands nowhere else.
type shared struct {
	cell
	// before and after are the path's losses on either side of it.
	before, after int64
	// rank counts the earlier pieces that another path can match only as this one does, or not at all.
	rank int
}

// byAnchors tries the rotation that exact matches suggest, and reports whether they then settle the pair.
func (a *Aligner) byAnchors(ctx context.Context) (settled bool, err error) {
	a.layRing()
	gramLength := min(bound.ShortestSeed(len(a.pair.Query), a.setup.MinSeed), gram.MaxLength)
	rotation, guessed, err := a.guess(ctx, gramLength)
	if !guessed || err != nil {
		return false, err
	}
	if err := a.try(ctx, rotation, true); !a.best.Found || err != nil {
		return false, err
	}
	from, to, ok := a.middle(gramLength)
	if !ok {
		return false, nil
	}
	outside := a.anchors.prices.best(&a.pair, a.pair.Query[:from.i]) + a.anchors.prices.best(&a.pair, a.pair.Query[to.i:])
	if rotation, err = a.round(ctx, from.cell, to.cell, outside-from.before-to.after); err != nil {
		return false, err
	}
	return true, a.try(ctx, rotation, a.wantPath)
}

// guess proposes a rotation: from a few pieces at the query's ends or, if those are not found, from many.
func (a *Aligner) guess(ctx context.Context, gramLength int) (rotation int, ok bool, err error) {
	const atEachEnd, mostPieces, nearEnds = 4, 2048, 256
	p, n, m := &a.anchors.pieces, len(a.pair.Query), len(a.pair.Target)
	var first, last piece
	if p.length = 2 * gramLength; n >= 2*p.length && m >= 2*p.length {
		count := min(atEachEnd, n/p.length/2)
		p.list = p.list[:0]
		p.add(0, p.length, count)
		p.add(n-count*p.length, p.length, count)
		p.find(a.pair.Query, a.ring, gramLength, gramLength+1)
		first, last, ok = p.outermost(m)
	}
	if p.length = gramLength; !ok && n >= 2*p.length && m >= 2*p.length {
		count := min(mostPieces, n/p.length)
		p.list = p.list[:0]
		p.add(0, n/count, count)
		p.find(a.pair.Query, a.ring, gramLength, 1)
		first, last, ok = p.outermost(m)
	}
	if !ok {
		return 0, false, nil
	}
	from, to := cell{int(first.i), int(first.j)}, cell{int(last.i) + p.length, int(last.j) + p.length}
	if from.i+n-to.i <= nearEnds && modulo(from.j-to.j, m) <= 2*nearEnds {
		rotation, err = a.round(ctx, from, to, engine.NoFloor)
		return rotation, true, err
	}
	// Gaps may lie between a piece and an end, so go by the nearer one, unless only one end is tied to the rotation.
	byEnd := n-to.i < from.i
	if a.pair.FreeTargetStart != a.pair.FreeTargetEnd {
		byEnd = a.pair.FreeTargetStart
	}
	if byEnd {
		return modulo(to.j+n-to.i, m), true, nil
	}
	return modulo(from.j-from.i, m), true, nil
}

func modulo(x, m int) int { return (x%m + m) % m }

// outermost returns the first and last pieces that have one place, and a neighbour that bears it out.
func (p *pieces) outermost(m int) (first, last piece, ok bool) {
	previous := piece{j: absent}
	for _, next := range p.list {
		if next.j < 0 {
			continue
		}
		rows := int(next.i - previous.i)
		if drift := modulo(int(next.j-previous.j)-rows, m); previous.j >= 0 && min(drift, m-drift) <= p.length+rows/16 {
			if last = next; !ok {
				first, ok = previous, true
			}
		}
		previous = next
	}
	return first, last, ok
}

// middle returns two cells of the best path so far, such that every rotation that scores as well has
// an optimum that follows this path from one to the other.
//
// A path that does as well cannot afford to break all the pieces, so it shares some with this one, and may as well
// follow it from the first of those to the last. Outside them it breaks every piece and still loses no more
// than this path does there, which is possible only near the ends.
func (a *Aligner) middle(gramLength int) (from, to shared, ok bool) {
	const piecesPerLoss, leastPieces, longestPiece = 3, 4, 32 // from BenchmarkCircularSimilar
	pair, p, prices := &a.pair, &a.anchors.pieces, &a.anchors.prices
	n, m := len(pair.Query), len(pair.Target)
	prices.read(pair)
	loss, price := prices.best(pair, pair.Query)-a.best.Score, prices.breaking(pair, gramLength)
	if price <= 0 || n <= 2*gramLength || loss/price >= int64(n/(gramLength+1)) {
		return from, to, false
	}
	spacing := max(n/(piecesPerLoss*int(loss/price)+leastPieces), gramLength+1)
	p.list, p.length = p.list[:0], min(spacing-1, longestPiece, m/2, (n-1)/2)
	p.spread(n, spacing, int(a.edgeLoss()/price))
	// This stride spends as long on the index as on the scan.
	stride := min(p.length-gramLength+1, 1+int(math.Sqrt(float64(m/len(p.list)))))
	p.find(pair.Query, a.ring, gramLength, stride)

	all, sure := a.share()
	// Where the query's end is free, a piece can be broken by skipping one letter.
	cheap := 0
	if pair.FreeQueryStart || pair.FreeQueryEnd {
		cheap = 1
	}
	if len(all) == 0 || int64(sure-2*cheap) <= loss/price {
		return from, to, false
	}
	headGain := func(s shared) int64 { return s.before - price*int64(max(s.rank-cheap, 0)) }
	tailGain := func(s shared) int64 { return s.after - price*int64(max(sure-1-s.rank-cheap, 0)) }
	mostHead, mostTail := int64(none), int64(none)
	for _, s := range all {
		mostHead, mostTail = max(mostHead, headGain(s)), max(mostTail, tailGain(s))
	}
	from, to = all[0], all[len(all)-1]
	for k, s := range all {
		if headGain(s)+mostTail >= 0 {
			from = s
		}
		if s = all[len(all)-1-k]; tailGain(s)+mostHead >= 0 {
			to = s
		}
	}
	to.i, to.j = to.i+p.length, to.j+p.length
	return from, to, from.rank <= to.rank
}

// edgeLoss estimates what the best path so far loses at its very ends, where unequal lengths tend to show.
func (a *Aligner) edgeLoss() int64 {
	const outerRuns = 3
	pair, runs := &a.pair, a.best.path.Runs
	loss := pair.Best * int64(a.best.path.I+len(pair.Query)-a.best.I)
	for _, outer := range [...][]kernel.Run{runs[:min(outerRuns, len(runs)/2)], runs[max(len(runs)-outerRuns, len(runs)/2):]} {
		for _, run := range outer {
			if run.Op != '=' {
				loss += pair.GapCost(int(run.Len))
			}
		}
	}
	return loss
}

// share walks the best path so far. It returns the pieces that it shares, and how many there are with the absent ones.
func (a *Aligner) share() (all []shared, sure int) {
	pair, prices, path, length := &a.pair, &a.anchors.prices, &a.best.path, a.anchors.pieces.length
	all, list := a.anchors.shared[:0], a.anchors.pieces.list
	at, loss := cell{path.I, path.J}, prices.best(pair, pair.Query[:path.I])
	// take passes the pieces that start before a row. The path runs straight and matches from at to row matchedTo.
	take := func(row, matchedTo int) {
		for ; len(list) > 0 && int(list[0].i) < row; list = list[1:] {
			i, j := int(list[0].i), int(list[0].j)
			switch onPath := at.j + i - at.i; {
			case prices.worthless(pair.Query[i : i+length]):
			case j == absent:
				sure++
			case j >= 0 && i+length <= matchedTo && (onPath == j || onPath == j+len(pair.Target)):
				loss += prices.loss(pair, '=', at.i, at.j, i-at.i, a.ring)
				at = cell{i, onPath}
				all, sure = append(all, shared{at, loss, loss + prices.loss(pair, '=', i, onPath, length, a.ring), sure}), sure+1
			}
		}
	}
	take(at.i, 0)
	for _, run := range slices.Backward(path.Runs) {
		end := at
		if run.Op != 'D' {
			end.i += int(run.Len)
		}
		if run.Op != 'I' {
			end.j += int(run.Len)
		}
		if run.Op == '=' {
			take(end.i, end.i)
		}
		take(end.i, 0)
		loss, at = loss+prices.loss(pair, run.Op, at.i, at.j, max(end.i-at.i, end.j-at.j), a.ring), end
	}
	take(len(pair.Query), 0)
	loss += prices.best(pair, pair.Query[at.i:])
	for k := range all {
		all[k].after = loss - all[k].after
	}
	a.anchors.shared = all
	return all, sure
}
