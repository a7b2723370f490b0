package score

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/biogo/biogo/align/matrix"
)

func mustNew(t *testing.T, p Params) *Scheme {
	t.Helper()
	s, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func mustRead(t *testing.T, text string) *Matrix {
	t.Helper()
	m, err := ReadMatrix(strings.NewReader(text), "m")
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func builtin(t *testing.T, name string) *Matrix {
	t.Helper()
	m, ok := BuiltinMatrix(name)
	if !ok {
		t.Fatalf("no matrix %s", name)
	}
	return m
}

func TestValueText(t *testing.T) {
	for v, want := range map[Value]string{
		0: "0", 16102 * Point: "16102", -Point / 2: "-0.5", 1: "0.000001", 59_247_500_000: "59247.5",
		-1_050_000: "-1.05", math.MinInt64: "-9223372036854.775808",
	} {
		if got := v.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDecimalsAreExact(t *testing.T) {
	for v := -maxParameter * Point; v <= maxParameter*Point; v += 99_999_989 {
		f, _ := strconv.ParseFloat(v.String(), 64)
		if got, err := fromFloat(f); got != v || err != nil {
			t.Fatalf("%v became %v, %v", v, got, err)
		}
	}
}

func TestFold(t *testing.T) {
	for a, want := range map[Alphabet]string{DNA: "AATTZ*???", Protein: "AAUUZ*???", Text: "aAuUz*-1\xe9"} {
		var got []byte
		for _, b := range []byte("aAuUz*-1\xe9") {
			folded, ok := a.Fold(b)
			if !ok {
				folded = '?'
			}
			got = append(got, folded)
		}
		if string(got) != want {
			t.Errorf("%v: got %q", a, got)
		}
	}
}

func TestSubstitution(t *testing.T) {
	iupac := Default(DNA)
	iupac.IUPAC = true
	for _, c := range []struct {
		params Params
		want   map[string]Value // by target and query letter
	}{
		{Default(DNA), map[string]Value{"aA": 2, "uT": 2, "NN": 2, "NA": -4, "AC": -4}},
		{iupac, map[string]Value{"NA": 2, "rg": 2, "RY": -4, "Yu": 2, "XX": 2, "XN": -4, "IA": 2, "yi": 2, "IX": -4}},
		{Default(DNA), map[string]Value{"IA": -4, "II": 2}},
		{Default(Protein), map[string]Value{"UU": -1, "uA": 0, "Wo": -2, "J*": -4}},
		{Params{Matrix: builtin(t, "NUC.4.4")}, map[string]Value{"XA": -2, "ii": -1}},
		{Params{Match: 2, Mismatch: 4, Missing: true}, map[string]Value{"NN": 0, "An": 0, "nR": 0, "XA": -4, "AA": 2}},
		{Params{Match: 2, Mismatch: 4, Missing: true, IUPAC: true}, map[string]Value{"NA": 0, "RA": 2, "IA": 2}},
		{Params{Alphabet: Protein, Matrix: builtin(t, "BLOSUM62"), Missing: true}, map[string]Value{"xW": 0, "XX": 0, "NN": 6, "UW": -2}},
		{Params{Measure: Levenshtein, Missing: true}, map[string]Value{"NA": 0, "AC": -1}},
		{Default(Text), map[string]Value{"aa": 2, "aA": -4, "UT": -4}},
		{Default(Protein), map[string]Value{"Ww": 11, "AR": -1, "YF": 3, "**": 1, "BD": 4}},
		{Params{Matrix: builtin(t, "ednafull")}, map[string]Value{"AA": 5, "uT": 5, "AC": -4, "NN": -1, "AR": 1, "GN": -2}},
		{Params{Alphabet: Protein, Matrix: builtin(t, "PAM250")}, map[string]Value{"WW": 17, "CW": -8}},
		{Params{Matrix: mustRead(t, "A C\nA 0 1\nC 2 0"), Costs: true}, map[string]Value{"ac": -1, "CA": -2}},
		{Params{Matrix: mustRead(t, "U t T\nU 1 1 1\nt 2 2 2\nT 3 3 4")}, map[string]Value{"uU": 4, "tt": 4}},
		{Params{Measure: Levenshtein}, map[string]Value{"AA": 0, "AC": -1}},
		{protein(t, "BLOSUM80", 0, 0), map[string]Value{"AA": 7, "WW": 16}},
		{protein(t, "BLAST-BLOSUM80", 0, 0), map[string]Value{"AA": 5, "WW": 11, "JI": 3, "AX": -1, "UA": -1, "X*": -6, "**": 1}},
		{protein(t, "BLAST-BLOSUM62", 0, 0), map[string]Value{"AA": 4, "YF": 3, "NB": 4, "ZQ": 4, "LJ": 3, "WX": -1}},
		{Params{Measure: LCS}, map[string]Value{"Aa": 1}},
	} {
		s := mustNew(t, c.params)
		for pair, want := range c.want {
			if got := s.Substitution(pair[0], pair[1]); got != want*Point {
				t.Errorf("%+v, %s: got %v, want %d", c.params, pair, got, want)
			}
		}
	}
}

func TestHas(t *testing.T) {
	for _, c := range []struct {
		params     Params
		has, lacks string
	}{
		{Default(DNA), "AzJ*", "-1 "},
		{Default(Protein), "AzBX*JuO", "-1"},
		{Params{Matrix: builtin(t, "NUC.4.4")}, "AnUXi*", "-1"},
		{Params{Alphabet: Protein, Matrix: builtin(t, "NUC.4.4")}, "AN", "LE"},
		{Params{Alphabet: Text, Matrix: builtin(t, "PAM30")}, "AU", "au ?"},
		{Params{Matrix: mustRead(t, "A N\nA 1 0\nN 0 0")}, "AN", "CX"},
		{Params{Matrix: mustRead(t, "A G\nA 1 0\nG 0 1"), Missing: true}, "ANn", "CX"},
		{Params{Alphabet: Text, Matrix: mustRead(t, cleanMatrix)}, "AC", "a-G"},
	} {
		s := mustNew(t, c.params)
		for _, b := range []byte(c.has + c.lacks) {
			if s.Has(b) != strings.Contains(c.has, string(b)) {
				t.Errorf("%+v is wrong about %q", c.params, b)
			}
		}
	}
}

func TestStandIns(t *testing.T) {
	for want, p := range map[string]Params{
		"JOUjou as X": Default(Protein), "*EFIJLOPQXZefijlopqxz as N": {Matrix: builtin(t, "NUC.4.4")},
		" as -": Default(DNA), "JOUjou as 0": {Alphabet: Protein, Matrix: builtin(t, "PAM30"), ZeroIfLacking: true},
	} {
		s, letters, by := mustNew(t, p), "", byte('-')
		for b := range 256 {
			if standIn, ok := s.StandIn(byte(b)); ok {
				letters, by = letters+string(rune(b)), standIn
			}
		}
		if got := letters + " as " + string(by); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if s := mustNew(t, Default(Protein)); s.Matches('U', 'O') || s.Matches('U', 'X') || !s.Matches('U', 'u') {
		t.Error("a stand-in changed which letters match")
	}
}

func TestMissingDataMatchesByItsLetter(t *testing.T) {
	s := mustNew(t, Params{Measure: Levenshtein, Missing: true})
	if !s.IsMissing('n') || s.IsMissing('X') || mustNew(t, Default(DNA)).IsMissing('N') {
		t.Error("the wrong letters are missing data")
	}
	if s.Matches('N', 'A') || !s.Matches('N', 'n') {
		t.Error("missing data changed which letters match")
	}
}

func TestGapsOfEachLetter(t *testing.T) {
	s := mustNew(t, Params{Matrix: mustRead(t, cleanMatrix), GapOpen: 1, GapExtend: 9})
	got := []Value{s.Deletion('a'), s.Deletion('C'), s.Insertion('A'), s.Insertion('c')}
	if !slices.Equal(got, []Value{3 * Point, 2 * Point, 5 * Point, 6 * Point}) || !slices.Equal(s.Gaps(), []Gap{{Open: Point}}) {
		t.Errorf("got %v and %v", got, s.Gaps())
	}
}

func TestNewRefusals(t *testing.T) {
	gapped := mustRead(t, cleanMatrix)
	for want, p := range map[string]Params{
		"unknown measure":         {Measure: 99},
		"unknown alphabet":        {Alphabet: 99},
		"fixed prices":            {Measure: LCS, Match: 1},
		"needs the dna alphabet":  {Alphabet: Protein, IUPAC: true},
		"cannot go with a matrix": {IUPAC: true, Matrix: gapped},
		"text has no letter":      {Alphabet: Text, Missing: true},
		"cannot go with LCS":      {Measure: LCS, Missing: true},
		"with transpositions":     {Measure: OSA, Missing: true},
		"needs 'N' in it":         {Matrix: gapped, Missing: true},
		"needs a matrix":          {Costs: true},
		"two-piece gaps cannot":   {Matrix: gapped, GapOpen2: 1},
		"rewards a gap":           {Matrix: gapped, Costs: true},
		"-4 is negative":          {Mismatch: -4},
		"six decimals":            {GapExtend: 1.0 / 3},
		"NaN is not between":      {Match: math.NaN()},
	} {
		if _, err := New(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestNewMatrixRefusals(t *testing.T) {
	for _, c := range []struct {
		letters string
		values  [][]float64
		want    string
	}{
		{"-", [][]float64{{0}}, "has no letters"},
		{"AC", [][]float64{{1, 2}}, "has 1 rows for 2 letters"},
		{"AA", [][]float64{{1, 2}, {1, 2}}, "has letter 'A' twice"},
		{"AC", [][]float64{{1, 2}, {1}}, "row 'C' has 1 values"},
		{"A", [][]float64{{math.Inf(1)}}, "row 'A', column 'A': +Inf is not between"},
	} {
		if _, err := NewMatrix("m", c.letters, c.values); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestBuiltinMatrices(t *testing.T) {
	for _, name := range MatrixNames() {
		m := builtin(t, "e"+strings.ToLower(name))
		for i := range len(m.letters) {
			for j := range i {
				if m.at(i, j) != m.at(j, i) {
					t.Errorf("%s is not symmetric at %c, %c", name, m.letters[i], m.letters[j])
				}
			}
		}
		if m.Name() != name || m.HasGaps() || m.at(0, 0) <= 0 {
			t.Errorf("%s: got %v", name, m)
		}
	}
	for _, name := range []string{"", "BLOSUM", "BLOSUM63", "PAM15", "BLAST-PAM10", "BLAST-"} {
		if _, ok := BuiltinMatrix(name); ok {
			t.Errorf("found %q", name)
		}
	}
}

func TestBuiltinMatrixIsACopy(t *testing.T) {
	m := builtin(t, "BLOSUM62")
	matrix.BLOSUM62[1][1]++
	defer func() { matrix.BLOSUM62[1][1]-- }()
	if m.at(0, 0) != 4*Point {
		t.Errorf("A against A became %v", m.at(0, 0))
	}
}

func TestPresets(t *testing.T) {
	for _, c := range []struct {
		name            string
		alphabet        Alphabet
		match, mismatch Value // A against A, and against C
		gaps            []Gap
	}{
		{"needle", DNA, 5, -4, []Gap{{9_500_000, 500_000}}},
		{"needle", Protein, 4, 0, []Gap{{9_500_000, 500_000}}},
		{"stretcher", DNA, 5, -4, []Gap{{12 * Point, 4 * Point}}},
		{"stretcher", Protein, 4, 0, []Gap{{10 * Point, 2 * Point}}},
		{"blastn", DNA, 2, -3, []Gap{{5 * Point, 2 * Point}}},
		{"minimap2", DNA, 2, -4, []Gap{{4 * Point, 2 * Point}, {24 * Point, Point}}},
		{"BWA", Text, 1, -4, []Gap{{6 * Point, Point}}},
	} {
		preset, err := BuiltinPreset(c.name, c.alphabet)
		s := mustNew(t, preset.Params)
		if err != nil || preset.FreeEnds != (c.name == "needle") || preset.Params.Alphabet != c.alphabet || !slices.Equal(s.Gaps(), c.gaps) ||
			s.Substitution('A', 'A') != c.match*Point || s.Substitution('A', 'C') != c.mismatch*Point {
			t.Errorf("%s for %v: got %+v, %v", c.name, c.alphabet, preset, err)
		}
	}
	for _, name := range PresetNames() {
		if _, err := BuiltinPreset(name, DNA); err != nil {
			t.Error(err)
		}
	}
	for name, a := range map[string]Alphabet{"water": DNA, "needle": Text, "bwa": Protein} {
		if _, err := BuiltinPreset(name, a); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s for %v: got %v", name, a, err)
		}
	}
}

func TestGuess(t *testing.T) {
	bases, others := strings.Repeat("A", 9000), strings.Repeat("L", 1000)
	for letters, want := range map[string]Alphabet{
		"": DNA, "acgturyswkmbdhvnxX": DNA, "ACGTACGTAL": DNA, "ACGTACGTL": Protein, "MKVLAAGIVE": Protein,
		bases + others: DNA, others + bases: DNA, bases + others + "L": Protein, others + "L" + bases: Protein,
	} {
		if got := Guess([]byte(letters)); got != want {
			t.Errorf("%.20s of %d letters: got %v", letters, len(letters), got)
		}
	}
}
