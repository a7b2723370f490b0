package many

import (
	"cmp"
	"context"
	"slices"

	"github.com/galign/galign/internal/engine"
)

// place orders results: by falling score, then by rising target.
type place struct {
	score  int64
	target int32
}

func (p place) compare(other place) int {
	return cmp.Or(cmp.Compare(other.score, p.score), cmp.Compare(p.target, other.target))
}

// topK holds the best places so far, in a heap with the worst on top.
type topK struct {
	k      int
	places []place
	last   place // the worst of k, or else below all
}

func (t *topK) reset(k int) { t.k, t.places, t.last = k, t.places[:0], place{engine.NoFloor - 1, -1} }

// floor returns the least score with which a target is among the best.
func (t *topK) floor(target int32) int64 {
	if target > t.last.target {
		return t.last.score + 1
	}
	return t.last.score
}

func (t *topK) add(p place) {
	heap := t.places
	switch {
	case len(heap) < t.k:
		heap = append(heap, p)
		for i := len(heap) - 1; i > 0 && heap[i].compare(heap[(i-1)/2]) > 0; i = (i - 1) / 2 {
			heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
		}
	case t.k > 0 && p.compare(heap[0]) < 0:
		heap[0] = p
		for i, child := 0, 1; child < len(heap); i, child = child, 2*child+1 {
			if child+1 < len(heap) && heap[child+1].compare(heap[child]) > 0 {
				child++
			}
			if heap[child].compare(heap[i]) <= 0 {
				break
			}
			heap[i], heap[child] = heap[child], heap[i]
		}
	}
	if t.places = heap; len(heap) == t.k && t.k > 0 {
		t.last = heap[0]
	}
}

// promise returns the best place that a candidate could take.
func (c *candidate) promise() place { return place{max(c.most[0], c.most[1]), c.target} }

// tryLikeliest aligns the few candidates with the highest bounds, so that the floor rises before the next stage.
func (s *Searcher) tryLikeliest(ctx context.Context) error {
	const extra = 2
	best := s.query.Best
	if best == 0 || len(s.candidates) < 2*best+extra {
		return nil
	}
	likeliest := &s.likeliest
	likeliest.reset(best + extra)
	for i := range s.candidates {
		if p := s.hope(&s.candidates[i]); p.compare(likeliest.last) < 0 {
			likeliest.add(p)
		}
	}
	last := likeliest.last
	s.order = s.order[:0]
	for i := range s.candidates {
		if s.hope(&s.candidates[i]).compare(last) <= 0 {
			s.order = append(s.order, int32(i))
		}
	}
	err := s.alignInOrder(ctx)
	s.prune()
	return err
}

// hope is a candidate's promise, or a score that it is known to reach if a probe has looked for one.
func (s *Searcher) hope(c *candidate) place {
	if s.stages.probed {
		return place{c.floor, c.target}
	}
	return c.promise()
}

// alignByRank settles all candidates, the likeliest first.
func (s *Searcher) alignByRank(ctx context.Context) error {
	s.stages.probed = false
	if err := s.tryLikeliest(ctx); err != nil {
		return err
	}
	s.order = s.order[:0]
	for i := range s.candidates {
		s.order = append(s.order, int32(i))
	}
	return s.alignInOrder(ctx)
}

func (s *Searcher) alignInOrder(ctx context.Context) error {
	slices.SortFunc(s.order, func(a, b int32) int { return s.hope(&s.candidates[a]).compare(s.hope(&s.candidates[b])) })
	for _, i := range s.order {
		if err := s.align(ctx, &s.candidates[i]); err != nil {
			return err
		}
	}
	return nil
}

// keepBest leaves the hits that are among some best. Identical targets each take a place, which the floor did not count.
func (s *Searcher) keepBest(best int) {
	if best == 0 || len(s.Hits) <= best {
		return
	}
	placeOf := func(h Hit) place { return place{s.Results[h.Result].Score, h.Target} }
	s.top.reset(best)
	for _, h := range s.Hits {
		s.top.add(placeOf(h))
	}
	s.Hits = slices.DeleteFunc(s.Hits, func(h Hit) bool { return placeOf(h).compare(s.top.last) > 0 })
}
