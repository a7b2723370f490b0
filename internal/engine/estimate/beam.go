package estimate

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/band"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
)

// The beam's measures, from BenchmarkAlign and noisy long reads.
const (
	// It keeps the cells within a drop of the best: what it costs to stray leastSide
	// diagonals or, if that is more and there is no chain, a share of the expected slack.
	leastSide    = 12
	slackPerDrop = 64
	// minChainedRows is in strip heights.
	minChainedRows = 8
)

// beam follows the best cells of each row down the matrix. That is cheap, and gives a
// score that some alignment reaches: most often the optimum.
type beam[T kernel.Cell] struct {
	*band.Sweeper[T]
	setup   *engine.Setup
	row     kernel.Row[T]
	samples []int64
	chain   chain
	windows bound.Windows
	parts   []*beam[T]
}

// shortTarget reports whether a beam that may start anywhere needs a chain to pay: without
// one it takes the whole width at first.
func shortTarget(pair *kernel.Pair, stripRows int) bool {
	const minBeamedTarget = 6
	return len(pair.Target) < minBeamedTarget*stripRows
}

// run returns the beam's score, or floor if that is higher, and whether no better floor is worth looking for.
func (b *beam[T]) run(ctx context.Context, whole *kernel.Pair, floor int64, slack float64) (best kernel.End, final bool, err error) {
	best = kernel.End{Score: floor}
	windows, err := b.windows.Cover(ctx, b.setup, whole, floor)
	if err != nil {
		return best, false, err
	}
	drop := leastSide * bound.Detour(whole) / 2
	if likely, ok := b.likelyWindow(whole, windows); ok {
		part := likely.Of(whole)
		if lead, onPath := b.leadFor(&part, []bound.Window{{Hi: len(part.Target)}}); onPath {
			best, err = b.down(ctx, part, floor, drop, lead)
			return best, !best.Saturated, err
		}
	}
	lead, onPath := b.leadFor(whole, windows)
	if whole.FreeTargetStart && !onPath && shortTarget(whole, b.Usual()) {
		return best, true, nil
	}
	if !onPath {
		drop = max(drop, slack/slackPerDrop)
	}
	if onPath && whole.Global() {
		if helpers := b.setup.Borrow(min(len(whole.Query)/b.setup.ForkRows, len(lead.anchors)-1) - 1); helpers > 0 {
			reached, err := b.runTogether(ctx, whole, helpers+1, drop)
			return kernel.End{Score: max(reached, floor)}, true, err
		}
	}
	if len(windows) > 1 {
		if helpers := bound.Helpers(b.setup, windows); helpers > 0 {
			best, err = b.throughWindows(ctx, whole, windows, helpers, floor, drop)
			return best, false, err
		}
	}
	for _, w := range windows {
		if best, err = b.down(ctx, w.Of(whole), best.Score, drop, lead); err != nil || best.Saturated {
			return best, false, err
		}
	}
	return best, onPath, nil
}

// likelyWindow returns where a chain puts a long query in a target of several windows. That takes less than one strip through them.
func (b *beam[T]) likelyWindow(whole *kernel.Pair, windows []bound.Window) (_ bound.Window, ok bool) {
	n, m := len(whole.Query), len(whole.Target)
	if len(windows) < 2 || n < minChainedRows*b.Usual() {
		return bound.Window{}, false
	}
	b.chain.build(b.setup, whole)
	diagonal := b.chain.anchors[len(b.chain.anchors)/2].diagonal()
	return bound.Window{Lo: min(max(diagonal-n/2, 0), m-1), Hi: min(max(diagonal, 0)+n+n/2, m)}, b.chain.dense()
}

// leadFor returns the chain for a beam through some windows, if any, and whether it will keep the beam on the path.
func (b *beam[T]) leadFor(whole *kernel.Pair, windows []bound.Window) (lead *chain, onPath bool) {
	switch rows := b.Usual(); {
	case whole.Global() && len(whole.Query) >= minChainedRows*rows:
		b.chain.build(b.setup, whole)
		return &b.chain, b.chain.dense()
	case whole.FreeTargetStart && len(windows) == 1 && windows[0] == bound.Window{Hi: len(whole.Target)} && mayBeNarrow(whole, rows):
		b.chain.build(b.setup, whole)
		if b.chain.narrow(rows) && (b.chain.dense() || shortTarget(whole, rows)) {
			return &b.chain, true
		}
	}
	return nil, false
}

