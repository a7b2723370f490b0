package textio

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func allLines(r io.Reader) ([]string, error) {
	var lines []string
	for line, err := range Lines(r, "in") {
		if err != nil {
			return lines, err
		}
		if lines = append(lines, line.Text); line.Number != len(lines) {
			return lines, errors.New("wrong line number")
		}
	}
	return lines, nil
}

func TestLines(t *testing.T) {
	filler := strings.Repeat("x", 600) // reaches past what is peeked at
	for data, want := range map[string][]string{
		"":                              nil,
		"a\nb\r\nc\r\rd":                {"a", "b", "c", "", "d"},
		filler + "\r\na\r\n":            {filler, "a"},
		"\ufeffé\n\xe9\x80\n":           {"é", "é€"},
		"\xff\xfe\xe9\x00\r\x00\n\x00":  {"é"},
		"\xfe\xff\x00a\xd8\x3e\xdd\xec": {"a🧬"},
		"\x00\x00\xfe\xff\x00\x00\x00a": {"a"},
	} {
		if got, err := allLines(iotest.OneByteReader(strings.NewReader(data))); !slices.Equal(got, want) || err != nil {
			t.Errorf("%q: got %q, %v", data, got, err)
		}
	}
}

func TestLinesRefusals(t *testing.T) {
	cut := io.MultiReader(strings.NewReader(strings.Repeat("a", 600)+"\ncut"), iotest.ErrReader(io.ErrUnexpectedEOF))
	for want, r := range map[string]io.Reader{
		"in: this is a zip archive or an office": strings.NewReader("PK\x03\x04"),
		"in: this is an HTML page":               strings.NewReader(" <table>"),
		"in: this is a binary file":              strings.NewReader("abc\x00"),
		"in: line 2: the line is over the limit": strings.NewReader("\n" + strings.Repeat("a", 2*MaxLine)),
		"in: line 2: unexpected EOF":             cut,
	} {
		if _, err := allLines(r); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestQuote(t *testing.T) {
	if got := Quote("\x1b" + strings.Repeat("é", 100)); got != `"\x1b`+strings.Repeat("é", 39)+`"...` {
		t.Errorf("got %s", got)
	}
}
