package batch

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/score"
)

// noFloor is below every score.
const noFloor score.Value = math.MinInt64

// podium tracks the best scores of one query so far. An alignment below all of
// them cannot be kept, and the aligner can give it up early.
type podium struct {
	places int
	mu     sync.Mutex
	scores []score.Value // rising
	lowest atomic.Int64
}

func (p *podium) reset(places int) {
	p.places, p.scores = places, p.scores[:0]
	p.lowest.Store(int64(noFloor))
}

// floor returns the lowest score that may still be among the best. A tie may,
// since it can come from an earlier target on another worker.
func (p *podium) floor() score.Value { return score.Value(p.lowest.Load()) }

func (p *podium) add(s score.Value) {
	if p.places == 0 || s <= p.floor() {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	at, _ := slices.BinarySearch(p.scores, s)
	if len(p.scores) < p.places {
		p.scores = slices.Insert(p.scores, at, s)
	} else if at > 0 {
		copy(p.scores, p.scores[1:at])
		p.scores[at-1] = s
	}
	if len(p.scores) == p.places {
		p.lowest.Store(int64(p.scores[0]))
	}
}

// splitQuery is shared by the jobs among which a query's targets are divided.
type splitQuery struct {
	index  int
	podium podium

	// The rest serves formats that need all of a query's results at once. The worker
	// that finishes last formats them, and the query's last job delivers that.
	mu      sync.Mutex
	parts   [][]format.Result
	pending int
	closed  bool
	data    []byte
}

// enrol returns the place of one more job, and notes whether it is the last.
func (q *splitQuery) enrol(last bool) int {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.parts, q.pending, q.closed = append(q.parts, nil), q.pending+1, last
	return len(q.parts) - 1
}

// gather takes a job's results, and returns the query's once it has them all.
func (q *splitQuery) gather(place int, results []format.Result) (all []format.Result, complete bool) {
	results = slices.Clone(results)
	for i := range results {
		results[i].Alignment.Cigar = slices.Clone(results[i].Alignment.Cigar)
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	q.parts[place] = results
	if q.pending--; q.pending > 0 || !q.closed {
		return nil, false
	}
	return slices.Concat(q.parts...), true
}
