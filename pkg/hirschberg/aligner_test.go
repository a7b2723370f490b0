package hirschberg

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/semaphore"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
)

var (
	dnaParams  = score.Default(score.DNA)
	editParams = score.Params{Measure: score.Levenshtein}
)

func mustAligner(tb testing.TB, params score.Params, options Options) *Aligner {
	tb.Helper()
	a, err := New(mustScheme(tb, params), options)
	if err != nil {
		tb.Fatal(err)
	}
	return a
}

func mustAlign(tb testing.TB, a *Aligner, target, query []byte) Alignment {
	tb.Helper()
	alignment, err := a.Align(tb.Context(), target, query)
	if err != nil {
		tb.Fatal(err)
	}
	return alignment
}

func similarPair(length int, divergence float64) (target, query []byte) {
	random := rand.New(rand.NewPCG(7, uint64(length)))
	target = simulate.Random(random, simulate.DNA, length)
	return target, simulate.Mutate(random, simulate.DNA, target, divergence)
}

func genome(tb testing.TB, name string) []byte {
	tb.Helper()
	records, err := seqio.ReadFile("../../testdata/fasta/"+name, seqio.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return records[0].Seq
}

// reprice returns the score of an alignment's columns, and checks them against the letters.
func reprice(tb testing.TB, scheme *score.Scheme, a Alignment, target, query []byte) (total score.Value) {
	tb.Helper()
	j, i := a.TargetStart, a.QueryStart
	for _, step := range a.Cigar {
		if step.Op == Insertion || step.Op == Deletion {
			cheapest := score.Value(math.MaxInt64)
			for _, gap := range scheme.Gaps() {
				cheapest = min(cheapest, gap.Open+score.Value(step.Len)*gap.Extend)
			}
			total -= cheapest
		}
		for range step.Len {
			switch {
			case step.Op == Insertion:
				total, i = total-scheme.Insertion(query[i]), i+1
			case step.Op == Deletion:
				total, j = total-scheme.Deletion(target[j]), j+1
			case scheme.Matches(target[j], query[i]) != (step.Op == Match):
				tb.Fatalf("%c at target %d and query %d does not fit the letters", step.Op, j, i)
			default:
				total, i, j = total+scheme.Substitution(target[j], query[i]), i+1, j+1
			}
		}
	}
	if j != a.TargetEnd || i != a.QueryEnd {
		tb.Fatalf("the CIGAR ends at target %d and query %d, the alignment at %d and %d", j, i, a.TargetEnd, a.QueryEnd)
	}
	return total
}

// The scores are those of edlib, ksw2, WFA2 and parasail. The pair is too large for the
// reference, so every tactic must also give the very same alignment.
func TestMitochondria(t *testing.T) {
	human, orangutan := genome(t, "MT-human.fa.gz"), genome(t, "MT-orang.fa.gz")
	for _, c := range []struct {
		name    string
		params  score.Params
		options Options
		want    score.Value
	}{
		{"affine", dnaParams, Options{}, 16102},
		{"edit", editParams, Options{}, -3315},
		{"lcs", score.Params{Measure: score.LCS}, Options{}, 13966},
		{"two-piece", twoPiece(2, 4, 4, 2, 24, 1), Options{}, 17100},
		{"infix", dnaParams, Options{Free: Infix}, 17246},
		{"local", dnaParams, Options{Local: true}, 18198},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			first := mustAlign(t, mustAligner(t, c.params, c.options), human, orangutan)
			if priced := reprice(t, mustScheme(t, c.params), first, human, orangutan); first.Score != c.want*score.Point || priced != first.Score {
				t.Fatalf("score %v, priced again %v, want %d", first.Score, priced, c.want)
			}
			if testing.Short() {
				return
			}
			for _, other := range []Options{{Memory: 1}, {Threads: 4, Memory: 50_000}} {
				other.Free, other.Local = c.options.Free, c.options.Local
				if got := mustAlign(t, mustAligner(t, c.params, other), human, orangutan); !reflect.DeepEqual(got, first) {
					t.Errorf("%+v gives another alignment", other)
				}
			}
			portable, err := newAligner(mustScheme(t, c.params), c.options, simd.Portable)
			if err != nil || !reflect.DeepEqual(mustAlign(t, portable, human, orangutan), first) {
				t.Errorf("the portable kernels give another alignment, or error %v", err)
			}
		})
	}
}

