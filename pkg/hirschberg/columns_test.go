package hirschberg

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// spelled is all that the methods tell of an alignment.
type spelled struct {
	Tally                        Tally
	Differences                  []Difference
	Missing                      [][2]int
	Matched, TargetRow, QueryRow []byte
	Before, After                Alignment
}

func extend(cigar Cigar, op Op) Cigar {
	if last := len(cigar) - 1; last >= 0 && cigar[last].Op == op {
		cigar[last].Len++
		return cigar
	}
	return append(cigar, Step{op, 1})
}

// randomColumns makes up an alignment on a circular target, one column at a time, and notes what each adds.
func randomColumns(random *rand.Rand, scheme *score.Scheme, letters string, target []byte) (a Alignment, query []byte, s spelled) {
	m := len(target)
	query = simulate.Random(random, letters, random.IntN(3))
	a = Alignment{Score: 7, TargetStart: random.IntN(m), QueryStart: len(query)}
	s.Before, s.After = a, Alignment{Score: 7}
	j, last := a.TargetStart, Op(0)
	for end := j + random.IntN(m+1); j < end; {
		op, own, t, q := simulate.Pick(random, Match, Match, Insertion, Deletion), j%m, target[j%m], letters[random.IntN(len(letters))]
		if op == Match && !scheme.Matches(t, q) {
			op = Mismatch
		}
		if op == Insertion && j == m {
			own = m
		}
		if op == Match {
			s.Matched = append(s.Matched, t)
		}
		switch spans := len(s.Missing); {
		case op == Insertion || op == Deletion:
			if op != last {
				s.Tally.Gaps++
			}
			if op != last || op == Deletion && j == m {
				s.Differences = append(s.Differences, Difference{op, own, len(query), 0})
			}
			s.Differences[len(s.Differences)-1].Len++
		case scheme.IsMissing(t) || scheme.IsMissing(q):
			if s.Tally.Missing++; spans == 0 || s.Missing[spans-1][1] != own {
				s.Missing = append(s.Missing, [2]int{own, own})
			}
			s.Missing[len(s.Missing)-1][1]++
		case op == Match:
			s.Tally.Matches, s.Tally.Positives = s.Tally.Matches+1, s.Tally.Positives+1
		default:
			s.Differences = append(s.Differences, Difference{op, own, len(query), 1})
			if s.Tally.Mismatches++; scheme.Substitution(t, q) > 0 {
				s.Tally.Positives++
			}
		}
		if op == Insertion {
			t, s.Tally.Insertions = '-', s.Tally.Insertions+1
		} else {
			j++
		}
		if op == Deletion {
			q, s.Tally.Deletions = '-', s.Tally.Deletions+1
		} else {
			query = append(query, q)
		}
		if j <= m {
			s.Before.Cigar, s.Before.QueryEnd, s.After.QueryStart = extend(s.Before.Cigar, op), len(query), len(query)
		} else {
			s.After.Cigar = extend(s.After.Cigar, op)
		}
		a.Cigar, s.TargetRow, s.QueryRow, last = extend(a.Cigar, op), append(s.TargetRow, t), append(s.QueryRow, q), op
	}
	a.TargetEnd, a.QueryEnd = j, len(query)
	if s.Before.TargetEnd, s.After.TargetEnd, s.After.QueryEnd = m, j-m, len(query); j <= m {
		s.Before, s.After = Alignment{}, Alignment{}
	}
	return a, query, s
}

func TestColumnsAreCountedAndListed(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	protein := score.Default(score.Protein)
	protein.Missing = true
	for _, c := range []scoringCase{
		{"dna", score.Default(score.DNA), "ACNx"},
		{"missing bases", score.Params{Measure: score.Levenshtein, Missing: true}, "AaCNnX"},
		{"protein", score.Default(score.Protein), "ILVKRX"},
		{"missing residues", protein, "ILVNXx"},
	} {
		scheme := mustScheme(t, c.params)
		for range 500 {
			target := simulate.Random(random, c.letters, 1+random.IntN(20))
			a, query, want := randomColumns(random, scheme, c.letters, target)
			got := spelled{
				Tally: a.Tally(scheme, target, query), Matched: a.AppendMatched(nil, target),
				Differences: slices.Collect(a.Differences(scheme, target, query)),
			}
			for start, end := range a.MissingSpans(scheme, target, query) {
				got.Missing = append(got.Missing, [2]int{start, end})
			}
			got.TargetRow, got.QueryRow = a.AppendRows(nil, nil, target, query)
			split := a.SplitAtOrigin(len(target), &got.Before, &got.After)
			if !reflect.DeepEqual(got, want) || split != (a.TargetEnd > len(target)) || got.Tally.Length() != len(got.QueryRow) {
				t.Fatalf("%s: %+v of %s and %s:\n got %+v\nwant %+v", c.name, a, target, query, got, want)
			}
		}
	}
}

func TestColumnsNeedNoAllocation(t *testing.T) {
	scheme := mustScheme(t, score.Params{Measure: score.Levenshtein, Missing: true})
	target, query := []byte("GATTACA"), []byte("CTNAT")
	a := Alignment{TargetStart: 5, TargetEnd: 10, QueryEnd: 5, Cigar: Cigar{{Match, 1}, {Mismatch, 2}, {Match, 2}}}
	var before, after Alignment
	var targetRow, queryRow []byte
	seen := 0
	allocations := testing.AllocsPerRun(1, func() {
		seen = a.Tally(scheme, target, query).Missing
		for range a.Differences(scheme, target, query) {
			seen++
		}
		for range a.MissingSpans(scheme, target, query) {
			seen++
		}
		a.SplitAtOrigin(len(target), &before, &after)
		targetRow, queryRow = a.AppendRows(targetRow[:0], queryRow[:0], target, query)
	})
	if allocations != 0 || seen != 3 {
		t.Errorf("%v allocations and %d findings, want 0 and 3", allocations, seen)
	}
}
