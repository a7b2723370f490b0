package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/biogo/biogo/alphabet"

	"github.com/galign/galign/internal/input/unpack/packtest"
	"github.com/galign/galign/internal/testkit/simulate"
)

func randomLetters(rng *rand.Rand, n int) string {
	return string(simulate.Random(rng, simulate.DNA, n))
}

func wrap(text string, width int) string {
	var b strings.Builder
	for ; len(text) > width; text = text[width:] {
		b.WriteString(text[:width] + "\n")
	}
	return b.String() + text + "\n"
}

func TestRealFiles(t *testing.T) {
	for file, want := range map[string][2]int{
		"MT-human.fa.gz": {1, 16569}, "MT-orang.fa.gz": {1, 16499}, "lambda_virus.fa.gz": {1, 48502},
		"globins.fa": {7, 1029}, "lambda_reads.fq": {20, 3000},
	} {
		records, err := ReadFile("../../testdata/fasta/"+file, Options{})
		got := [2]int{len(records), 0}
		for _, r := range records {
			got[1] += len(r.Seq)
		}
		if got != want || err != nil {
			t.Errorf("%s: got %v records and letters, %v; want %v", file, got, err, want)
		}
	}
}

func TestOpenReportsBadPaths(t *testing.T) {
	for path, want := range map[string]error{"no-such-file": fs.ErrNotExist, t.TempDir(): syscall.EISDIR} {
		if _, err := Open(path, Options{}); !errors.Is(err, want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

// failingFile has random access, so it is read directly.
type failingFile struct{ *strings.Reader }

func (failingFile) Read([]byte) (int, error) { return 0, fmt.Errorf("connection lost: %w", io.EOF) }

func TestFailureThatWrapsEOFIsNotTheEnd(t *testing.T) {
	if _, err := NewReader(failingFile{strings.NewReader(cleanFASTA)}, "in", Options{}).ReadAll(); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

// The sizes lie on both sides of each switch in the arena.
func TestRecordsOfEverySize(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var fastaText, fastqText, wantA, wantQ strings.Builder
	for i, size := range []int{0, 31, 32, 33, 511, 512, 4096, parkingSize - 1, parkingSize, 2*largestBlock + 1, 5, largestBlock, 700} {
		letters, qualities := randomLetters(rng, size), randomLetters(rng, size)
		width := []int{60, 1 << 30}[i%2]
		fmt.Fprintf(&fastaText, ">r%d\n%s", i, wrap(letters, width))
		fmt.Fprintf(&fastqText, "@r%d\n%s+\n%s", i, wrap(letters, width), wrap(qualities, width))
		fmt.Fprintf(&wantA, "r%d||%s|;", i, letters)
		fmt.Fprintf(&wantQ, "r%d||%s|%s;", i, letters, qualities)
	}
	cases := []reading{{"FASTA", fastaText.String(), wantA.String(), nil}, {"FASTQ", fastqText.String(), wantQ.String(), nil}}
	checkReadings(t, false, cases)
	for _, c := range cases {
		if all := must(NewReader(strings.NewReader(c.data), "in", Options{}).ReadAll()); show(all...) != c.want {
			t.Errorf("ReadAll misread the %s", c.name)
		}
	}
}

// Records of the quick path's shape alternate with near misses. The closing error
// shows that both paths count lines and records alike.
func TestQuickAndGeneralPathsAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	pick := func(usual string, rare ...string) string {
		if rng.IntN(4) > 0 {
			return usual
		}
		return rare[rng.IntN(len(rare))]
	}
	for _, marker := range []string{">", "@"} {
		var data, want strings.Builder
		const records = 5000
		for i := range records {
			name, letters, qualities := fmt.Sprint("r", i), randomLetters(rng, rng.IntN(100)), ""
			description := pick("", "x", "two words", "é")
			header := name + pick("", " ", "  ", "\t")
			if description != "" {
				header = name + pick(" ", "  ", "\t") + description + pick("", " ")
			}
			end := func() string { return pick("\n", "\n", "\r\n", " \n") }
			data.WriteString(marker + header + end() + letters + end())
			if marker == "@" {
				qualities = strings.NewReplacer("A", "@", "C", "+").Replace(randomLetters(rng, len(letters)))
				data.WriteString("+" + pick("", name) + end() + qualities + end())
			}
			fmt.Fprintf(&want, "%s|%s|%s|%s;", name, description, letters, qualities)
		}
		data.WriteString(marker + "\n%")
		wantErr := fmt.Sprintf(`in: line %d: record "unnamed_%d": '%%'`, 1+strings.Count(data.String(), "\n"), records+1)
		if got := read(t, data.String(), false); got.records != want.String() || !strings.HasPrefix(got.err, wantErr) {
			t.Errorf("%s: records right: %v; error %s, want %s", marker, got.records == want.String(), got.err, wantErr)
		}
	}
}

func TestBatchLimits(t *testing.T) {
	r := NewReader(strings.NewReader(strings.Repeat(">a\nACGT\n", 8)+">b\n%"), "in", Options{})
	var b Batch
	for _, step := range []struct{ records, bytes, want int }{{2, 99, 2}, {0, 0, 3}, {99, 21, 5}, {99, 999, 8}} {
		if err := r.ReadBatch(&b, step.records, step.bytes); err != nil || len(b.Records) != step.want || b.Size() != 5*step.want {
			t.Fatalf("%v: got %d records, %d bytes, %v", step, len(b.Records), b.Size(), err)
		}
	}
	for range 2 {
		var e *Error
		if err := r.ReadBatch(&b, 99, 999); !errors.As(err, &e) || e.File != "in" || e.Line != 18 || e.Record != "b" {
			t.Errorf("got %v", err)
		}
	}
	if got := show(b.Records...); got != strings.Repeat("a||ACGT|;", 8) {
		t.Errorf("got %s", got)
	}
}

func TestRecordsShareNoMemory(t *testing.T) {
	r := NewReader(strings.NewReader(cleanFASTQ+cleanFASTQ), "in", Options{})
	var a, b Record
	check(r.Read(&a))
	check(r.Read(&b))
	rest := must(r.ReadAll())
	for _, field := range [][]byte{rest[0].Name, rest[0].Description, rest[0].Seq, rest[0].Qual, a.Name} {
		_ = append(field, "overwritten"...)
	}
	if got := show(a, b) + show(rest...); got != wantFASTQ+wantFASTQ {
		t.Errorf("got %s", got)
	}
}

// The writer sends nothing more until the reader has had the record before, so
// a reader that waited would hang the test.
func TestSlowPipeGivesRecordsPromptly(t *testing.T) {
	for _, pieces := range [][]string{
		{"@a\nA\n+\nI\n", "@b\nC\n+\nI\n@c\nG", "\n+\nI\n"},
		{">a\nA\n>b", "\nC\n>c\nG", "\n>d"},
		{packtest.Gzip("@a\nA\n+\nI\n", 1), packtest.Gzip("@b\nC\n+\nI\n@c\nG", 1), packtest.Gzip("\n+\nI\n", 1)},
	} {
		in, out := io.Pipe()
		r := NewReader(in, "in", Options{})
		var b Batch
		for i, piece := range pieces {
			go func() { must(io.WriteString(out, piece)) }()
			if err := r.ReadBatch(&b, 100, 1000); err != nil || len(b.Records) != i+1 || string(b.Records[i].Seq) != "ACG"[i:i+1] {
				t.Fatalf("after %q: got %s, %v", piece, show(b.Records...), err)
			}
		}
		go func() { check(r.Close()) }()
		if err := r.ReadBatch(&b, 100, 1000); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("after Close: got %v", err)
		}
		check(out.Close())
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestLimitsEndEndlessInput(t *testing.T) {
	for _, c := range []struct{ start, repeated, want string }{
		{">", "x", "header is over the limit of 16777216 bytes"},
		{">a\n", "ACGT\n", "sequence is over the limit of 3000000 letters"},
		{">a\n", "*", "sequence is over the limit"},
		{"", "A", "sequence is over the limit"},
		{"@a\nA\n+\n", "I", "sequence is over the limit"},
		{"LOCUS       x\nDEFINITION  y\n", " " + strings.Repeat("z", 99) + "\n", "header is over the limit"},
		{"", "# comment\n", "no record starts within the first MiB"},
		{"", "\x00", "this is a binary file"},
	} {
		r := NewReader(io.MultiReader(strings.NewReader(c.start), &endless{text: strings.Repeat(c.repeated, 9999)}), "in", Options{})
		r.p.letterLimit.size = 3_000_000
		var b Batch
		if err := r.ReadBatch(&b, 1, 1); err == nil || !strings.Contains(err.Error(), c.want) || len(b.arena.block) > largestBlock {
			t.Errorf("%q then %q: got %v and a block of %d bytes", c.start, c.repeated, err, len(b.arena.block))
		}
	}
}

func TestLimitsAreExact(t *testing.T) {
	for data, fits := range map[string]bool{">abc\nACGT\n": true, ">abcd\nACGT\n": false, ">abc\nACGT*": false, ">ab\t\t\nA": false} {
		r := NewReader(strings.NewReader(data), "in", Options{})
		r.p.headerLimit.size, r.p.letterLimit.size = 3, 4
		if _, err := r.ReadAll(); (err == nil) != fits {
			t.Errorf("%q: got %v", data, err)
		}
	}
}

func TestNoAllocationOnceWarm(t *testing.T) {
	for name, text := range map[string]string{"FASTA": cleanFASTA, "FASTQ": cleanFASTQ} {
		r := NewReader(strings.NewReader(strings.Repeat(text, 20_000)), "in", Options{})
		var b Batch
		var rec Record
		step := func() {
			b.Reset()
			check(r.ReadBatch(&b, 1000, 1<<20))
			check(r.Read(&rec))
		}
		step()
		if n := testing.AllocsPerRun(30, step); n > 0 {
			t.Errorf("%s: %v allocations for each batch", name, n)
		}
	}
}

func TestLongRecordIsAllocatedOnce(t *testing.T) {
	const size = 20 << 20
	r := NewReader(strings.NewReader(">g\n"+wrap(strings.Repeat("A", size), 80)), "in", Options{})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	must(r.ReadAll())
	runtime.ReadMemStats(&after)
	if got := after.TotalAlloc - before.TotalAlloc; got > size*5/4 {
		t.Errorf("allocated %d bytes for %d letters", got, size)
	}
}

func TestParkingOverflowsToDiskIfItCan(t *testing.T) {
	want := []byte(randomLetters(rand.New(rand.NewPCG(5, 6)), 4*largestBlock+7))
	for dir, wantInMemory := range map[string]int{t.TempDir(): largestBlock + 5, "no-such-folder": len(want)} {
		t.Setenv("TMPDIR", dir)
		var p parking
		check(p.add(want[:5], 100))
		check(p.add(want[5:], 100))
		inMemory := 0
		for _, piece := range p.pieces {
			inMemory += len(piece.memory)
		}
		got := make([]byte, p.size)
		if err := p.moveTo(got); err != nil || !bytes.Equal(got, want) || inMemory != wantInMemory {
			t.Errorf("%s: %d bytes were in memory, and %d came back, %v", dir, inMemory, len(got), err)
		}
	}
}

func TestBiogoRoundTrip(t *testing.T) {
	for _, rec := range must(NewReader(strings.NewReader(packtest.Zip("a.fa", cleanFASTA, "b.fq", cleanFASTQ)), "in", Options{}).ReadAll()) {
		s := rec.Biogo(alphabet.DNA)
		if back := FromBiogo(s); show(back) != show(rec) {
			t.Errorf("%s came back as %s", show(rec), show(back))
		}
		if len(rec.Qual) > 0 && int(s.At(0).Q) != int(rec.Qual[0])-33 {
			t.Errorf("quality %q became %d", rec.Qual[0], s.At(0).Q)
		}
		before := bytes.Clone(rec.Seq)
		if s.RevComp(); !bytes.Equal(before, rec.Seq) {
			t.Errorf("%s shares its letters with biogo", rec.Name)
		}
	}
}
