package pairlist

import (
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/unpack/packtest"
)

func among(names ...string) func(string) bool {
	return func(name string) bool { return slices.Contains(names, name) }
}

var known = Options{
	IsTarget: among("t1", "t2", "a;size=3;", "x,1", "#1", "é"),
	IsQuery:  among("q1", "q2", "b;size=4;"),
}

// read returns "target>query@line" for each pair, then the notices or the error.
func read(data string, opts Options) string {
	var parts, notices []string
	opts.Notice = func(m string) { notices = append(notices, m) }
	pairs, err := Read(strings.NewReader(data), "in", opts)
	if err != nil {
		return err.Error()
	}
	for _, p := range pairs {
		parts = append(parts, fmt.Sprintf("%s>%s@%d", p.Target, p.Query, p.Line))
	}
	return strings.Join(append(parts, notices...), " ")
}

const bare, headed = "t1>q1@1 t2>q2@2", "t1>q1@2 t2>q2@3"

// forms must be read alike whether or not the names are known.
var forms = map[string]string{
	"":                                        "",
	"target,query\n":                          "",
	"t1\tq1\nt2\tq2\n":                        bare,
	"t1 q1\r\n  t2   q2":                      bare,
	"t1\tq1\rt2 q2\r":                         bare,
	"t1,q1,\nt2,q2,\n,,\n":                    bare,
	"t1, q1\nt2, q2\n":                        bare,
	"\ufeff\"t1\";\"q1\"\n\"t2\";\"q2\"\n":    bare,
	"t1;q1;0,5\nt2;q2;1,5\n":                  bare,
	"t1,q1,looks good\nt2,q2,not so good\n":   bare,
	"t1 first, long\tq1 read\nt2\tq2\n":       bare,
	"# pairs, by hand\nt1 q1\nt2 q2\n# end":   headed,
	"# query and target\nt1 q1\nt2 q2":        headed,
	"Target\tQuery\nt1\tq1\nt2\tq2\n":         headed,
	"seq1,seq2\nt1,q1\nt2,q2\n":               headed,
	"sep=;\nt1;q1\nt2;q2\n":                   headed,
	"query_id,Target name\nq1,t1\nq2,t2\n":    headed,
	"# query target\nq1 t1\nq2 t2\n":          headed,
	",read,note,ref\n0,q1,,t1\n1,q2,x,t2\n":   headed,
	"t1,q1,\"two\nlines\"\n\nt2,q2\n":         "t1>q1@1 t2>q2@4",
	"\xff\xfe\xe9\x00\t\x00q\x001\x00":        "é>q1@1",
	"\xe9;q1":                                 "é>q1@1",
	"\"x,1\",q1\n":                            "x,1>q1@1",
	"a;size=3;\tb;size=4;\n":                  "a;size=3;>b;size=4;@1",
	"Run 7,\n,\ntarget,query\nt1,q1\n":        `t1>q1@4 in: line 1: skipped as a title: "Run 7,"`,
	"Run 7;May 2\ntarget;query\nt1;q1\n":      `t1>q1@3 in: line 1: skipped as a title: "Run 7;May 2"`,
	"t9\tq9\nt1\tq1\n":                        "t9>q9@1 t1>q1@2",
	"t1\tquery\nt2\tq2\n":                     "t1>query@1 t2>q2@2",
	"nosuch\tneither\n":                       "nosuch>neither@1",
	"t1,q1\nt2\n":                             `in: line 2: a pair needs a target in column 1 and a query in column 2, but the row is "t2"`,
	"t1\tq1\n\tq2\n":                          `in: line 2: a pair needs a target in column 1 and a query in column 2, but the row is "\tq2"`,
	"t1,q1,\"open\nt2,q2\n":                   "in: line 1: a quote is never closed",
	"<html>":                                  "in: this is an HTML page (a failed download?), not a table in plain text: save it as CSV or with tabs",
	"PK\x05\x06" + strings.Repeat("\x00", 18): "in: this is an archive, not a table in plain text",
}

