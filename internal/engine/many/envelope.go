package many

import (
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/lanes"
)

// envelope is a scoring with one score for letters that are near and one for the rest, and never
// below the real one. Bounds are taken from it, so that a few ambiguity codes or a matrix for DNA do not void them.
type envelope struct {
	model kernel.Model
	near  lanes.Relation
	// wild marks the codes other than bases that are near to some other letter.
	wild [256]bool
}

// newEnvelope returns nil for a matrix whose best score says little of its usual one.
func newEnvelope(s *Set, model *kernel.Model) *envelope {
	if !model.Binary && (!s.DNA || model.Letters < encode.PlainBases) {
		return nil
	}
	e := &envelope{model: *model}
	e.model.Table, e.model.Alike, e.model.Match = nil, nil, model.Best
	if !model.Binary {
		e.model.Mismatch = model.Score(0, 1)
		for a := range byte(encode.PlainBases) {
			for b := range a {
				e.model.Mismatch = max(e.model.Mismatch, model.Score(a, b), model.Score(b, a))
			}
		}
	}
	if e.model.Mismatch >= e.model.Match {
		return nil
	}
	near := func(target, query byte) bool { return target == query || model.Score(target, query) > e.model.Mismatch }
	e.near = s.relation(model, near)
	for a := encode.PlainBases; a < model.Letters && model.Table != nil; a++ {
		for b := range model.Letters {
			e.wild[a] = e.wild[a] || a != b && (near(byte(a), byte(b)) || near(byte(b), byte(a)))
		}
	}
	return e
}

// relation lays out a test of two codes for the lanes.
func (s *Set) relation(model *kernel.Model, holds func(target, query byte) bool) (r lanes.Relation) {
	for query := range model.Letters {
		for code, target := range s.codes {
			if holds(target, byte(query)) {
				r[query] |= 1 << code
			}
		}
	}
	return r
}

// linear returns a scoring without mismatches or gap opens whose score, times scale, is at least twice the envelope's.
//
// Proof: with the extend penalty of every letter paid back, a gap gains nothing, a diagonal step gains
// perStep at most, and a match some more. A step has two letters, so each is paid back half of perStep less.
func (e *envelope) linear() (linear lanes.Linear, scale int64, ok bool) {
	m := &e.model
	perStep := max(m.Mismatch+2*m.MinExtend, 0)
	gain, cost := 2*(m.Match+2*m.MinExtend-perStep), 2*m.MinExtend-perStep
	if cost < 0 || gain <= 0 {
		return linear, 0, false
	}
	const most = 1<<8 - 1
	scale = (gain + most - 1) / most
	return lanes.Linear{Gain: uint8((gain + scale - 1) / scale), Cost: uint8(cost / scale)}, scale, true
}

// linearReach is the reach of a Linear score.
func linearReach(linear lanes.Linear, ends lanes.Ends) reach {
	return reach{best: int64(linear.Gain) - 2*int64(linear.Cost), extend: int64(linear.Cost), ends: ends}
}
