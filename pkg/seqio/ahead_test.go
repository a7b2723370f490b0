package seqio

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/unpack/packtest"
)

// style is a way to write a file that is long enough to be parsed ahead.
type style struct {
	format       format
	width, limit int // of lines and of records
	lineEnd      string
}

var styles = []style{
	{fasta, 300, 300, "\n"}, {fasta, 60, 3000, "\r\n"}, {fasta, 80, 20, "\n"},
	{fastq, 300, 300, "\n"}, {fastq, 300, 300, "\r\n"}, {fastq, 70, 200, "\n"},
}

func (s style) write(rng *rand.Rand) string {
	var b strings.Builder
	likeMarkers := strings.NewReplacer("A", "@", "C", "+", "G", ">")
	for i := 0; b.Len() < 5*serialStart; i++ {
		letters := wrap(randomLetters(rng, rng.IntN(s.limit)), s.width)
		fmt.Fprintf(&b, "%cr%d x\n%s", s.format.marker(), i, letters)
		if s.format == fastq {
			b.WriteString("+\n" + likeMarkers.Replace(letters))
		}
	}
	return strings.ReplaceAll(b.String(), "\n", s.lineEnd)
}

// spoil puts oddities anywhere, and close to the ends of chunks.
func spoil(rng *rand.Rand, data string) string {
	oddities := []string{"-", "-", ".", "\n", "\r", " ", "\xe9", "é", "\n# x\n", "\n>\n", "\n@\nA\n+\nI\n", "\n@", "12", "?", "%", "\n!", "\n;", "\x00",
		strings.Repeat("A", 2*serialStart)}
	for range 1 + rng.IntN(3) {
		at := serialStart + rng.IntN(4*serialStart)
		if rng.IntN(2) == 0 {
			at -= at%serialStart + rng.IntN(3)
		}
		data = data[:at] + oddities[rng.IntN(len(oddities))] + data[at:]
	}
	return data[:len(data)-rng.IntN(2)*rng.IntN(300)]
}

func TestThreadsChangeNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for _, s := range styles {
		clean := s.write(rng)
		for trial := range 16 {
			// The closing error shows that lines and records were counted alike.
			data := spoil(rng, clean) + fmt.Sprintf("%c\n%%", s.format.marker())
			switch trial {
			case 0:
				data = packtest.Zip("a.fa", clean, "b.fa", cleanFASTA, "c.fa", data)
			case 1:
				data = packtest.BGZF(data, len(data))
			case 2:
				data = packtest.BGZF(clean, len(clean))
				data = data[:len(data)*3/4]
			case 3:
				data = "A title\n" + clean
			}
			opts := Options{Text: trial%5 == 4}
			want := observe(strings.NewReader(data), opts, 0)
			if !observe(strings.NewReader(data), opts, 7).equal(want) {
				t.Errorf("%+v, trial %d: peeking changes what is read", s, trial)
			}
			opts.Threads = minParsers + trial
			var src io.Reader = strings.NewReader(data)
			if trial%2 == 1 {
				src = dribble{src, 2*minParsed + rng.IntN(serialStart)}
			}
			if got := observe(src, opts, []int{1000, 0, 7}[trial%3]); !got.equal(want) {
				t.Errorf("%+v, trial %d: same records: %v\n got %q, %s\nwant %q, %s",
					s, trial, got.records == want.records, got.notices, got.err, want.notices, want.err)
			}
		}
	}
}

func TestPeekShowsWhatIsReadNext(t *testing.T) {
	checkPeeks(t, minParsers, styles...)
	checkPeeks(t, 1, style{fasta, 3000, 3000, "\n"}, style{fastq, 300, 300, "\n"})
}

func checkPeeks(t *testing.T, threads int, styles ...style) {
	t.Helper()
	for _, s := range styles {
		data := s.write(rand.New(rand.NewPCG(9, 10)))
		r := NewReader(strings.NewReader(data), "in", Options{Threads: threads})
		var b Batch
		peeked := 0
		for r.ReadBatch(&b, 0, 0) == nil {
			records := r.Peek()
			if at, half := len(b.Records), len(records)/2; half > 0 {
				check(r.ReadBatch(&b, at+half, math.MaxInt))
				if peeked += half; show(b.Records[at:]...) != show(records[:half]...) {
					t.Fatalf("%+v: other records were read than peeked at", s)
				}
			}
		}
		if want := observe(strings.NewReader(data), Options{}, 0); show(b.Records...) != want.records || peeked < len(b.Records)/2 {
			t.Errorf("%+v: %d of %d records were parsed ahead; all right: %v", s, peeked, len(b.Records), show(b.Records...) == want.records)
		}
	}
}

func TestChecksumsComeByEveryWayOfReading(t *testing.T) {
	for _, s := range styles {
		data := s.write(rand.New(rand.NewPCG(9, 10)))
		for _, threads := range []int{1, minParsers} {
			opts := Options{Threads: threads, Checksums: true}
			r, rec := NewReader(strings.NewReader(data), "in", opts), Record{}
			for _, batched := range must(NewReader(strings.NewReader(data), "in", opts).ReadAll()) {
				check(r.Read(&rec))
				if want := crc32.ChecksumIEEE(slices.Concat(rec.Name, rec.Seq, rec.Qual)); rec.Checksum != want || batched.Checksum != want {
					t.Fatalf("%+v, %d threads: %s has checksums %x and %x, want %x", s, threads, rec.Name, rec.Checksum, batched.Checksum, want)
				}
			}
			check(r.Close())
		}
	}
}

// A reader that waited for a whole chunk, or for the next, would hang the test.
func TestThreadsDoNotHoldBackAPipe(t *testing.T) {
	const record = "@a\nACGT\n+\nIIII\n"
	for _, pack := range []func(string) string{
		func(text string) string { return text },
		func(text string) string { return packtest.BGZF(text, len(text)) },
	} {
		in, out := io.Pipe()
		r := NewReader(in, "in", Options{Threads: minParsers})
		for _, n := range []int{20_000, 1, 3000, 2} {
			go func() { must(io.WriteString(out, pack(strings.Repeat(record, n)))) }()
			for b := new(Batch); len(b.Records) < n; {
				check(r.ReadBatch(b, math.MaxInt, math.MaxInt))
			}
		}
		go func() { check(r.Close()) }()
		if err := r.Read(&Record{}); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("after Close: got %v", err)
		}
		check(in.Close())
	}
}
