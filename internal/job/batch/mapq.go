package batch

import (
	"context"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// A mapping quality grows with the lead over the best other placement, counted in substitutions.
// One more is what a sequencing error in a hundred letters would explain: 20 on Phred's scale.
const (
	qualityPerSubstitution = 20
	topQuality             = 60
)

// substitutionLoss returns what a score loses when a match becomes a mismatch.
func substitutionLoss(s *score.Scheme) score.Value {
	if s.Has('A') && s.Has('C') {
		if loss := s.Substitution('A', 'A') - s.Substitution('A', 'C'); loss > 0 {
			return loss
		}
	}
	return score.Point
}

// rivalry is the search for the best placement of a query other than its primary one.
type rivalry struct {
	*worker
	row     *pairs.Row // with all the query's targets
	primary *format.Result
	place   int // of its target in the row's store
	// wanted is the lowest score that would lower the quality further.
	wanted score.Value
}

// rateResults sets the mapping qualities of w.results, which are all of a query's.
func (w *worker) rateResults(ctx context.Context, row *pairs.Row) (err error) {
	for i := range w.results {
		w.results[i].Quality = 0
	}
	if primary := format.Primary(w.results); primary != nil {
		primary.Quality, err = w.mappingQuality(ctx, row, primary)
	}
	return err
}

// mappingQuality looks at all of a query's targets again, since filters hide rivals. Its floor is so high that this is quick.
func (w *worker) mappingQuality(ctx context.Context, row *pairs.Row, primary *format.Result) (uint8, error) {
	loss, best := substitutionLoss(w.scheme), primary.Alignment.Score
	r := rivalry{worker: w, row: row, primary: primary, place: row.From, wanted: best - topQuality/qualityPerSubstitution*loss + 1}
	if w.Form != pairs.List {
		r.place += primary.Target.Index - row.Targets.Number(row.From)
	}
	for row.Targets.Number(r.place) != primary.Target.Index {
		r.place++
	}
	if w.Strand != Plus {
		w.reversed = strand.AppendReverseComplement(w.reversed[:0], row.Query.Letters)
	}
	for _, look := range [...]func(*rivalry, context.Context) error{(*rivalry).otherTargets, (*rivalry).otherStrand, (*rivalry).sameTarget} {
		if err := look(&r, ctx); err != nil || r.wanted > best {
			return 0, err
		}
	}
	lead := best - (r.wanted - 1)
	return uint8((lead*qualityPerSubstitution + loss - 1) / loss), nil
}

func (r *rivalry) otherTargets(ctx context.Context) error {
	return r.among(ctx, r.Strand, hirschberg.Range{From: r.row.From, To: r.place}, hirschberg.Range{From: r.place + 1, To: r.row.To})
}

func (r *rivalry) otherStrand(ctx context.Context) error {
	own := hirschberg.Range{From: r.place, To: r.place + 1}
	switch {
	case r.Strand != Both:
		return nil
	case r.primary.Minus:
		return r.among(ctx, Plus, own)
	}
	return r.among(ctx, Minus, own)
}

func (r *rivalry) sameTarget(ctx context.Context) (err error) {
	var rival score.Value
	var found bool
	if query := r.row.Query.Letters; r.searches(query) && r.prepare(ctx, r.row) {
		hit := hirschberg.Hit{Target: r.place, Minus: r.primary.Minus, Alignment: r.primary.Alignment}
		rival, found, err = r.aligner.SearchRival(ctx, r.prepared.targets, query, hit, r.wanted)
	} else {
		rival, found, err = r.aligner.Rival(ctx, r.request(r.place, r.primary.Minus), r.primary.Alignment)
	}
	if found {
		r.wanted = rival + 1
	}
	return err
}

func (r *rivalry) request(target int, minus bool) hirschberg.Request {
	r.least = r.wanted
	request := hirschberg.Request{Target: r.row.Targets.Letters(target), Query: r.row.Query.Letters, ScoreOnly: true, MinScore: &r.least}
	if minus {
		request.Query = r.reversed
	}
	return request
}

// among looks for a rival on some targets.
func (r *rivalry) among(ctx context.Context, strands Strand, ranges ...hirschberg.Range) error {
	if len(ranges) > 1 && r.row.To-r.row.From == 1 {
		return nil
	}
	if r.searches(r.row.Query.Letters) && r.prepare(ctx, r.row) {
		r.least = r.wanted
		hits, err := r.aligner.Search(ctx, r.prepared.targets, hirschberg.Query{
			Letters: r.row.Query.Letters, Strand: strands.choice(), Ranges: ranges, ScoreOnly: true, MinScore: &r.least, Best: 1})
		if len(hits) > 0 {
			r.wanted = hits[0].Score + 1
		}
		return err
	}
	for _, span := range ranges {
		for target := span.From; target < span.To; target++ {
			if err := r.on(ctx, strands, target); err != nil {
				return err
			}
		}
	}
	return nil
}

// on looks for a rival on one target. A pair list may name the primary one twice, which makes no rival.
func (r *rivalry) on(ctx context.Context, strands Strand, target int) error {
	if target != r.place && r.row.Targets.Number(target) == r.primary.Target.Index {
		return nil
	}
	for _, s := range [...]Strand{Plus, Minus} {
		if strands != Both && strands != s || r.wanted > r.primary.Alignment.Score {
			continue
		}
		if found, err := r.aligner.Do(ctx, r.request(target, s == Minus), &r.spare); err != nil {
			return err
		} else if found {
			r.wanted = r.spare.Score + 1
		}
	}
	return nil
}
