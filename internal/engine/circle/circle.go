// Package circle finds the best alignment over all rotations of a target, without trying them all.
//
// Rotation r is the target from letter r round to letter r-1. The answer is that of the first rotation
// with the best score. Only the linear aligner ever produces it: the rest of this package chooses
// rotations to give to that aligner, and proves that the others are no better. docs/circular.md has the proofs.
package circle

import (
	"context"
	"math"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/pkg/score"
)

// Linear aligns a pair if it reaches the floor. The path, if wanted, is valid until the next call.
type Linear func(ctx context.Context, pair *kernel.Pair, floor int64, wantPath bool) (kernel.End, *kernel.Path, error)

// Aligner holds the memory for one pair at a time.
type Aligner struct {
	setup  *engine.Setup
	linear Linear
	sweeper

	pair     kernel.Pair
	ring     []byte // the target twice over, or nil until it is needed
	floor    int64
	wantPath bool
	best     placement

	doubled, stretch encode.Buffer
	part             kernel.Pair // what the linear aligner is given
	anchors          anchors
	search           search
}

// placement is the best alignment so far, in the coordinates of the ring.
type placement struct {
	kernel.End
	rotation int
	path     kernel.Path
}

// New returns an aligner for a measure, whose linear pairs are aligned by linear.
func New(setup *engine.Setup, measure score.Measure, linear Linear) *Aligner {
	return &Aligner{setup: setup, linear: linear, sweeper: sweeper{setup: setup, measure: measure}}
}

// Align is a [Linear] for a circular target. The path starts within the target, and may end past it.
func (a *Aligner) Align(ctx context.Context, pair *kernel.Pair, floor int64, wantPath bool) (kernel.End, *kernel.Path, error) {
	m := len(pair.Target)
	if m == 0 {
		return a.linear(ctx, pair, floor, wantPath)
	}
	a.pair, a.ring, a.floor, a.wantPath, a.best.Found = *pair, nil, floor, wantPath, false
	err := a.solve(ctx)
	if a.best.path.J >= m {
		a.best.path.J, a.best.J = a.best.path.J-m, a.best.J-m
	}
	return a.best.End, &a.best.path, err
}

// layRing doubles the target, unless that is done. A read in a genome seldom needs it.
func (a *Aligner) layRing() {
	if a.ring == nil {
		a.ring = a.goRound(&a.doubled, 0, 2*len(a.pair.Target))
	}
}

// goRound copies letters lo to hi of the ring into memory, between margins.
func (a *Aligner) goRound(memory *encode.Buffer, lo, hi int) []byte {
	letters, target := memory.Resize(hi-lo, kernel.TargetMargin), a.pair.Target
	copy(letters[copy(letters, target[lo:]):], target)
	return letters
}

// solve goes from the cheapest proof to the one that always works.
func (a *Aligner) solve(ctx context.Context) error {
	pair := &a.pair
	ceiling, _ := bound.Ceiling(pair)
	if ceiling < a.floor {
		return nil
	}
	floats := pair.Local || pair.FreeTargetStart && pair.FreeTargetEnd && !pair.FreeQueryStart && !pair.FreeQueryEnd
	if !floats || 2*len(pair.Query) > len(pair.Target) {
		if settled, err := a.byAnchors(ctx); settled || err != nil {
			return err
		}
	}
	if floats {
		end, settled, err := a.onRing(ctx)
		if settled || err != nil {
			return err
		}
		ceiling = end.Score
	}
	return a.branchAndBound(ctx, ceiling)
}

// need returns the score with which a rotation would be the best so far.
func (a *Aligner) need(rotation int) int64 {
	switch {
	case !a.best.Found:
		return a.floor
	case rotation < a.best.rotation:
		return a.best.Score
	}
	return a.best.Score + 1
}

// try aligns one rotation, and keeps it if it is the best so far.
func (a *Aligner) try(ctx context.Context, rotation int, wantPath bool) error {
	if a.best.Found && rotation == a.best.rotation {
		return nil
	}
	end, path, err := a.alignPart(ctx, a.pair, rotation, rotation+len(a.pair.Target), a.need(rotation), wantPath)
	if err == nil && end.Found {
		a.keep(rotation, rotation, end, path)
	}
	return err
}

// alignPart aligns the query to letters lo to hi of the ring, from within its first half.
func (a *Aligner) alignPart(ctx context.Context, pair kernel.Pair, lo, hi int, floor int64, wantPath bool) (kernel.End, *kernel.Path, error) {
	a.part = pair
	a.part.Target = a.goRound(&a.stretch, lo, hi)
	return a.linear(ctx, &a.part, floor, wantPath)
}

// floating returns a pair as an infix or a local one.
func floating(pair kernel.Pair, local bool) kernel.Pair {
	pair.FreeTargetStart, pair.FreeTargetEnd, pair.FreeQueryStart, pair.FreeQueryEnd, pair.Local = true, true, local, local, local
	return pair
}

// keep makes an alignment to the part of the ring from lo on the best so far.
func (a *Aligner) keep(rotation, lo int, end kernel.End, path *kernel.Path) {
	end.J += lo
	a.best = placement{end, rotation, kernel.Path{I: path.I, J: path.J + lo, Runs: append(a.best.path.Runs[:0], path.Runs...)}}
}

// onRing aligns the query to the doubled target, where an infix or a local alignment can do all that it can
// in any rotation. That settles the pair unless the result goes round more than once.
func (a *Aligner) onRing(ctx context.Context) (end kernel.End, settled bool, err error) {
	m, floor := len(a.pair.Target), a.need(-1)
	span := bound.LongestSpan(&a.pair, max(floor, bound.Lowest(&a.pair)))
	end, path, err := a.alignPart(ctx, a.pair, 0, m+min(span, m-1), floor, a.wantPath || span == m)
	switch {
	case err != nil || !end.Found:
		return end, true, err
	case span == m && end.J-path.J > m:
		return end, false, nil
	}
	a.keep(max(end.J-m, 0), 0, end, path)
	return end, true, nil
}

// none is below every score and floor, even with a bound added, and never is above them all.
const (
	none  = math.MinInt64 / 2
	never = -none
)
