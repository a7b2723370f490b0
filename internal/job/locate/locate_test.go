package locate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/search"
	"github.com/galign/galign/pkg/seqio"
)

// writeRecords writes a file of random records and returns the BED rows of a
// plain search of their plus strands.
func writeRecords(t *testing.T, patterns []Pattern, letters string, lengths ...int) (path, rows string) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	var file, want bytes.Buffer
	for i, length := range lengths {
		seq := simulate.Random(rng, letters, length)
		fmt.Fprintf(&file, ">r%d\n%s\n", i, seq)
		for at := range seq {
			for _, p := range patterns {
				if bytes.HasPrefix(seq[at:], p.Letters) {
					fmt.Fprintf(&want, "r%d\t%d\t%d\t%s\t0\t+\n", i, at, at+len(p.Letters), p.Name)
				}
			}
		}
	}
	path = filepath.Join(t.TempDir(), "records.fa")
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path, want.String()
}

// recorder is an output that notes its largest write.
type recorder struct {
	bytes.Buffer
	largest int
}

func (r *recorder) Write(p []byte) (int, error) {
	r.largest = max(r.largest, len(p))
	return r.Buffer.Write(p)
}

func TestHitsDoNotDependOnJobsOrThreads(t *testing.T) {
	long := bytes.Repeat([]byte("n"), 200)
	short := make([]int, 2*batchRecords)
	for i := range short {
		short[i] = i % 20
	}
	for name, c := range map[string]struct {
		patterns []Pattern
		letters  string
		lengths  []int
	}{
		"long records":  {[]Pattern{{Name: []byte("p"), Letters: []byte("ACAC")}}, "ACGT", []int{5, 0, longestJob - 5, longestJob, 2*longestJob + 1, 0}},
		"short records": {[]Pattern{{Name: []byte("p"), Letters: []byte("AC")}}, "ACGT", short},
		"full jobs":     {[]Pattern{{Name: long, Letters: []byte("A")}, {Name: long, Letters: []byte("AA")}}, "A", []int{3000, 12_000, 10, 2000}},
	} {
		path, want := writeRecords(t, c.patterns, c.letters, c.lengths...)
		for _, threads := range []int{1, 3} {
			var out recorder
			hits, err := Run(t.Context(), Config{
				Patterns: c.patterns, Files: []string{path, path}, Options: search.Options{Strand: search.Plus},
				Format: BED, Threads: threads,
			}, &out)
			if wanted := int64(2 * strings.Count(want, "\n")); err != nil || hits != wanted || out.String() != want+want {
				t.Errorf("%s, %d threads: %d hits, %v; want %d in order", name, threads, hits, err, wanted)
			}
			if out.largest > heldBytes+1000 {
				t.Errorf("%s: a job held %d bytes", name, out.largest)
			}
		}
	}
}

var errDiskFull = errors.New("disk full")

// fullDisk takes the header and no rows.
type fullDisk struct{}

func (fullDisk) Write(p []byte) (int, error) {
	if bytes.HasPrefix(p, []byte("target")) {
		return len(p), nil
	}
	return 0, errDiskFull
}

