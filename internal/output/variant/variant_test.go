package variant

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

func scheme(t testing.TB, missing, iupac bool) *score.Scheme {
	t.Helper()
	params := score.Default(score.DNA)
	params.Missing, params.IUPAC = missing, iupac
	s, err := score.New(params)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func alignment(start int, cigar string) *hirschberg.Alignment {
	a := &hirschberg.Alignment{TargetStart: start}
	for _, step := range regexp.MustCompile(`(\d+)(\D)`).FindAllStringSubmatch(cigar, -1) {
		length, _ := strconv.Atoi(step[1])
		a.Cigar = append(a.Cigar, hirschberg.Step{Op: hirschberg.Op(step[2][0]), Len: int32(length)})
	}
	n := a.Cigar.Counts()
	a.TargetEnd, a.QueryEnd = start+n.Columns()-n.Insertions, n.Columns()-n.Deletions
	return a
}

func (s *Sample) String() string {
	var text strings.Builder
	for _, v := range s.Variants {
		fmt.Fprintf(&text, "%d:%s>%s ", v.Position+1, v.Ref, v.Alt)
	}
	return text.String() + fmt.Sprint(s.Unknown)
}

func TestCall(t *testing.T) {
	for name, c := range map[string]struct {
		target, query  string
		start          int
		cigar          string
		missing, iupac bool
		want           string
	}{
		"lower case and U":             {"acgu", "uCGa", 0, "1X2=1X", false, false, "1:A>T 4:T>A []"},
		"a deletion moves left":        {"GCACAT", "GCAT", 0, "3=2D1=", false, false, "1:GCA>G [{1 3}]"},
		"an insertion turns":           {"GCAT", "GCACAT", 0, "3=2I1=", false, false, "1:G>GCA []"},
		"past a substitution":          {"GAAAT", "GCAT", 0, "1=1X1=1D1=", false, false, "1:GA>G 3:A>C [{1 2}]"},
		"into an insertion":            {"GAT", "GCAT", 0, "1=1X1I1=", false, false, "1:G>GC []"},
		"anchored on a substitution":   {"GACT", "GTT", 0, "1=1X1D1=", false, false, "2:A>T 2:AC>A [{2 3}]"},
		"gaps that touch":              {"GACT", "GGGGT", 0, "1=2D3I1=", false, false, "2:AC>GGG [{1 3}]"},
		"gaps that cancel":             {"GAAT", "GAAT", 0, "1=1I1=1D1=", false, false, "[]"},
		"a deletion of the first":      {"ACGT", "GT", 0, "2D2=", false, false, "1:ACG>G [{0 2}]"},
		"an insertion before it":       {"ACGT", "TTACGT", 0, "2I4=", false, false, "1:A>TTA []"},
		"whose anchor is substituted":  {"ACGT", "TGT", 0, "1D1X2=", false, false, "1:AC>T [{0 2}]"},
		"out of reach":                 {"ACGTAC", "GA", 2, "1=1X", false, false, "4:T>A [{0 2} {4 6}]"},
		"ambiguity codes are N":        {"ACRTN", "NYATR", 0, "3X1=1X", false, false, "1:A>N 2:C>N 3:N>A []"},
		"or missing":                   {"ACRTNG", "nYATNG", 0, "3X3=", true, false, "[{0 3} {4 5}]"},
		"a code that matches":          {"ACRT", "RCAT", 0, "4=", false, true, "[{0 1}]"},
		"across the origin":            {"ACGTTGCA", "CTAG", 6, "1=1X1=1X", false, false, "2:C>G 8:A>T [{2 6}]"},
		"a deletion of the origin":     {"ACGTTGCA", "GCGT", 5, "2=3D2=", false, false, "1:ACG>G 7:CA>C [{0 2} {4 5} {7 8}]"},
		"an insertion at the origin":   {"ACGTTGCA", "CATTAC", 6, "2=2I2=", false, false, "8:A>ATT [{2 6}]"},
		"left past the rotation's end": {"CGAAAT", "ATCGA", 3, "1D5=", false, false, "2:GA>G [{2 3}]"},
	} {
		var caller Caller
		got := caller.Call(scheme(t, c.missing, c.iupac), alignment(c.start, c.cigar), []byte(c.target), []byte(c.query))
		if got.String() != c.want {
			t.Errorf("%s: got %v, want %s", name, got, c.want)
		}
	}
}

// apply returns the target with the variants, and fails on any that is not normalised or out of order.
func apply(t *testing.T, target []byte, variants []Variant) []byte {
	t.Helper()
	var sequence []byte
	at, substituted := 0, false
	for _, v := range variants {
		ref, alt := v.Ref, v.Alt
		if !bytes.HasPrefix(target[v.Position:], ref) || bytes.Equal(ref, alt) ||
			ref[len(ref)-1] == alt[len(alt)-1] && (v.Position > 0 || min(len(ref), len(alt)) > 1) ||
			ref[0] == alt[0] && min(len(ref), len(alt)) > 1 {
			t.Fatalf("%s>%s at %d of %s is not normalised", ref, alt, v.Position, target)
		}
		if substituted && v.Position == at-1 && ref[0] == alt[0] {
			v.Position, ref, alt = at, ref[1:], alt[1:]
		} else if v.Position < at {
			t.Fatalf("%s>%s at %d of %s overlaps", ref, alt, v.Position, target)
		}
		sequence = append(append(sequence, target[at:v.Position]...), alt...)
		at, substituted = v.Position+len(ref), len(v.Ref) == 1 && len(v.Alt) == 1
	}
	return append(sequence, target[at:]...)
}

func TestAnyAlignmentIsSpelledByNormalisedVariants(t *testing.T) {
	random, s := rand.New(rand.NewPCG(13, 1)), scheme(t, false, false)
	var caller Caller
	for range 20_000 {
		letters := "ACGT"[:1+random.IntN(4)]
		target := simulate.Random(random, letters, 1+random.IntN(14))
		start := random.IntN(2) * random.IntN(len(target))
		a, query, origin := hirschberg.Alignment{TargetStart: start, TargetEnd: start + len(target)}, []byte{}, 0
		for at := start; at < a.TargetEnd || random.IntN(6) == 0; {
			letter, op := letters[random.IntN(len(letters))], hirschberg.Op("==XXID"[random.IntN(6)])
			if at == a.TargetEnd {
				op = hirschberg.Insertion
			} else if here := target[at%len(target)]; op == hirschberg.Match || op == hirschberg.Mismatch && letter == here {
				letter, op = here, hirschberg.Match
			}
			if op != hirschberg.Insertion {
				if at == len(target) {
					origin = len(query)
				}
				at++
			}
			if op != hirschberg.Deletion {
				query = append(query, letter)
			}
			a.Cigar = append(a.Cigar, hirschberg.Step{Op: op, Len: 1})
		}
		if n := a.Cigar.Counts(); n.Matches+n.Mismatches == 0 {
			continue
		}
		a.QueryEnd = len(query)
		sample := caller.Call(s, &a, target, query)
		if got, want := apply(t, target, sample.Variants), slices.Concat(query[origin:], query[:origin]); !bytes.Equal(got, want) {
			t.Fatalf("%s from %d by %v: %v spell %s, want %s", target, start, a.Cigar, sample, got, want)
		}
	}
}

func records(t *testing.T, c *Cohort) string {
	t.Helper()
	var text strings.Builder
	if err := c.WriteRecords(&text, func(target int) []byte { return fmt.Append(nil, "t", target) }); err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(text.String(), "\t", " ")
}

func TestGenotypes(t *testing.T) {
	v := func(position int, ref, alt string) Variant { return Variant{position - 1, []byte(ref), []byte(alt)} }
	c := NewCohort([]int{8, 0, 4})
	c.Add(2, &Sample{Variants: []Variant{v(1, "G", "TG"), v(4, "C", "CA")}})
	c.Add(0, &Sample{[]Variant{v(2, "CGTA", "C")}, []Span{{2, 5}}})
	c.Add(0, &Sample{[]Variant{v(2, "C", "T"), v(2, "CG", "C"), v(4, "T", "G")}, []Span{{2, 3}}})
	c.Add(0, &Sample{[]Variant{v(2, "C", "A"), v(6, "C", "CTT")}, nil})
	c.Add(0, &Sample{Unknown: []Span{{0, 3}, {6, 8}}})
	c.AddUnplaced()
	c.Add(2, &Sample{})
	c.Add(2, &Sample{Unknown: []Span{{0, 1}, {3, 4}}})
	const want = `t0 2 . C A,T . . AC=1,1;AN=3 GT . 0 2 1 . . . .
t0 2 . CGTA C . . AC=1;AN=4 GT . 1 0 0 0 . . .
t0 2 . CG C . . AC=1;AN=2 GT . . 1 0 . . . .
t0 4 . T G . . AC=1;AN=3 GT . . 1 0 0 . . .
t0 6 . C CTT . . AC=1;AN=3 GT . 0 0 1 . . . .
t2 1 . G TG . . AC=1;AN=2 GT 1 . . . . . 0 .
t2 4 . C CA . . AC=1;AN=2 GT 1 . . . . . 0 .
`
	if got := records(t, c); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestManyAllelesAtOneSite(t *testing.T) {
	c := NewCohort([]int{4})
	for n := 11; n > 0; n-- {
		c.Add(0, &Sample{Variants: []Variant{{1, []byte("C"), []byte("C" + strings.Repeat("A", n))}}})
	}
	c.Add(0, &Sample{Variants: []Variant{{3, []byte("T"), []byte("A")}}})
	got := records(t, c)
	if !strings.Contains(got, ";AN=12 GT 11 10 9 8 7 6 5 4 3 2 1 0\n") || !strings.HasSuffix(got, "GT 0 0 0 0 0 0 0 0 0 0 0 1\n") {
		t.Error(got)
	}
}
