package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/sam"
)

// cut returns some fields of each record, as in "name,flag name,flag".
func cut(text string, places ...int) string {
	var records []string
	for line := range strings.Lines(text) {
		if all := strings.Split(strings.TrimSpace(line), "\t"); line[0] != '@' {
			var chosen []string
			for _, place := range places {
				chosen = append(chosen, all[place])
			}
			records = append(records, strings.Join(chosen, ","))
		}
	}
	return strings.Join(records, " ")
}

func TestSAM(t *testing.T) {
	run, r := clippedRead()
	const want = "@HD\tVN:1.6\tSO:unsorted\n@SQ\tSN:chr\tLN:14\n" +
		"@PG\tID:galign\tPN:galign\tCL:galign align -A 2 -B 4 -O 4 -E 2 --alphabet dna --mode global\n" +
		"read\t16\tchr\t3\t255\t2S2=1X3=2I2D2=1S\t*\t0\t0\tGGACCTNAAAGGA\tMLKJIHGFEDCBA\tNM:i:6\tMD:Z:2G1N1^CC2\tAS:i:-3\n" +
		"lost\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n"
	for _, run.Pairs = range []Pairs{Cross, Streamed, Listed} {
		equal(t, document(t, SAM, run, r, read{query: Sequence{Name: []byte("lost"), Index: 1}}), want)
	}
	r.results[0].Alignment.Score = 3e15
	contains(t, document(t, SAM, run, r), "\tAS:f:3000000000\n")
}

// competing returns queries that are placed several times, once or nowhere.
func competing() ([]Sequence, []read) {
	s, q := sequences("a", "AC", "b", "ACG", "c", "ACGT", "empty", ""), sequences("many", "AC", "nowhere", "TT")
	return s, []read{
		{q[0], []Result{placed(&s[3], 0, 0, "2I", 9), placed(&s[0], 0, 0, "2=", 1), placed(&s[1], 0, 0, "2=", 2.5), placed(&s[2], 0, 0, "2=", 2.5)}},
		{q[1], []Result{placed(&s[0], 0, 0, "", 0), placed(&s[1], 0, 0, "", 0)}},
	}
}

// asList makes each pair a query of its own, and interleaves them.
func asList(reads []read) []read {
	var pairs []read
	for i := range len(reads[0].results) {
		for _, r := range reads {
			if i < len(r.results) {
				pairs = append(pairs, read{r.query, r.results[i : i+1]})
			}
		}
	}
	return pairs
}

func TestOnePrimaryRecordPerQuery(t *testing.T) {
	targets, reads := competing()
	got := document(t, SAM, dnaRun(Cross, targets), reads...)
	equal(t, cut(got, 0, 1, 2), "many,256,a many,0,b many,256,c nowhere,4,*")
	equal(t, strings.Count(got, "@SQ"), 3)
	equal(t, cut(document(t, SAM, dnaRun(Listed, nil), asList(reads)...), 0, 1, 2), "nowhere,4,* many,256,a many,0,b many,256,c")
}

func TestReferenceNames(t *testing.T) {
	s := sequences("a,b", "A", "a_b", "C", "x", "A", "x", "C", "x", "A", "x_2", "G", "=", "T")
	var reads []read
	for i := range s {
		reads = append(reads, read{s[i], []Result{placed(&s[i], 0, 0, "1=", 2)}})
	}
	for _, pairs := range []Pairs{Cross, Streamed} {
		var notices []string
		run := dnaRun(pairs, s)
		run.Notice = func(message string) { notices = append(notices, message) }
		got := document(t, SAM, run, reads...)
		equal(t, cut(got, 2), "a_b_2 a_b x x_3 x x_2 _")
		equal(t, strings.Count(got, "@SQ"), 6)
		contains(t, got, "@SQ\tSN:a_b_2\tLN:1\tDS:a,b\n")
		equal(t, strings.Join(notices, "|"), "changed 3 of 6 names that repeat or that SAM does not allow; the first, a,b, is now a_b_2")
	}
}

