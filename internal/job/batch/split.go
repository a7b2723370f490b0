package batch

import (
	"cmp"
	"context"
	"encoding/binary"
	"iter"
	"slices"
	"sync"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/score"
)

// splitQuery is shared by the jobs among which a query's targets are divided.
type splitQuery struct {
	index  int
	best   topK
	ranked bool

	// The rest serves formats such as SAM, whose records depend on all of a query's results. They wait
	// as notes, a fifth the size of the records. The worker that finishes last formats
	// them, and the query's last job delivers that. If they are many, it is the writer
	// that formats them, a piece at a time.
	mu      sync.Mutex
	parts   []part
	pending int
	closed  bool
	size    int // that the records will have, roughly
	data    []byte
	quality uint8 // of the primary record
}

// part is the results of one job: for each, its distance from the target of the one
// before, or from target from, and then its note.
type part struct {
	from, to int
	notes    []byte
}

const (
	// mostHeld is the most bytes of a query's records that a worker formats, roughly.
	// Beyond that memory counts for more than the time of the one writer.
	mostHeld  = 16 << 20
	pieceSize = 256 << 10
	// recordOverhead stands for the fields of a record beside its letters and qualities.
	recordOverhead = 100
)

// enrol returns the place of one more job, and notes whether it is the last.
func (q *splitQuery) enrol(last bool) int {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.parts, q.pending, q.closed = append(q.parts, part{}), q.pending+1, last
	return len(q.parts) - 1
}

// gather takes a job's results, and reports whether the query now has them all.
func (q *splitQuery) gather(place int, p part, size int) (complete bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.parts[place], q.size, q.pending = p, q.size+size, q.pending-1
	return q.pending == 0 && q.closed
}

// gather hands w.results, which are those of the job's one row, to the job's query.
func (w *worker) gather(ctx context.Context, j *job) (err error) {
	row, q := &j.Rows[0], j.split
	w.note = w.note[:0]
	at := row.From
	for i := range w.results {
		before := at
		for row.Targets.Number(at) != w.results[i].Target.Index {
			at++
		}
		w.note = appendNote(binary.AppendUvarint(w.note, uint64(at-before)), true, &w.results[i])
	}
	size := len(w.results) * (len(row.Query.Letters) + len(row.Query.Qualities) + recordOverhead)
	if !q.gather(j.place, part{row.From, row.To, w.spareNotes.clone(w.note)}, size) {
		return nil
	}
	if w.Show.Quality.Auto {
		err = w.rateSplit(ctx, q, *row)
	}
	if err == nil && q.size <= mostHeld {
		err = w.encodeSplit(w.encoder, q, row, func(data []byte) error {
			q.data = append(q.data, data...)
			return nil
		})
	}
	return err
}

// rateSplit sets the mapping quality of a complete query.
func (w *worker) rateSplit(ctx context.Context, q *splitQuery, row pairs.Row) (err error) {
	row.From, row.To = q.parts[0].from, q.parts[len(q.parts)-1].to
	result := format.Result{Target: &format.Sequence{}}
	if primary, found := q.primary(&row, &result); found {
		primary.load(&row, &result)
		q.quality, err = w.mappingQuality(ctx, &row, &result)
	}
	return err
}

// noted is a result of a split query that waits as a note.
type noted struct {
	target int
	score  score.Value
	note   []byte // and those after it
}

// load sets a result and its Target, and returns the later notes.
func (n noted) load(row *pairs.Row, result *format.Result) (rest []byte) {
	pairs.Load(result.Target, row.Targets, n.target)
	notes := noteReader{rest: n.note}
	_, _ = notes.next(&row.Query, result, true) // this run wrote it
	return notes.rest
}

// primary returns the first of the best results that are placed. It overwrites result.
func (q *splitQuery) primary(row *pairs.Row, result *format.Result) (primary noted, found bool) {
	for n := range q.byTarget(row, result) {
		if result.Placed() && (!found || n.score > primary.score) {
			primary, found = n, true
		}
	}
	return primary, found
}

// results is byTarget in the order of the output.
func (q *splitQuery) results(row *pairs.Row, result *format.Result) iter.Seq[noted] {
	if !q.ranked {
		return q.byTarget(row, result)
	}
	return func(yield func(noted) bool) {
		for _, n := range slices.SortedStableFunc(q.byTarget(row, result), func(a, b noted) int { return cmp.Compare(b.score, a.score) }) {
			if n.load(row, result); !yield(n) {
				return
			}
		}
	}
}

// byTarget sets result in turn to those of a complete query that are among its best.
func (q *splitQuery) byTarget(row *pairs.Row, result *format.Result) iter.Seq[noted] {
	return func(yield func(noted) bool) {
		floor, ties := q.best.floor(), q.best.ties()
		for _, p := range q.parts {
			for at, notes := p.from, (noteReader{rest: p.notes}); len(notes.rest) > 0; {
				at += int(notes.number(uint64(row.Targets.Len())))
				n := noted{target: at, note: notes.rest}
				notes.rest = n.load(row, result)
				if result.Alignment.Score == floor {
					ties--
				}
				if s := result.Alignment.Score; s < floor || s == floor && ties < 0 {
					continue
				}
				if n.score = result.Alignment.Score; !yield(n) {
					return
				}
			}
		}
	}
}

// encodeSplit passes on the records of a complete query in pieces, and frees its notes.
func (p *pipeline) encodeSplit(e *format.Encoder, q *splitQuery, row *pairs.Row, pass func([]byte) error) (err error) {
	results := []format.Result{{Target: &format.Sequence{}}}
	r, written := &results[0], false
	primary, placed := q.primary(row, r)
	var data []byte
	for n := range q.results(row, r) {
		isPrimary := placed && n.target == primary.target
		if r.Quality = 0; isPrimary {
			r.Quality = q.quality
		}
		if p.pairsApart() {
			data, err = e.Append(data, &row.Query, results)
		} else {
			data, err = e.AppendRecord(data, &row.Query, r, isPrimary)
		}
		written = written || isPrimary || p.pairsApart()
		if err == nil && len(data) >= pieceSize {
			data, err = data[:0], pass(data)
		}
		if err != nil {
			return err
		}
	}
	if !written {
		if data, err = e.Append(data, &row.Query, nil); err != nil {
			return err
		}
	}
	p.spareNotes.keep(q.parts)
	q.parts = nil
	return pass(data)
}

// noteBuffers passes the memory of one query's notes on to the next. Left to the
// collector, they would come to double the memory of the run.
type noteBuffers struct {
	mu   sync.Mutex
	free [][]byte
}

func (b *noteBuffers) clone(notes []byte) []byte {
	b.mu.Lock()
	defer b.mu.Unlock()
	if last := len(b.free) - 1; last >= 0 && len(notes) > 0 {
		buffer := b.free[last]
		if b.free = b.free[:last]; cap(buffer) >= len(notes) {
			return append(buffer[:0], notes...)
		}
	}
	return append(make([]byte, 0, len(notes)+len(notes)/16), notes...)
}

func (b *noteBuffers) keep(parts []part) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, p := range parts {
		if len(p.notes) > 0 {
			b.free = append(b.free, p.notes)
		}
	}
}
