package batch

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
)

// prepared is the held targets as searches need them.
type prepared struct {
	wanted  bool
	long    bool // the first target is: a part of a query without its best target would have to scan it
	memo    memo
	memory  int64
	once    sync.Once
	targets *hirschberg.Targets // nil if they are refused: single pairs then find the fault in its turn
}

// planSearches decides whether queries are searched against prepared targets, and divides the memory.
func (p *pipeline) planSearches(config Config) {
	// An index begins to beat a scan at about this length (BenchmarkSearch).
	const longTarget = 1 << 14
	// Fewer short targets than this would leave most lanes empty, so those get whole pairs.
	const fewTargets = 8
	if held := p.inputs.Targets(); p.Form == pairs.Cross || p.Form == pairs.All {
		first := held.Letters(0)
		p.prepared.long = len(first) >= longTarget
		p.prepared.wanted = held.Len() >= fewTargets || p.prepared.long || held.Len() > 1 && !p.streams(len(first))
	}
	p.tabled.wanted = p.prepared.wanted && p.inputs.Targets().Len() >= fewTargets &&
		p.ScoreOnly && p.Filter == Filter{} && p.Strand == Plus && !p.mode.Circular && !config.Output.Resume
	if p.prepared.memory = config.MemoryLimit / 4; p.prepared.wanted && p.memory > 0 {
		p.memory = max(p.memory/2, 1)
		p.prepared.memory = p.memory * int64(p.threads)
	}
}

// searches reports whether a query is searched. A longer one gains nothing, and its pairs are worth saving one by one.
func (p *pipeline) searches(query []byte) bool {
	return p.prepared.wanted && len(query) <= lanes.MaxLength
}

const manyTargets = 1 << 18

// found is a search's hits for the rows that are yet to take them.
type found struct {
	hits   []hirschberg.Hit
	ranges []hirschberg.Range
	rows   int
	usual  time.Duration // of the latest searches
}

// searchRow leaves in w.results those of a row that pass the filters, and reports false if it is for single pairs to do.
func (w *worker) searchRow(ctx context.Context, j *job, row *pairs.Row, best *topK) (bool, error) {
	if w.found.rows == 0 {
		if !w.searches(row.Query.Letters) || len(w.recalled.rest) > 0 {
			return false, nil
		}
		if err := w.search(ctx, j, row, best); w.found.rows == 0 {
			return false, err
		}
	}
	count := 0
	for count < len(w.found.hits) && w.found.hits[count].Target < row.To {
		count++
	}
	hits := w.found.hits[:count]
	w.found.hits, w.found.rows, w.aligned = w.found.hits[count:], w.found.rows-1, w.aligned+int64(row.To-row.From)
	w.results, w.targets = slices.Grow(w.results[:0], count)[:count], slices.Grow(w.targets[:0], count)[:count]
	for i := range hits {
		r, hit := &w.results[i], &hits[i]
		own := r.Alignment.Cigar[:0]
		pairs.Load(&w.targets[i], row.Targets, hit.Target)
		r.Target, r.Minus, r.Alignment = &w.targets[i], hit.Minus, hit.Alignment
		r.Alignment.Cigar = append(own, hit.Cigar...) //nolint:gocritic // a result lends its memory to later ones
		best.add(hit.Score)
	}
	if w.page != nil {
		w.noteRow(row, hits)
	}
	return true, nil
}

// prepare reports whether the held targets can be searched.
func (w *worker) prepare(ctx context.Context, row *pairs.Row) bool {
	w.prepared.once.Do(func() {
		if row.Targets.Len() >= manyTargets {
			runtime.GC() // what reading them left can hold their slots
		}
		w.prepared.targets, _ = w.aligner.Prepare(ctx, row.Targets, w.prepared.memory)
	})
	return w.prepared.targets != nil
}

// search finds the hits of a row, and of those that go on with its query in the rest of the bundle.
func (w *worker) search(ctx context.Context, j *job, row *pairs.Row, best *topK) error {
	if !w.prepare(ctx, row) {
		return nil
	}
	ranges, work, rows := w.found.ranges[:0], w.inputs.RowWork(row), 1
	ranges = append(ranges, hirschberg.Range{From: row.From, To: row.To})
	for i := 0; j.Unfinished && i < len(w.rest); i++ {
		if j = &w.rest[i]; !j.Continues || j.Rows[0].Query.Index != row.Query.Index || j.page != nil && len(j.page.Notes()) > 0 {
			break
		}
		if next, last := &j.Rows[0], &ranges[len(ranges)-1]; next.From == last.To {
			last.To = next.To
		} else {
			ranges = append(ranges, hirschberg.Range{From: next.From, To: next.To})
		}
		work, rows = work+j.Work, rows+1
	}
	query := hirschberg.Query{
		Letters: row.Query.Letters, Strand: w.Strand.choice(), Ranges: ranges, ScoreOnly: w.ScoreOnly,
		MinIdentity: w.Filter.MinIdentity, MinCoverage: w.Filter.MinCoverage, Best: w.Filter.Best,
	}
	if w.least = w.floorOf(row); w.Filter.Best > 0 {
		w.least = max(w.least, best.floor())
	}
	if w.least != noFloor {
		query.MinScore = &w.least
	}
	hits, err := w.searchOrRecall(ctx, query)
	if _, badLetter := errors.AsType[*hirschberg.LetterError](err); badLetter || errors.Is(err, hirschberg.ErrTooLong) {
		return nil // single pairs will name the records
	} else if err == nil {
		w.found.hits, w.found.ranges, w.found.rows = hits, ranges, rows
		w.lane.Step(work)
	}
	return err
}

// noteRow adds to the journal a note for each pair of a row.
func (w *worker) noteRow(row *pairs.Row, hits []hirschberg.Hit) {
	w.note = w.note[:0]
	for target, kept := row.From, 0; target < row.To; target++ {
		var result *format.Result
		if kept < len(hits) && hits[kept].Target == target {
			result, kept = &w.results[kept], kept+1
		}
		w.note = appendNote(w.note, result != nil, result)
	}
	w.page.Add(w.note)
}
