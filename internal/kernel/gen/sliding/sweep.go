package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// sweep is the registers that live through all of a variant.
type sweep struct {
	*vec.Func
	flags                     int
	lanes                     vec.Lanes
	table, open, extend, best vec.Vec
	// The first lane's letters, corrections and record in the round at hand.
	query, target, corrections, record vec.Int
	frame                              vec.Int
}

// place gives one vector of a front.
type place struct {
	cells   vec.Mem
	lane    func(base vec.Int) vec.Mem // in an array with an element for each
	records vec.Mem
}

// generate writes a sweep of any width, or of some vectors whose gaps stay in registers.
// That takes a store and a load out of the chain from round to round, on which a narrow band waits.
func generate(f *vec.Func, flags, held int) {
	lanes, frame, width := f.Lanes(2), f.Arg("f"), f.Arg("width")
	s := &sweep{
		Func: f, flags: flags, lanes: lanes, table: f.Lanes(1).Table(frame.At(tableAt)), best: lanes.Splat(0),
		open: lanes.BroadcastFrom(frame.At(openAt)), extend: lanes.BroadcastFrom(frame.At(extendAt)), frame: frame,
		query: f.Arg("query"), target: f.Arg("target"), corrections: f.Arg("corrections"), record: f.Arg("record"),
	}
	cells := f.Arg("cells")
	var places []place
	var deletions, insertions []vec.Vec
	for k := range held {
		at := place{cells.At(k * planes * f.Size), func(base vec.Int) vec.Mem { return base.At(k * f.Size) }, s.record.At(k * recordPlanes * f.Size)}
		places, deletions, insertions = append(places, at), append(deletions, s.load(at, deletionPlane)), append(insertions, s.load(at, insertionPlane))
	}
	f.Count(f.Arg("rounds"), 1, func(vec.Int) {
		if held > 0 {
			s.heldRound(places, deletions, insertions)
		} else {
			s.round(cells.Copy(), width)
		}
		s.corrections.Set(s.corrections.Add(width))
		s.query.Advance(-2)
		s.target.Advance(2)
	})
	for k, at := range places {
		s.storeGaps(at, deletions[k], insertions[k])
	}
	if flags&local != 0 {
		s.best.Store(frame.At(bestAt))
		f.Return(s.best.Reduce(vec.Vec.Max))
	} else {
		f.Return(f.Const(0))
	}
}

func (s *sweep) load(at place, plane int) vec.Vec { return s.lanes.Load(at.cells.Plus(plane * s.Size)) }

func (s *sweep) storeGaps(at place, deletion, insertion vec.Vec) {
	deletion.Store(at.cells.Plus(deletionPlane * s.Size))
	insertion.Store(at.cells.Plus(insertionPlane * s.Size))
}

// steps takes a vector through a round, given the insertions of the next vector.
// It replaces before, the odd step's deletions in the last vector, by its own.
func (s *sweep) steps(at place, deletion, insertion, next, before vec.Vec) (_, _ vec.Vec) {
	bytes := s.Lanes(1)
	scores := s.table.Lookup(bytes.Load(at.lane(s.target)).Xor(bytes.Load(at.lane(s.query))))
	if s.flags&corrected != 0 {
		scores = scores.Add(bytes.Load(at.lane(s.corrections)))
	}
	deletion, insertion = s.cell(at, 0, scores.HighBytes(), deletion, insertion.ShiftIn(next))
	crossed := deletion.ShiftOn(before)
	before.Set(deletion)
	insertion, deletion = s.cell(at, 1, scores.As(2).ShiftLeft(8).HighBytes(), insertion, crossed)
	return deletion, insertion
}

func (s *sweep) heldRound(places []place, deletions, insertions []vec.Vec) {
	before := s.dead()
	for k, at := range places {
		next := s.dead()
		if k+1 < len(places) {
			next = insertions[k+1]
		}
		deletion, insertion := s.steps(at, deletions[k], insertions[k], next, before)
		deletions[k].Set(deletion)
		insertions[k].Set(insertion)
	}
	s.record.Advance(len(places) * recordPlanes * s.Size)
}

func (s *sweep) round(cells, width vec.Int) {
	before, insertions := s.dead(), s.lanes.Load(cells.At(insertionPlane*s.Size))
	s.Count(width, s.Size, func(x vec.Int) {
		at := place{cells.At(0), func(base vec.Int) vec.Mem { return base.Index(x, 1) }, s.record.At(0)}
		next := s.load(at, planes+insertionPlane)
		deletion, insertion := s.steps(at, s.load(at, deletionPlane), insertions, next, before)
		s.storeGaps(at, deletion, insertion)
		insertions.Set(next)
		cells.Advance(planes * s.Size)
		s.record.Advance(recordPlanes * s.Size)
	})
}

// cell takes a vector's odd step, 0, or its even one. It stores H and moves on the gap that stayed
// in its lane, and the one that crossed from the next, which comes last since it is the latest.
func (s *sweep) cell(at place, step int, score, stayed, crossed vec.Vec) (_, _ vec.Vec) {
	diagonal := score.Add(s.load(at, oddPlane+step))
	if s.flags&recorded != 0 {
		for i, v := range []vec.Vec{diagonal, stayed, crossed} {
			v.Store(at.records.Plus((step*recordPlanes/2 + i) * s.Size))
		}
	}
	h := diagonal.Max(stayed).Max(crossed)
	h.Store(at.cells.Plus((oddPlane + step) * s.Size))
	if s.flags&local == 0 {
		opened := h.Sub(s.open)
		return stayed.Max(opened), crossed.Max(opened)
	}
	// Gap scores stop at zero, and so keep H from going below it.
	s.best.Set(s.best.Max(diagonal))
	opened := h.SubSatU(s.open)
	return stayed.Sub(s.extend).Max(opened), crossed.Sub(s.extend).Max(opened)
}

// dead is loaded at each use, since AVX2 has no register to spare.
func (s *sweep) dead() vec.Vec { return s.lanes.BroadcastFrom(s.frame.At(deadAt)) }
