package batch

import (
	"context"
	"slices"
	"time"
	"unsafe"

	"github.com/galign/galign/pkg/hirschberg"
)

// memo holds the hits of a worker's latest queries against all targets. Most reads of an amplicon have been seen before.
type memo struct {
	hits map[string][]hirschberg.Hit
	size int
}

const (
	memoSize = 4 << 20
	// memoTime is the shortest search that is worth a copy.
	memoTime = 50 * time.Microsecond
)

// search is Aligner.Search for the queries of one run, whose filters follow from their letters unless they meet only some targets.
func (m *memo) search(ctx context.Context, a *hirschberg.Aligner, targets *hirschberg.Targets, query hirschberg.Query) ([]hirschberg.Hit, error) {
	if query.Ranges[0] != (hirschberg.Range{To: targets.Len()}) {
		return a.Search(ctx, targets, query)
	}
	if hits, seen := m.hits[string(query.Letters)]; seen {
		return hits, nil
	}
	start := time.Now()
	hits, err := a.Search(ctx, targets, query)
	if err == nil && time.Since(start) >= memoTime {
		m.add(query.Letters, hits)
	}
	return hits, err
}

// add keeps a copy of a query's hits, and forgets all others if there is no room.
func (m *memo) add(query []byte, hits []hirschberg.Hit) {
	const overhead = 100
	size := overhead + len(query) + len(hits)*int(unsafe.Sizeof(hits[0]))
	for i := range hits {
		size += len(hits[i].Cigar) * int(unsafe.Sizeof(hirschberg.Step{}))
	}
	if size > memoSize/64 {
		return
	}
	if m.size += size; m.hits == nil || m.size > memoSize {
		m.hits, m.size = map[string][]hirschberg.Hit{}, size
	}
	hits = slices.Clone(hits)
	for i := range hits {
		hits[i].Cigar = slices.Clone(hits[i].Cigar)
	}
	m.hits[string(query)] = hits
}
