package many

import (
	"context"
	"math"

	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/simd"
)

// The sieves reject candidates by recurrences that are simpler than that of their scores.

// sieves reports whether there is any simpler than the query's own.
func (t *stages) sieves() bool { return !bitvec.Suits(&t.query.pair) || t.set.Swaps }

// sieveScore lowers the candidates' bounds.
func (t *stages) sieveScore(ctx context.Context) (sieved bool, err error) {
	switch q := &t.query; {
	case q.Best == 0 && q.Floor == noFloor || !t.sieves():
	case q.envelope != nil:
		sieved = t.sieveLinear(ctx)
	case q.pair.Local && q.localSize == 1 && (8*q.Best < len(t.candidates) || t.set.Eager):
		sieved = t.sieveLocal(ctx)
	}
	return sieved, ctx.Err()
}

// leastTried is the candidates by which a sieve is judged.
const leastTried = 4 * simd.MaxSize

// patience follows what a sieve rejects, and gives up on one that lets nearly all through.
type patience struct{ tried, rejected int }

func (p *patience) over() bool {
	const leastShare = 8
	return p.tried >= leastTried && leastShare*p.rejected < p.tried
}

// sieveIdentity marks the strands that have no alignment with the identity.
//
// Proof: an alignment with identity p has at least p*(n+m)/2 matches in the n and m letters that it
// spans, so it scores 0 or more if a match gains 1 and a letter costs p/2. A local one
// starts anywhere, which that score cannot show; its matches are at most the LCS of the whole pair.
//
// Where ends are free, a few letters always have the identity. The sieve then has to
// wait until a floor or the coverage shows that the alignment is longer than that.
func (t *stages) sieveIdentity(ctx context.Context) (bool, error) {
	const gain, leastSteps = 250, 24
	q := &t.query
	p := q.Identity * (1 - leeway)
	matches := func(length int) int { return max(int(math.Ceil(p*t.set.leastColumns(q.Shares, q.n, length))), 1) }
	steps := func(c *candidate) int { // a kept alignment has this many diagonal ones
		return max(matches(int(c.length)), int(max(t.floor(c), 0)/max(q.pair.Best, 1)))
	}
	enough := min(leastSteps, q.n/2)
	if !q.bounded || !t.sieves() || !t.choose(func(c *candidate) bool { return !c.sieved && t.alive(c) && (steps(c) >= enough || t.set.Eager) }) {
		return false, nil
	}
	linear, ends := lanes.Linear{Gain: gain, Cost: uint8(p * gain / 2)}, q.reach.ends
	if q.pair.Local {
		linear, ends = lanes.Linear{Gain: 1}, lanes.Ends{}
	}
	t.loadLinear(&q.matches, ends, linear)
	var patience patience
	for crowd := range t.groups.each(ctx, t.chosen) {
		floor, fewest := int64(bit(q.pair.Local)*matches(crowd.shortest)), q.n+1
		for _, c := range crowd.members {
			c.sieved, fewest = true, min(fewest, steps(c))
		}
		band, ok := linearReach(linear, ends).band(floor, fewest, q.n, crowd.shortest, crowd.longest)
		for strand, k := range t.bits {
			if !q.Tried[strand] || ok && (patience.over() || !t.pays(k, crowd, band, len(crowd.members), 0.5)) {
				continue
			}
			if ok {
				k.Score(t.groups.pack(crowd), band, &t.scores[0])
			}
			for i, c := range crowd.members {
				c.unlike[strand] = !ok || int64(t.scores[0][crowd.lanes[i]]) < floor
				patience.tried, patience.rejected = patience.tried+1, patience.rejected+bit(c.unlike[strand])
			}
		}
	}
	t.prune()
	return false, ctx.Err()
}

func (t *stages) loadLinear(relation *lanes.Relation, ends lanes.Ends, linear lanes.Linear) {
	for strand, tried := range t.query.Tried {
		if tried {
			t.bits[strand].LoadLinear(t.query.codes[strand], relation, ends, linear)
		}
	}
}

