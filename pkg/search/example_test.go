package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/galign/galign/pkg/search"
)

// A degenerate primer, on both strands, with at most one edit.
func Example() {
	primer := []byte("GTGYCAGCMGCC")
	searcher, err := search.New([][]byte{primer}, search.Options{IUPAC: true, MaxDistance: 1})
	if err != nil {
		log.Fatal(err)
	}
	hits, err := searcher.Find(context.Background(), []byte("aaGTGCCAGCAGCCttttGGCGGCGACACtt"))
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range hits {
		fmt.Println(hit.Start, hit.End, hit.Minus, hit.Distance, hit.Cigar)
	}
	// Output:
	// 2 14 false 0 12=
	// 18 29 true 1 6=1I5=
}

// Each range gives the hits that start in it, so ranges can go to different goroutines.
func ExampleSearcher_Scan() {
	searcher, err := search.New([][]byte{[]byte("ACA")}, search.Options{Strand: search.Plus})
	if err != nil {
		log.Fatal(err)
	}
	text := []byte("ACACACAT")
	for from := 0; from < len(text); from += 4 {
		err := searcher.Scan(context.Background(), text, from, from+4, func(hit search.Hit) error {
			fmt.Println("range", from, "hit", hit.Start, hit.End)
			return nil
		})
		if err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// range 0 hit 0 3
	// range 0 hit 2 5
	// range 4 hit 4 7
}

func ExampleIsSubsequence() {
	fmt.Println(search.IsSubsequence([]byte("BCB"), []byte("ABCBA")))
	fmt.Println(search.IsSubsequence([]byte("CAB"), []byte("ABCBA")))
	// Output:
	// true
	// false
}
