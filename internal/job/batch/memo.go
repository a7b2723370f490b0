package batch

import (
	"context"
	"slices"
	"sync"
	"time"
	"unsafe"

	"github.com/galign/galign/pkg/hirschberg"
)

// memo holds the hits of the latest queries against all targets. Most reads of an amplicon have been seen before.
type memo struct {
	mu   sync.RWMutex
	hits map[string][]hirschberg.Hit
	size int
}

const (
	memoSize = 4 << 20
	// memoTime is how long searches must take to be worth a copy.
	memoTime = 100 * time.Microsecond
)

// searchOrRecall is Aligner.Search for the queries of one run, whose filters follow from their letters unless they meet only some targets.
func (w *worker) searchOrRecall(ctx context.Context, query hirschberg.Query) ([]hirschberg.Hit, error) {
	targets, m := w.prepared.targets, &w.prepared.memo
	if query.Ranges[0] != (hirschberg.Range{To: targets.Len()}) {
		return w.aligner.Search(ctx, targets, query)
	}
	slow := w.found.usual >= memoTime // threads with quick searches never meet at the lock
	if slow {
		if hits, seen := m.find(query.Letters); seen {
			return hits, nil
		}
	}
	start := time.Now()
	hits, err := w.aligner.Search(ctx, targets, query)
	if w.found.usual += (min(time.Since(start), 4*memoTime) - w.found.usual) / 4; slow && err == nil {
		m.add(query.Letters, hits)
	}
	return hits, err
}

func (m *memo) find(query []byte) (hits []hirschberg.Hit, seen bool) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	hits, seen = m.hits[string(query)]
	return hits, seen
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
	hits = slices.Clone(hits)
	for i := range hits {
		hits[i].Cigar = slices.Clone(hits[i].Cigar)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.size += size; m.hits == nil || m.size > memoSize {
		m.hits, m.size = map[string][]hirschberg.Hit{}, size
	}
	m.hits[string(query)] = hits
}
