package main

import (
	"slices"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

// row is one row of every lane: where it is in memory, and its values in registers.
type row struct {
	at    vec.Mem
	score vec.Vec
	gaps  []vec.Vec
}

func (s *sweep) field(row vec.Mem, field int) vec.Mem { return row.Plus(field * s.Size) }

func (s *sweep) loadRow(at vec.Mem) row {
	r := row{at: at, score: s.lanes.Load(s.field(at, scoreField))}
	for line := range s.lines {
		r.gaps = append(r.gaps, s.lanes.Load(s.field(at, gapField+line)))
	}
	return r
}

func (s *sweep) store(r row) {
	r.score.Store(s.field(r.at, scoreField))
	for line, gap := range r.gaps {
		gap.Store(s.field(r.at, gapField+line))
	}
}

// substitution returns a row's scores. A profile has them some vectors ahead.
func (s *sweep) substitution(r row, ahead int) vec.Vec {
	if s.profiled {
		return s.lanes.Load(s.scores.At(ahead * s.Size))
	}
	equal := s.letters.Equal(s.lanes.Load(s.field(r.at, letterField)))
	return equal.Select(s.constant(matchAt), s.constant(mismatchAt))
}

// rows takes every lane down its rows in memory, from one until another.
func (s *sweep) rows(at, end vec.Int) {
	s.Repeat(func() vec.Cond {
		r := s.loadRow(at.At(0))
		s.descend([]row{r})
		s.store(r)
		at.Advance(fields * s.Size)
		return at.NotEqual(end)
	})
}

// descend takes every lane down some rows that are in registers.
func (s *sweep) descend(rows []row) {
	down := slices.Clone(s.down)
	var diagonal vec.Vec
	var before, passed insertion
	if s.local {
		diagonal = s.addLocal(s.diagonal, s.substitution(rows[0], 0))
	}
	for i, r := range rows {
		for line, gap := range r.gaps {
			s.record(gap)
			s.record(down[1+line])
		}
		if before = passed; s.local {
			// The next row reads this one's H before it is replaced.
			h := diagonal
			if i+1 < len(rows) {
				diagonal = s.addLocal(r.score, s.substitution(rows[i+1], i+1))
			} else {
				s.diagonal.Set(r.score)
			}
			s.record(h)
			passed = s.localCell(r, down, h)
		} else {
			passed = s.differenceCell(r, down, s.substitution(r, i))
		}
		if s.leaps() && i%2 == 1 {
			down[1] = s.leap(before, passed)
		}
	}
	for p, home := range s.down {
		home.Set(down[p])
	}
	s.scores.Advance(len(rows) * s.Size)
	s.trace.Advance(s.recorded)
	s.recorded = 0
}

func (s *sweep) record(v vec.Vec) {
	if s.treatment == traced {
		v.Store(s.trace.At(s.recorded))
		s.recorded += s.Size
	}
}
