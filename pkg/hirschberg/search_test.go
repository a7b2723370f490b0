package hirschberg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// family returns relatives of a few roots: identical, near, far, cut short, empty and on the other strand.
func family(random *rand.Rand, letters string, dna bool, count, length int) (members List) {
	roots := make(List, simulate.Pick(random, 1, 2, 10))
	plain := letters
	if dna && random.IntN(3) > 0 {
		plain = simulate.DNA
	}
	for i := range roots {
		roots[i] = simulate.Random(random, plain, length)
		if random.IntN(4) == 0 {
			roots[i] = simulate.Structured(random, plain, length)
		}
	}
	ragged := random.IntN(3) > 0
	for range count {
		member := simulate.Mutate(random, letters, simulate.Pick(random, roots...), simulate.Pick(random, 0, 0, 0.01, 0.03, 0.1, 0.4))
		if ragged {
			member = member[random.IntN(len(member)/simulate.Pick(random, 1, 4, 100, 100)+1):]
			member = member[:len(member)-random.IntN(len(member)/simulate.Pick(random, 1, 4, 100, 100)+1)]
		}
		if dna && random.IntN(6) == 0 {
			member = strand.AppendReverseComplement(nil, member)
		}
		members = append(members, member)
	}
	return members
}

// everyPair aligns each strand to each target on its own. The other tests hold that to the reference.
func everyPair(t *testing.T, a *Aligner, targets List, q Query) (hits []Hit) {
	t.Helper()
	for i, target := range targets {
		hit := Hit{Target: i, Alignment: mustAlign(t, a, target, q.Letters)}
		if q.Strand != Plus {
			if minus := mustAlign(t, a, target, strand.AppendReverseComplement(nil, q.Letters)); q.Strand == Minus || minus.Score > hit.Score {
				hit.Minus, hit.Alignment = true, minus
			}
		}
		hits = append(hits, hit)
	}
	return hits
}

// filtered applies a query's filters by their definitions.
func filtered(scheme *score.Scheme, targets List, q Query, all []Hit) []Hit {
	hits := slices.DeleteFunc(slices.Clone(all), func(h Hit) bool {
		query, target := q.Letters, targets[h.Target]
		if h.Minus {
			query = strand.AppendReverseComplement(nil, query)
		}
		span, length := h.QueryEnd-h.QueryStart, len(query)
		if len(target) < len(query) {
			span, length = h.TargetEnd-h.TargetStart, len(target)
		}
		return q.Ranges != nil && !slices.ContainsFunc(q.Ranges, func(r Range) bool { return r.From <= h.Target && h.Target < r.To }) ||
			q.MinScore != nil && h.Score < *q.MinScore || h.Tally(scheme, target, query).Identity() < q.MinIdentity ||
			float64(span)/float64(max(length, 1)) < q.MinCoverage
	})
	if q.Best > 0 {
		slices.SortStableFunc(hits, func(a, b Hit) int { return cmp.Compare(b.Score, a.Score) })
		hits = hits[:min(q.Best, len(hits))]
		slices.SortFunc(hits, func(a, b Hit) int { return a.Target - b.Target })
	}
	for i := 0; q.ScoreOnly && i < len(hits); i++ {
		hits[i].Alignment = Alignment{Score: hits[i].Score}
	}
	return hits
}

// randomFilters sets filters that fall on, or next to, the values of real hits.
func randomFilters(random *rand.Rand, q *Query, all []Hit) {
	*q = Query{Letters: q.Letters, Strand: q.Strand, Best: simulate.Pick(random, 0, 0, 0, 1, 1, 3, 40), ScoreOnly: random.IntN(3) == 0}
	high := slices.MaxFunc([]Hit{simulate.Pick(random, all...), simulate.Pick(random, all...), simulate.Pick(random, all...)},
		func(a, b Hit) int { return cmp.Compare(a.Score, b.Score) })
	if random.IntN(2) == 0 {
		q.MinScore = new(high.Score + simulate.Pick[score.Value](random, 0, 0, 1, -5*score.Point))
	}
	if !q.ScoreOnly {
		q.MinIdentity = simulate.Pick(random, 0, 0, 0, 0.5, 0.9, 0.97, 1, high.Cigar.Counts().Identity())
		q.MinCoverage = simulate.Pick(random, 0, 0, 0, 0.5, 0.9, 1)
	}
	for from := random.IntN(len(all)); random.IntN(3) == 0; {
		to := from + random.IntN(len(all)-from+1)
		q.Ranges, from = append(q.Ranges, Range{from, to}), to+random.IntN(len(all)-to+1)
	}
}

