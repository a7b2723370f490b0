package format

import (
	"testing"

	"github.com/galign/galign/pkg/score"
)

// The usual columns of --score-only have code of their own.
func TestScoreLinesAreThoseOfTheSameColumnsByName(t *testing.T) {
	run, reads := awkwardRun(Cross)
	for i := range reads {
		other := reads[(i+1)%len(reads)].results[0]
		other.Minus, other.Alignment.Score = true, -score.Point/2
		reads[i].results = append(reads[i].results, other)
	}
	run.ScoreOnly = true
	const usual = "query,query_length,strand,target,target_length,score"
	for columns, params := range map[string]score.Params{usual: run.Params, usual + ",distance": {Measure: score.Levenshtein}} {
		run.Params, run.Columns = params, ""
		got := document(t, TSV, run, reads...)
		run.Columns = columns
		equal(t, got, document(t, TSV, run, reads...))
	}
}
