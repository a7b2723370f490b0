package seqio

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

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

// outcome is all that a caller sees of an input.
type outcome struct {
	records string // "name|description|letters|qualities;" for each
	notices []string
	err     string
}

func (o outcome) equal(other outcome) bool {
	return o.records == other.records && o.err == other.err && slices.Equal(o.notices, other.notices)
}

func show(records ...Record) string {
	var b strings.Builder
	for _, r := range records {
		b.WriteString(string(r.Name) + "|" + string(r.Description) + "|" + string(r.Seq) + "|" + string(r.Qual) + ";")
	}
	return b.String()
}

// observe reads src to its end, in batches of the given size, or by Read if that is 0.
func observe(src io.Reader, opts Options, batch int) outcome {
	var o outcome
	opts.Notice = func(m string) { o.notices = append(o.notices, m) }
	r := NewReader(src, "in", opts)
	defer func() { check(r.Close()) }()
	var all strings.Builder
	b := Batch{Records: make([]Record, 1)}
	for {
		var err error
		if batch == 0 {
			err = r.Read(&b.Records[0])
		} else {
			if b.Reset(); batch%2 == 1 {
				r.Peek() // which may parse ahead
			}
			err = r.ReadBatch(&b, batch, 1<<20)
		}
		if err != nil {
			if o.records = all.String(); !errors.Is(err, io.EOF) {
				o.err = err.Error()
			}
			return o
		}
		all.WriteString(show(b.Records...))
	}
}

// dribble is a pipe that gives a few bytes at a time.
type dribble struct {
	io.Reader
	size int
}

func (d dribble) Read(p []byte) (int, error) { return d.Reader.Read(p[:min(len(p), d.size)]) }

// read returns the outcome for data, which must not depend on how the bytes arrive
// or on threads.
func read(t *testing.T, data string, text bool) outcome {
	t.Helper()
	opts := Options{Text: text}
	want := observe(strings.NewReader(data), opts, 0)
	step := 1 + len(data)/200
	for name, got := range map[string]outcome{
		"batches":      observe(strings.NewReader(data), opts, 2),
		"peeks":        observe(strings.NewReader(data), opts, 1),
		"threads":      observe(strings.NewReader(data), Options{Text: text, Threads: minParsers}, 3),
		"a slow pipe":  observe(dribble{strings.NewReader(data), step}, opts, 100),
		"a burst pipe": observe(iotest.DataErrReader(dribble{strings.NewReader(data), 23 * step}), opts, 100),
	} {
		if !got.equal(want) {
			t.Errorf("%.300q\nby Read: %.300q\nfrom %s: %.300q", data, want, name, got)
		}
	}
	return want
}

// reading is an input and what it must give. Each notice must contain its text.
type reading struct {
	name, data, want string
	notices          []string
}

func checkReadings(t *testing.T, text bool, cases []reading) {
	t.Helper()
	for _, c := range cases {
		got := read(t, c.data, text)
		if got.records != c.want || got.err != "" || !slices.EqualFunc(got.notices, c.notices, strings.Contains) {
			t.Errorf("%s: got %.300q\nwant %.300q with notices %q", c.name, got, c.want, c.notices)
		}
	}
}

// refusal is an input and the start of its error.
type refusal struct{ data, want string }

func checkRefusals(t *testing.T, cases []refusal) {
	t.Helper()
	for _, c := range cases {
		if got := read(t, c.data, false); !strings.HasPrefix(got.err, c.want) {
			t.Errorf("%.100q: got %.300q\nwant the error %s", c.data, got, c.want)
		}
	}
}
