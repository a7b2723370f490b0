package many

import (
	"context"
	"math/bits"

	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/simd"
)

// enrol makes candidates of the wanted slots from one of the set's groups on, and returns the first group that it left.
//
// A short pair's bit vectors take less time than a candidate's way through the
// stages. So such groups are scored here, and only the lanes that reach the floor are enrolled.
func (s *Searcher) enrol(ctx context.Context, group int) int {
	q, t, width := &s.query, &s.stages, s.set.Set.Size()
	s.candidates = s.candidates[:0]
	var kernels [2]lanes.Kernel
	if t.takesQuery() && !s.indexed && bitvec.Suits(&q.pair) && t.scoresFirst() {
		kernels, _ = t.exactKernels(1)
	}
	look := firstLook{shortest: -1}
	blank := candidate{length: -1} // slots of one length start alike
	for ; group < len(s.set.groups) && len(s.candidates) < sliceSlots; group++ {
		slots, scored := s.wanted.span(group*width, width), false
		if slots != 0 && kernels != [2]lanes.Kernel{} && ctx.Err() == nil {
			slots, scored = look.at(t, &kernels, group, slots)
		}
		for ; slots != 0; slots &= slots - 1 {
			lane := bits.TrailingZeros64(slots) % simd.MaxSize
			slot := int32(group*width + lane)
			if length := s.set.lengths[slot]; length != blank.length {
				blank = q.blank(length)
			}
			s.candidates = append(s.candidates, blank)
			c := &s.candidates[len(s.candidates)-1]
			c.slot, c.target = slot, s.standIn(slot)
			for strand, tried := range q.Tried {
				if tried && scored {
					c.learn(strand, t.scores[strand][lane], look.floor)
				} else if tried && s.indexed {
					most, _ := s.grams[strand].inTarget(int(c.target))
					c.most[strand] = min(c.most[strand], most)
				}
			}
			if !s.alive(c) {
				s.candidates = s.candidates[:len(s.candidates)-1]
			}
		}
	}
	return group
}

// firstLook scores whole groups. Most have the lengths of the one before, and about its scores.
type firstLook struct {
	shortest, longest int
	least, peak       int64 // the floor that holds for all lanes, and their ceiling
	floor             int64 // that of the band: least, or a guess above it
	band              lanes.Band
	fewest            int // lanes that make a group worth scoring
}

// A guessed floor lies some slack under the ceiling. That grows fast while over a sixteenth of
// the lanes fall below it, and otherwise shrinks. Bands save nothing on a short query.
const (
	leastGuessedRows = 96
	leastSlack       = 8
)

// at scores a group if that pays, and then returns those of its slots that may reach the floor.
func (l *firstLook) at(t *stages, kernels *[2]lanes.Kernel, group int, slots uint64) (_ uint64, scored bool) {
	q, crowd, width := &t.query, t.groups.place(group), t.set.Set.Size()
	if crowd == nil {
		return slots, false
	}
	if crowd.shortest != l.shortest || crowd.longest != l.longest {
		// The floor of an identity moves one way with the length.
		least := max(q.Floor, t.top.last.score, min(q.identity.For(q.n, crowd.shortest), q.identity.For(q.n, crowd.longest)))
		*l = firstLook{shortest: crowd.shortest, longest: crowd.longest, least: least, floor: done}
		_, l.peak = q.reach.peak(q.n, l.shortest, l.longest)
	}
	floor := l.least
	if t.slack = max(t.slack, leastSlack); q.n >= leastGuessedRows || t.set.Eager {
		floor = max(floor, l.peak-t.slack)
	}
	if floor > l.peak {
		return 0, false
	}
	if floor != l.floor {
		l.floor = floor
		if l.band, _ = q.reach.band(floor, 0, q.n, l.shortest, l.longest); !t.set.Eager {
			l.fewest = 1 + int(t.laneCost(kernels[bit(!q.Tried[0])], crowd, l.band)/t.pairCost(crowd, l.band))
		}
	}
	if bits.OnesCount64(slots) < l.fewest {
		return slots, false
	}
	var reached uint64
	for strand, k := range kernels {
		if k != nil {
			k.Score(t.groups.pack(crowd), l.band, &t.scores[strand])
			reached |= t.scores[strand].AtLeast(floor, width)
		}
	}
	if floor > l.least && 16*bits.OnesCount64(slots&^reached) > width {
		t.slack = min(t.slack+t.slack/4, 2*lanes.MaxLength)
	} else {
		t.slack -= (t.slack + 63) / 64
	}
	if floor > l.least {
		return slots, true
	}
	return slots & reached, true
}
