// Biogo prints the edit distance of each pair of two FASTA files, negated, as
// biogo's Needleman-Wunsch finds it. Its affine aligners can miss the optimum, so
// they are not raced.
//
//	biogo TARGETS QUERIES
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/biogo/biogo/align"
	"github.com/biogo/biogo/alphabet"
	"github.com/biogo/biogo/seq/linear"

	"github.com/galign/galign/pkg/seqio"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: biogo TARGETS QUERIES")
	}
	targets, queries := read(os.Args[1]), read(os.Args[2])
	if len(targets) != len(queries) {
		log.Fatal("the files have different numbers of records")
	}
	unit := make(align.NW, alphabet.DNAredundant.Len())
	for i := range unit {
		unit[i] = make([]int, len(unit))
		for j := range unit[i] {
			if i != j {
				unit[i][j] = -1
			}
		}
	}
	for i, target := range targets {
		segments, err := unit.Align(target, queries[i])
		if err != nil {
			log.Fatal(err)
		}
		score := 0
		for _, segment := range segments {
			score += segment.(interface{ Score() int }).Score()
		}
		fmt.Println(score)
	}
}

func read(path string) []*linear.Seq {
	records, err := seqio.ReadFile(path, seqio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var sequences []*linear.Seq
	for _, record := range records {
		sequences = append(sequences, linear.NewSeq(string(record.Name), alphabet.BytesToLetters(record.Seq), alphabet.DNAredundant))
	}
	return sequences
}