func readBAM(t *testing.T, plain string) (header *sam.Header, records []*sam.Record) {
	t.Helper()
	r := must(bam.NewReader(bytes.NewReader(compress(t, BGZF, 1, []byte(plain))), 1))
	for {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return r.Header(), records
		}
		records = append(records, must(record, err))
	}
}

func TestBAMSaysWhatSAMSays(t *testing.T) {
	check := func(run Run, reads ...read) {
		header, records := readBAM(t, document(t, BAM, run, reads...))
		var got strings.Builder
		for _, record := range records {
			got.WriteString(string(must(record.MarshalSAM(sam.FlagDecimal))) + "\n")
		}
		want := document(t, SAM, run, reads...)
		equal(t, len(header.Refs()), strings.Count(want, "@SQ\t"))
		_, want, _ = strings.Cut(want, "--mode global\n")
		equal(t, got.String(), want)
	}
	check(clippedRead())
	targets, reads := competing()
	check(dnaRun(Cross, targets), reads...)
	check(dnaRun(Listed, nil), asList(reads)...)
	run, reads := awkwardRun(Streamed)
	check(run, reads...)
	check(manyOps(65535))
}

func TestLongCigarGoesIntoATag(t *testing.T) {
	run, r := manyOps(65536)
	got := document(t, BAM, run, r)
	record := []byte(got[len(stream(must(New(BAM, run)))):])
	equal(t, binary.LittleEndian.Uint16(record[bamFlagAt-2:]), 2)
	contains(t, got, "noisy\x00\x04\x00\x10\x00\x03\x00\x10\x00", "CGBI\x00\x00\x01\x00"+strings.Repeat("\x17\x00\x00\x00\x18\x00\x00\x00", 32768))
}

func TestLongOperationsAreSplit(t *testing.T) {
	if got, want := appendOp(nil, opDeletion, 1<<28), []uint32{0xfffffff2, 0x12}; !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestBin(t *testing.T) {
	for span, want := range map[[2]int]int{{-1, 0}: 4680, {0, 16384}: 4681, {0, 16385}: 585, {16384, 16385}: 4682, {1 << 26, 1 << 27}: 2, {0, 1 << 27}: 0} {
		equal(t, bin(span[0], span[1]), want)
	}
}

func TestReadWithOnlyGapsIsUnmapped(t *testing.T) {
	s := sequences("a", "AAAA", "b", "ACAA", "read", "CC")
	gaps, letters := placed(&s[0], 0, 0, "2I4D", 5), placed(&s[1], 0, 0, "1X1=2D", 1)
	for _, pairs := range []Pairs{Cross, Listed} {
		run := dnaRun(pairs, s[:2])
		equal(t, cut(document(t, SAM, run, read{s[2], []Result{gaps}}), 1, 2, 3, 5), "4,*,0,*")
		equal(t, cut(document(t, SAM, run, read{s[2], []Result{gaps, letters}}), 1, 2), "0,b")
	}
}

func TestMDHoldsOnlyLetters(t *testing.T) {
	s := sequences("t", "A*Cg*T", "q", "AACT")
	contains(t, document(t, SAM, dnaRun(Cross, s[:1]), read{s[1], []Result{placed(&s[0], 0, 0, "1=1X1=2D1=", 0)}}), "\tMD:Z:1N1^GN1\t")
}

func TestHeaderAlwaysHasAReference(t *testing.T) {
	for _, pairs := range []Pairs{Cross, Streamed, Listed} {
		header, records := readBAM(t, document(t, BAM, dnaRun(pairs, sequences("empty", "")), read{query: sequences("q", "AC")[0]}))
		equal(t, len(header.Refs()), 1)
		equal(t, records[0].Flags, sam.Unmapped)
	}
}

func TestHeaderOfManyPieces(t *testing.T) {
	var names []string
	for i := range 10_000 {
		names = append(names, fmt.Sprint("target,", i), "ACGT"[:1+i%4])
	}
	header, _ := readBAM(t, document(t, BAM, dnaRun(Cross, sequences(names...))))
	equal(t, len(header.Refs()), 10_000)
	for i, reference := range header.Refs() {
		equal(t, fmt.Sprint(reference.Name(), reference.Len()), fmt.Sprint(fmt.Sprint("target_", i), 1+i%4))
	}
}