func TestScoresPastEveryCellWidth(t *testing.T) {
	// Local scores on both sides of where 8 and 16 bits saturate, and global ones far below zero.
	same := func(n int) []byte { return bytes.Repeat([]byte("A"), n) }
	for _, c := range []struct {
		params        score.Params
		options       Options
		target, query []byte
		want          score.Value
	}{
		{affine(1, 1, 1, 1), Options{Local: true}, same(300), same(126), 126},
		{affine(1, 1, 1, 1), Options{Local: true}, same(300), same(127), 127},
		{affine(1, 1, 1, 1), Options{Local: true}, same(300), same(128), 128},
		{affine(127, 1, 1, 1), Options{Local: true}, same(300), same(258), 32766},
		{affine(151, 1, 1, 1), Options{Local: true}, same(300), same(217), 32767},
		{affine(128, 1, 1, 1), Options{Local: true}, same(300), same(256), 32768},
		{affine(999_999, 1, 1, 1), Options{Local: true}, same(536), same(536), 535_999_464},
		{affine(999_999, 1, 1, 1), Options{Local: true}, same(2200), same(2200), 2_199_997_800},
		{affine(1, 21, 20, 20), Options{}, same(2000), bytes.Repeat([]byte("C"), 2000), -42_000},
		{affine(41, 1, 1, 1), Options{Free: Overlap}, same(1000), same(900), 36_900},
		{affine(1, 999_999, 1, 1_000_000), Options{}, same(5000), []byte("C"), -5_000_000_000},
	} {
		if got := mustAlign(t, mustAligner(t, c.params, c.options), c.target, c.query); got.Score != c.want*score.Point {
			t.Errorf("%+v %+v: score %v, want %d", c.params, c.options, got.Score, c.want)
		}
	}
}

// The rows that pad a vector match nothing, and must gain nothing by that.
func TestLocalScoreWhenMismatchesAreRewarded(t *testing.T) {
	a := mustAligner(t, score.Params{Matrix: mustMatrix(t, rewardedMismatch), GapOpen: 2, GapExtend: 1}, Options{Local: true})
	target, query := bytes.Repeat([]byte("A"), 100), bytes.Repeat([]byte("A"), 33)
	if got, err := a.Score(t.Context(), target, query); err != nil || got != 99*score.Point {
		t.Errorf("score %v, error %v, want 99", got, err)
	}
}

func TestOnlyPairsThatCouldOverflowAreRefused(t *testing.T) {
	const limit = 1 << 60 / 1_000_000_000_000 // letters at a million points each
	long := bytes.Repeat([]byte("A"), 3*limit)
	a := mustAligner(t, affine(1, 1_000_000, 1_000_000, 1_000_000), Options{})
	if got, err := a.Score(t.Context(), long[:limit-1], nil); err != nil || got != -limit*1_000_000*score.Point {
		t.Errorf("at the limit: score %v, error %v", got, err)
	}
	if _, err := a.Score(t.Context(), long[:limit-1], []byte("A")); !errors.Is(err, ErrTooLong) {
		t.Errorf("past the limit: error %v", err)
	}
	// The target's ends are free, so its length does not count, even with six decimals.
	for _, extend := range []float64{999_983, 999_983.000001} {
		a = mustAligner(t, affine(2, 4, 4, extend), Options{Free: Infix})
		if got := mustAlign(t, a, long, []byte("AACA")); got.Score != 2*score.Point || got.Cigar.String() != "2=1X1=" {
			t.Errorf("infix, extend %v: %+v", extend, got)
		}
	}
}