// checkSearches holds searches on every vector set, with every stage forced and with the measured choices, to single pairs.
func checkSearches(t *testing.T, random *rand.Rand, scheme *score.Scheme, options Options, targets, queries List) {
	t.Helper()
	type searcher struct {
		*Aligner
		targets *Targets
	}
	var searchers []searcher
	for _, set := range simd.Available() {
		a, err := newAligner(scheme, options, set)
		if err != nil {
			t.Fatal(err)
		}
		prepared, err := a.prepare(t.Context(), targets, many.Config{Eager: random.IntN(4) > 0, Memory: simulate.Pick[int64](random, 0, 0, 0, 1, 20_000)})
		if err != nil {
			t.Fatal(err)
		}
		searchers = append(searchers, searcher{a, prepared})
	}
	for _, letters := range queries {
		q := Query{Letters: letters}
		if scheme.Params().Alphabet == score.DNA {
			q.Strand = simulate.Pick(random, Plus, Plus, Minus, Both, Both)
		}
		all := everyPair(t, searchers[len(searchers)-1].Aligner, targets, q)
		of := simulate.Pick(random, all...)
		least, request := of.Score-simulate.Pick[score.Value](random, 0, 8, 30, 1000)*score.Point, Request{Target: targets[of.Target], Query: letters}
		if request.MinScore = &least; of.Minus {
			request.Query = strand.AppendReverseComplement(nil, letters)
		}
		for _, s := range searchers {
			want := fmt.Sprint(s.Rival(t.Context(), request, of.Alignment))
			if got := fmt.Sprint(s.SearchRival(t.Context(), s.targets, letters, of, least)); got != want {
				t.Fatalf("%v %+v: the rival of %s, at least %v, is %s, want %s\nquery %q", s.setup.Set, options, describeHits([]Hit{of}, targets), least, got, want, letters)
			}
		}
		for range 3 {
			randomFilters(random, &q, all)
			want := filtered(scheme, targets, q, all)
			for _, s := range searchers {
				got, err := s.Search(t.Context(), s.targets, q)
				if err != nil {
					t.Fatal(err)
				}
				for i := range max(len(got), len(want)) {
					if got, want := got[i:min(i+1, len(got))], want[i:min(i+1, len(want))]; describeHits(got, targets) != describeHits(want, targets) {
						t.Fatalf("%v %+v, eager %v, at least %v\n%+v\nquery %q\ngot  %s\nwant %s", s.setup.Set, options, s.targets.set.Eager, q.MinScore,
							Query{nil, q.Strand, q.Ranges, q.ScoreOnly, nil, q.MinIdentity, q.MinCoverage, q.Best}, letters, describeHits(got, targets), describeHits(want, targets))
					}
				}
			}
		}
	}
}

func describeHits(hits []Hit, targets List) (text string) {
	for _, h := range hits {
		text += fmt.Sprintf("%d %v %+v in %q", h.Target, h.Minus, h.Alignment, targets[h.Target])
	}
	return text
}

func TestSearchesMatchSinglePairs(t *testing.T) {
	for index, c := range scoringCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			for range 4 * *rounds {
				options := simulate.Pick(random, allModes()...)
				if check(scheme, options) != nil {
					options = Options{}
				}
				count, length := simulate.Pick(random, 1, 7, 17, 33, 65, 90), simulate.Pick(random, 1, 4, 8, 15, 17, 33, 64, 130)
				members := family(random, c.letters, c.params.Alphabet == score.DNA, count+2, length)
				checkSearches(t, random, scheme, options, members[2:], members[:2])
			}
		})
	}
}

// Reads in long targets, which the index cuts into windows, with near copies at the seams and ends.
func TestSearchesOfLongTargetsMatchSinglePairs(t *testing.T) {
	for index, c := range scoringCases(t) {
		if c.params.Alphabet != score.DNA {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			for range 2 * *rounds {
				options := simulate.Pick(random, Options{Free: Infix}, Options{Free: Infix}, Options{Free: Overlap}, Options{Local: true}, Options{Free: Prefix})
				if check(scheme, options) != nil {
					options = Options{}
				}
				reads := family(random, c.letters, true, 3, 20+random.IntN(60))
				var targets List
				for range 1 + random.IntN(5) {
					read := append(simulate.Random(random, simulate.DNA, 8), simulate.Pick(random, reads...)...)
					target := plant(random, simulate.DNA, read[random.IntN(2)*min(8, len(read)-8):])
					targets = append(targets, simulate.Mutate(random, c.letters, target, simulate.Pick(random, 0, 0.01)))
				}
				checkSearches(t, random, scheme, options, targets, reads)
			}
		})
	}
}

