package batch

import (
	"context"
	"errors"
	"fmt"

	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// alignPair sets result to the better strand's alignment, if that reaches floor.
func (w *worker) alignPair(ctx context.Context, row *pairs.Row, floor score.Value, result *format.Result) (bool, error) {
	work := pairs.Work(&row.Query, result.Target)
	if w.Strand != Both {
		w.lane.Step(work)
		if w.takeAhead(result) {
			return result.Alignment.Score >= floor, nil
		}
		return w.alignStrand(ctx, row, w.Strand == Minus, floor, result)
	}
	// The first strand's score lets the aligner give the other up early, so the
	// likelier goes first. The order never changes the answer.
	minus := many.LooksReversed(result.Target.Letters, row.Query.Letters, w.reversed)
	w.lane.Step(work / 2)
	found, err := w.alignStrand(ctx, row, minus, floor, result)
	if err != nil {
		return false, err
	}
	if found {
		floor = result.Alignment.Score
		if !minus {
			floor++ // plus wins a tie
		}
	}
	w.lane.Step(work - work/2)
	better, err := w.alignStrand(ctx, row, !minus, floor, result)
	return found || better, err
}

// alignStrand leaves result as it is unless the alignment reaches floor.
func (w *worker) alignStrand(ctx context.Context, row *pairs.Row, minus bool, floor score.Value, result *format.Result) (bool, error) {
	request := hirschberg.Request{Target: result.Target.Letters, Query: row.Query.Letters, ScoreOnly: w.ScoreOnly}
	if minus {
		request.Query = w.reversed
	}
	if floor != noFloor {
		w.least, request.MinScore = floor, &w.least
	}
	reached, err := w.aligner.Do(ctx, request, &w.spare)
	if err != nil {
		return false, w.explain(err, row, result.Target, minus)
	}
	if reached {
		result.Alignment, w.spare, result.Minus = w.spare, result.Alignment, minus
	}
	return reached, nil
}

// describe names a record in a message.
func (p *Plan) describe(file string, s *format.Sequence) string {
	if p.Form == pairs.Literal {
		return "--literal"
	}
	return fmt.Sprintf("%s: record %s", file, format.AppendName(nil, s.Name))
}

// explain adds to an aligner's error the files and records that it is about.
func (w *worker) explain(err error, row *pairs.Row, target *format.Sequence, minus bool) error {
	var letter *hirschberg.LetterError
	switch {
	case errors.Is(err, context.Canceled):
		return err
	case !errors.As(err, &letter):
		return fmt.Errorf("%s against %s: %w", w.describe(row.File, &row.Query), w.describe(w.inputs.TargetFile, target), err)
	case !letter.InQuery:
		return fmt.Errorf("%s: %w", w.describe(w.inputs.TargetFile, target), err)
	case minus:
		letter.Position = len(row.Query.Letters) - 1 - letter.Position
		return fmt.Errorf("%s, complemented: %w", w.describe(row.File, &row.Query), letter)
	}
	return fmt.Errorf("%s: %w", w.describe(row.File, &row.Query), err)
}
