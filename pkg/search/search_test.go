package search

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// row is a hit that can be compared and printed.
type row struct {
	start, end, pattern int
	strand              string
	distance            int
	cigar               string
}

func rowOf(h Hit) row {
	return row{h.Start, h.End, h.Pattern, map[bool]string{false: "+", true: "-"}[h.Minus], h.Distance, h.Cigar.String()}
}

// plainSearch follows the documentation with the full-matrix reference.
func plainSearch(t *testing.T, patterns [][]byte, text []byte, o Options) (rows []row) {
	t.Helper()
	scheme, err := score.New(score.Params{Measure: score.Levenshtein, Alphabet: o.Alphabet, IUPAC: o.IUPAC})
	if err != nil {
		t.Fatal(err)
	}
	text = slices.Clone(text)
	for i, b := range text {
		if !scheme.Has(b) || o.MaskAmbiguous && strings.IndexByte("RYSWKMBDHVNryswkmbdhvn", b) >= 0 ||
			o.MaskAmbiguous && o.IUPAC && b|0x20 == 'i' {
			text[i] = 'X'
		}
	}
	for i, pattern := range patterns {
		if o.Strand != Minus {
			rows = append(rows, plainHits(scheme, pattern, text, o, row{pattern: i, strand: "+"})...)
		}
		if o.Strand != Plus && o.Alphabet == score.DNA {
			turned := strand.AppendReverseComplement(nil, pattern)
			rows = append(rows, plainHits(scheme, turned, text, o, row{pattern: i, strand: "-"})...)
		}
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	return rows
}

func plainHits(scheme *score.Scheme, pattern, text []byte, o Options, r row) (rows []row) {
	switch {
	case o.Circular:
		return plainCircularHits(scheme, pattern, text, o, r)
	case o.NoIndels:
		return plainSubstitutions(scheme, pattern, text, o.MaxDistance, r)
	}
	return plainEdits(scheme, pattern, text, o.MaxDistance, r)
}

// plainCircularHits takes the hits that start in the middle one of many copies of the text.
func plainCircularHits(scheme *score.Scheme, pattern, text []byte, o Options, r row) (rows []row) {
	n := len(text)
	if n == 0 || len(pattern) > n && (o.NoIndels || len(pattern) > n+o.MaxDistance) {
		return nil
	}
	o.Circular = false
	around := 4*len(pattern)/n + 1
	for _, r := range plainHits(scheme, pattern, bytes.Repeat(text, 2*around+1), o, r) {
		if r.start, r.end = r.start-around*n, r.end-around*n; 0 <= r.start && r.start < n {
			rows = append(rows, r)
		}
	}
	return rows
}

func plainSubstitutions(scheme *score.Scheme, pattern, text []byte, k int, r row) (rows []row) {
	for r.start, r.end = 0, len(pattern); r.end <= len(text); r.start, r.end = r.start+1, r.end+1 {
		columns := bytes.Repeat([]byte("="), len(pattern))
		for i, letter := range pattern {
			if !scheme.Matches(text[r.start+i], letter) {
				columns[i] = 'X'
			}
		}
		if r.distance = bytes.Count(columns, []byte("X")); r.distance <= k {
			r.cigar = reference.Result{Columns: columns}.Cigar()
			rows = append(rows, r)
		}
	}
	return rows
}

func plainEdits(scheme *score.Scheme, pattern, text []byte, k int, r row) (rows []row) {
	mode, m := reference.Mode{TargetStart: true}, len(pattern)
	table, distances := reference.Fill(scheme, mode, text, pattern), make([]int, len(text)+1)
	for end := range distances {
		distances[end] = int(-table.Best(m, end) / score.Point)
	}
	for end, d := range distances {
		if d > k || slices.Min(distances[max(0, end-d):min(len(distances), end+d+1)]) < d {
			continue
		}
		from := max(0, end-2*m) // no hit is longer
		found := reference.Align(scheme, mode, text[from:end], pattern)
		r.start, r.end, r.distance, r.cigar = from+found.TargetStart, end, d, found.Cigar()
		i := slices.IndexFunc(rows, func(other row) bool { return other.start == r.start })
		if i < 0 {
			rows = append(rows, r)
		} else if old := rows[i]; d < old.distance || d == old.distance && abs(end-r.start-m) < abs(old.end-r.start-m) {
			rows[i] = r
		}
	}
	return rows
}

// scanInParts scans the text in ranges of at most longest letters.
func scanInParts(t *testing.T, rng *rand.Rand, s *Searcher, text []byte, longest int) (rows []row) {
	t.Helper()
	for from, to := 0, 0; from < len(text); from = to {
		to = min(len(text), from+1+rng.IntN(longest))
		if err := s.Scan(t.Context(), text, from, to, func(h Hit) error { rows = append(rows, rowOf(h)); return nil }); err != nil {
			t.Fatal(err)
		}
	}
	return rows
}

// checkAll holds every algorithm and kernel set to the rows wanted.
func checkAll(t *testing.T, rng *rand.Rand, patterns [][]byte, text []byte, o Options, want []row) {
	t.Helper()
	check := func(kernels simd.Set, longest int) {
		s, err := newSearcher(patterns, o, kernels)
		if err != nil {
			t.Fatal(err)
		}
		if got := scanInParts(t, rng, s, text, longest); !slices.Equal(got, want) {
			t.Fatalf("%+v, %v: %.20q in %.2000q\n got %v\nwant %v", o, kernels, patterns, text, got, want)
		}
	}
	for o.Algorithm = KMP; o.Algorithm > Auto; o.Algorithm-- {
		check(simd.Active(), 4*len(text))
	}
	for _, kernels := range simd.Available() {
		check(kernels, 1<<30)
		check(kernels, len(text)/8+1)
	}
}

var settings = []struct {
	options       Options
	text, pattern string // the letters of each
}{
	{Options{}, "ACGT", "ACGT"},
	{Options{}, "AT", "AT"},
	{Options{Strand: Plus}, "AAAAAAAAC", "AC"},
	{Options{Strand: Minus}, "ACGTacgtUuNR!\x00\xc1X", "ACGTuNRX"},
	{Options{IUPAC: true}, "ACGT", "RYSWKMBDHVNI"},
	{Options{IUPAC: true}, strings.Repeat("ACGT", 12) + "NnRyX-Ii.", "ACGTNRXI"},
	{Options{IUPAC: true}, "ACGTNNN", "ACGTB"},
	{Options{IUPAC: true, MaskAmbiguous: true}, "ACGTACGTACGTNRI", "ACGTNYXi"},
	{Options{Alphabet: score.Protein}, "ACDEFGHIKLMNPQRSTVWYUaq*-", "AQUTX*"},
	{Options{Alphabet: score.Text}, "aAqQ1 \x00\xe1", "aA\xe1"},
}

// plant returns a part of the text, changed in a few places.
func plant(rng *rand.Rand, text []byte, length int, letters string, alphabet score.Alphabet) []byte {
	pattern := simulate.Random(rng, letters, length)
	for i, b := range text[rng.IntN(len(text)+1):] {
		if _, ok := alphabet.Fold(b); ok && i < length {
			pattern[i] = b
		}
	}
	for range rng.IntN(4) {
		at := rng.IntN(length)
		pattern = slices.Insert(slices.Delete(pattern, at, at+1), []int{at, rng.IntN(length)}[rng.IntN(2)], simulate.Random(rng, letters, 1)...)
	}
	return pattern
}

func TestAgreesWithReference(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	rounds := 36
	if testing.Short() {
		rounds = 6
	}
	for _, setting := range settings {
		for range rounds {
			o, text := setting.options, simulate.Random(rng, setting.text, rng.IntN(400))
			length := []int{1 + rng.IntN(8), 7 + rng.IntN(12), 20 + rng.IntN(14), 62 + rng.IntN(6)}[rng.IntN(4)]
			o.MaxDistance = []int{0, min(length-1, rng.IntN(4)), rng.IntN(length/2 + 1)}[rng.IntN(3)]
			o.NoIndels, o.Circular = rng.IntN(4) == 0, rng.IntN(3) == 0
			source := text
			if o.Circular {
				text = text[:len(text)>>rng.IntN(7)]
				source = slices.Concat(text[max(0, len(text)-length):], text[:min(len(text), length)])
			}
			patterns := make([][]byte, 1+rng.IntN(5))
			for i := range patterns {
				patterns[i] = plant(rng, source, length+rng.IntN(3), setting.pattern, o.Alphabet)
			}
			checkAll(t, rng, patterns, text, o, plainSearch(t, patterns, text, o))
		}
	}
}

func TestManyPatternsShareAnIndex(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for round, setting := range settings {
		o, text := setting.options, simulate.Random(rng, setting.text, 100)
		o.MaxDistance = round % 2
		patterns := make([][]byte, 300)
		for i := range patterns {
			patterns[i] = plant(rng, text, (3+rng.IntN(8+2*round))*(o.MaxDistance+1), setting.pattern, o.Alphabet)
		}
		checkAll(t, rng, patterns, text, o, plainSearch(t, patterns, text, o))
		s, _ := New(patterns, o)
		if !has[*index](s) && !has[*pairIndex](s) {
			t.Errorf("%+v: no index among %d finders", o, len(s.finders))
		}
	}
}

func has[F finder](s *Searcher) bool {
	return slices.ContainsFunc(s.finders, func(f finder) bool { _, ok := f.(F); return ok })
}

func TestHitsAcrossTiles(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	patterns, text := [][]byte{[]byte("GATTACAGG")}, simulate.Random(rng, "ACGT", 2*tileLetters+100)
	copy(text[tileLetters-4:], patterns[0])
	copy(text[2*tileLetters-1:], "GATTCAGG")
	copy(text[len(text)-4:], "GATT")
	copy(text, "ACAGG")
	for k := range 3 {
		o := Options{MaxDistance: k, Circular: k == 1}
		checkAll(t, rng, patterns, text, o, plainSearch(t, patterns, text, o))
	}
}

func TestCrowdedTextIsDoneInSmallerTiles(t *testing.T) {
	const copies, length = 6, 12
	patterns, text := slices.Repeat([][]byte{[]byte("ACGTTGCAAGCT")}, copies), bytes.Repeat([]byte("N"), tileLetters/2)
	for k := range 2 {
		s, err := New(patterns, Options{IUPAC: true, MaxDistance: k})
		if err != nil {
			t.Fatal(err)
		}
		w, count := &worker{Searcher: s}, 0
		err = w.scan(t.Context(), text, 0, len(text), func(h Hit) error {
			if h.Start != count/(2*copies) || h.Pattern != count/2%copies || len(w.hits) > crowd {
				return fmt.Errorf("hit %d is %v, of %d held", count, rowOf(h), len(w.hits))
			}
			count++
			return nil
		})
		if want := 2 * copies * (len(text) - length + 1); err != nil || count != want {
			t.Errorf("within %d: %d hits, %v; want %d", k, count, err, want)
		}
	}
}

func TestShiftedCopies(t *testing.T) {
	for _, c := range []struct{ pattern, text, want string }{
		{"GATTACA", "CCCGATTACACCC", "[{3 10 0 + 0 7=}]"},
		{"GATTACA", "CCCGATTACTACC", "[{3 10 0 + 1 6=1X}]"},
		{"GATTACA", "CCCGATACACCC", "[{3 9 0 + 1 2=1I4=}]"},
		{"GATTACA", "GATTACAGATTTACA", "[{0 7 0 + 0 7=} {7 15 0 + 1 2=1D5=}]"},
		{"AAAA", "CCAAAAACC", "[{2 6 0 + 0 4=} {3 7 0 + 0 4=}]"},
	} {
		s, err := New([][]byte{[]byte(c.pattern)}, Options{Strand: Plus, MaxDistance: 2})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(scanInParts(t, rand.New(rand.NewPCG(1, 1)), s, []byte(c.text), 3)); got != c.want {
			t.Errorf("%s in %s: got %s, want %s", c.pattern, c.text, got, c.want)
		}
	}
}

// A shift that is too short would still find every hit, so check the definition.
func TestGoodSuffixShifts(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 500 {
		p := simulate.Random(rng, "AAB", 1+rng.IntN(12))
		for i, got := range goodSuffixShifts(p) {
			want := 1
			for from := max(i, want); !bytes.Equal(p[from-want:len(p)-want], p[from:]) || i > want && p[i-1-want] == p[i-1]; {
				want++
				from = max(i, want)
			}
			if got != want {
				t.Fatalf("%s from %d: got %d, want %d", p, i, got, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		patterns string
		options  Options
		want     string
	}{
		{"ACGT,", Options{}, "pattern 2: it is empty"},
		{"AC-T", Options{}, `pattern 1: "-" at position 3 is not in the dna alphabet`},
		{"AC", Options{MaxDistance: 2}, "everywhere within 2 edits"},
		{"AC", Options{MaxDistance: -1}, "negative"},
		{"AC", Options{Alphabet: score.Protein, IUPAC: true}, "needs the dna alphabet"},
		{"AC", Options{Alphabet: score.Protein, Strand: Minus}, "minus strand"},
		{"AC", Options{Alphabet: score.Text, MaskAmbiguous: true}, "masking"},
		{"AC", Options{Algorithm: KMP + 1}, "unknown algorithm"},
		{"AC", Options{Strand: Minus + 1}, "unknown strand"},
	} {
		if _, err := New(bytes.Split([]byte(c.patterns), []byte(",")), c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestScanStops(t *testing.T) {
	s, err := New([][]byte{[]byte("A")}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	text, stop, calls := []byte("AAAA"), errors.New("stop"), 0
	report := func(Hit) error { calls++; return stop }
	if err := s.Scan(t.Context(), text, 0, 4, report); !errors.Is(err, stop) || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
	if err := s.Scan(t.Context(), text, 2, 5, report); err == nil || calls != 1 {
		t.Errorf("a range past the end gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Find(ctx, text); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestIsSubsequenceAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for range 50 {
		whole, all := simulate.Random(rng, "abc", rng.IntN(9)), []string{""}
		for _, letter := range whole {
			for _, s := range all {
				all = append(all, s+string(letter))
			}
		}
		for range 50 {
			part := simulate.Random(rng, "abc", rng.IntN(6))
			if got := IsSubsequence(part, whole); got != slices.Contains(all, string(part)) {
				t.Fatalf("%q in %q: got %v", part, whole, got)
			}
		}
	}
}
