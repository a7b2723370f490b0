package estimate

import (
	"context"
	"sync/atomic"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/antidiagonal"
)

// editBeam follows a section of a chain along antidiagonals.
type editBeam struct {
	*antidiagonal.Aligner
	lead chain
	pair kernel.Pair
}

// Distance returns the edit distance of an alignment near the chain, which is most often the lowest.
// If the pair is the last that was drafted, its chain serves again.
func (d *Drafter) Distance(ctx context.Context, pair *kernel.Pair, drafted bool, beam *antidiagonal.Aligner) (int, error) {
	if !drafted {
		d.chain.build(d.setup, pair)
	}
	most := min(len(pair.Query)/(chunkFactor*d.setup.ForkRows), len(d.chain.anchors)-1)
	if most > 1 && d.chain.dense() {
		if helpers := d.setup.Borrow(most - 1); helpers > 0 {
			return d.distanceTogether(ctx, pair, helpers, engine.Chunks(helpers, most))
		}
	}
	d.chain.passed = 0
	return beam.Follow(ctx, pair, d.chain.rows)
}

// distanceTogether cuts the pair at anchors of the chain, and adds up the distances of the pieces.
func (d *Drafter) distanceTogether(ctx context.Context, whole *kernel.Pair, helpers, chunks int) (int, error) {
	for len(d.beams) <= helpers {
		d.beams = append(d.beams, &editBeam{Aligner: antidiagonal.New(d.setup.Set)})
	}
	var total atomic.Int64
	err := d.setup.Deal(helpers, chunks, func(worker, chunk int) (err error) {
		b := d.beams[worker]
		b.pair = b.lead.cutOut(whole, d.chain.section(chunk, chunks))
		distance := max(len(b.pair.Query), len(b.pair.Target))
		if min(len(b.pair.Query), len(b.pair.Target)) > 0 {
			distance, err = b.Follow(ctx, &b.pair, b.lead.rows)
		}
		total.Add(int64(distance))
		return err
	})
	return int(total.Load()), err
}
