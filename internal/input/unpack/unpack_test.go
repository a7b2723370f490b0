package unpack

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"

	"github.com/galign/galign/internal/input/unpack/packtest"
	"github.com/galign/galign/internal/testkit/simulate"
)

const two = ">a first\nACGTACGT\n>b\nGGCC\n"

// must is for calls that cannot fail in memory.
func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func fixture(extension string) string {
	return string(must(os.ReadFile("testdata/two.fa." + extension)))
}

func gz(text string) string { return packtest.Gzip(text, gzip.DefaultCompression) }

func zst(text string) string { return string(must(zstd.NewWriter(nil)).EncodeAll([]byte(text), nil)) }

// tarOf takes names and contents in turn. The content "->" makes a link.
func tarOf(files ...string) string {
	var b bytes.Buffer
	w := tar.NewWriter(&b)
	for i := 0; i < len(files); i += 2 {
		h, content := &tar.Header{Name: files[i], Size: int64(len(files[i+1]))}, files[i+1]
		if content == "->" {
			h.Typeflag, h.Linkname, h.Size, content = tar.TypeSymlink, "elsewhere", 0, ""
		}
		check(w.WriteHeader(h))
		must(io.WriteString(w, content))
	}
	check(w.Close())
	return b.String()
}

func rawZip(h zip.FileHeader, content string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	h.CompressedSize64, h.UncompressedSize64 = uint64(len(content)), uint64(len(two))
	must(io.WriteString(must(w.CreateRaw(&h)), content))
	check(w.Close())
	return b.String()
}

// sources gives the same bytes as a file and as a pipe.
func sources(data string) map[string]io.Reader {
	return map[string]io.Reader{"file": strings.NewReader(data), "pipe": iotest.HalfReader(strings.NewReader(data))}
}

// listing returns "name=content;" for each member.
func listing(src io.Reader) (string, error) {
	s := New(src, "in")
	defer s.Close()
	var all strings.Builder
	for {
		m, err := s.Next()
		if errors.Is(err, io.EOF) {
			return all.String(), nil
		}
		var content []byte
		if err == nil {
			content, err = io.ReadAll(io.LimitReader(s, 1<<22))
		}
		if err != nil {
			return "", fmt.Errorf("%s: %w", m.Name, err)
		}
		if m.Link {
			content = []byte("->")
		}
		fmt.Fprintf(&all, "%s=%s;", m.Name, content)
	}
}

func nested(layers int) string {
	data := two
	for range layers {
		data = gz(data)
	}
	return data
}

// annotated is gzip with every optional field. Its header's checksum is off by wrong.
func annotated(wrong uint16) string {
	const flags = gzipHasChecksum | gzipHasExtra | gzipHasName | gzipHasComment
	data := gz(two)
	header := []byte(data[:gzipFixedSize] + "\xff\xff" + strings.Repeat("e", 0xffff) +
		strings.Repeat("n", 600) + "\x00" + strings.Repeat("c", 3*bufferSize) + "\x00")
	header[len(gzipStart)] = flags
	return string(binary.LittleEndian.AppendUint16(header, uint16(crc32.ChecksumIEEE(header))+wrong)) + data[gzipFixedSize:]
}

// oldTar is an archive of one member as Version 7 Unix wrote it.
func oldTar(name, content string) string {
	const blockSize, checksumAt = 512, 148
	data := []byte(tarOf(name, content))
	clear(data[tarMagicAt:blockSize])
	copy(data[checksumAt:], "        ")
	sum := 0
	for _, b := range data[:blockSize] {
		sum += int(b)
	}
	copy(data[checksumAt:], fmt.Sprintf("%06o\x00", sum))
	return string(data)
}