func TestExtremeMinScores(t *testing.T) {
	target, query := similarPair(3000, 0.2)
	for _, options := range []Options{{}, {Free: Infix}, {Local: true}} {
		a := mustAligner(t, affine(0.000002, 0.000003, 0.000004, 0.000001), options)
		for _, floor := range []score.Value{math.MinInt64, math.MaxInt64} {
			found, err := a.Do(t.Context(), Request{Target: target, Query: query, MinScore: &floor}, &Alignment{})
			if err != nil || found != (floor < 0) {
				t.Errorf("%+v, at least %v: found %v, error %v", options, floor, found, err)
			}
		}
	}
}

func TestLetterErrors(t *testing.T) {
	bases := score.Params{Alphabet: score.Protein, Matrix: builtIn(t, "NUC.4.4"), GapExtend: 1}
	long := strings.Repeat("ACGT", 20)
	for _, c := range []struct {
		params        score.Params
		target, query string
		want          string
	}{
		{dnaParams, "AC-T", "ACGT", `target letter "-" at position 3 is not in the dna alphabet`},
		{dnaParams, long, long + "\xc1" + long, `query letter "\xc1" at position 81 is not in the dna alphabet`},
		{dnaParams, long + "@", long, `target letter "@" at position 81 is not in the dna alphabet`},
		{dnaParams, long + "!", long, `target letter "!" at position 81 is not in the dna alphabet`},
		{bases, "ACG", long + "o", `query letter "o" at position 81 is not in matrix NUC.4.4`},
	} {
		for threads := 1; threads <= 2; threads++ {
			a := mustAligner(t, c.params, Options{Threads: threads})
			a.setup.ForkLetters = 1 // so that each thread encodes one of a long pair
			_, err := a.Align(t.Context(), []byte(c.target), []byte(c.query))
			if letter := new(LetterError); !errors.As(err, &letter) || err.Error() != c.want {
				t.Errorf("%d threads: error %v, want %s", threads, err, c.want)
			}
		}
	}
}

func TestImpossibleOptionsAreRefused(t *testing.T) {
	for _, c := range []struct {
		scheme  *score.Scheme
		options Options
		want    string
	}{
		{nil, Options{}, "no scheme"},
		{&score.Scheme{}, Options{}, "no scheme"},
		{mustScheme(t, dnaParams), Options{Free: 16}, "unknown free ends"},
		{mustScheme(t, dnaParams), Options{Memory: -1}, "negative"},
		{mustScheme(t, dnaParams), Options{Local: true, Free: Infix}, "takes no free ends"},
		{mustScheme(t, editParams), Options{Local: true}, "needs similarity scores"},
		{mustScheme(t, score.Params{Measure: score.LCS}), Options{Free: Prefix}, "LCS skips any letter"},
	} {
		if _, err := New(c.scheme, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: error %v, want one with %q", c.options, err, c.want)
		}
	}
}

func TestCancellingStopsALongPair(t *testing.T) {
	target, query := similarPair(30_000, 0.3)
	for _, threads := range []int{1, 3} {
		ctx, cancel := context.WithCancel(t.Context())
		var told []float64
		cores := semaphore.NewWeighted(2)
		a := mustAligner(t, dnaParams, Options{Threads: threads, Cores: cores, Progress: func(done float64) {
			if told = append(told, done); done > 0.2 {
				cancel()
			}
		}})
		if _, err := a.Align(ctx, target, query); !errors.Is(err, context.Canceled) {
			t.Fatalf("error %v, want the context's", err)
		}
		cancel()
		if !slices.IsSorted(told) || told[len(told)-1] > 0.9 {
			t.Errorf("progress went back, or on after the cancellation: %v", told)
		}
		if !cores.TryAcquire(2) {
			t.Error("a core was not given back")
		}
		if got := mustAlign(t, a, []byte("GCAAAAT"), []byte("GCAAAT")).Cigar.String(); got != "2=1D4=" {
			t.Errorf("after the cancellation: %s", got)
		}
	}
}

