package seqio

import (
	"strings"
	"testing"
)

const (
	genBank = `LOCUS       AB000001                  14 bp    DNA     linear   SYN 01-JAN-2020
DEFINITION  A made-up gene,
            complete cds.
ACCESSION   AB000001
VERSION     AB000001.2  GI:1
FEATURES             Location/Qualifiers
     CDS             1..14
                     /note="not the
                     ORIGIN of anything"
ORIGIN      
        1 acgtacgtac gt
       13 nn
//
`
	embl = `ID   AB000001; SV 2; linear; genomic DNA; STD; SYN; 14 BP.
XX
DE   A made-up gene,
DE   complete cds.
FT   CDS             1..14
SQ   Sequence 14 BP; 3 A; 3 C; 3 G; 3 T; 2 other;
     acgtacgtac gt        12
     nn                   14
//
`
	wantEntry = "AB000001.2|A made-up gene, complete cds|acgtacgtacgtnn|;"
	banner    = "GBSYN1.SEQ          Genetic Sequence Data Bank\n  June 15 2020\n\n  1 loci, 14 bases\n\n"
)

var flatReadings = append(append(saved(genBank, wantEntry), saved(embl, wantEntry)...), []reading{
	{"both", genBank + embl, wantEntry + wantEntry, nil},
	{"joined releases", banner + genBank + banner + genBank, wantEntry + wantEntry, []string{"Genetic Sequence Data Bank"}},
	{"not yet submitted", "LOCUS       contig_1 2 bp\nDEFINITION  .\nVERSION     .\nORIGIN\n 1 ac\n//", "contig_1||ac|;", nil},
	{"UniProt", "ID   X_HUMAN  Reviewed;  3 AA.\nSQ   SEQUENCE   3 AA;\n     MKV\n//\n", "X_HUMAN||MKV|;", nil},
	{"gaps", "LOCUS       x 3 bp\nORIGIN\n 1 a-c\n//\n", "x||ac|;", []string{"gap characters"}},
}...)

var flatRefusals = []refusal{
	{strings.Replace(genBank, "13 nn", "13 n", 1), `in: line 13: record "AB000001.2": the entry declares 14 letters but holds 13`},
	{"ID   x\nSQ   SEQUENCE 2 AA;\n  MK\nCO  1\n//\n", `in: line 5: record "x": the entry declares 2 letters but holds 4`},
	{strings.TrimSuffix(embl, "//\n"), `in: line 9: record "AB000001.2": the entry is truncated`},
	{"LOCUS       x 3 bp\nDEFINITION  cut\n" + genBank, `in: line 3: record "x": the entry is truncated`},
	{"LOCUS       x 3 bp\nCONTIG      join(A.1:1..3)\n//\n", `in: line 3: record "x": the entry holds no sequence`},
	{genBank + cleanFASTA, "in: line 14: an entry must start with LOCUS or ID"},
	{"LOCUS       x 3000000000 bp\n", `in: line 2: record "x": the sequence is over the limit of 2147418112 letters`},
}

func TestFlatFiles(t *testing.T) {
	checkReadings(t, false, flatReadings)
	checkRefusals(t, flatRefusals)
}

func TestEveryCutOfAnEntryIsRefused(t *testing.T) {
	for _, whole := range []string{genBank, embl} {
		for n := len("LOCUS  "); n < len(whole)-1; n++ {
			if got := observe(strings.NewReader(whole[:n]), Options{}, 0); got.err == "" {
				t.Errorf("%q gave %q", whole[:n], got)
			}
		}
	}
}
