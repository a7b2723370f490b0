package batch

import (
	"context"
	"slices"
	"sync"

	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// tabled takes the place of the prepared targets if every score is wanted and nothing else, and the targets suit a table.
type tabled struct {
	wanted bool
	once   sync.Once
	table  *many.Table        // may be nil
	lines  *format.ScoreLines // nil unless scores can go straight into the output
}

// tableReader is a worker's place in the table.
type tableReader struct {
	*many.Scorer
	query  int // the index of the latest
	loaded bool
}

// hasTable reports whether the run has a table, which the first call makes.
func (w *worker) hasTable(ctx context.Context) bool {
	t := &w.tabled
	if !t.wanted {
		return false
	}
	t.once.Do(func() {
		t.table = many.NewTable(ctx, many.Config{Rules: w.rules, Set: simd.Active(), Memory: w.prepared.memory}, w.inputs.Targets())
		if t.table != nil && !w.Rank && w.rules.Scoring.Unit == score.Point {
			t.lines = w.layout.NewScoreLines()
		}
	})
	return t.table != nil
}

// tableRow does a row by the table, or else by single pairs.
func (w *worker) tableRow(ctx context.Context, j *job, row *pairs.Row, best *topK) error {
	r := &w.tableReader
	if r.Scorer == nil {
		r.Scorer, r.query = w.tabled.table.NewScorer(), -1
	}
	if r.query != row.Query.Index {
		r.query, r.loaded = row.Query.Index, r.Load(row.Query.Letters)
	}
	if !r.loaded {
		if err := w.alignRow(ctx, row, best); err != nil {
			return err
		}
		return w.encodeRow(ctx, j, row)
	}
	scores := r.Scores(many.Range{From: row.From, To: row.To})
	w.lane.Step(w.inputs.RowWork(row))
	if w.aligned += int64(len(scores)); w.tabled.lines != nil {
		j.data = w.tabled.lines.Append(j.data, &row.Query, row.From, scores)
		return nil
	}
	w.results, w.targets = slices.Grow(w.results[:0], len(scores))[:len(scores)], slices.Grow(w.targets[:0], len(scores))[:len(scores)]
	for i, units := range scores {
		pairs.Load(&w.targets[i], row.Targets, row.From+i)
		w.results[i] = format.Result{Target: &w.targets[i], Alignment: hirschberg.Alignment{Score: score.Value(units) * w.rules.Scoring.Unit}}
	}
	return w.encodeRow(ctx, j, row)
}
