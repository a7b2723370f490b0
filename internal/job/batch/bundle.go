package batch

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/galign/galign/internal/output/sink"
)

// bundle is what passes through the pool: jobs that follow each other. The stored formats fix
// how blocks are cut, but a search gains by seeing all of a query's targets at once, and can finish a
// block in less time than passing it on takes. Where bundles end depends on the clock, and no result does.
type bundle struct{ jobs []job }

// How long a bundle is expected to take.
const (
	// passingTime is enough to hide the hand-over between goroutines.
	passingTime = 2 * time.Millisecond
	// evenTime is enough for slow and quick queries to even out, so that one does not hold up the pool.
	evenTime = 20 * time.Millisecond
	// queryTime is the most for the parts of one query, since a kill loses them all.
	queryTime = time.Second
	// These take the place of both for the best hits of a short query.
	leastBestTime, bestTime = 50 * time.Millisecond, 10 * time.Second
	shortQuery              = 1 << 12
)

// These bound the memory of a bundle's records and output.
const (
	mostEnds      = 64      // blocks that end a query
	mostJobs      = 512     // before another query is taken
	mostKeptJobs  = 64      // of a run without filters
	mostKeptPairs = 1 << 12 // likewise
	mostPairs     = 1 << 15
	mostBestPairs = 1 << 18
)

// bundler decides where bundles end. Outside the reader only learn is called.
type bundler struct {
	start   time.Time
	queries int   // that have been split into blocks
	ends    int   // blocks that have ended a query
	err     error // from a read after the last bundle's jobs

	mu         sync.Mutex
	work, took float64 // of the latest bundles, and their nanoseconds
}

// firstPace is that of the lanes.
const firstPace = 0.05

func (b *bundler) learn(work int64, took time.Duration) {
	const memory = 0.9
	b.mu.Lock()
	defer b.mu.Unlock()
	b.work, b.took = memory*b.work+float64(max(work, 1)), memory*b.took+float64(took)
}

func (b *bundler) expect(work int64) time.Duration {
	b.mu.Lock()
	defer b.mu.Unlock()
	return time.Duration(b.took / b.work * float64(work))
}

// readBundle holds an error back until the jobs before it have been passed on.
func (p *pipeline) readBundle(ctx context.Context, out *sink.Sink, b *bundle) error {
	var work, pairs int64
	var ends int
	for b.jobs = b.jobs[:0]; p.bundler.err == nil; {
		n := len(b.jobs)
		b.jobs = slices.Grow(b.jobs, 1)
		j := &b.jobs[:n+1][n]
		if p.bundler.err = p.read(ctx, out, j); p.bundler.err != nil {
			break
		}
		if b.jobs, work, pairs = b.jobs[:n+1], work+j.Work, pairs+j.Pairs; !j.Unfinished {
			ends++
		}
		if !p.goesOn(j, n+1, ends, work, pairs) {
			return nil
		}
	}
	if len(b.jobs) > 0 {
		return nil
	}
	return p.bundler.err
}

// goesOn reports whether a bundle takes another job after its last.
func (p *pipeline) goesOn(last *job, jobs, ends int, work, pairs int64) bool {
	b, query := &p.bundler, last.Rows[len(last.Rows)-1].Query.Letters
	if last.Unfinished && !last.Continues {
		b.queries++
	}
	limit, most := queryTime, int64(mostPairs)
	if p.Filter == (Filter{}) || p.Filter.Best >= mostKeptPairs {
		most = mostKeptPairs
	}
	// The likeliest target spares the search of the rest, so a query for best hits is better kept whole.
	best := p.Filter.Best > 0 && p.Filter.Best < mostKeptPairs && len(query) <= shortQuery
	if best {
		limit, most = bestTime, mostBestPairs
	}
	switch {
	case !p.searches(query), p.Filter == Filter{} && jobs >= mostKeptJobs:
		return false
	case !last.Unfinished:
		// Reading on may wait for a pipe. Like blocks, bundles start as single queries.
		b.ends++
		return p.threads > 1 && ends < min(b.ends/8, mostEnds) && jobs < mostJobs && pairs < most &&
			b.expect(work) < min(max(time.Since(b.start)/32, passingTime), evenTime)
	case p.threads == 1, best && p.prepared.long && b.queries > p.threads:
	case best:
		limit = min(max(time.Since(b.start)/4, leastBestTime), limit)
	default:
		// The run may end soon, and no thread should then have much more left than another.
		limit = min(max(time.Since(b.start)/8, passingTime), limit)
	}
	return pairs < most && b.expect(work) < limit
}

func (w *worker) doBundle(ctx context.Context, b *bundle) error {
	start, work := time.Now(), int64(0)
	for i := range b.jobs {
		w.rest, work = b.jobs[i+1:], work+b.jobs[i].Work
		if err := w.do(ctx, &b.jobs[i]); err != nil {
			return err
		}
	}
	w.bundler.learn(work, time.Since(start))
	return nil
}

func (p *pipeline) writeBundle(out *sink.Sink, b *bundle) error {
	for i := range b.jobs {
		if err := p.write(out, &b.jobs[i]); err != nil {
			return err
		}
	}
	return nil
}
