package batch

import (
	"slices"

	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// streamed is the short pairs of a job that is not searched, which lanes align ahead of their turn.
type streamed struct {
	*many.Stream // nil if the run has no use for it
	unit         score.Value
	pairs        []many.Pair // in order
	next         int
}

func (p *Plan) newStreamed() streamed {
	if p.Strand != Plus || p.mode.Circular || simd.Active() == simd.Portable {
		return streamed{}
	}
	rules := p.rules()
	return streamed{Stream: many.NewStream(rules, simd.Active()), unit: rules.Scoring.Unit}
}

// alignAhead gives the lanes a job's short pairs, if the last ones show that to pay.
func (w *worker) alignAhead(j *job) {
	s := &w.streamed
	if s.pairs, s.next = s.pairs[:0], 0; s.Stream == nil || w.prepared.wanted || len(w.recalled.rest) > 0 || !s.Pays() {
		return
	}
	for i := range j.Rows {
		for row, t := &j.Rows[i], j.Rows[i].From; t < row.To; t++ {
			if target := row.Targets.Letters(t); s.Takes(target, row.Query.Letters) {
				s.pairs = append(s.pairs, many.Pair{Target: target, Query: row.Query.Letters})
			}
		}
	}
	s.Align(s.pairs, !w.ScoreOnly)
}

// take sets result to that of the job's next pair, if the lanes have settled it.
func (s *streamed) take(query []byte, path bool, result *format.Result) bool {
	if s.next == len(s.pairs) || !s.Takes(result.Target.Letters, query) {
		return false
	}
	p := &s.pairs[s.next]
	if s.next++; !p.Settled {
		return false
	}
	a := &result.Alignment
	*a, result.Minus = hirschberg.Alignment{Score: score.Value(p.Score) * s.unit, Cigar: a.Cigar[:0]}, false
	if path {
		a.TargetEnd, a.QueryEnd = len(p.Target), len(p.Query)
		for _, run := range slices.Backward(s.Runs[p.FirstRun:p.EndRun]) {
			a.Cigar = append(a.Cigar, hirschberg.Step{Op: hirschberg.Op(run.Op), Len: run.Len})
		}
	}
	return true
}

// learn shows the lanes a pair's score, or the floor that it fell below.
func (s *streamed) learn(query []byte, result *format.Result, found bool, floor score.Value) {
	if s.Stream == nil || !s.Takes(result.Target.Letters, query) {
		return
	}
	if found {
		floor = result.Alignment.Score
	}
	s.Learn(result.Target.Letters, query, int64(floor/s.unit))
}
