package transpose

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// setup returns a scheme with IUPAC matching, and the options that mean the same.
func setup(t testing.TB, full bool) (*score.Scheme, Options) {
	t.Helper()
	params := score.Params{Measure: score.OSA, IUPAC: true}
	if full {
		params.Measure = score.Damerau
	}
	scheme, err := score.New(params)
	if err != nil {
		t.Fatal(err)
	}
	options := Options{Full: full, Matches: new([256][256]bool), Memory: 24 << 20}
	for pair := range 1 << 16 {
		options.Matches[pair>>8][pair&255] = scheme.Matches(byte(pair>>8), byte(pair))
	}
	return scheme, options
}

// mutate applies edits of every kind, with gaps of up to longest letters.
func mutate(rng *rand.Rand, letters string, s []byte, edits, longest int) []byte {
	s = slices.Clone(s)
	for ; edits > 0 && len(s) > 1; edits-- {
		at, gap := rng.IntN(len(s)-1), 1+rng.IntN(longest)
		if rng.IntN(2) == 0 {
			s[at], s[at+1] = s[at+1], s[at]
		}
		switch rng.IntN(4) {
		case 0:
			s[at] = simulate.Random(rng, letters, 1)[0]
		case 1:
			s = slices.Insert(s, at+1, simulate.Random(rng, letters, gap)...)
		case 2:
			s = slices.Insert(s, at+1, bytes.Repeat([]byte("X"), gap)...)
		}
	}
	return s
}

func randomPair(rng *rand.Rand) (target, query []byte) {
	letters := []string{"AC", "ACGT", "ACGT", "AAAAAAAC", "ACGTRYKN", "ACGTEFIJLOPQZ"}[rng.IntN(6)]
	length := func() int { return []int{rng.IntN(8), 62 + rng.IntN(5), 126 + rng.IntN(5), rng.IntN(500)}[rng.IntN(4)] }
	target = simulate.Random(rng, letters, length())
	switch rng.IntN(5) {
	case 0:
		query = simulate.Random(rng, letters, length())
	case 1:
		query = mutate(rng, letters, target, rng.IntN(4), 200)
	case 2:
		query = mutate(rng, letters, target, rng.IntN(8), 2)
		query = slices.Concat(simulate.Random(rng, letters, length()), query, simulate.Random(rng, letters, length()))
	default:
		query = mutate(rng, letters, target, rng.IntN(len(target)/3+1), 3)
	}
	if rng.IntN(2) == 0 {
		return query, target
	}
	return target, query
}

func asReference(r Result) reference.Result {
	var columns []byte
	for _, run := range r.Runs {
		columns = append(columns, bytes.Repeat([]byte{run.Op}, int(run.Len))...)
	}
	return reference.Result{Score: -score.Value(r.Distance) * score.Point, Columns: columns,
		TargetStart: r.TargetStart, TargetEnd: r.TargetEnd, QueryStart: r.QueryStart, QueryEnd: r.QueryEnd}
}

func TestAgreesWithReference(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	rounds := 40
	if testing.Short() {
		rounds = 8
	}
	for variant := range 32 {
		scheme, o := setup(t, variant&16 != 0)
		o.TargetStart, o.TargetEnd, o.QueryStart, o.QueryEnd = variant&1 != 0, variant&2 != 0, variant&4 != 0, variant&8 != 0
		mode := reference.Mode{TargetStart: o.TargetStart, TargetEnd: o.TargetEnd, QueryStart: o.QueryStart, QueryEnd: o.QueryEnd}
		a := New(o)
		for range rounds {
			target, query := randomPair(rng)
			checkPair(t, a, target, query, reference.AlignSwaps(scheme, mode, target, query))
		}
	}
}

// checkPair tries every budget, maximum and bound that must not change the answer.
func checkPair(t *testing.T, a *Aligner, target, query []byte, want reference.Result) {
	t.Helper()
	d := int(-want.Score / score.Point)
	for k, request := range []Request{
		{MaxDistance: NoLimit}, {MaxDistance: NoLimit}, {MaxDistance: NoLimit, Bound: d},
		{MaxDistance: d}, {MaxDistance: d - 1}, {MaxDistance: d + 1, Bound: d / 2},
		{MaxDistance: NoLimit, ScoreOnly: true}, {MaxDistance: NoLimit, Bound: 2 * d},
	} {
		request.Target, request.Query = target, query
		a.options.Memory = []int64{1 << 24, 0, 2000}[k%3]
		result, found, err := a.Do(t.Context(), request)
		got := asReference(result)
		if request.ScoreOnly {
			got.TargetStart, got.QueryStart, got.Columns = want.TargetStart, want.QueryStart, want.Columns
		}
		if err != nil || found != (d <= request.MaxDistance) || found && !reflect.DeepEqual(got, want) {
			t.Fatalf("request %d, %+v\n%s\n%s\nfound %v, error %v\n got %v %s\nwant %v %s",
				k, a.options, target, query, found, err, got.Score, got.Cigar(), want.Score, want.Cigar())
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		full                 bool
		target, query, cigar string
		distance             int
	}{
		{false, "ACG", "AGC", "1=2X", 1},
		{false, "CA", "AGC", "1I2X", 3},
		{true, "CA", "AGC", "1X1I1X", 2},
		{true, "AGGC", "CA", "1X2D1X", 3},
		{true, "AC", "YR", "2X", 1},
	} {
		_, options := setup(t, c.full)
		r, _, err := New(options).Do(t.Context(), Request{Target: []byte(c.target), Query: []byte(c.query), MaxDistance: NoLimit})
		if cigar := asReference(r).Cigar(); err != nil || r.Distance != c.distance || cigar != c.cigar {
			t.Errorf("%+v: got %d, %s, %v", c, r.Distance, cigar, err)
		}
	}
}

// editsFrom finds by breadth-first search how many edits lead to each string of
// at most longest letters.
func editsFrom(start, letters string, longest int) map[string]int {
	edits := map[string]int{start: 0}
	for queue := []string{start}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		var next []string
		for i := 0; i <= len(s); i++ {
			rest := s[min(i+1, len(s)):]
			next = append(next, s[:i]+rest)
			for _, letter := range letters {
				next = append(next, s[:i]+string(letter)+s[i:], s[:i]+string(letter)+rest)
			}
			if rest != "" {
				next = append(next, s[:i]+rest[:1]+s[i:i+1]+rest[1:])
			}
		}
		for _, n := range next {
			if _, seen := edits[n]; !seen && len(n) <= longest {
				edits[n], queue = edits[s]+1, append(queue, n)
			}
		}
	}
	return edits
}

