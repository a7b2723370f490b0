package batch

import (
	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/score"
)

// streamed is the pairs of a job that is not searched, of which the short ones are aligned ahead of their turn.
type streamed struct {
	*many.Stream             // nil if the run has no use for it
	pairs        []many.Pair // those that have not had their turn
	memory       []many.Pair
	target       format.Sequence
	result       [1]format.Result
}

// streams reports whether a pair of some length can be aligned ahead.
func (p *Plan) streams(length int) bool {
	return p.Strand == Plus && !p.mode.Circular && p.rules.Streams(simd.Active(), length)
}

func (p *pipeline) newStreamed() (s streamed) {
	if !p.prepared.wanted && p.streams(1) {
		s.Stream = many.NewStream(p.rules, simd.Active())
	}
	return s
}

// alignAhead gives the stream a job's pairs.
func (w *worker) alignAhead(j *job) {
	s := &w.streamed
	if s.pairs = nil; s.Stream == nil || len(w.recalled.rest) > 0 {
		return
	}
	s.memory = kernel.Grow(s.memory, int(j.Pairs))
	n := 0
	for i := range j.Rows {
		for row, t := &j.Rows[i], j.Rows[i].From; t < row.To; t, n = t+1, n+1 {
			s.memory[n].Target, s.memory[n].Query = row.Targets.Letters(t), row.Query.Letters
		}
	}
	floor := int64(engine.NoFloor)
	if w.floor != noFloor {
		floor = w.rules.Scoring.Ceil(w.floor)
	}
	s.pairs = s.memory
	s.Align(s.pairs, floor, !w.ScoreOnly)
}

// takeAhead moves on to the job's next pair, and sets result to its own if that has been settled.
func (w *worker) takeAhead(result *format.Result) bool {
	s := &w.streamed
	if len(s.pairs) == 0 {
		return false
	}
	p := &s.pairs[0]
	if s.pairs = s.pairs[1:]; !p.Settled {
		return false
	}
	a := &result.Alignment
	a.Score, a.TargetStart, a.QueryStart, result.Minus = score.Value(p.Score)*w.rules.Scoring.Unit, 0, 0, false
	if w.ScoreOnly {
		a.TargetEnd, a.QueryEnd, a.Cigar = 0, 0, a.Cigar[:0]
	} else {
		a.TargetEnd, a.QueryEnd, a.Cigar = len(p.Target), len(p.Query), many.AppendSteps(a.Cigar[:0], s.Runs[p.FirstRun:p.EndRun])
	}
	return true
}

// passesStraight reports whether nothing stands between a job's results and the encoder.
func (w *worker) passesStraight(j *job) bool {
	return w.Filter == Filter{} && w.ranked == 0 && j.page == nil && !w.Show.Quality.Auto && w.Format != format.Phylip && j.split == nil
}

// passSettled encodes the leading rows that are one settled pair each, and returns their number.
// The way of other rows would take as long as aligning such a pair.
func (w *worker) passSettled(j *job, rows []pairs.Row) (n int, err error) {
	s, result := &w.streamed, &w.streamed.result[0]
	result.Target = &s.target
	var work int64
	for ; n < len(rows) && err == nil && len(s.pairs) > 0 && s.pairs[0].Settled && rows[n].To-rows[n].From == 1; n++ {
		row := &rows[n]
		pairs.Load(&s.target, row.Targets, row.From)
		w.takeAhead(result)
		j.data, err = w.encoder.Append(j.data, &row.Query, s.result[:])
		work += pairs.Work(&row.Query, &s.target)
	}
	w.lane.Step(work)
	w.aligned += int64(n)
	return n, err
}
