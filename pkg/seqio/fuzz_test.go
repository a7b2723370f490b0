package seqio

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/galign/galign/internal/input/span"
	"github.com/galign/galign/internal/input/unpack"
)

// fuzz checks that any bytes give the same outcome however they arrive, and that
// what is accepted keeps the promises of Record and can be written and read again.
func fuzz(f *testing.F, readings []reading, refusals []refusal) {
	for _, c := range readings {
		if len(c.data) < 1000 {
			f.Add(c.data, false)
		}
	}
	for _, c := range refusals {
		f.Add(c.data, len(c.data)%5 == 0)
	}
	f.Fuzz(func(t *testing.T, data string, text bool) {
		if isArchiveOrDamaged(data) {
			return // package unpack has its own target
		}
		if got := read(t, data, text); got.err != "" && !strings.HasPrefix(got.err, "in: ") {
			t.Fatalf("the error does not name the file: %s", got.err)
		}
		records, _ := NewReader(strings.NewReader(data), "in", Options{Text: text}).ReadAll()
		for _, r := range records {
			if len(r.Name) == 0 || !utf8.Valid(r.Name) || !utf8.Valid(r.Description) || len(r.Qual) != 0 && len(r.Qual) != len(r.Seq) {
				t.Fatalf("malformed record %q", show(r))
			}
			if strings.ContainsFunc(string(r.Qual), func(q rune) bool { return q > '~' || !span.Graphic.Has(byte(q)) }) {
				t.Fatalf("bad quality in %q", show(r))
			}
			r.Qual = nil
			written := fmt.Sprintf(">first\n>%s %s\n%s\n", r.Name, r.Description, r.Seq)
			if again := observe(strings.NewReader(written), Options{}, 0); !text && again.records != "first|||;"+show(r) {
				t.Fatalf("%q came back as %q", show(r), again)
			}
		}
	})
}

// isArchiveOrDamaged reports whether data holds members, or fails to unpack.
func isArchiveOrDamaged(data string) bool {
	s := unpack.New(strings.NewReader(data), "in")
	defer s.Close()
	m, err := s.Next()
	if err != nil || m.Path != "" {
		return true
	}
	_, err = io.Copy(io.Discard, io.LimitReader(s, 1<<20))
	return err != nil
}

func FuzzFASTA(f *testing.F)    { fuzz(f, append(textReadings, fastaReadings...), textRefusals) }
func FuzzFASTQ(f *testing.F)    { fuzz(f, fastqReadings, nil) }
func FuzzFlatFile(f *testing.F) { fuzz(f, flatReadings, flatRefusals) }

func FuzzBAM(f *testing.F) {
	var raw []reading
	for _, c := range bamReadings() {
		if c.name != "uncompressed" {
			raw = append(raw, reading{data: gunzip(c.data)})
		}
	}
	fuzz(f, raw, nil)
}
