package locate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/galign/galign/pkg/seqio"
)

// listed reads a sheet in which @1 and @2 stand for two primers, and returns the
// patterns in the same terms, or the error.
func listed(text string) (patterns string, notices []string) {
	const first, second = "GGCATTTCAACA", "CCAATATCTTTA"
	text = strings.NewReplacer("@1", first, "@2", second).Replace(text)
	read, err := ReadPatterns(strings.NewReader(text), "f", seqio.Options{Notice: func(m string) { notices = append(notices, m) }})
	var parts []string
	for _, p := range read {
		parts = append(parts, fmt.Sprintf("%s=%s", p.Name, p.Letters))
	}
	if err != nil {
		parts = []string{err.Error()}
	}
	return strings.NewReplacer(first, "@1", second, "@2").Replace(strings.Join(parts, " ")), notices
}

func TestSheetsOfTheSameTwoPrimers(t *testing.T) {
	for _, text := range []string{
		"Primer\tSequence (5'-3')\nfwd\t@1\nrev\t@2\n",
		"Primer,Oligo\nfwd,@1\nrev,@2\n",
		"Sequence,Oligo\nfwd,@1\nrev,@2\n",
		"Motif;Consensus\nfwd;@1\nrev;@2\n",
		"No.,Primer name,Primer sequence 5′→3′,Tm\n1,fwd,@1,60\n2,rev,@2,58\n",
		"Well,Sequence Name,Sequence\nA1,fwd,@1\nA2,rev,@2\n",
		"Seq,Primer,Bases\n1,fwd,@1\n2,rev,@2\n",
		"Bezeichnung;Basenfolge\nfwd;@1\nrev;@2\n",
		"Gen;Basenfolge;Länge\nfwd;@1;12\nrev;@2;12\n",
		"NAME,OLIGO\nfwd,@1\nrev,@2\n",
		"Table S1. Primers, by gene\n\nMay\nLab 4\nv2\nName\tSequence\nfwd\t@1\nrev\t@2\n",
		"Primers of May\nfwd,@1\nrev,@2\n",
		"chrom,start,end,name,pool,strand,sequence\nc,0,12,fwd,1,+,@1\nc,17,29,rev,1,-,@2\n",
		"Name;Sequence;Stamm\nfwd;@1;K12\nrev;@2;K12\n",
		"Sequence,Strand\n@1,fwd\n@2,rev\n",
		"fwd\t\t\t@1\nrev\t@2\n",
		"\tfwd\t\t@1\t\t\nrev\t@2\n",
		"Name\t\tSequence\tTm\nfwd\t\t\t@1\t60\nrev\t@2\t\t58\n",
		"Name\tNote\tSequence\nfwd\t\t@1\nrev\tnew\t@2\n",
		"fwd\t\t@1\nrev\tnew\t@2\n",
		"ID   Sequence\nfwd  @1\nrev  @2\n",
		"name sequence\nfwd GGC ATT TCA ACA\nrev CCA ATA TCT TTA\n",
		"fwd GGC ATT TCA ACA\nrev 5'-CCA ATA TCT TTA-3'\n",
		"fwd @1 60.1\nrev @2 58\n",
		"fwd @1 new\nrev @2 old\n",
		"fwd\t@1\nrev,@2\n",
		"@1\tfwd\n@2\trev\n",
		"@1,fwd,60\n@2,rev,58\n",
		"Sequence,Name\n@1,fwd\n@2,rev\n",
		"c\t0\t12\tfwd\t1\t+\t@1\nc\t17\t29\trev\t1\t-\t@2\n",
		"# artic-bed-version v3.0\ntrack name=x\nMN9\t0\t12\tfwd\tpool_1\t+\t@1\tpw=1;gc=0.4\nMN9\t17\t29\trev\tpool_1\t-\t@2\n",
		"c 0 12 fwd 1 + @1\nc 17 29 rev 1 - @2\n",
		"name,sequence,note\nfwd,@1,\"two\n> lines\"\nrev,@2,\n",
		"\"Primer\nname\",\"Sequence\n(5' to 3')\"\nfwd,\"GGCATT\nTCAACA\"\nrev,@2\n",
		"name,sequence,note\nfwd,@1,5\" plate; new\nrev,@2,\"old\n",
		"name,sequence\nfwd,@1\nname,sequence\nrev,@2\n",
		"fwd\t5'-@1-3'\nrev\t5’ – CCA ATA TCT TTA – 3’\n",
		"fwd,5′@1\nrev,5-CCA-ATA-TCT-T*T*A-3\n",
		"fwd,3'-ACAACTTTACGG-5'\nrev,@2-3'\n",
		"Name,Sequence (3'-5')\nfwd,ACAACTTTACGG\nrev,5'-@2-3'\n",
	} {
		if got, _ := listed(text); got != "fwd=@1 rev=@2" {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestOtherSheets(t *testing.T) {
	for text, want := range map[string]string{
		"Primer\tSequence (5'-3')\nGAPDHF\t@1\nACTBR\t@2\n":   "GAPDHF=@1 ACTBR=@2",
		"Primer\tSequence 5'-3'\nSMARCA\t@1\n":                "SMARCA=@1",
		"Primer,Sequence\nGATA-3,TITCIACIAAYCAYAARGAYATTGG\n": "GATA-3=TITCIACIAAYCAYAARGAYATTGG",
		"a,1,TITCIACIAAYCAYAARGAYATTGG\n":                     "a=TITCIACIAAYCAYAARGAYATTGG",
		"First adapter\t\t\t@1\nSecond one\t\t@2\n":           "First adapter=@1 Second one=@2",
		"primer A @1\n":                                  "primer A=@1",
		"HindIII,AAGCTT\nMboI,GATC\n":                    "HindIII=AAGCTT MboI=GATC",
		"MboI,GATC\nHindIII,AAGCTT\n":                    "MboI=GATC HindIII=AAGCTT",
		"mboI,gatc\nHindIII,AAGCTT\n":                    "mboI=gatc HindIII=AAGCTT",
		"Sequence,Tm\n@1,60.5\n":                         "@1=@1",
		"Name,Peptide\nflag,DYKDDDDK\n":                  "flag=DYKDDDDK",
		"motif1,MKLVFE\nprobe2,GATTACA\n":                "motif1=MKLVFE probe2=GATTACA",
		"MKL VFE GHA KDS\n":                              "MKL VFE GHA KDS=MKLVFEGHAKDS",
		"GGCATTTCAA CACCAATATC TTTA\n":                   "GGCATTTCAA CACCAATATC TTTA=@1@2",
		"a,GGCAT1TCAACA\nb,@2\n":                         "a=GGCAT1TCAACA b=@2",
		"name,sequence,DNA\nhis,MKLVFE,@1\n":             "his=MKLVFE",
		"name,sequence,reverse\na,@1,@2\n":               "a=@1",
		"Gene,Forward,Reverse\na,@1,@2\n":                `f: line 1: the patterns may be in column 2 ("Forward") or in column 3 ("Reverse")`,
		"Gene,Forward primer,Reverse\na,@1,@2":           `f: line 1: the patterns may be in column 2 ("Forward primer") or in column 3 ("Reverse")`,
		"id,sequence,sequence\na,@1,@2\n":                `f: line 1: the patterns may be in column 2 ("sequence") or in column 3 ("sequence")`,
		"Sequence,Primer\nGAPDH,@1\n":                    `f: line 1: the patterns may be in column 1 ("Sequence") or in column 2 ("Primer")`,
		"Motif,Consensus\nGATA,WGATAR\n":                 `f: line 1: the patterns may be in column 1 ("Motif") or in column 2 ("Consensus")`,
		"Primer,Sequence\nGapdhF,@1\nProbe,/56-FAM/@2\n": "GapdhF=@1 Probe=/56-FAM/@2",
		"Oligo;Primer sequence\nseq1;GGC ATT TCA ACA\n":  "seq1=@1",
		"Primer 1,@1,+,1\n":                              "Primer 1=@1",
		"@1\tGAPDH\n@2\tACTB\n":                          "GAPDH=@1 ACTB=@2",
		"Sequence\tID\t\tLot\n@1\t\ta\t7\n@2\tb\t8\n":    "a=@1 b=@2",
		"p1,@1,@2\n":                                     `f: line 1: the patterns may be in column 2 ("@1") or in column 3 ("@2")`,
		"p1 @1 @2\n":                                     `f: line 1: the patterns may be in column 2 ("@1") or in column 3 ("@2")`,
		"c\t0\t12\tfwd\t1\t+\n":                          "f: line 1: this BED file has places but no sequences",
		"name seq tm\nfwd GGC ATT TCA 60\n":              `f: line 2: the pattern may end with column 2 ("GGC") or go on in column 3 ("ATT")`,
		"id,seq,lot\na,@1,\"\nb,@2,\"\n":                 `f: line 2: "b,@2,\"" may be part of a cell in quotes, or a row of its own`,
	} {
		if got, _ := listed(text); got != want && (!strings.HasPrefix(want, "f: ") || !strings.HasPrefix(got, want)) {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestWhatIsLeftOutOfASheetGetsANotice(t *testing.T) {
	for text, want := range map[string]string{
		"fwd,@1\n":                         "",
		"Primers of May\nfwd,@1\n":         `f: line 1: skipped as a title: "Primers of May"`,
		"name,sequence,reverse\na,@1,@2\n": `f: the patterns start under the heading on line 1, in column 2 ("sequence"); column 3 ("reverse") is not searched`,
	} {
		if _, notices := listed(text); strings.Join(notices, "\n") != want {
			t.Errorf("%q: got %q", text, notices)
		}
	}
}
