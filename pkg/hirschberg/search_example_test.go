package hirschberg_test

import (
	"context"
	"fmt"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// The best hit of each read, on either strand, if it is at least 90% identical.
func ExampleAligner_Search() {
	ctx := context.Background()
	aligner := must(hirschberg.New(must(score.New(score.Default(score.DNA))), hirschberg.Options{Free: hirschberg.Infix}))
	genes := must(aligner.Prepare(ctx, hirschberg.List{
		[]byte("TTGACGGCTAGCTCAGTCCTAGGTACAGTGC"),
		[]byte("AAAGAGGAGAAATACTAGATGCGTAAAGGAG"),
	}, 0))
	for _, read := range []string{"GCTAGCTCTGTCCTAGG", "TACGCATCTAGTATTTC", "CCCCCCCCCCCCCCCCC"} {
		query := hirschberg.Query{Letters: []byte(read), Strand: hirschberg.Both, MinIdentity: 0.9, Best: 1}
		for _, hit := range must(aligner.Search(ctx, genes, query)) {
			fmt.Println(read, hit.Target, hit.Minus, hit.TargetStart, hit.Cigar)
		}
	}
	// Output:
	// GCTAGCTCTGTCCTAGG 0 false 6 8=1X8=
	// TACGCATCTAGTATTTC 1 true 8 17=
}