// fork readies a beam for each of some helpers, and for the caller.
func (b *beam[T]) fork(helpers int) {
	for len(b.parts) <= helpers {
		b.parts = append(b.parts, &beam[T]{Sweeper: b.Fork(b.setup)})
	}
}

// throughWindows returns the best that beams find in some windows, or one that is saturated. No chain leads through several.
func (b *beam[T]) throughWindows(ctx context.Context, whole *kernel.Pair, windows []bound.Window, helpers int, floor int64, drop float64) (kernel.End, error) {
	b.fork(helpers)
	ends := slices.Repeat([]kernel.End{{Score: floor}}, helpers+1)
	err := b.setup.Deal(helpers, len(windows), func(worker, k int) (err error) {
		if own := &ends[worker]; !own.Saturated {
			*own, err = b.parts[worker].down(ctx, windows[k].Of(whole), own.Score, drop, nil)
		}
		return err
	})
	best := ends[0]
	for _, end := range ends {
		if end.Saturated || !best.Saturated && end.Score > best.Score {
			best = end
		}
	}
	return best, err
}

// runTogether cuts the pair at anchors of the chain. Put end to end, the parts'
// alignments score at least their sum.
func (b *beam[T]) runTogether(ctx context.Context, whole *kernel.Pair, parts int, drop float64) (total int64, err error) {
	b.fork(parts - 1)
	scores := make([]int64, parts)
	err = b.setup.Together(parts-1, func(part int) error {
		helper := b.parts[part]
		pair := helper.chain.cutOut(whole, b.chain.section(part, parts))
		end, err := helper.down(ctx, pair, bound.Lowest(&pair), drop, &helper.chain)
		scores[part] = end.Score
		return err
	})
	for _, score := range scores {
		total += score
	}
	return total, err
}

func (b *beam[T]) down(ctx context.Context, part kernel.Pair, floor int64, drop float64, lead *chain) (kernel.End, error) {
	b.Bind(part)
	pair, row := b.Pair(), &b.row
	g, side := band.SearchGoal(pair, floor, false), int(drop/bound.Detour(pair))
	// Under a free start the best cells may be a whole row, so a chain leads alone.
	chainAlone := pair.FreeTargetStart && lead != nil
	// Cells further right have used more letters. The tilt makes up for what those gain or
	// lose on average, or the beam would drift to one side wherever the path is faint.
	tilt, hi := band.Tilt(pair), g.J
	if !pair.FreeTargetStart {
		hi = min(g.J, leastSide)
	}
	if lead != nil {
		_, last := lead.diagonals(0, 0)
		hi = min(g.J, leastSide+max(last, 0))
	}
	*row = b.LayFirstRow(hi)
	b.MakeSpace(0, g.J)
	for rows, before := 0, 0.0; row.I < g.I && !g.End.Saturated; {
		lo, hi, peak := g.J, 0, 0.0
		if !chainAlone {
			lo, hi, peak = b.best(drop, tilt)
		}
		if !pair.FreeTargetStart && rows > 0 {
			tilt = (before - peak) / float64(2*rows)
		}
		before, rows = peak, b.Height(g.I-row.I, max(hi-lo, 0))
		if lead != nil {
			first, last := lead.diagonals(row.I, row.I+rows)
			lo, hi = min(lo, row.I+first-side), max(hi, row.I+last)
		}
		lo = max(min(lo, g.J-1), row.Lo)
		row.CutRight(hi)
		row.CutLeft(pair, lo, row.At(pair, lo))
		if err := b.Strip(ctx, row, rows, min(g.J, hi+side+rows), &g); err != nil {
			return g.End, err
		}
	}
	if band.OfferRow(pair, row, &g); !pair.Local {
		g.End.Offer(row.At(pair, row.Hi)-pair.DeletionCost(pair.Target[row.Hi:]), g.I, g.J)
	}
	return g.End, nil
}

// best returns the columns of b.row that are within drop of its best, and H there.
func (b *beam[T]) best(drop, tilt float64) (lo, hi int, h float64) {
	var at int
	b.samples, at, h = band.Summit(b.samples, b.Pair(), &b.row, tilt)
	samples, least := b.samples, b.samples[at]-int64(drop)
	first, last := 0, len(samples)-1
	if b.Pair().Local && b.row.I >= 2*b.Usual() {
		// Scores that start afresh everywhere never drop far.
		first, last = max(at-2*leastSide, first), min(at+2*leastSide, last)
	}
	for samples[first] < least {
		first++
	}
	for samples[last] < least {
		last--
	}
	return b.row.Lo + (first-1)*kernel.SampleStride, b.row.Lo + (last+1)*kernel.SampleStride, h
}