func TestRunStops(t *testing.T) {
	patterns := []Pattern{{Name: []byte("p"), Letters: []byte("ACG")}}
	path, _ := writeRecords(t, patterns, "ACGT", 1000)
	config := Config{Patterns: patterns, Files: []string{path}, Threads: 2}
	if _, err := Run(t.Context(), config, fullDisk{}); !errors.Is(err, errDiskFull) {
		t.Errorf("a failed write gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, config, &recorder{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
}

var patternFiles = []struct {
	content string
	text    bool
	want    string
}{
	{">a first\nAC\nGT\n>b\nTT\n", false, "a=ACGT b=TT"},
	{">\nAC\n", false, "unnamed_1=AC"},
	{"@a\nAC\n+\nII\n", false, "a=AC"},
	{"ACGT\nTT", false, "ACGT=ACGT TT=TT"},
	{"\ufeff# primers\r\n\r\n ACGT \r\n \r\nb\tTT\r\n", false, "ACGT=ACGT b=TT"},
	{"name,sequence\n\"a, b\",AC\n", false, "a, b=AC"},
	{"Primers of May\nPrimer;Sequence\na;GTG YCA\n", false, "a=GTGYCA"},
	{"\xff\xfeA\x00C\x00\n\x00G\x00", false, "AC=AC G=G"},
	{"# a,b \n\n c\n", true, "# a,b =# a,b   c= c"},
	{"", false, ""},
	{"fwd ACGT\nGAA TTC\nSEQ\n", false, "fwd=ACGT GAA TTC=GAATTC SEQ=SEQ"},
	{"a,AC,GT\n", false, "f: line 1: there are 3 columns"},
	{"Sequence\tTm\tName\nAC\t50\ta\nGT\n", false, "a=AC GT=GT"},
	{"name,seq\na,AC\nb,\n", false, "a=AC b="},
	{"GT,\na,AC\nb,\n", false, "GT=GT a=AC b="},
	{"primer,ACGTAC\n", false, "primer=ACGTAC"},
	{"primer,GTG YCA\n", false, "primer=GTGYCA"},
	{"a,GAATTC\nseq,GAT\n", false, "a=GAATTC seq=GAT"},
	{"GATA,WGATAR\nGAATTC,GAATTC\n", false, "GATA=WGATAR GAATTC=GAATTC"},
	{"name,seq\nSMARCA,AC\n", false, "SMARCA=AC"},
	{"GAATTC\tEcoRI\n", false, "EcoRI=GAATTC"},
	{"GGGCGGCGAC,CGTAACCTGT\n", false, `f: line 1: the pattern may be in column 1 ("GGGCGGCGAC") or in column 2 ("CGTAACCTGT")`},
	{"GGGCGGCGAC CTCGCGGGTT\n", false, `f: line 1: the pattern may be in column 1 ("GGGCGGCGAC") or in column 2 ("CTCGCGGGTT")`},
	{"AC\n" + strings.Repeat("A", 2<<20), false, "f: line 2"},
}

func TestReadPatterns(t *testing.T) {
	for _, c := range patternFiles {
		patterns, err := ReadPatterns(strings.NewReader(c.content), "f", seqio.Options{Text: c.text})
		var got []string
		for _, p := range patterns {
			got = append(got, fmt.Sprintf("%s=%s", p.Name, p.Letters))
		}
		refused := err != nil && strings.HasPrefix(c.want, "f:") && strings.HasPrefix(err.Error(), c.want)
		if !refused && (err != nil || strings.Join(got, " ") != c.want) {
			t.Errorf("%.40q: got %.40q, %v; want %s", c.content, got, err, c.want)
		}
	}
}

// FuzzReadPatterns checks that a file is refused by name or gives named patterns.
func FuzzReadPatterns(f *testing.F) {
	for _, c := range patternFiles[:len(patternFiles)-1] {
		f.Add(c.content, c.text)
	}
	f.Fuzz(func(t *testing.T, content string, text bool) {
		patterns, err := ReadPatterns(strings.NewReader(content), "patterns", seqio.Options{Text: text})
		if err != nil && !strings.HasPrefix(err.Error(), "patterns") {
			t.Errorf("the error does not name the file: %v", err)
		}
		for _, p := range patterns {
			if len(p.Name) == 0 {
				t.Errorf("%q has no name", p.Letters)
			}
		}
	})
}

func TestBEDNamesFit(t *testing.T) {
	for _, unit := range []string{"n", "é", "\t"} {
		for _, size := range []int{longestBEDName, longestBEDName + 1, 1000} {
			name := []byte("x" + strings.Repeat(unit, size-2))
			var out bytes.Buffer
			notices := 0
			_, err := Run(t.Context(), Config{
				Patterns: []Pattern{{Name: append(name[:len(name):len(name)], 'a'), Letters: []byte("AC")}},
				Literal:  seqio.Record{Name: append(name, 'b'), Seq: []byte("AC")},
				Format:   BED, Notice: func(string) { notices++ },
			}, &out)
			cells := strings.Split(out.String(), "\t")
			if err != nil || len(cells) != 6 {
				t.Fatalf("got %q, %v", out.String(), err)
			}
			whole := unit == "n" && size == longestBEDName
			if max(len(cells[0]), len(cells[3])) > longestBEDName || cells[0] == cells[3] || !utf8.Valid(out.Bytes()) ||
				(cells[3] == string(name)+"a") != whole || (notices == 1) == whole {
				t.Errorf("%d of %q: got %q and %d notices", size, unit, out.String(), notices)
			}
		}
	}
}