// warmAllocations counts what an aligner allocates for its third and fourth pair. It takes
// two to get warm, as the second starts from what the first needed.
//
// AllocsPerRun counts the whole process, where the runtime now and then allocates a timer
// or a thread. A new aligner repeats its allocations in every trial, so the least count is its own.
func warmAllocations(t *testing.T, params score.Params, options Options, request Request) float64 {
	t.Helper()
	const trials = 5
	least := math.Inf(1)
	for trial := 0; trial < trials && least > 0; trial++ {
		a := mustAligner(t, params, options)
		var result Alignment
		least = min(least, testing.AllocsPerRun(1, func() {
			for range 2 {
				if _, err := a.Do(t.Context(), request, &result); err != nil {
					t.Fatal(err)
				}
			}
		}))
	}
	return least
}

func TestWarmAlignerDoesNotAllocate(t *testing.T) {
	for _, c := range []struct {
		params  score.Params
		options Options
	}{
		{dnaParams, Options{}},
		{dnaParams, Options{Free: Infix}},
		{dnaParams, Options{Local: true}},
		{editParams, Options{}},
		{editParams, Options{Free: Infix}},
	} {
		for _, divergence := range []float64{0, 0.002, 0.25} {
			target, query := similarPair(1700, divergence)
			if n := warmAllocations(t, c.params, c.options, Request{Target: target, Query: query}); n != 0 {
				t.Errorf("%+v at %v: %v allocations", c, divergence, n)
			}
		}
	}
}

// Counting bytes is exact, unlike timing: all that a pair allocates must fit the
// budget and a few bytes per letter.
func TestMemoryIsLinear(t *testing.T) {
	const budget, perLetter, fixed = 1 << 20, 16, 2 << 20
	target, query := similarPair(200_000, 0.02)
	for _, c := range []struct {
		params        score.Params
		options       Options
		target, query []byte
	}{
		{editParams, Options{}, target, query},
		{dnaParams, Options{}, target[:50_000], query[:50_000]},
		{dnaParams, Options{}, target, query[:100]},
		{dnaParams, Options{Free: Infix}, target, query[100_000:100_300]},
	} {
		var before, after runtime.MemStats
		c.options.Memory = budget
		runtime.ReadMemStats(&before)
		mustAlign(t, mustAligner(t, c.params, c.options), c.target, c.query)
		runtime.ReadMemStats(&after)
		if got, most := after.TotalAlloc-before.TotalAlloc, uint64(2*budget+fixed+perLetter*(len(c.target)+len(c.query))); got > most {
			t.Errorf("%d by %d letters, %+v: allocated %d bytes, want at most %d", len(c.target), len(c.query), c.options, got, most)
		}
	}
}

// A long path becomes its result's CIGAR, so the aligner must not write to it again.
func TestLongResultsOutliveTheNextPair(t *testing.T) {
	target, query := similarPair(600, 0.1)
	for _, params := range []score.Params{editParams, dnaParams} {
		a := mustAligner(t, params, Options{})
		a.setup.ForkRows = 8
		first, err := a.Align(t.Context(), target, query)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := a.Align(t.Context(), query, target); err != nil {
			t.Fatal(err)
		}
		if want := expect(mustScheme(t, params), Options{}, target, query).Cigar(); first.Cigar.String() != want {
			t.Errorf("%s, want %s", first.Cigar, want)
		}
	}
}

func TestZeroValuesAreRefused(t *testing.T) {
	var a Aligner
	var targets Targets
	letters := []byte("ACGT")
	if _, err := a.Align(t.Context(), letters, letters); !errors.Is(err, errZeroAligner) {
		t.Errorf("Align: %v", err)
	}
	if _, err := a.Prepare(t.Context(), List{letters}, 0); !errors.Is(err, errZeroAligner) {
		t.Errorf("Prepare: %v", err)
	}
	for _, a := range []*Aligner{&a, mustAligner(t, dnaParams, Options{})} {
		if _, err := a.Search(t.Context(), &targets, Query{Letters: letters}); err == nil || targets.Len() != 0 {
			t.Errorf("Search: %v, with %d targets", err, targets.Len())
		}
	}
}