// linearBound relates a score to that of the envelope's linear scoring, which is at least twice it once scaled.
//
// A local alignment is made an infix one by putting the query's other letters in gaps. If it scores s it has
// s/best letters or more, so those cost at most cost*(n - s/best). The bound is therefore a line in s.
type linearBound struct{ slope, offset float64 }

func (b linearBound) least(score int64) int64 {
	return int64(max(math.Ceil(b.slope*float64(score)+b.offset-1e-3), math.MinInt32))
}

func (b linearBound) most(linear int64) int64 {
	return int64(math.Floor((float64(linear) - b.offset + 1e-3) / b.slope))
}

// sieveLinear lowers the bounds to what the envelope's linear scoring allows.
func (t *stages) sieveLinear(ctx context.Context) bool {
	q := &t.query
	linear, scale, ok := q.envelope.linear()
	if !ok || q.pair.Local && q.pair.Best == 0 || !t.choose(t.anyUnsettled) {
		return false
	}
	ends, line := q.reach.ends, linearBound{slope: 2 / float64(scale)}
	if q.pair.Local {
		ends = lanes.Ends{TargetStart: true, TargetEnd: true}
		line.slope, line.offset = line.slope+float64(linear.Cost)/float64(q.pair.Best), -float64(linear.Cost)*float64(q.n)
	}
	t.loadLinear(&q.envelope.near, ends, linear)
	var patience patience
	for crowd := range t.groups.each(ctx, t.chosen) {
		for strand, k := range t.bits {
			count, floor := t.need(crowd, strand)
			if count == 0 {
				continue
			}
			least := line.least(floor)
			band, ok := linearReach(linear, ends).band(least, 0, q.n, crowd.shortest, crowd.longest)
			if !ok || !t.pays(k, crowd, band, count, 0.5) {
				continue
			}
			k.Score(t.groups.pack(crowd), band, &t.scores[0])
			for i, c := range crowd.members {
				if t.unsettled(c, strand) {
					c.most[strand] = min(c.most[strand], line.most(max(int64(t.scores[0][crowd.lanes[i]]), least-1)))
					patience.tried, patience.rejected = patience.tried+1, patience.rejected+bit(!t.unsettled(c, strand))
				}
			}
		}
		if q.Best == 0 && patience.over() { // bounds also show which is likeliest
			break
		}
	}
	return true
}

// sieveLocal lowers the bounds to rough local scores, under a matrix that common subsequences say nothing about.
func (t *stages) sieveLocal(ctx context.Context) bool {
	q := &t.query
	if q.pair.Deletion != nil || q.strands > 1 || !t.choose(t.anyUnsettled) {
		return false
	}
	if t.roughModel != q.model {
		t.rough, t.roughModel = lanes.NewRough(t.set.Set, q.model, t.set.codes), q.model
	}
	strand := bit(q.Tried[1])
	t.rough.Load(q.codes[strand])
	var tried, rejected, saturated int
	for crowd := range t.groups.each(ctx, t.chosen) {
		band := lanes.Band{Lo: -q.n, Hi: crowd.longest}
		if !t.pays(t.rough, crowd, band, len(crowd.members), 0.7) {
			continue
		}
		t.rough.Score(t.groups.pack(crowd), band, &t.scores[0])
		for i, c := range crowd.members {
			if score := t.scores[0][crowd.lanes[i]]; score == lanes.Saturated {
				saturated++
			} else {
				c.most[strand] = min(c.most[strand], int64(score))
			}
			tried, rejected = tried+1, rejected+bit(!t.unsettled(c, strand))
		}
		// It costs two thirds of the exact score, so it must reject more than that.
		if tried >= leastTried && (3*saturated > tried || q.Best == 0 && 3*rejected < 2*tried) {
			break
		}
	}
	return true
}
