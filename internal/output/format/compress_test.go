package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/biogo/hts/bgzf"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/klauspost/compress/zstd"
)

func decompress(kind Compression, data []byte) []byte {
	if kind == BGZF {
		return must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(data)))))
	}
	decoder := must(zstd.NewReader(nil))
	defer decoder.Close()
	return must(decoder.DecodeAll(data, nil))
}

// interrupted writes data in random steps, and often starts afresh from a checkpoint.
func interrupted(t *testing.T, kind Compression, data []byte, random *rand.Rand) []byte {
	var out bytes.Buffer
	c := NewCompressor(&out, kind, 3)
	for len(data) > 0 {
		n := min(len(data), random.IntN(400_000))
		must(c.Write(data[:n]))
		if data = data[n:]; len(data) == 0 || random.IntN(2) == 0 {
			tail := must(c.Sync())
			c = NewCompressor(&out, kind, 1+random.IntN(3))
			must(c.Write(tail))
		}
	}
	if err := c.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestCompressionDependsOnlyOnTheDocument(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := bytes.Repeat(simulate.Random(random, "ACGT\t\n", 9000), 130)
	for kind, piece := range map[Compression]int{BGZF: bgzfPiece, Zstd: zstdPiece} {
		for _, size := range []int{0, 1, piece, piece + 1, len(text)} {
			want := compress(t, kind, 1, text[:size])
			if len(want) == 0 || !bytes.Equal(decompress(kind, want), text[:size]) {
				t.Errorf("kind %d, %d bytes: the document changed", kind, size)
			}
			if !bytes.Equal(compress(t, kind, 4, text[:size]), want) || !bytes.Equal(interrupted(t, kind, text[:size], random), want) {
				t.Errorf("kind %d, %d bytes: threads or checkpoints change the output", kind, size)
			}
		}
	}
}

func TestBGZFHoldsBytesThatDoNotCompress(t *testing.T) {
	noise := make([]byte, 3*bgzfBlock)
	must(rand.NewChaCha8([32]byte{}).Read(noise))
	data := compress(t, BGZF, 1, noise)
	equal(t, must(bgzf.HasEOF(bytes.NewReader(data))), true)
	equal(t, slices.Equal(must(io.ReadAll(must(bgzf.NewReader(bytes.NewReader(data), 1)))), noise), true)
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFailedWritesAreReported(t *testing.T) {
	for _, kind := range []Compression{Plain, BGZF, Zstd} {
		c := NewCompressor(fullDisk{}, kind, 2)
		_, err := c.Write([]byte("x"))
		equal(t, errors.Is(errors.Join(err, c.Close()), errFull), true)
	}
	for f, data := range stagedStreams() {
		equal(t, errors.Is(Finish(f, fullDisk{}, section(data), nil), errFull), true)
	}
}
