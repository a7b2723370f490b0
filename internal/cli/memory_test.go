package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
)

// peakMemory runs galign, which must align n pairs, and returns the megabytes of its summary.
func peakMemory(b *testing.B, n int, stdin io.Reader, args ...string) float64 {
	command := exec.CommandContext(b.Context(), "galign", append(args, "-t", "2", "-o", "/dev/null")...)
	command.Stdin = stdin
	messages, err := command.CombinedOutput()
	peak := regexp.MustCompile(fmt.Sprintf(` %d pairs in .*, peak memory (\d+) MB`, n)).FindSubmatch(messages)
	if err != nil || peak == nil {
		b.Fatalf("%v: %s", err, messages)
	}
	megabytes, _ := strconv.ParseFloat(string(peak[1]), 64)
	return megabytes
}

// BenchmarkStreamedPairs reports the peak memory of a process that is piped a
// hundred thousand pairs of reads, and of one that is piped a million.
func BenchmarkStreamedPairs(b *testing.B) {
	const perCopy = 1000
	reads := related(rand.New(rand.NewPCG(1, 1)), 2*perCopy, 100)
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				copies := make([]io.Reader, n/perCopy)
				for i := range copies {
					copies[i] = bytes.NewReader(reads)
				}
				b.ReportMetric(peakMemory(b, n, io.MultiReader(copies...), "edit", "--pairs", "adjacent", "-"), "peak-MB")
			}
		})
	}
}

// BenchmarkHeldTargets reports the peak memory for one query against many targets
// of 20 letters, also as a multiple of their file.
func BenchmarkHeldTargets(b *testing.B) {
	write := func(n int) (path string, size int) {
		file, err := os.Create(filepath.Join(b.TempDir(), "in.fa"))
		if err != nil {
			b.Fatal(err)
		}
		// A child's peak starts from that of its parent, which therefore holds little.
		random, out := rand.New(rand.NewPCG(1, uint64(n))), bufio.NewWriter(file)
		for i := range n {
			written, _ := fmt.Fprintf(out, ">t%d\n%s\n", i, simulate.Random(random, simulate.DNA, 20)) // a failure sticks
			size += written
		}
		if err := errors.Join(out.Flush(), file.Close()); err != nil {
			b.Fatal(err)
		}
		return file.Name(), size
	}
	query, _ := write(1)
	for _, n := range []int{250_000, 1_000_000} {
		targets, size := write(n)
		for _, format := range []string{"paf", "sam", "bam"} {
			b.Run(fmt.Sprint(format, "/", n), func(b *testing.B) {
				for b.Loop() {
					peak := peakMemory(b, n, nil, "edit", "--format", format, targets, query)
					b.ReportMetric(peak, "peak-MB")
					b.ReportMetric(peak*(1<<20)/float64(size), "peak/file")
				}
			})
		}
	}
}
