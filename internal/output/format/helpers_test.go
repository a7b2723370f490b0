package format

import (
	"bytes"
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// read is a query with its results.
type read struct {
	query   Sequence
	results []Result
}

func sequences(namesAndLetters ...string) []Sequence {
	var all []Sequence
	for i := 0; i < len(namesAndLetters); i += 2 {
		all = append(all, Sequence{Name: []byte(namesAndLetters[i]), Letters: []byte(namesAndLetters[i+1]), Index: i / 2})
	}
	return all
}

func dnaRun(pairs Pairs, targets []Sequence) Run {
	held := &store.Store{}
	for _, t := range targets {
		held.Add(t.Name, t.Letters, nil)
	}
	return Run{Params: score.Default(score.DNA), Pairs: pairs, Targets: held}
}

func targetsOf(run Run) (targets []Sequence) {
	for i := range run.Targets.Len() {
		targets = append(targets, Sequence{Name: run.Targets.Name(i), Letters: run.Targets.Letters(i), Index: i})
	}
	return targets
}

// placed returns the result with a given CIGAR.
func placed(target *Sequence, targetStart, queryStart int, cigar string, points float64) Result {
	a := hirschberg.Alignment{Score: score.Value(points * float64(score.Point)), TargetStart: targetStart, QueryStart: queryStart}
	for _, step := range regexp.MustCompile(`(\d+)(\D)`).FindAllStringSubmatch(cigar, -1) {
		length, _ := strconv.Atoi(step[1])
		a.Cigar = append(a.Cigar, hirschberg.Step{Op: hirschberg.Op(step[2][0]), Len: int32(length)})
	}
	n := a.Cigar.Counts()
	a.TargetEnd, a.QueryEnd = targetStart+n.Columns()-n.Insertions, queryStart+n.Columns()-n.Deletions
	return Result{Target: target, Alignment: a}
}

// clippedRead has every kind of column, on the minus strand, with a clip at each end.
func clippedRead() (Run, read) {
	targets := sequences("chr", "TTACGTNAcCGGTT")
	query := Sequence{Name: []byte("read"), Letters: []byte("TCCTTTNaGGUCC"), Qualities: []byte("ABCDEFGHIJKLM")}
	r := placed(&targets[0], 2, 2, "2=1X3=2I2D2=", -3)
	r.Minus = true
	return dnaRun(Cross, targets), read{query, []Result{r}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func section(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func stream(l *Layout, reads ...read) []byte {
	var header bytes.Buffer
	must(0, l.WriteHeader(&header))
	data, e := header.Bytes(), l.NewEncoder()
	for _, r := range reads {
		data = must(e.Append(data, &r.query, r.results))
	}
	return data
}

// document returns the whole output of a run, before compression.
func document(t *testing.T, f Format, run Run, reads ...read) string {
	t.Helper()
	l := must(New(f, run))
	data := stream(l, reads...)
	if !l.Staged() {
		return string(data)
	}
	var out bytes.Buffer
	if err := Finish(f, &out, section(data), run.Notice); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func compress(t *testing.T, kind Compression, threads int, data []byte) []byte {
	t.Helper()
	var out bytes.Buffer
	c := NewCompressor(&out, kind, threads)
	must(c.Write(data))
	if err := c.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
}

func contains(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing from\n%.3000s", want, got)
		}
	}
}

// allAgainstAll returns a run of n records in which pair i, j has i+2j mismatches.
func allAgainstAll(n int) (Run, []read) {
	var targets []Sequence
	for i := range n {
		targets = append(targets, Sequence{Name: []byte("s" + strconv.Itoa(i)), Letters: bytes.Repeat([]byte("A"), 4*n), Index: i})
	}
	var reads []read
	for i := range n {
		r := read{query: targets[i]}
		for j := i + 1; j < n; j++ {
			wrong := i + 2*j
			r.results = append(r.results, Result{Target: &targets[j], Alignment: hirschberg.Alignment{
				Score: -score.Value(wrong) * score.Point, TargetEnd: 4 * n, QueryEnd: 4 * n,
				Cigar: hirschberg.Cigar{{Op: hirschberg.Mismatch, Len: int32(wrong)}, {Op: hirschberg.Match, Len: int32(4*n - wrong)}}}})
		}
		reads = append(reads, r)
	}
	return dnaRun(All, targets), reads
}

// manyOps returns a read whose CIGAR has n operations.
func manyOps(n int) (Run, read) {
	targets := sequences("long", strings.Repeat("A", n))
	r := Result{Target: &targets[0], Alignment: hirschberg.Alignment{TargetEnd: n, QueryEnd: n}}
	query := Sequence{Name: []byte("noisy")}
	for i := range n {
		query.Letters = append(query.Letters, "AC"[i%2])
		r.Alignment.Cigar = append(r.Alignment.Cigar, hirschberg.Step{Op: hirschberg.Op("=X"[i%2]), Len: 1})
	}
	return dnaRun(Cross, targets), read{query, []Result{r}}
}

func awkwardNames() []string {
	return []string{"=cmd|' /C calc'!A0", "a\tb\nc\r", "\x1b[2Jclear", `"open`, "a,b;=1+1", "@HD", "*", "", "caf\xe9", "café\u202e\u009b",
		"</script><img src=x onerror=document.title=1><!--", "/*run*/", "same", "same", "same_2", strings.Repeat("n", 400)}
}

// awkwardRun aligns each of the awkward names, as a query, with itself as a target.
func awkwardRun(pairs Pairs) (Run, []read) {
	var targets []Sequence
	for i, name := range awkwardNames() {
		targets = append(targets, Sequence{Name: []byte(name), Letters: bytes.Repeat([]byte("A"), i+1), Index: i})
	}
	var reads []read
	for i := range targets {
		reads = append(reads, read{targets[i], []Result{placed(&targets[i], 0, 0, strconv.Itoa(i+1)+"=", float64(i))}})
	}
	return dnaRun(pairs, targets), reads
}
