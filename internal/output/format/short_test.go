package format

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// anyName is mostly plain, and of a length near those at which its copying changes.
func anyName(random *rand.Rand) []byte {
	name := simulate.Random(random, "r1!~", simulate.Pick(random, random.IntN(18), random.IntN(18), shortNames/2+random.IntN(2)))
	if len(name) > 0 && random.IntN(8) == 0 {
		name[random.IntN(len(name))] = simulate.Pick[byte](random, '"', 0, '\t', 0x1F, 0x7F, 0xE9)
	}
	return name
}

func TestShortPAFIsAnyPAF(t *testing.T) {
	random, letters, short := rand.New(rand.NewPCG(1, 0)), make([]byte, 1100), 0
	number := func() int {
		return simulate.Pick(random, 1, 10, 100, 1000, len(tabled)-random.IntN(9)/4) - random.IntN(2)
	}
	for range 20_000 {
		query, target := &Sequence{Name: anyName(random), Letters: letters[:number()]}, &Sequence{Name: anyName(random), Letters: letters[:number()]}
		columns, a := number(), hirschberg.Alignment{TargetEnd: number(), QueryEnd: min(number(), len(query.Letters))}
		a.TargetStart, a.QueryStart = min(number(), a.TargetEnd), min(number(), a.QueryEnd)
		a.Score = score.Value(number()) * simulate.Pick(random, score.Point, -score.Point, score.Point/2)
		r, matches, quality := &Result{Target: target, Minus: random.IntN(2) == 0, Alignment: a}, min(number(), columns), random.IntN(256)
		want := appendAnyPAF([]byte("before"), query, r, quality, matches, columns)
		got, ok := appendShortPAF([]byte("before"), query, r, quality, matches, columns)
		if ok {
			short++
		} else {
			want = []byte("before")
		}
		if !bytes.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
	if short < 1000 {
		t.Errorf("only %d lines were short", short)
	}
}

func TestScoreLinesAreThoseOfTheEncoder(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for trial := range 200 {
		var targets []Sequence
		for range 40 {
			targets = append(targets, Sequence{Name: anyName(random), Letters: make([]byte, random.IntN(200))})
		}
		run := dnaRun(Cross, targets)
		run.ScoreOnly, run.Params = true, score.Params{Measure: simulate.Pick(random, score.Levenshtein, score.LCS)}
		layout, query, first := must(New(TSV, run)), &Sequence{Name: anyName(random), Letters: make([]byte, trial)}, random.IntN(len(targets))
		var scores []int32
		var results []Result
		for i := range targets[first:] {
			scores = append(scores, int32(simulate.Pick(random, 0, 0, tabledScores/2, -tabledScores/2)+random.IntN(5)-2))
			results = append(results, Result{Target: &targets[first+i], Alignment: hirschberg.Alignment{Score: score.Value(scores[i]) * score.Point}})
		}
		start := fmt.Append(make([]byte, 0, random.IntN(300)), trial)
		want := must(layout.NewEncoder().Append(bytes.Clone(start), query, results))
		if got := layout.NewScoreLines().Append(start, query, first, scores); !bytes.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}
