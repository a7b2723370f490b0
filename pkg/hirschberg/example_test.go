package hirschberg_test

import (
	"context"
	"fmt"
	"log"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/pool"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
)

func Example() {
	scheme, err := score.New(score.Default(score.DNA))
	if err != nil {
		log.Fatal(err)
	}
	aligner, err := hirschberg.New(scheme, hirschberg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	a, err := aligner.Align(context.Background(), []byte("ACGTGGGACGT"), []byte("ACGTACGT"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Score, a.Cigar)
	// Output: 6 4=3D4=
}

// must keeps the other examples short.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func Example_modes() {
	scheme := must(score.New(score.Default(score.DNA)))
	target, query := []byte("CCCCGATTACATT"), []byte("GATTACAGG")
	for _, options := range []hirschberg.Options{
		{Free: hirschberg.Global},
		{Free: hirschberg.Prefix},
		{Free: hirschberg.Infix},
		{Free: hirschberg.Overlap},
		{Free: hirschberg.TargetStart | hirschberg.QueryEnd},
		{Local: true},
	} {
		a := must(must(hirschberg.New(scheme, options)).Align(context.Background(), target, query))
		fmt.Printf("%3v %-8v %s %s\n", a.Score, a.Cigar, target[a.TargetStart:a.TargetEnd], query[a.QueryStart:a.QueryEnd])
	}
	// Output:
	//  -6 4D7=2X   CCCCGATTACATT GATTACAGG
	//  -6 4D7=2I   CCCCGATTACA GATTACAGG
	//   6 7=2I     GATTACA GATTACAGG
	//   6 7=2I     GATTACA GATTACAGG
	//   6 7=2D     GATTACATT GATTACA
	//  14 7=       GATTACA GATTACA
}

func Example_editDistance() {
	for _, measure := range []score.Measure{score.Levenshtein, score.OSA, score.Damerau} {
		scheme := must(score.New(score.Params{Measure: measure, Alphabet: score.Text}))
		aligner := must(hirschberg.New(scheme, hirschberg.Options{}))
		fmt.Println(-must(aligner.Score(context.Background(), []byte("two cat"), []byte("tow abct"))))
	}
	// Output:
	// 5
	// 4
	// 3
}

func ExampleAlignment_AppendMatched() {
	scheme := must(score.New(score.Params{Measure: score.LCS, Alphabet: score.Text}))
	target, query := []byte("ABCBA"), []byte("BDCAB")
	a := must(must(hirschberg.New(scheme, hirschberg.Options{})).Align(context.Background(), target, query))
	fmt.Printf("%v %s\n", a.Score, a.AppendMatched(nil, target))
	// Output: 3 BCB
}

// Do keeps only the pairs within two edits, and reuses one result for all.
func ExampleAligner_Do() {
	scheme := must(score.New(score.Params{Measure: score.Levenshtein}))
	aligner := must(hirschberg.New(scheme, hirschberg.Options{}))
	floor := -2 * score.Point
	var a hirschberg.Alignment
	for _, query := range []string{"GATACA", "CCCCCCC", "GATTACC"} {
		request := hirschberg.Request{Target: []byte("GATTACA"), Query: []byte(query), MinScore: &floor}
		if must(aligner.Do(context.Background(), request, &a)) {
			fmt.Println(query, a.Cigar)
		}
	}
	// Output:
	// GATACA 2=1D4=
	// GATTACC 6=1X
}

// A file of proteins is aligned to its first one on four goroutines, and printed in order.
func Example_file() {
	const path, workers = "../../testdata/fasta/globins.fa", 4
	target := must(seqio.ReadFile(path, seqio.Options{}))[0]
	queries := must(seqio.Open(path, seqio.Options{}))
	defer func() { _ = queries.Close() }()
	scheme := must(score.New(score.Default(score.Protein)))
	var aligners [workers]*hirschberg.Aligner
	for i := range aligners {
		aligners[i] = must(hirschberg.New(scheme, hirschberg.Options{Local: true}))
	}
	type job struct {
		query seqio.Record
		hirschberg.Alignment
	}
	err := pool.Pipeline[job]{
		Workers: workers,
		Read:    func(j *job) error { return queries.Read(&j.query) },
		Work: func(ctx context.Context, worker int, j *job) (err error) {
			j.Alignment, err = aligners[worker].Align(ctx, target.Seq, j.query.Seq)
			return err
		},
		Write: func(j *job) error {
			_, err := fmt.Printf("%s %v\n", j.query.Name, j.Score)
			return err
		},
	}.Run(context.Background())
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// HBB_HUMAN 775
	// HBB_HORSE 645
	// HBA_HUMAN 285
	// HBA_HORSE 267
	// MYG_PHYCA 101
	// GLB5_PETMA 124
	// LGB2_LUPLU 39
}
