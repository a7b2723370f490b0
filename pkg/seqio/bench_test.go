package seqio

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/unpack/packtest"
)

// sample returns about 16 MB of records of one length.
func sample(length, width int, qualities bool) string {
	rng := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	for i := 0; b.Len() < 16<<20; i++ {
		letters := wrap(randomLetters(rng, length), width)
		if qualities {
			fmt.Fprintf(&b, "@M01234:56:1101:%d 1:N:0:1\n%s+\n%s", i, letters, letters)
		} else {
			fmt.Fprintf(&b, ">NC_045512:%d-%d\n%s", i, i+length, letters)
		}
	}
	return b.String()
}

func BenchmarkReadBatch(b *testing.B) {
	for _, c := range []struct {
		name string
		data func() string
	}{
		{"fasta-250", func() string { return sample(250, 250, false) }},
		{"fasta-20k", func() string { return sample(20_000, 20_000, false) }},
		{"fasta-genome", func() string { return sample(5_000_000, 60, false) }},
		{"fasta-genome-crlf", func() string { return strings.ReplaceAll(sample(5_000_000, 60, false), "\n", "\r\n") }},
		{"fastq-150", func() string { return sample(150, 150, true) }},
		{"fastq-150-gzip", func() string { return packtest.Gzip(sample(150, 150, true), gzip.BestSpeed) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			data := c.data()
			if b.SetBytes(int64(len(data))); strings.HasSuffix(c.name, "gzip") {
				b.SetBytes(int64(len(gunzip(data))))
			}
			b.ReportAllocs()
			var batch Batch
			for b.Loop() {
				r := NewReader(strings.NewReader(data), "in", Options{})
				var err error
				for ; err == nil; err = r.ReadBatch(&batch, math.MaxInt, 64<<10) {
					batch.Reset()
				}
				if !errors.Is(err, io.EOF) {
					b.Fatal(err)
				}
			}
		})
	}
}