func TestValidDataIsNotCalledDamaged(t *testing.T) {
	for data, want := range map[string]string{
		fixture("x86.xz"): "the xz data was made with a filter such as --x86 or --delta, which is not supported",
		string(must(zstd.NewWriter(nil, zstd.WithEncoderDictRaw(7, []byte(two)))).EncodeAll([]byte(two), nil)): "made with a dictionary",
		annotated(1):                "the gzip data is damaged",
		fixture("bz2") + "\x00junk": "the bzip2 data is damaged",
	} {
		if _, err := listing(strings.NewReader(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

const whole = "in=" + two + ";"

var packed = []struct{ name, data, want string }{
	{"plain", two, whole},
	{"empty", "", "in=;"},
	{"gzip", gz(two), whole},
	{"gzip of nothing", gz(""), "in=;"},
	{"gzip members", gz(two[:5]) + gz("") + gz(two[5:]), whole},
	{"gzip padded", gz(two) + "\x00\x00\x00", whole},
	{"gzip with long texts", annotated(0) + annotated(0), "in=" + two + two + ";"},
	{"bzip2 padded", fixture("bz2") + "\x00" + fixture("bz2") + strings.Repeat("\x00", 10_000), "in=" + two + two + ";"},
	{"bzip2 and one zero", fixture("bz2") + "\x00", whole},
	{"zstd padded", zst(two) + "\x00" + zst(two) + "\x00\x00\x00\x00\x00\x00", "in=" + two + two + ";"},
	{"tar without magic", oldTar("a", "1"), "in:a=1;"},
	{"bgzf", fixture("bgz"), whole},
	{"bgzf joined", fixture("bgz") + fixture("bgz") + gz(two), "in=" + two + two + two + ";"},
	{"zstd long window", fixture("zst"), whole},
	{"zstd frames", "\x50\x2a\x4d\x18\x01\x00\x00\x00x" + zst(two[:5]) + zst(two[5:]), whole},
	{"xz", fixture("xz"), whole},
	{"xz joined and padded", fixture("xz") + "\x00\x00\x00\x00" + fixture("xz") + "\x00\x00\x00\x00", "in=" + two + two + ";"},
	{"bzip2 joined", fixture("bz2") + fixture("bz2"), "in=" + two + two + ";"},
	{"at the depth limit", nested(maxDepth), whole},
	{"utf-16 in gzip", gz("\xff\xfe>\x00\xe9\x00"), "in=>é;"},
	{"tar", tarOf("d/", "", "d/a", "1", "b.gz", gz("2"), "l", "->", "e", ""), "in:d/a=1;in:b.gz=2;in:l=->;in:e=;"},
	{"tar joined", gz(tarOf("a", "1") + tarOf("b", "2")), "in:a=1;in:b=2;"},
	{"zip", packtest.Zip("d/", "", "d/a", "1", "b.xz", fixture("xz")), "in:d/a=1;in:b.xz=" + two + ";"},
	{"zip with bzip2", rawZip(zip.FileHeader{Name: "a", Method: 12}, fixture("bz2")), "in:a=" + two + ";"},
	{"archives in archives", zst(tarOf("x.zip", packtest.Zip("y.tgz", gz(tarOf("z", "1"))))), "in:x.zip:y.tgz:z=1;"},
	{"control codes in a path", packtest.Zip("a\x1b[2J", "1"), `in:"a\x1b[2J"=1;`},
	{"text with the magic of tar", strings.Repeat("A", 257) + "ustarA", "in=" + strings.Repeat("A", 257) + "ustarA;"},
}

func TestPackedForms(t *testing.T) {
	for _, c := range packed {
		for kind, src := range sources(c.data) {
			if got, err := listing(src); got != c.want || err != nil {
				t.Errorf("%s as a %s: got %q, %v; want %q", c.name, kind, got, err, c.want)
			}
		}
	}
}

func TestManyChunks(t *testing.T) {
	data := simulate.Random(rand.New(rand.NewPCG(1, 2)), simulate.DNA, 3*chunksAhead*chunkSize+17)
	for _, form := range []string{string(data), zst(string(data))} {
		for kind, src := range sources(form) {
			if got, err := listing(src); got != "in="+string(data)+";" || err != nil {
				t.Errorf("%s: got %d bytes, %v", kind, len(got), err)
			}
		}
	}
}

// A frame from a pipe declares the window that was asked for, however small it is.
func TestLongZstdWindowCostsOnlyItsContent(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	far := string(must(io.ReadAll(io.LimitReader(rng, 1<<20))))
	far += strings.Repeat("\x00", 300_000) + far
	var b bytes.Buffer
	w := must(zstd.NewWriter(&b, zstd.WithWindowSize(4<<20), zstd.WithEncoderLevel(zstd.SpeedBetterCompression)))
	must(io.WriteString(w, far))
	check(w.Close())
	if b.Bytes()[windowAt] = windowByte(31); b.Len() > len(far)/2 {
		t.Fatal("the encoder did not reach back for the repeat")
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, err := listing(strings.NewReader(fixture("zst") + zst(two) + b.String()))
	runtime.ReadMemStats(&after)
	if got != "in="+two+two+far+";" || err != nil {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
	if n := after.TotalAlloc - before.TotalAlloc; n > 100<<20 {
		t.Errorf("allocated %d bytes", n)
	}
}

func TestNextSkipsUnreadMembers(t *testing.T) {
	s := New(strings.NewReader(tarOf("a", strings.Repeat("x", 10*chunkSize), "b", "2")), "in")
	defer s.Close()
	must(s.Next())
	must(s.Chunk())
	if m, content := must(s.Next()), must(io.ReadAll(s)); m.Path != "b" || string(content) != "2" {
		t.Errorf("got %v with %q", m, content)
	}
}

// The first bytes of a cut file are too few to tell its kind, and a tar file is
// whole from its first block of zeros.
func TestEveryCutIsRefused(t *testing.T) {
	archive := tarOf("a", two, "b", two)
	for name, c := range map[string]struct {
		data string
		from int
	}{
		"gzip": {gz(two), 2}, "bgzf": {fixture("bgz"), 2}, "zstd": {zst(two), 4}, "zstd long": {fixture("zst"), 4}, "xz": {fixture("xz"), 4},
		"bzip2": {fixture("bz2"), 4}, "zip": {packtest.Zip("a", two), 4}, "tgz": {gz(archive), 2},
		"tar": {archive[:len(archive)-512], headSize},
	} {
		for n := c.from; n < len(c.data); n++ {
			if got, err := listing(strings.NewReader(c.data[:n])); err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s cut to %d of %d bytes: got %q, %v", name, n, len(c.data), got, err)
			}
		}
	}
}

func flip(data string, fromEnd int) string {
	b := []byte(data)
	b[len(b)-fromEnd] ^= 1
	return string(b)
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ data, want string }{
		{flip(gz(two), 6), "in: the gzip data is damaged: gzip: invalid checksum"},
		{flip(gz(tarOf("a", two)), 6), "in: the gzip data is damaged: gzip: invalid checksum"},
		{tarOf("a.gz", flip(gz(two), 6)), "in:a.gz: the gzip data is damaged: gzip: invalid checksum"},
		{flip(fixture("zst"), 1), "in: the zstd data is damaged: CRC check failed"},
		{strings.Replace(fixture("xz"), "first", "fIrst", 1), "in: the xz data is damaged: xz: checksum error"},
		{flip(fixture("bz2"), 2), "in: the bzip2 data is damaged: bzip2 data invalid: file checksum mismatch"},
		{rawZip(zip.FileHeader{Name: "a", CRC32: 1}, two), "in:a: the zip data is damaged: zip: checksum error"},
		{gz(two) + two, "in: the gzip data is damaged: other bytes follow its end"},
		{rawZip(zip.FileHeader{Name: "a", Flags: 1}, two), "in:a: the member is encrypted"},
		{rawZip(zip.FileHeader{Name: "a", Method: 9}, two), "in:a: zip compression method 9 is not supported"},
		{packtest.Zip("[Content_Types].xml", ""), "in: this is an Excel or Word file"},
		{nested(maxDepth + 1), "in: archives and compression are nested over the limit of 8 layers"},
	} {
		for kind, src := range sources(c.data) {
			if _, err := listing(src); err == nil || !strings.HasPrefix(err.Error(), c.want) {
				t.Errorf("%s: got %v, want %s", kind, err, c.want)
			}
		}
	}
}

func TestFailingSourceIsNotCalledDamage(t *testing.T) {
	broken := errors.New("disk on fire")
	_, err := listing(io.MultiReader(strings.NewReader(gz(two)[:15]), iotest.ErrReader(broken)))
	if !errors.Is(err, broken) || err.Error() != "in: disk on fire" {
		t.Errorf("got %v", err)
	}
}

func TestZipInPipeUsesTemporaryFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	must(listing(sources(packtest.Zip("a", two))["pipe"]))
	if left := must(os.ReadDir(dir)); len(left) > 0 {
		t.Errorf("left %v behind", left)
	}
	t.Setenv("TMPDIR", filepath.Join(dir, "missing"))
	must(listing(sources(packtest.Zip("a", two))["file"]))
	if _, err := listing(sources(packtest.Zip("a", two))["pipe"]); err == nil || !strings.Contains(err.Error(), "needs room in TMPDIR") {
		t.Errorf("got %v", err)
	}
}

func TestCloseWakesWaitingCaller(t *testing.T) {
	r, w := io.Pipe()
	s := New(r, "in")
	go s.Close()
	if _, err := s.Next(); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("got %v", err)
	}
	check(w.Close())
}

// FuzzStream holds a file and a pipe of the same bytes to the same answer.
func FuzzStream(f *testing.F) {
	for _, c := range packed {
		f.Add(c.data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		src := sources(data)
		file, fileErr := listing(src["file"])
		pipe, pipeErr := listing(src["pipe"])
		if file != pipe || (fileErr == nil) != (pipeErr == nil) {
			t.Errorf("file: %q, %v\npipe: %q, %v", file, fileErr, pipe, pipeErr)
		}
	})
}
