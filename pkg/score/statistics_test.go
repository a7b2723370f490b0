package score

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func nucleotides(match, mismatch, open, extend float64) Params {
	return Params{Match: match, Mismatch: mismatch, GapOpen: open, GapExtend: extend}
}

func protein(t *testing.T, matrix string, open, extend float64) Params {
	t.Helper()
	return Params{Alphabet: Protein, Matrix: builtin(t, matrix), GapOpen: open, GapExtend: extend}
}

func mustHaveStatistics(t *testing.T, p Params) Statistics {
	t.Helper()
	s, err := mustNew(t, p).Statistics()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestStatistics(t *testing.T) {
	missing := Default(DNA)
	missing.Missing = true
	for _, c := range []struct {
		params Params
		want   Statistics
	}{
		{Default(Protein), Statistics{0.267, 0.041}},
		{protein(t, "BLAST-BLOSUM62", 11, 1), Statistics{0.267, 0.041}},
		{protein(t, "blast-blosum80", 10, 1), Statistics{0.299, 0.071}},
		{Params{Alphabet: Protein, Match: 9, Mismatch: 5, GapOpen: 15, GapExtend: 2}, Statistics{0.2835, 0.255}},
		{Default(DNA), Statistics{0.645, 0.49}},
		{missing, Statistics{0.645, 0.49}},
		{nucleotides(2, 3, 5, 2), Statistics{0.625, 0.41}},
		{nucleotides(1, 2, 0, 2.5), Statistics{1.28, 0.46}},
		{nucleotides(1, 3, 2, 2), Statistics{1.37, 0.7}},
		{nucleotides(1, 3, 5, 2), Statistics{1.37406312, 0.710602795}},
		{Params{Matrix: builtin(t, "NUC.4.4"), GapOpen: 10, GapExtend: 6}, Statistics{0.163, 0.068}},
	} {
		if got := mustHaveStatistics(t, c.params); got != c.want {
			t.Errorf("%+v: got %v, want %v", c.params, got, c.want)
		}
	}
}

func TestScoringsWithoutStatistics(t *testing.T) {
	const scorings = "BLOSUM62, BLAST-BLOSUM80, BLOSUM90, PAM30, PAM70, PAM250, and for dna with match/mismatch 1/1, 1/2,"
	for _, c := range []struct {
		params Params
		want   string
	}{
		{protein(t, "BLOSUM80", 10, 1), scorings},
		{protein(t, "BLOSUM62", 9.5, 0.5), "gap open/extend 9.5/0.5 with these scores, only for 9/1, 10/1,"},
		{nucleotides(2, 8, 12, 2), "only for 2/2, 4/2, 0/4, 2/4, 0/9, and from 4/4 up"},
		{nucleotides(4, 6, 12, 8), "only for 4/4, 8/4,"},
		{nucleotides(1, 6, 5, 2), scorings},
		{nucleotides(0, 0, 5, 2), scorings},
		{nucleotides(1.5, 2, 5, 2), scorings},
		{Default(Text), scorings},
		{Params{Measure: LCS}, scorings},
		{Params{Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2, GapOpen2: 24, GapExtend2: 1}, "two-piece"},
		{Params{Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2, IUPAC: true}, "IUPAC"},
	} {
		if _, err := mustNew(t, c.params).Statistics(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %s", c.params, err, c.want)
		}
	}
}

func TestBitScoreAndEValue(t *testing.T) {
	s := mustHaveStatistics(t, Default(Protein))
	if got := fmt.Sprintf("%.2f %.1e", s.BitScore(133*Point), s.EValue(133*Point, 30, 90)); got != "55.84 4.2e-14" {
		t.Errorf("got %s", got)
	}
	for score := Value(0); score < 2500*Point; score += 7 * Point {
		bits := (s.Lambda*score.Float64() - math.Log(s.K)) / math.Ln2
		if got := s.BitScore(score); math.Abs(got/bits-1) > 1e-14 {
			t.Fatalf("%v: got %v bits, want %v", score, got, bits)
		}
		if got, want := s.EValue(score, 300, 1e12), 3e14*math.Exp2(-bits); math.Abs(got/want-1) > 1e-12 {
			t.Fatalf("%v: got the E-value %v, want %v", score, got, want)
		}
	}
}

func TestMinScoreIsTheLeast(t *testing.T) {
	for _, p := range []Params{Default(Protein), nucleotides(1, 2, 0, 2.5), nucleotides(3e5, 2e5, 5e5, 5e5)} {
		s := mustHaveStatistics(t, p)
		for _, evalue := range []float64{0, 1e-300, 1e-5, 10, s.EValue(40*Point, 300, 1e6)} {
			least := s.MinScore(evalue, 300, 1e6)
			if s.EValue(least, 300, 1e6) > evalue || s.EValue(least-Point/2, 300, 1e6) <= evalue {
				t.Errorf("%v, E-value %v: got %v", s, evalue, least)
			}
		}
		if least := s.MinScore(1e9, 300, 1e6); least != 0 {
			t.Errorf("%v: got %v", s, least)
		}
	}
}
