package seqio

import (
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/unpack/packtest"
)

const (
	feature  = "a\tProdigal\tCDS\t1\t6\t.\t-\t0\tID=x;product=5'->3' exonuclease\n"
	cleanGFF = "##gff-version 3\n##sequence-region a 1 8\n" + feature + "###\n##FASTA\n" + cleanFASTA
)

func TestGFF(t *testing.T) {
	forms := slices.DeleteFunc(saved(cleanGFF, wantFASTA), func(r reading) bool { return r.name == "title" })
	checkReadings(t, false, append(forms, []reading{
		{"without ##FASTA", strings.Replace(cleanGFF, "##FASTA\n", "", 1), wantFASTA, nil},
		{"many features", strings.Replace(cleanGFF, feature, strings.Repeat(feature, 2*maxPreamble/len(feature)), 1), wantFASTA, nil},
		{"beside its FASTA", packtest.Zip("x.gff", cleanGFF, "x.fna", cleanFASTA), wantFASTA, []string{"only outside archives"}},
	}...))
	checkRefusals(t, []refusal{
		{"##gff-version 3\n" + feature, "in: this GFF file has features but no sequences"},
		{cleanGFF + "%", `in: line 11: record "b": '%'`},
	})
}

func TestCircular(t *testing.T) {
	region := func(name, attributes string) string { return name + "\t.\tregion\t1\t2\t.\t+\t.\t" + attributes + "\n" }
	for data, want := range map[string]string{
		genBank + strings.Replace(genBank, "linear  ", "circular", 1) + genBank:                                              "-o-",
		embl + strings.Replace(embl, "linear", "circular", 1):                                                                "-o",
		"LOCUS       circular 1 bp\nDEFINITION  circular RNA\nORIGIN\n 1 a\n//\n":                                            "-",
		">1 length=9 depth=1.00x circular=true\nA\n>2 circular=false\nA\n>3 a circular RNA\nA\n":                             "o--",
		">a [organism=E. coli][topology=circular]\nA\n>b [topology=linear]\nA\n>c circular=Y\nA\n":                           "o-o",
		">tig1 suggestRepeat=no suggestCircular=yes\nA\n>tig2 suggestCircular=no\nA\n>circular=y\n":                          "o--",
		"##gff-version 3\n" + region("a%3B", "ID=a;Is_circular=true") + region("b", "Is_circular=false") + ">a;\nA\n>b\nA\n": "o-",
	} {
		r, rec, got := NewReader(strings.NewReader(data), "in", Options{}), Record{}, ""
		for r.Read(&rec) == nil {
			got += map[bool]string{false: "-", true: "o"}[rec.Circular()]
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", data, got, want)
		}
	}
}
