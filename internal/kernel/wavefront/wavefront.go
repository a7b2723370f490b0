// Package wavefront aligns similar sequences globally in time that grows with the
// square of their cost, not with their length (Marco-Sola and others 2021).
//
// Uniform scores become costs with free matches and the same optima: a mismatch
// costs 2(match - mismatch), a gap 2*open and 2*extend + match for each letter.
// Costs never fall along a diagonal, so the cells that cost at most s are told by
// how far they reach on each diagonal k = j - i. With reaches counted in columns:
//
//	del[s][k] = max(any[s-open-extend][k-1], del[s-extend][k-1]) + 1
//	ins[s][k] = max(any[s-open-extend][k+1], ins[s-extend][k+1])
//	any[s][k] = max(any[s-mismatch][k] + 1, del[s][k], ins[s][k]), then on over equal letters
//
// The aligner gives up as soon as the strip kernels look faster, or its record for
// the walk back would outgrow the budget. That record leaves out the diagonals that
// lag far behind, and notes how far; if the walk needs one after all, it says so.
package wavefront

import (
	"context"
	"math"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./wavefront ../wavefront/wavefront

// Limits say when to give up.
type Limits struct {
	Floor int64 // the lowest score of interest
	// The other kernel takes as long as RowCells wavefront cells for each letter,
	// plus one cell for every BandCells of its own.
	RowCells, BandCells int
	// Wary asks for a sign that the pair is similar before any work is done, and for a strict look at its pace.
	Wary bool
	// Record asks for what Walk needs, in at most Memory bytes.
	Record bool
	Memory int64
}

// Aligner holds the memory for one pair at a time.
type Aligner struct {
	set  simd.Set
	pair *kernel.Pair
	costs
	table
	tabled int // the costs below it are in the table, and the others in the rings and the record
	cost   int
	rings
	spans   []span // by cost
	reaches []int32
	kept    span  // the last that was recorded
	centre  int32 // the middle diagonal when last there were few leaders
	// tableCells and dense are constants and lag is 1, except in tests.
	tableCells, dense, lag int
	unsure                 bool // the walk has asked about a cell that was not recorded
	step                   [1]step
	wide                   int // the longest gap that the cost so far pays for
}

// New returns an aligner that uses the given instructions.
func New(set simd.Set) *Aligner {
	return &Aligner{set: set, tableCells: tableCells, dense: denseCells, lag: 1}
}

const (
	// maxLength keeps reaches, and unreached plus any number of steps, within 32 bits.
	maxLength = 1 << 28
	// cellsPerCheck is about a millisecond of work.
	cellsPerCheck = 1 << 20
	// stepCells is the fixed price of a wavefront, in cells.
	stepCells = 24
)

// NewForgetful returns an aligner that records only the very lead, so that tests can see a Walk fail.
func NewForgetful(set simd.Set) *Aligner { return &Aligner{set: set} }

// setModel reports whether wavefronts can take a model.
func (a *Aligner) setModel(model *kernel.Model) bool {
	if a.model != model && a.setCosts(model) {
		a.reset(&a.costs)
	}
	return a.usable
}

// Search looks for the optimal score. The pair must lie in margins.
func (a *Aligner) Search(ctx context.Context, pair *kernel.Pair, limits Limits) (int64, kernel.Outcome, error) {
	n, m := len(pair.Query), len(pair.Target)
	if !pair.Global() || !pair.MarginsDiffer() || max(n, m) > maxLength || !a.setModel(pair.Model) {
		return 0, kernel.GaveUp, nil
	}
	a.pair = pair
	perfect := pair.Match * int64(n+m)
	last, failure := a.affordable(limits), kernel.GaveUp
	if allowed := perfect - 2*limits.Floor; allowed < int64(last+1)*a.unit {
		if allowed < 0 {
			return 0, kernel.Below, nil
		}
		last, failure = int(allowed/a.unit), kernel.Below
	}
	if a.gap(max(m-n, n-m)) > last {
		return 0, failure, nil
	}
	if limits.Wary && failure == kernel.GaveUp && !a.sharesWord(last) {
		return 0, kernel.GaveUp, nil
	}
	cost, outcome, err := a.search(ctx, last, failure, limits)
	if outcome != kernel.Found {
		return 0, outcome, err
	}
	a.cost = cost
	return (perfect - int64(cost)*a.unit) / 2, kernel.Found, nil
}

// search returns the pair's cost if that is at most last. Past it, the outcome is failure.
func (a *Aligner) search(ctx context.Context, last int, failure kernel.Outcome, limits Limits) (int, kernel.Outcome, error) {
	pace := pace{last: last, nextLook: math.MaxInt, wary: limits.Wary}
	if failure == kernel.GaveUp {
		pace.nextLook = max(last/8, 2*a.mismatch)
	}
	if a.tabled = 0; a.tableCells > 0 && (limits.Memory >= tableBytes || !limits.Record) {
		s, found := a.inTable(last, &pace)
		if a.tabled = s; found {
			a.tabled++
			return s, kernel.Found, nil
		}
	}
	if a.tabled > last {
		return 0, failure, nil
	}
	a.layOut(&a.costs, a.widest(last))
	a.spans, a.reaches, a.centre = a.spans[:0], a.reaches[:0], 0
	a.leaveTable(a.tabled)
	for s, cells := a.tabled, 0; s <= last; s++ {
		front, found := a.advance(s, last)
		if found {
			return s, kernel.Found, nil
		}
		if s >= pace.nextLook && len(front) > 0 && a.hopeless(front, int(a.spans[s].lo), s, &pace) {
			break
		}
		if limits.Record && len(front) > 0 && !a.record(front, s, int(min(limits.Memory/4, math.MaxInt32))) {
			return 0, kernel.GaveUp, nil
		}
		if cells += len(front); cells > cellsPerCheck {
			if cells = 0; ctx.Err() != nil {
				return 0, kernel.GaveUp, ctx.Err()
			}
		}
	}
	return 0, failure, nil
}

// advance computes the wavefront of cost s, on the diagonals that can still arrive by cost last.
func (a *Aligner) advance(s, last int) (front []int32, found bool) {
	if !a.possible(s, func(cost int) bool { return a.spans[cost].count > 0 }) {
		a.spans = append(a.spans, span{})
		return nil, false
	}
	target, query := a.pair.Target, a.pair.Query
	for a.gap(a.wide+1) <= s {
		a.wide++
	}
	wide, spare := a.wide, int(uint32(last-s)/uint32(a.extend[a.lines-1]))
	lo := max(-wide, -len(query), len(target)-len(query)-spare)
	count := max(min(wide, len(target), len(target)-len(query)+spare)-lo+1, 0)
	a.spans = append(a.spans, span{lo: int32(lo), count: int32(count), at: int32(len(a.reaches))})
	if count == 0 {
		return nil, false
	}
	a.prepare(wide)
	a.aim(s, lo, count)
	if s == 0 {
		// As if a mismatch led to the first cell.
		st := &a.step[0]
		st.mismatch, a.memory[st.any] = st.any, -1
	}
	found = a.take(a.step[:], a.memory) == 0
	return a.memory[a.step[0].any:][:count], found
}