func TestForms(t *testing.T) {
	for data, want := range forms {
		for _, opts := range []Options{known, {}} {
			if got := read(data, opts); got != want {
				t.Errorf("%q, names known: %v\n got %s\nwant %s", data, opts.IsTarget != nil, got, want)
			}
		}
	}
}

func TestKnownNamesSettleDoubts(t *testing.T) {
	for data, want := range map[string]string{
		"a;size=3; b;size=4;\n":                               "a;size=3;>b;size=4;@1",
		"t1\t\t\tq1\nt2\tq2\n":                                bare,
		"n\ttarget\t\tquery\nab\t\tt1\tq1\nc\t\t\tt2\t\tq2\n": headed,
		"target\tnote\tquery\nt1\t\tq1\nt2\tx\tq2\n":          headed,
		"\"Target\nname\",\"Query\nname\"\nt1,q1\n":           "t1>q1@4",
		"t1,q1,\"a\n# b\"\nt2,q2\n":                           "t1>q1@1 t2>q2@3",
		"#target query\nt1 q1\n#target query\nt2 q2\n":        "t1>q1@2 t2>q2@4",
		"1,t1,q1\n2,t2,q2\n":                                  bare + " in: going by the names in them, column 2 holds the targets and column 3 the queries",
		"q1,t1\nq2,t2\n":                                      bare + " in: going by the names in them, column 2 holds the targets and column 1 the queries",
		"Reference,Gene,Query\nNature,t1,q1\n":                "t1>q1@2 in: going by the names in them, column 2 holds the targets and column 3 the queries",
		"1,t1,t2,q1\n":                                        `in: the targets may be in column 2 ("t1") or in column 3 ("t2"): head just one of them "target"`,
		"x,1 q1\n":                                            "x,1>q1@1",
		"#1 q1\n# remark\n":                                   "#1>q1@1",
		"Ziel;Anfrage\nt1;q1\n":                               `t1>q1@2 in: line 1: skipped as a title: "Ziel;Anfrage"`,
		"Query and target, run 7\nt1 q1\n":                    `t1>q1@2 in: line 1: skipped as a title: "Query and target, run 7"`,
		"t1\nt2 q2\n":                                         `in: line 1: a pair needs a target in column 1 and a query in column 2, but the row is "t1"`,
	} {
		if got := read(data, known); got != want {
			t.Errorf("%q\n got %s\nwant %s", data, got, want)
		}
	}
	named := Options{IsTarget: among("target"), IsQuery: among("query")}
	for data, want := range map[string]string{"target query": "target>query@1", "# target query\ntarget query": "target>query@2"} {
		if got := read(data, named); got != want {
			t.Errorf("%q: got %s", data, got)
		}
	}
}

func TestLongCompressedList(t *testing.T) {
	data := packtest.Gzip(strings.Repeat("t1,q1\n", 1000), gzip.DefaultCompression)
	if got := read(data, known); strings.Count(got, "t1>q1@") != 1000 || !strings.HasSuffix(got, "@1000") {
		t.Errorf("got %.99s", got)
	}
	if got := read(data[:len(data)-1], known); !strings.Contains(got, "truncated") {
		t.Errorf("got %.99s", got)
	}
}

// FuzzRead checks that whatever is accepted can be written as a clean list that
// gives the same pairs.
func FuzzRead(f *testing.F) {
	for data := range forms {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		pairs, err := Read(strings.NewReader(data), "in", known)
		if err != nil && !strings.HasPrefix(err.Error(), "in: ") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		clean := "n\ttarget\tquery\n"
		quote := strings.NewReplacer(`"`, `""`)
		for _, p := range pairs {
			clean += fmt.Sprintf("1\t\"%s\"\t\"%s\"\n", quote.Replace(p.Target), quote.Replace(p.Query))
		}
		again, err := Read(strings.NewReader(clean), "in", Options{})
		same := slices.EqualFunc(pairs, again, func(a, b Pair) bool { return a.Target == b.Target && a.Query == b.Query })
		if !strings.Contains(clean, "\x00") && (err != nil || !same) {
			t.Fatalf("%v came back as %v, %v", pairs, again, err)
		}
	})
}
