package batch

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/galign/galign/pkg/score"
)

// noFloor is below every score.
const noFloor score.Value = math.MinInt64

// topK tracks the k best scores of one query so far. An alignment below all of
// them cannot be kept, and the aligner can give it up early.
type topK struct {
	k      int
	mu     sync.Mutex
	scores []score.Value // once there are k, a heap with the lowest first
	lowest atomic.Int64
}

func (t *topK) reset(k int) {
	t.k, t.scores = k, t.scores[:0]
	t.lowest.Store(int64(noFloor))
}

// floor returns the lowest score that may still be among the best. A tie may,
// since it can come from an earlier target on another worker.
func (t *topK) floor() score.Value { return score.Value(t.lowest.Load()) }

// ties returns how many of the best scores equal the floor. No add may run beside it.
func (t *topK) ties() (n int) {
	for _, s := range t.scores {
		if s == t.floor() {
			n++
		}
	}
	return n
}

func (t *topK) add(s score.Value) {
	if t.k == 0 || s <= t.floor() {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.scores) < t.k {
		if t.scores = append(t.scores, s); len(t.scores) < t.k {
			return
		}
		slices.Sort(t.scores)
	} else if s > t.scores[0] {
		replaceLowest(t.scores, s)
	}
	t.lowest.Store(int64(t.scores[0]))
}

func replaceLowest(heap []score.Value, s score.Value) {
	at := 0
	for child := 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= s {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = s
}
