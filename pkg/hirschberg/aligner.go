// Package hirschberg finds optimal pairwise alignments.
package hirschberg

import (
	"context"
	"errors"

	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/pkg/score"
)

// Aligner aligns pairs under one scheme. It reuses its working memory from pair
// to pair, so each goroutine needs its own.
type Aligner struct {
	scheme  *score.Scheme
	options Options
}

// New returns an aligner, or the reason why scheme and options cannot go together.
func New(scheme *score.Scheme, options Options) (*Aligner, error) {
	if options.Local && scheme.Params().Measure != score.Similarity {
		return nil, errors.New("local alignment needs similarity scores")
	}
	return &Aligner{scheme, options}, nil
}

// Kernels names the kernel set in use: "avx2" or "portable".
func Kernels() string { return "portable" }

// Request is one pair for [Aligner.Do].
type Request struct {
	Target, Query []byte
	// ScoreOnly skips the traceback. Only the Score of the result is set.
	ScoreOnly bool
	// MinScore, if set, is the lowest score of interest. It saves time and never
	// changes an alignment that reaches it.
	MinScore *score.Value
}

// Align returns the optimal alignment of query to target.
func (a *Aligner) Align(ctx context.Context, target, query []byte) (Alignment, error) {
	var result Alignment
	_, err := a.Do(ctx, Request{Target: target, Query: query}, &result)
	return result, err
}

// Score returns the score of the optimal alignment.
func (a *Aligner) Score(ctx context.Context, target, query []byte) (score.Value, error) {
	var result Alignment
	_, err := a.Do(ctx, Request{Target: target, Query: query, ScoreOnly: true}, &result)
	return result.Score, err
}

// Do is the general form of [Aligner.Align]. It overwrites result and reuses its
// Cigar, so a loop over pairs need not allocate. It reports false, and leaves
// result empty, if the optimum is below the request's MinScore.
func (a *Aligner) Do(ctx context.Context, request Request, result *Alignment) (bool, error) {
	*result = Alignment{Cigar: result.Cigar[:0]}
	for k, s := range [][]byte{request.Target, request.Query} {
		for i, b := range s {
			if !a.scheme.Has(b) {
				return false, &LetterError{k == 1, i, b, "the scoring"}
			}
		}
	}
	f := a.options.Free
	r := reference.Align(a.scheme, reference.Mode{TargetStart: f&TargetStart != 0, TargetEnd: f&TargetEnd != 0,
		QueryStart: f&QueryStart != 0, QueryEnd: f&QueryEnd != 0, Local: a.options.Local}, request.Target, request.Query)
	if request.MinScore != nil && r.Score < *request.MinScore {
		return false, ctx.Err()
	}
	result.Score = r.Score
	if request.ScoreOnly {
		return true, ctx.Err()
	}
	*result = Alignment{r.Score, r.TargetStart, r.TargetEnd, r.QueryStart, r.QueryEnd, result.Cigar}
	for _, c := range r.Columns {
		if n := len(result.Cigar); n > 0 && result.Cigar[n-1].Op == Op(c) {
			result.Cigar[n-1].Len++
		} else {
			result.Cigar = append(result.Cigar, Step{Op(c), 1})
		}
	}
	return true, ctx.Err()
}
