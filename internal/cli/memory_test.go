package cli

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strconv"
	"testing"
)

// BenchmarkStreamedPairs reports the peak memory of a process that is piped a
// hundred thousand pairs of reads, and of one that is piped a million.
func BenchmarkStreamedPairs(b *testing.B) {
	const perCopy = 1000
	reads := related(rand.New(rand.NewPCG(1, 1)), 2*perCopy, 100)
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			summary := regexp.MustCompile(fmt.Sprintf(` %d pairs in .*, peak memory (\d+) MB`, n))
			for b.Loop() {
				copies := make([]io.Reader, n/perCopy)
				for i := range copies {
					copies[i] = bytes.NewReader(reads)
				}
				command := exec.CommandContext(b.Context(), "galign", "edit", "--pairs", "adjacent", "-t", "2", "-o", "/dev/null", "-")
				command.Stdin = io.MultiReader(copies...)
				messages, err := command.CombinedOutput()
				peak := summary.FindSubmatch(messages)
				if err != nil || peak == nil {
					b.Fatalf("%v: %s", err, messages)
				}
				megabytes, _ := strconv.ParseFloat(string(peak[1]), 64)
				b.ReportMetric(megabytes, "peak-MB")
			}
		})
	}
}
