// Package bound limits what an alignment can score: in all, from a cell on, and in a part of
// the target. Every limit is proved, so cells and windows that fall short of a floor may be left out.
package bound

import (
	"context"
	"math"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/suffixes"
)

// Bound is an upper bound on the rest of a path. It holds for the alignments that reach the floor it was made for.
type Bound interface {
	// Rest bounds what a path can add from cell (i,j) on, with no look at the query's letters
	// before row later. From each column to the next it gains at most Pair.MinExtend.
	Rest(i, j, later int) int64
}

// Builder makes the bound that pays best for a pair, and keeps the memory for it.
type Builder struct {
	setup    *engine.Setup
	table    *suffixes.Table
	suffixes SuffixLCS
	free     FreeEnds
	seeds    seedHeuristic
}

// NewBuilder returns a builder, which must be told of each new pair or window by Forget.
func NewBuilder(setup *engine.Setup) *Builder { return &Builder{setup: setup} }

// Forget drops what was found out about the last pair.
func (b *Builder) Forget() { b.suffixes.floor, b.free.made = math.MaxInt64, false }

// For returns a bound for the alignments of a pair that score at least floor, or nil if none would
// save time in strips of some rows. It may find on the way that there is no such alignment.
func (b *Builder) For(ctx context.Context, pair *kernel.Pair, floor int64, stripRows int) (_ Bound, hopeless bool, err error) {
	if suffixes, err := b.SuffixLCS(ctx, pair, floor, stripRows); suffixes != nil {
		return suffixes, suffixes.Hopeless(), err
	}
	if free, err := b.FreeEnds(ctx, pair, floor, stripRows); err != nil {
		return nil, false, err
	} else if free != nil && free.forFloor(floor) {
		return free, false, nil
	}
	if b.seeds.build(b.setup, pair, floor, stripRows) {
		return &b.seeds, false, nil
	}
	return nil, false, nil
}

// oddLetters counts the letters of both sequences that the pair's common model lacks.
func oddLetters(pair *kernel.Pair) (count int) {
	if pair.Uniform() {
		return 0
	}
	for _, codes := range [...][]byte{pair.Target, pair.Query} {
		for at := kernel.NextFrom(codes, 0, pair.Core.Letters); at < len(codes); at = kernel.NextFrom(codes, at+1, pair.Core.Letters) {
			count++
		}
	}
	return count
}

// Lowest returns a score that the optimum reaches, if it is worth searching for.
func Lowest(pair *kernel.Pair) int64 {
	if pair.Local {
		return 1
	}
	price := pair.InsertionCost(pair.Query)
	if !pair.FreeTargetStart && !pair.FreeTargetEnd {
		price += pair.DeletionCost(pair.Target)
	}
	return -price
}

// Ceiling returns a score that no alignment passes, and the letters that must be in gaps.
func Ceiling(pair *kernel.Pair) (score int64, spare int) {
	n, m := len(pair.Query), len(pair.Target)
	if m > n && !pair.FreeTargetStart && !pair.FreeTargetEnd || n > m && !pair.FreeQueryStart && !pair.FreeQueryEnd {
		spare = max(m-n, n-m)
	}
	return pair.Best*int64(min(n, m)) - pair.MinExtend*int64(spare), spare
}

// Detour is what a path pays to go one diagonal out and back. So the band of an
// attempt that allows some slack below the ceiling is 2*slack/Detour wide.
func Detour(pair *kernel.Pair) float64 { return float64(pair.Best + 2*pair.MinExtend) }
