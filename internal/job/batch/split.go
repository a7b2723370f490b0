package batch

import (
	"encoding/binary"
	"iter"
	"sync"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
)

// splitQuery is shared by the jobs among which a query's targets are divided.
type splitQuery struct {
	index int
	best  topK

	// The rest serves SAM, whose records depend on all of a query's results. They wait
	// as notes, a fifth the size of the records. The worker that finishes last formats
	// them, and the query's last job delivers that. If they are many, it is the writer
	// that formats them, a piece at a time.
	mu      sync.Mutex
	parts   []part
	pending int
	closed  bool
	size    int // that the records will have, roughly
	data    []byte
}

// part is the results of one job: for each, its distance from the target of the one
// before, or from target from, and then its note.
type part struct {
	from  int
	notes []byte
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
func (w *worker) gather(j *job) (err error) {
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
	if q.gather(j.place, part{row.From, w.spareNotes.clone(w.note)}, size) && q.size <= mostHeld {
		err = w.encodeSplit(w.encoder, q, row, func(data []byte) error {
			q.data = append(q.data, data...)
			return nil
		})
	}
	return err
}

// results yields those of a complete query that are among its best, in the order of
// their targets. Each is valid until the next.
func (q *splitQuery) results(row *pairs.Row) iter.Seq2[int, *format.Result] {
	return func(yield func(int, *format.Result) bool) {
		var target format.Sequence
		result, floor, ties, n := format.Result{Target: &target}, q.best.floor(), q.best.ties(), 0
		for _, p := range q.parts {
			for at, notes := p.from, (noteReader{rest: p.notes}); len(notes.rest) > 0; {
				at += int(notes.number(uint64(row.Targets.Len())))
				pairs.Load(&target, row.Targets, at)
				_, _ = notes.next(&row.Query, &result, true) // this run wrote it
				if result.Alignment.Score == floor {
					ties--
				}
				if s := result.Alignment.Score; s < floor || s == floor && ties < 0 {
					continue
				}
				if n++; !yield(n, &result) {
					return
				}
			}
		}
	}
}

// encodeSplit passes on the records of a complete query in pieces, and frees its notes.
func (p *pipeline) encodeSplit(e *format.Encoder, q *splitQuery, row *pairs.Row, pass func([]byte) error) (err error) {
	primary, top, count := 0, noFloor, 0
	for n, r := range q.results(row) {
		if count = n; r.Placed() && r.Alignment.Score > top {
			primary, top = n, r.Alignment.Score
		}
	}
	// To the encoder, each pair of a list is a query of its own.
	alone := p.Form == pairs.List || p.Format.OneTarget()
	var data []byte
	for n, r := range q.results(row) {
		if alone {
			data, err = e.Append(data, &row.Query, []format.Result{*r})
		} else {
			data, err = e.AppendRecord(data, &row.Query, r, n == primary)
		}
		if err == nil && len(data) >= pieceSize {
			data, err = data[:0], pass(data)
		}
		if err != nil {
			return err
		}
	}
	if count == 0 || primary == 0 && !alone {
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
