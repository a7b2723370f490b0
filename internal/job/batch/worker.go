package batch

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/sink"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// job is a block on its way through the pool.
type job struct {
	pairs.Block
	split  *splitQuery // nil if the block holds whole queries
	place  int         // among the jobs of split
	page   *sink.Page  // nil unless the run may be resumed
	data   []byte
	pieces []sink.Piece
}

// worker aligns, filters and formats. Once warm, it does not allocate.
type worker struct {
	*pipeline
	aligner *hirschberg.Aligner
	encoder *format.Encoder
	lane    *progress.Lane

	results  []format.Result   // those beyond its length lend their CIGARs' memory
	targets  []format.Sequence // what the results point to
	spare    hirschberg.Alignment
	reversed []byte
	best     topK
	least    score.Value // what a request's MinScore points to
	evalue   evalueFloor

	rest        []job // of the bundle, after the one at hand
	found       found
	streamed    streamed
	tableReader tableReader

	page     *sink.Page // the job's
	recalled noteReader // what an earlier run left on it
	note     []byte
	aligned  int64 // pairs of the job that were not recalled
}

func (p *pipeline) newWorker() (*worker, error) {
	w := &worker{pipeline: p, encoder: p.layout.NewEncoder(), lane: p.meter.NewLane(), streamed: p.newStreamed()}
	options := p.mode
	options.Memory, options.Threads, options.Cores = p.memory, p.threads, p.cores
	options.Progress = w.lane.Report
	var err error
	w.aligner, err = hirschberg.New(p.scheme, options)
	return w, err
}

func (w *worker) do(ctx context.Context, j *job) error {
	j.data, j.pieces = j.data[:0], j.pieces[:0]
	if w.page, w.aligned = j.page, 0; j.page != nil {
		w.recalled = noteReader{rest: j.page.Notes()}
	}
	w.alignAhead(j)
	for rows, straight := j.Rows, w.passesStraight(j); len(rows) > 0; rows = rows[1:] {
		if straight {
			n, err := w.passSettled(j, rows)
			if err != nil {
				return err
			}
			if rows = rows[n:]; len(rows) == 0 {
				break
			}
		}
		if err := w.doRow(ctx, j, &rows[0]); err != nil {
			return err
		}
	}
	if w.ranked == 0 {
		j.pieces = append(j.pieces, sink.Piece{Block: j.End.Blocks, Data: j.data})
	}
	w.lane.Finish(w.aligned)
	return nil
}

func (w *worker) doRow(ctx context.Context, j *job, row *pairs.Row) error {
	best := &w.best
	if j.split != nil {
		best = &j.split.best
	} else if w.Filter.Best > 0 {
		best.reset(w.Filter.Best)
	}
	if w.hasTable(ctx) {
		return w.tableRow(ctx, j, row, best)
	}
	searched, err := w.searchRow(ctx, j, row, best)
	if !searched && err == nil {
		err = w.alignRow(ctx, row, best)
	}
	if err != nil {
		return err
	}
	return w.encodeRow(ctx, j, row)
}

// alignRow leaves in w.results those of a row that pass the filters.
func (w *worker) alignRow(ctx context.Context, row *pairs.Row, best *topK) error {
	if w.Strand != Plus {
		w.reversed = strand.AppendReverseComplement(w.reversed[:0], row.Query.Letters)
	}
	w.results, w.targets = w.results[:0], slices.Grow(w.targets[:0], row.To-row.From)[:row.To-row.From]
	for i := row.From; i < row.To; i++ {
		n, floor := len(w.results), w.floorOf(row)
		if w.Filter.Best > 0 {
			floor = max(floor, best.floor())
		}
		w.results = slices.Grow(w.results, 1)
		result := &w.results[:n+1][n]
		result.Target = &w.targets[n]
		pairs.Load(result.Target, row.Targets, i)
		kept, err := w.settlePair(ctx, row, floor, result)
		if err != nil {
			return err
		}
		if kept {
			w.results = w.results[:n+1]
			best.add(result.Alignment.Score)
		}
	}
	w.results = w.keepBest(w.results)
	return nil
}

// settlePair sets result and reports whether it passes the filters, by an earlier
// run's note if there is one. A floor under --best differs from run to run, but a
// pair that fell below any of them is not among the best.
func (w *worker) settlePair(ctx context.Context, row *pairs.Row, floor score.Value, result *format.Result) (bool, error) {
	if len(w.recalled.rest) > 0 {
		w.meter.Skip(pairs.Work(&row.Query, result.Target))
		return w.recalled.next(&row.Query, result, w.mode.Circular)
	}
	found, err := w.alignPair(ctx, row, max(floor, w.identity.of(row.Query.Letters, result.Target.Letters)), result)
	if err != nil {
		return false, err
	}
	kept := found && w.passes(row, result)
	if w.aligned++; w.page != nil {
		w.note = appendNote(w.note[:0], kept, result)
		w.page.Add(w.note)
	}
	return kept, nil
}

func (w *worker) keepBest(results []format.Result) []format.Result {
	if w.Filter.Best == 0 {
		return results
	}
	return sink.KeepBest(results, w.Filter.Best, func(r *format.Result) score.Value { return r.Alignment.Score })
}

// encodeRow formats w.results.
func (w *worker) encodeRow(ctx context.Context, j *job, row *pairs.Row) (err error) {
	query := &row.Query
	switch w.judgeCoverage(query); {
	case w.ranked > 0:
		for i := 0; i < len(w.results) && err == nil; i++ {
			start := len(j.data)
			j.data, err = w.encoder.Append(j.data, query, w.results[i:i+1])
			j.pieces = append(j.pieces, sink.Piece{
				Block: j.End.Blocks, Query: query.Index, Score: w.results[i].Alignment.Score, Data: j.data[start:]})
		}
	case j.split != nil && w.whole:
		err = w.gather(ctx, j)
	default:
		if w.Rank {
			rank(w.results)
		}
		if w.Show.Quality.Auto {
			err = w.rateResults(ctx, row)
		}
		if err == nil {
			j.data, err = w.encode(j.data, query, w.results)
		}
	}
	return err
}

// pairsApart reports whether the encoder takes each pair as a query of its own, and the primary record is chosen at the end.
func (p *pipeline) pairsApart() bool { return p.Form == pairs.List && p.layout.Staged() }

func (w *worker) encode(dst []byte, query *format.Sequence, results []format.Result) (_ []byte, err error) {
	for w.pairsApart() && len(results) > 1 && err == nil {
		dst, err = w.encoder.Append(dst, query, results[:1])
		results = results[1:]
	}
	if err != nil {
		return dst, err
	}
	return w.encoder.Append(dst, query, results)
}
