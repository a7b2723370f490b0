package score_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/galign/galign/pkg/score"
)

func ExampleNew() {
	params := score.Default(score.DNA)
	params.GapExtend = 0.5
	scheme, err := score.New(params)
	if err != nil {
		log.Fatal(err)
	}
	gap := scheme.Gaps()[0]
	fmt.Println(scheme.Substitution('t', 'U'), scheme.Substitution('A', 'C'), gap.Open+3*gap.Extend)
	// Output: 2 -4 5.5
}

func ExampleBuiltinMatrix() {
	matrix, _ := score.BuiltinMatrix("pam250")
	scheme, err := score.New(score.Params{Alphabet: score.Protein, Matrix: matrix, GapOpen: 14, GapExtend: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matrix.Name(), scheme.Substitution('W', 'W'))
	// Output: PAM250 17
}

func ExampleReadMatrix() {
	// Costs as a spreadsheet saves them, with a gap cost for each letter.
	matrix, err := score.ReadMatrix(strings.NewReader(";A;C;-\nA;0;1,5;2\nC;1,5;0;3\n-;2;3;\n"), "costs.csv")
	if err != nil {
		log.Fatal(err)
	}
	scheme, err := score.New(score.Params{Matrix: matrix, Costs: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(scheme.Substitution('A', 'C'), scheme.Deletion('C'))
	// Output: -1.5 3
}

func ExampleNewMatrix() {
	matrix, err := score.NewMatrix("transitions", "ACGT", [][]float64{
		{2, -4, -1, -4},
		{-4, 2, -4, -1},
		{-1, -4, 2, -4},
		{-4, -1, -4, 2},
	})
	if err != nil {
		log.Fatal(err)
	}
	scheme, err := score.New(score.Params{Matrix: matrix, GapOpen: 4, GapExtend: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(scheme.Substitution('A', 'G'), scheme.Has('N'))
	// Output: -1 false
}

func ExampleBuiltinPreset() {
	needle, err := score.BuiltinPreset("needle", score.Guess([]byte("MKVLAAGIVE")))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(needle.Params.Matrix.Name(), needle.Params.GapOpen, needle.Params.GapExtend, needle.FreeEnds)
	// Output: BLOSUM62 9.5 0.5 true
}
