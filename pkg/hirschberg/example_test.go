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

func ExampleAlignment_Differences() {
	params := score.Default(score.DNA)
	params.Missing = true
	scheme := must(score.New(params))
	target, query := []byte("GATTACAGGCTTCCGATCGTAGCAT"), []byte("GATTTCAGGNNNCCGATTAGCAT")
	a := must(must(hirschberg.New(scheme, hirschberg.Options{})).Align(context.Background(), target, query))
	for d := range a.Differences(scheme, target, query) {
		switch d.Op {
		case hirschberg.Mismatch:
			fmt.Printf("%c%d%c\n", target[d.Target], d.Target+1, query[d.Query])
		case hirschberg.Deletion:
			fmt.Printf("del:%d-%d\n", d.Target+1, d.Target+d.Len)
		case hirschberg.Insertion:
			fmt.Printf("ins:%d:%s\n", d.Target, query[d.Query:][:d.Len])
		}
	}
	for start, end := range a.MissingSpans(scheme, target, query) {
		fmt.Printf("missing:%d-%d\n", start+1, end)
	}
	// Output:
	// A5T
	// del:18-19
	// missing:10-12
}

func ExampleAlignment_Tally() {
	scheme := must(score.New(score.Default(score.Protein)))
	target, query := []byte("PPPPMKWVLHFCDEYWRH"), []byte("MRWILHFCYWRH")
	a := must(must(hirschberg.New(scheme, hirschberg.Options{Local: true})).Align(context.Background(), target, query))
	targetRow, queryRow := a.AppendRows(nil, nil, target, query)
	fmt.Printf("%s\n%s\n", targetRow, queryRow)
	t := a.Tally(scheme, target, query)
	fmt.Println(t.Length(), "columns,", t.Matches, "identical,", t.Positives, "positive,", t.Gaps, "gap")
	ofTarget, ofQuery := a.Coverage(len(target), len(query))
	fmt.Printf("covers %.2f and %.2f\n", ofTarget, ofQuery)
	// Output:
	// MKWVLHFCDEYWRH
	// MRWILHFC--YWRH
	// 14 columns, 10 identical, 12 positive, 1 gap
	// covers 0.78 and 1.00
}

func Example_circular() {
	scheme := must(score.New(score.Default(score.DNA)))
	aligner := must(hirschberg.New(scheme, hirschberg.Options{Free: hirschberg.Infix, Circular: true}))
	plasmid, read := []byte("TACAGGCTTCCGATCGGAT"), []byte("CGGATTTCAGG")
	a := must(aligner.Align(context.Background(), plasmid, read))
	fmt.Println(a.TargetStart, a.TargetEnd, a.Cigar)
	var before, after hirschberg.Alignment
	if a.SplitAtOrigin(len(plasmid), &before, &after) {
		fmt.Println(before.TargetStart, before.TargetEnd, before.Cigar)
		fmt.Println(after.TargetStart, after.TargetEnd, after.Cigar)
	}
	// Output:
	// 14 25 6=1X4=
	// 14 19 5=
	// 0 6 1=1X4=
}

func ExampleAligner_Rival() {
	aligner := must(hirschberg.New(must(score.New(score.Default(score.DNA))), hirschberg.Options{Free: hirschberg.Infix}))
	request := hirschberg.Request{Target: []byte("CCGATTACAGGCCCCGATTTCAGGCC"), Query: []byte("GATTACAGG")}
	best := must(aligner.Align(context.Background(), request.Target, request.Query))
	near := best.Score - 10*score.Point
	request.MinScore = &near
	second, found, err := aligner.Rival(context.Background(), request, best)
	fmt.Println(best.Score, second, found, err)
	// Output: 18 12 true <nil>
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
