package batch

import (
	"fmt"
	"testing"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"pgregory.net/rapid"
)

// A note leaves out the ends, which must follow from the CIGAR in every mode.
func TestNoteKeepsAnyAlignment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		params, mode := score.Default(score.DNA), hirschberg.Options{}
		switch rapid.IntRange(0, 2).Draw(t, "kind") {
		case 0:
			mode.Local = true
		case 1:
			mode.Free = hirschberg.Ends(rapid.IntRange(0, int(hirschberg.Overlap)).Draw(t, "free ends"))
		default:
			params = score.Params{Measure: rapid.SampledFrom([]score.Measure{score.LCS, score.OSA, score.Damerau}).Draw(t, "measure")}
		}
		scheme, err := score.New(params)
		check(t, err)
		aligner, err := hirschberg.New(scheme, mode)
		check(t, err)
		letters := rapid.SliceOfN(rapid.SampledFrom([]byte("ACG")), 0, 200)
		query, target := &format.Sequence{Letters: letters.Draw(t, "query")}, &format.Sequence{Letters: letters.Draw(t, "target")}
		want, got := format.Result{Target: target, Minus: rapid.Bool().Draw(t, "minus")}, format.Result{Target: target}
		request := hirschberg.Request{Target: target.Letters, Query: query.Letters, ScoreOnly: rapid.Bool().Draw(t, "score only")}
		_, err = aligner.Do(t.Context(), request, &want.Alignment)
		check(t, err)

		notes := noteReader{rest: appendNote(nil, true, &want)}
		if kept, err := notes.next(query, &got, false); !kept || len(notes.rest) > 0 || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %v, %v with %d bytes left; want %v", got, err, len(notes.rest), want)
		}
	})
}
