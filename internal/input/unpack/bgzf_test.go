package unpack

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/galign/galign/internal/input/unpack/packtest"
	"github.com/galign/galign/internal/testkit/simulate"
)

// outcome returns the bytes that src gives before it ends, and how it ends.
func outcome(src io.Reader, threads int) string {
	s := New(src, "in").WithThreads(threads)
	defer s.Close()
	var content []byte
	_, err := s.Next()
	if err == nil {
		content, err = io.ReadAll(s)
	}
	return fmt.Sprintf("%s, %v", content, err)
}

func TestThreadsDoNotChangeWhatBGZFGives(t *testing.T) {
	compare := func(what, data string) {
		t.Helper()
		want := outcome(strings.NewReader(data), 1)
		for kind, src := range sources(data) {
			if got := outcome(src, 3); got != want {
				t.Fatalf("%s as a %s: got %.200q, want %.200q", what, kind, got, want)
			}
		}
	}
	small := packtest.BGZF(two+two, 9)
	for n := range len(small) {
		compare(fmt.Sprint("cut at ", n), small[:n])
		compare(fmt.Sprint("flipped at ", n), flip(small, len(small)-n))
		broken := func() io.Reader {
			return io.MultiReader(strings.NewReader(small[:n]), iotest.ErrReader(iotest.ErrTimeout))
		}
		if got, want := outcome(broken(), 3), outcome(broken(), 1); got != want {
			t.Fatalf("source failing at %d: got %q, want %q", n, got, want)
		}
	}
	for _, between := range []string{"", "\x00\x00", gz(two), two} {
		compare(fmt.Sprintf("followed by %q", between), small+between)
		compare(fmt.Sprintf("joined by %q", between), small+between+small)
	}
	// A block may inflate to more than the format allows and still be good gzip.
	body := gz(strings.Repeat("A", 2*maxBGZFBlock))[10:]
	compare("oversized", small[:bgzfHeaderSize-2]+string([]byte{byte(bgzfHeaderSize + len(body) - 1), 0})+body+small)
}

func TestBGZFIsInflatedAhead(t *testing.T) {
	text := string(simulate.Random(rand.New(rand.NewPCG(1, 2)), simulate.DNA, 20*maxBGZFBlock))
	data := packtest.BGZF(text, len(text))
	if got := outcome(strings.NewReader(data), 4); got != text+", <nil>" {
		t.Errorf("got %d bytes for %d", len(got), len(text))
	}
	s := New(strings.NewReader(""), "in").WithThreads(4)
	defer s.Close()
	z := s.newBGZFReader(bufio.NewReaderSize(strings.NewReader(data), bufferSize))
	if must(io.ReadFull(z, make([]byte, len(text)))); z.blocks == nil {
		t.Error("sound blocks were left to the serial reader")
	}
}