func TestSearchesOfCircularTargetsMatchSinglePairs(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	for range 8 * *rounds {
		members := family(random, simulate.DNA, true, 12, 30)
		for i, member := range members {
			origin := random.IntN(len(member) + 1)
			members[i] = slices.Concat(member[origin:], member[:origin])
		}
		options := Options{Circular: true, Free: simulate.Pick(random, Global, Infix)}
		checkSearches(t, random, mustScheme(t, simulate.Pick(random, dnaParams, editParams)), options, members[2:], members[:2])
	}
}

// Local scores on both sides of where lanes of one and two bytes saturate.
func TestSearchesThatFillALane(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	for _, c := range []struct{ match, brim int }{{1, math.MaxUint8}, {5, math.MaxUint8}, {257, math.MaxUint16}} {
		query := simulate.Random(random, simulate.DNA, c.brim/c.match+4)
		var targets List
		for length := range 70 {
			targets = append(targets, query[length%3:len(query)-length/3%8])
		}
		checkSearches(t, random, mustScheme(t, affine(float64(c.match), 2, 2, 1)), Options{Local: true}, targets, List{query, query, query})
	}
}

// The measured choices, with an index that comes to pay and that several goroutines build.
func TestGoroutinesShareTargets(t *testing.T) {
	random, scheme := rand.New(rand.NewPCG(*seed, 0)), mustScheme(t, dnaParams)
	targets := family(random, simulate.DNA, true, 600, 120)
	first, err := New(scheme, Options{Free: Infix})
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := first.Prepare(t.Context(), targets, 0)
	if err != nil {
		t.Fatal(err)
	}
	query := Query{Letters: simulate.Mutate(random, simulate.DNA, slices.MaxFunc(targets, func(a, b []byte) int { return len(a) - len(b) }), 0.02), Strand: Both, Best: 3}
	want := describeHits(filtered(scheme, targets, query, everyPair(t, first, targets, query)), targets)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			a, _ := New(scheme, Options{Free: Infix})
			for range 8 {
				if got, err := a.Search(t.Context(), prepared, query); err != nil || describeHits(got, targets) != want {
					t.Errorf("error %v\ngot  %s\nwant %s", err, describeHits(got, targets), want)
				}
			}
		})
	}
	group.Wait()
}

func TestBadSearchesAreRefused(t *testing.T) {
	a := mustAligner(t, dnaParams, Options{})
	_, err := a.Prepare(t.Context(), List{[]byte("ACGT"), []byte("AC-T")}, 0)
	if want := `target 2: target letter "-" at position 3 is not in the dna alphabet`; !errors.As(err, new(*LetterError)) || err.Error() != want {
		t.Errorf("error %v, want %s", err, want)
	}
	if _, err := a.Prepare(t.Context(), nil, 0); err == nil {
		t.Error("nil targets were prepared")
	}
	targets, err := a.Prepare(t.Context(), List{[]byte("ACGT"), nil}, 0)
	if err != nil {
		t.Fatal(err)
	}
	for want, q := range map[string]Query{
		`query letter "-" at position 2`: {Letters: []byte("A-GT"), Strand: Minus},
		"out of order":                   {Ranges: []Range{{1, 2}, {0, 1}}},
		"not among the 2":                {Ranges: []Range{{0, 3}}},
		"shares from 0 to 1":             {MinIdentity: math.NaN()},
		"need the alignment":             {MinCoverage: 0.5, ScoreOnly: true},
		"negative number":                {Best: -1},
	} {
		if _, err := a.Search(t.Context(), targets, q); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	if _, err := mustAligner(t, dnaParams, Options{}).Search(t.Context(), targets, Query{}); err == nil {
		t.Error("targets of another scheme were searched")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := a.Search(ctx, targets, Query{Letters: []byte("ACGT")}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want the context's", err)
	}
}

func TestModeIsFixedByNew(t *testing.T) {
	round := mustAligner(t, dnaParams, Options{Circular: true})
	round.Circular = false
	targets, err := round.Prepare(t.Context(), List{[]byte("TACAGAT"), []byte("ACAGATT")}, 0)
	if err != nil {
		t.Fatal(err)
	}
	query := Query{Letters: []byte("GATTACA")}
	hits, err := round.Search(t.Context(), targets, query)
	if err != nil || len(hits) != 2 || hits[0].Cigar.String() != "7=" || hits[1].Cigar.String() != "7=" {
		t.Errorf("got %v, %v; want each target rotated to the query", hits, err)
	}

	linear, err := New(round.scheme, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if targets, err = linear.Prepare(t.Context(), List{query.Letters}, 0); err != nil {
		t.Fatal(err)
	}
	if hits, err = round.Search(t.Context(), targets, query); err == nil {
		t.Errorf("a circular aligner searched linear targets, and found %v", hits)
	}
}
