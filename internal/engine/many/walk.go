package many

import (
	"context"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/lanes"
)

// walkable reports whether lanes walk back under the query's rules. Bit vectors are quick enough on single pairs.
func (t *stages) walkable() bool {
	pair := &t.query.pair
	return !t.set.Swaps && pair.Deletion == nil && lanes.Walks(pair) && !bitvec.Suits(pair) && gotoh.CellSize(pair) <= 2
}

// mostRecord keeps the record of a walk near the processor.
const mostRecord = 4 << 20

// walk finds, a vector at a time, the paths of the candidates whose better strand is known.
func (t *stages) walk(ctx context.Context) error {
	q := &t.query
	for strand, tried := range q.Tried {
		wins := func(c *candidate) bool {
			better, known := c.better()
			return (known || !q.selects()) && c.open(strand, c.floor) && (better == strand || q.strands == 1)
		}
		if !tried || !q.Path || !t.walkable() || !t.choose(wins) {
			continue
		}
		k := t.gapKernel(1, strand)
		t.sortByBand()
		for crowd := range t.groups.each(ctx, t.chosen) {
			t.walkCrowd(k, crowd, strand)
		}
	}
	t.judgeProbe()
	return ctx.Err()
}

func (t *stages) walkCrowd(k gapKernel, crowd *crowd, strand int) {
	q, floor, wanted := &t.query, int64(done), uint64(0)
	var inLane [64]*candidate
	for i, c := range crowd.members {
		floor, wanted, inLane[crowd.lanes[i]] = min(floor, c.floor), wanted|1<<crowd.lanes[i], c
	}
	band, _ := q.reach.band(floor, 0, q.n, crowd.shortest, crowd.longest)
	if int64(k.RecordSize(band, crowd.longest)) > min(mostRecord, t.budget) || !t.pays(k, crowd, band, len(crowd.members), 0.7) {
		return
	}
	k.Walk(t.groups.pack(crowd), band, wanted, &t.path, func(lane int, end kernel.End) { t.keep(inLane[lane], strand, end, &t.path) })
}
