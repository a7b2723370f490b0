package pool_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/pool"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
)

// Align every record of a file to one target on four goroutines.
func ExamplePipeline() {
	reader := seqio.NewReader(strings.NewReader(">a\nGATTACA\n>b\nGATCACA\n>c\nGATACA\n"), "queries", seqio.Options{})
	scheme, err := score.New(score.Default(score.DNA))
	var aligners [4]*hirschberg.Aligner
	for i := 0; i < len(aligners) && err == nil; i++ {
		aligners[i], err = hirschberg.New(scheme, hirschberg.Options{})
	}
	if err != nil {
		log.Fatal(err)
	}

	type job struct {
		query  seqio.Record
		result hirschberg.Alignment
	}
	err = pool.Pipeline[job]{
		Workers: len(aligners),
		Read:    func(j *job) error { return reader.Read(&j.query) },
		Work: func(ctx context.Context, worker int, j *job) (err error) {
			j.result, err = aligners[worker].Align(ctx, []byte("GATTACA"), j.query.Seq)
			return err
		},
		Write: func(j *job) error {
			_, err := fmt.Printf("%s %v %v\n", j.query.Name, j.result.Score, j.result.Cigar)
			return err
		},
	}.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// a 14 7=
	// b 8 3=1X3=
	// c 6 2=1D4=
}
