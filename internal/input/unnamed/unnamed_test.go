package unnamed

import (
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/pkg/seqio"
)

func TestLaterFilesGetTheirNumber(t *testing.T) {
	var files Files
	var names, notices []string
	for _, f := range []struct{ name, text string }{
		{"named", ">unnamed_1\nA\n"}, {"a", "ACGT"}, {"b", ">\nA\n>x\nC\n>\nG\n"}, {"c", "ACGT"}, {"a", "ACGT"},
	} {
		records, err := seqio.NewReader(strings.NewReader(f.text), f.name, seqio.Options{}).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for i := range records {
			names = append(names, string(files.Name(f.name, &records[i], func(m string) { notices = append(notices, m) })))
		}
	}
	if got, want := strings.Join(names, " "), "unnamed_1 unnamed_1 unnamed_1_2 x unnamed_3_2 unnamed_1_3 unnamed_1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if !slices.EqualFunc(notices, []string{"b: unnamed_1 is called unnamed_1_2,", "c: unnamed_1 is called unnamed_1_3,"}, strings.HasPrefix) {
		t.Errorf("got %q", notices)
	}
}
