package hirschberg

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// BenchmarkSearch times a query against prepared targets, and against each in turn, at two numbers of targets.
func BenchmarkSearch(b *testing.B) {
	const amino = "ACDEFGHIKLMNPQRSTVWY"
	for _, c := range []struct {
		name                       string
		params                     score.Params
		options                    Options
		letters                    string
		count, length, queryLength int
		divergence                 float64
		query                      Query
	}{
		{"tags", editParams, Options{}, simulate.DNA, 1000, 32, 32, 0.3, Query{ScoreOnly: true, MinScore: new(-3 * score.Point)}},
		{"amplicons", dnaParams, Options{}, simulate.DNA, 200, 250, 250, 0.05, Query{}},
		{"genes", dnaParams, Options{}, simulate.DNA, 50, 1500, 1500, 0.1, Query{ScoreOnly: true}},
		{"genes-97", dnaParams, Options{}, simulate.DNA, 200, 1500, 1500, 0.1, Query{MinIdentity: 0.97}},
		{"best-gene", dnaParams, Options{Free: Infix}, simulate.DNA, 500, 1500, 250, 0.1, Query{Best: 1, Strand: Both}},
		{"genome", dnaParams, Options{Free: Infix}, simulate.DNA, 1, 500_000, 150, 0.75, Query{Best: 1, Strand: Both}},
		{"proteins", score.Default(score.Protein), Options{Local: true}, amino, 500, 350, 350, 0.9, Query{Best: 5}},
	} {
		for _, count := range []int{c.count, 10 * c.count} {
			for _, way := range []string{"search", "pairs"} {
				b.Run(fmt.Sprintf("%s/%d/%s", c.name, count, way), func(b *testing.B) {
					random, targets := rand.New(rand.NewPCG(1, 0)), make(List, count)
					root := simulate.Random(random, c.letters, c.length)
					for i := range targets {
						targets[i] = simulate.Mutate(random, c.letters, root, c.divergence)
					}
					chosen := targets[count/2]
					c.query.Letters = simulate.Mutate(random, c.letters, chosen[:min(c.queryLength, len(chosen))], 0.01)
					if a := mustAligner(b, c.params, c.options); way == "search" {
						benchmarkSearch(b, a, targets, c.query)
					} else {
						benchmarkEach(b, a, targets, c.query)
					}
				})
			}
		}
	}
}

func benchmarkSearch(b *testing.B, a *Aligner, list List, query Query) {
	targets, err := a.Prepare(b.Context(), list, 0)
	search := func() {
		if err == nil {
			_, err = a.Search(b.Context(), targets, query)
		}
	}
	for range 10 { // until the index and the packed groups are there
		search()
	}
	for b.Loop() {
		search()
	}
	if err != nil {
		b.Fatal(err)
	}
}

// benchmarkEach aligns the plus strand alone, and raises the floor to the best score if the query asks for best hits.
func benchmarkEach(b *testing.B, a *Aligner, targets List, query Query) {
	var result Alignment
	for b.Loop() {
		request := Request{Query: query.Letters, ScoreOnly: query.ScoreOnly, MinScore: query.MinScore}
		for _, request.Target = range targets {
			if found, err := a.Do(b.Context(), request, &result); err != nil {
				b.Fatal(err)
			} else if found && query.Best > 0 {
				request.MinScore = new(result.Score)
			}
		}
	}
}