// R matches both A and G, which do not match each other.
func TestFullIsTheFewestEditsUnderIUPAC(t *testing.T) {
	const letters = "ACGR"
	rng := rand.New(rand.NewPCG(3, 4))
	scheme, options := setup(t, true)
	a := New(options)
	for range 20 {
		target := simulate.Random(rng, letters, 2+rng.IntN(4))
		edits := editsFrom(string(target), letters, 5)
		for range 40 {
			query, want := simulate.Random(rng, letters, 2+rng.IntN(4)), NoLimit
			for s, count := range edits {
				if slices.EqualFunc([]byte(s), query, scheme.Matches) {
					want = min(want, count)
				}
			}
			got, _, err := a.Do(t.Context(), Request{Target: target, Query: query, MaxDistance: NoLimit})
			if err != nil || got.Distance != want {
				t.Fatalf("%s to %s: got %d, %v; want %d", target, query, got.Distance, err, want)
			}
		}
	}
}

func TestLongPairStaysWithinBudget(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	target := simulate.Random(rng, "ACGT", 100_000)
	request := Request{Target: target, Query: mutate(rng, "ACGT", target, 2000, 3), MaxDistance: NoLimit}
	_, options := setup(t, true)
	want, _, _ := New(options).Do(t.Context(), request)
	options.Memory = 32 << 10
	a := New(options)
	got, found, err := a.Do(t.Context(), request)
	if err != nil || !found || !reflect.DeepEqual(got, want) {
		t.Errorf("distance %d, %v; with more memory %d", got.Distance, err, want.Distance)
	}
	if kept := int64(cap(a.blocks)*blockBytes + cap(a.choices)*choiceBytes); kept > 2*options.Memory {
		t.Errorf("kept %d bytes", kept)
	}
}

// expiring is a context that ends after it has been asked some times.
type expiring struct {
	context.Context
	left int
}

func (e *expiring) Err() error {
	if e.left--; e.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelsInsideAPair(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	request := Request{Target: simulate.Random(rng, "ACGT", 6000), Query: simulate.Random(rng, "ACGT", 6000), MaxDistance: NoLimit}
	_, options := setup(t, false)
	_, found, err := New(options).Do(&expiring{t.Context(), 1}, request)
	if found || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", found, err)
	}
}

func BenchmarkDo(b *testing.B) {
	for _, c := range []struct{ length, edits int }{{250, 5}, {10_000, 1000}, {1_000_000, 100}, {1_000_000, 5000}} {
		rng := rand.New(rand.NewPCG(9, 10))
		target := simulate.Random(rng, "ACGT", c.length)
		request := Request{Target: target, Query: mutate(rng, "ACGT", target, c.edits, 2), MaxDistance: NoLimit}
		for _, full := range []bool{false, true} {
			b.Run(fmt.Sprintf("length=%d/edits=%d/full=%v", c.length, c.edits, full), func(b *testing.B) {
				_, options := setup(b, full)
				a := New(options)
				b.ReportAllocs()
				for b.Loop() {
					if _, _, err := a.Do(b.Context(), request); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.N*len(target))*float64(len(request.Query))/b.Elapsed().Seconds(), "cells/s")
			})
		}
	}
}

func TestThreadsAgreeWithReference(t *testing.T) {
	rng, cores := rand.New(rand.NewPCG(3, 4)), &kerneltest.Crowd{}
	for variant := range 32 {
		scheme, o := setup(t, variant&16 != 0)
		o.TargetStart, o.TargetEnd, o.QueryStart, o.QueryEnd = variant&1 != 0, variant&2 != 0, variant&4 != 0, variant&8 != 0
		mode := reference.Mode{TargetStart: o.TargetStart, TargetEnd: o.TargetEnd, QueryStart: o.QueryStart, QueryEnd: o.QueryEnd}
		a := New(o)
		for round := range 5 {
			target, query := randomPair(rng)
			if round == 0 { // legs of more than 64 columns
				target = simulate.Random(rng, "ACGT", 600+rng.IntN(200))
				query = mutate(rng, "ACGT", target, 400, 3)
			}
			a.Cores, a.shareBlocks, cores.Helpers = cores, 1+rng.IntN(2), 1+rng.IntN(2)
			checkPair(t, a, target, query, reference.AlignSwaps(scheme, mode, target, query))
		}
	}
	if cores.Lent < 500 {
		t.Errorf("only %d threads were lent", cores.Lent)
	}
}
