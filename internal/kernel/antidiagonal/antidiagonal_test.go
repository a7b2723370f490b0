package antidiagonal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ012345"

var unlimited = Limits{Most: math.MaxInt32, Widest: math.MaxInt32, Record: true, Memory: 1 << 30}

func pairOf(target, query []byte) *kernel.Pair {
	used, codes := 0, [2][]byte{slices.Clone(target), slices.Clone(query)}
	for _, letters := range codes {
		for i, letter := range letters {
			letters[i] = byte(slices.Index([]byte(alphabet), letter))
			used = max(used, int(letters[i])+1)
		}
	}
	pair := kerneltest.Pair(kerneltest.Uniform(0, -1, kernel.Gap{Extend: 1}), codes[0], codes[1])
	pair.Used = used
	return pair
}

// align returns a distance and its columns.
func align(tb testing.TB, a *Aligner, pair *kernel.Pair, limits Limits) (distance int, columns []byte, outcome kernel.Outcome) {
	tb.Helper()
	distance, outcome, err := a.Search(tb.Context(), pair, limits)
	var path kernel.Path
	if path.Reset(len(pair.Query), len(pair.Target), 0); outcome == kernel.Found && limits.Record {
		err = a.Walk(tb.Context(), &path)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return distance, kerneltest.Columns(&path), outcome
}

// draw returns sequences whose lengths and difference in length lie at the edges of words, vectors and periods.
func draw(random *rand.Rand) (target, query []byte) {
	letters := alphabet[:simulate.Pick(random, 2, 4, 4, 4, 5, 8, 9, 32)]
	length := max(simulate.Pick(random, 1, 16, 32, 48, 64, 96, 192, 384, 768, 1200)+random.IntN(5)-2, 1)
	target = simulate.Structured(random, letters, length)
	switch random.IntN(4) {
	case 0:
		query = simulate.Random(random, letters, 1+random.IntN(2*length))
	case 1:
		query = simulate.Relative(random, letters, target)
	case 2: // a path along the band's edge
		gap := random.IntN(len(target)/2 + 1)
		query = slices.Concat(target[gap:], simulate.Random(random, letters, simulate.Pick(random, 0, gap, 96)))
	default:
		query = simulate.Mutate(random, letters, target, simulate.Pick(random, 0, 0.02, 0.1, 0.3))
	}
	if query = append(query, letters[0]); random.IntN(2) == 0 {
		return query, target
	}
	return target, query
}

// tightestRest returns the least that any alignment costs after each row.
func tightestRest(scheme *score.Scheme, target, query []byte) func(row int) int {
	target, query = slices.Clone(target), slices.Clone(query)
	slices.Reverse(target)
	slices.Reverse(query)
	backward, rest := reference.Fill(scheme, reference.Mode{}, target, query), make([]int, len(query)+1)
	for rows := range rest {
		rest[rows] = rows
		for j := range len(target) + 1 {
			rest[rows] = min(rest[rows], int(-backward.Best(rows, j)/score.Point))
		}
	}
	return func(row int) int { return rest[max(len(query)-row, 0)] }
}

func TestMatchesTheReference(t *testing.T) {
	scheme, err := score.New(score.Params{Measure: score.Levenshtein, Alphabet: score.Text})
	if err != nil {
		t.Fatal(err)
	}
	var aligners []*Aligner
	for _, set := range simd.Available() {
		aligners = append(aligners, New(set))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		target, query := draw(random)
		want, pair := reference.Fill(scheme, reference.Mode{}, target, query).Walk(), pairOf(target, query)
		distance, rest := int(-want.Score/score.Point), tightestRest(scheme, target, query)
		for _, a := range aligners {
			for _, most := range []int{distance - 1, distance, distance + 1, unlimited.Most} {
				a.denseBytes, a.lookPeriods = simulate.Pick(random, 0, 5000, denseBytes), simulate.Pick(random, 1, lookPeriods)
				limits := unlimited
				limits.Most, limits.Likely, limits.Record = most, most >= distance && random.IntN(2) == 0, random.IntN(5) > 0
				limits.Rest = simulate.Pick(random, nil, rest)
				got, columns, outcome := align(t, a, pair, limits)
				if most < distance && outcome == kernel.Below {
					continue
				}
				if most < distance || outcome != kernel.Found || got != distance || limits.Record && !slices.Equal(columns, want.Columns) {
					t.Fatalf("%v %+v: outcome %d, distance %d, want %d\ntarget %s\nquery  %s\n got %s\nwant %s",
						a.set, limits, outcome, got, distance, target, query, columns, want.Columns)
				}
			}
		}
	}
}

func relatives(length int, divergence float64) *kernel.Pair {
	random := rand.New(rand.NewPCG(3, 4))
	target := simulate.Random(random, alphabet[:4], length)
	return pairOf(target, simulate.Mutate(random, alphabet[:4], target, divergence))
}

func TestThreadsChangeNothing(t *testing.T) {
	random, cores := rand.New(rand.NewPCG(5, 6)), &kerneltest.Crowd{}
	for range 12 {
		target := simulate.Random(random, alphabet[:4], 2000+random.IntN(8000))
		query := simulate.Mutate(random, alphabet[:4], target[random.IntN(1500):], simulate.Pick(random, 0.2, 0.9))
		pair := simulate.Pick(random, pairOf(target, query), pairOf(query, target))
		distance, want, _ := align(t, New(simd.Active()), pair, unlimited)
		for _, set := range simd.Available() {
			a, limits := New(set), unlimited
			a.Cores, a.denseBytes, a.shareWords, cores.Helpers = cores, 0, 1+random.IntN(16), 1+random.IntN(3)
			a.forkEdits = simulate.Pick(random, 1, forkEdits)
			limits.Likely, limits.Most = true, distance+simulate.Pick(random, 0, 5000)
			limits.Rest = simulate.Pick(random, nil, func(row int) int { return distance * max(len(pair.Query)-2000-row, 0) / (2 * len(pair.Query)) })
			if got, columns, _ := align(t, a, pair, limits); got != distance || !slices.Equal(columns, want) {
				t.Fatalf("%v, %d helpers: distance %d, want %d, or other columns", set, cores.Helpers, got, distance)
			}
			limits.Most = distance - 1
			if _, _, outcome := align(t, a, pair, limits); outcome != kernel.Below {
				t.Fatalf("%v, %d helpers: a distance under %d", set, cores.Helpers, distance)
			}
		}
	}
	if cores.Lent == 0 {
		t.Error("no band was shared")
	}
}

// Scouts join the path of relatives, and miss it in repeats and between unrelated letters.
func TestScoutsChangeNothing(t *testing.T) {
	random, cores, joined, missed := rand.New(rand.NewPCG(9, 10)), &kerneltest.Crowd{}, 0, 0
	for _, set := range simd.Available() {
		a := New(set)
		for range 100 {
			pair := pairOf(draw(random))
			if random.IntN(4) == 0 {
				pair = relatives(2000+random.IntN(4000), simulate.Pick(random, 0.01, 0.2, 0.5))
			}
			distance, want, _ := align(t, New(set), pair, unlimited)
			a.Cores, a.denseBytes, a.forkEdits, cores.Helpers = cores, simulate.Pick(random, 0, 20_000), 1, 1+random.IntN(5)
			limits, lent := unlimited, cores.Lent
			limits.Likely, limits.Most = true, distance+simulate.Pick(random, 0, 5000)
			if got, columns, _ := align(t, a, pair, limits); got != distance || !slices.Equal(columns, want) {
				t.Fatalf("%v, %d helpers: distance %d, want %d\n got %s\nwant %s", set, cores.Helpers, got, distance, columns, want)
			}
			if cores.Lent > lent && len(a.scouts) > 0 && onPath(want, a.scouts[0].start) {
				joined++
			} else if cores.Lent > lent && len(a.scouts) > 0 {
				missed++
			}
		}
	}
	if joined < 10 || missed < 5 {
		t.Errorf("%d scouts joined the path, and %d missed it", joined, missed)
	}
}

func onPath(columns []byte, wanted place) bool {
	var at place
	for _, column := range columns {
		if column != 'D' {
			at.i++
		}
		if column != 'I' {
			at.j++
		}
		if column != '=' {
			at.distance++
		}
		if at == wanted {
			return true
		}
	}
	return false
}

func TestABeamIsNeverTooLow(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, set := range simd.Available() {
		a := New(set)
		for range 100 {
			pair := pairOf(draw(random))
			distance, _, _ := align(t, a, pair, unlimited)
			n, m := len(pair.Query), len(pair.Target)
			everywhere := func(int, int) (int, int) { return 0, n }
			if got, err := a.Follow(t.Context(), pair, everywhere); got != distance || err != nil {
				t.Fatalf("%v: a beam of all rows gives %d, %v; want %d", set, got, err, distance)
			}
			astray := func(from, to int) (int, int) {
				return min(max(random.IntN(to), from-m), n), min(max(random.IntN(to), to-m), n)
			}
			if got, err := a.Follow(t.Context(), pair, astray); got < distance || err != nil {
				t.Fatalf("%v: a stray beam gives %d, %v; want at least %d", set, got, err, distance)
			}
		}
	}
}

func TestGivesUpBeyondItsLimits(t *testing.T) {
	pair, a := relatives(20_000, 0.2), New(simd.Active())
	distance, want, _ := align(t, a, pair, unlimited)
	narrow, small, tiny := unlimited, unlimited, unlimited
	narrow.Widest, small.Memory, tiny.Memory = distance/2, 400<<10, 40<<10
	if _, columns, outcome := align(t, a, pair, small); outcome != kernel.Found || !slices.Equal(columns, want) {
		t.Errorf("with checkpoints: outcome %d, or other columns", outcome)
	}
	for _, limits := range []Limits{narrow, tiny} {
		if _, _, outcome := align(t, a, pair, limits); outcome != kernel.GaveUp {
			t.Errorf("%+v: outcome %d", limits, outcome)
		}
	}
}

func TestStopsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	a := New(simd.Active())
	a.Progress = func(float64) { cancel() }
	if _, outcome, err := a.Search(ctx, relatives(100_000, 0.2), unlimited); outcome != kernel.GaveUp || !errors.Is(err, context.Canceled) {
		t.Errorf("outcome %d, error %v", outcome, err)
	}
}

// BenchmarkSearch reports the time for each letter, with and without the walk back.
func BenchmarkSearch(b *testing.B) {
	for _, length := range []int{100, 1000, 10_000, 100_000} {
		for _, divergence := range []float64{0.01, 0.05, 0.2} {
			for _, set := range simd.Available() {
				for _, record := range []bool{false, true} {
					b.Run(fmt.Sprintf("%d/%g/%v/path=%v", length, divergence, set, record), func(b *testing.B) {
						pair, a, limits, path := relatives(length, divergence), New(set), unlimited, new(kernel.Path)
						limits.Record = record
						for b.Loop() {
							if _, outcome, _ := a.Search(b.Context(), pair, limits); outcome != kernel.Found {
								b.Fatal(outcome)
							}
							if path.Reset(len(pair.Query), len(pair.Target), 0); record && a.Walk(b.Context(), path) != nil {
								b.Fatal("stopped")
							}
						}
						b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*length), "ns/letter")
					})
				}
			}
		}
	}
}

// BenchmarkPeriod times the kernel alone, on a wide band and on one of 384 rows.
func BenchmarkPeriod(b *testing.B) {
	for _, set := range simd.Available() {
		for _, words := range []int{128, 8} {
			b.Run(fmt.Sprintf("%v/%d", set, words), func(b *testing.B) {
				a := New(set)
				a.load(relatives(20_000, 0.1))
				a.start(goal{})
				a.moveTo(0, words)
				for b.Loop() {
					a.time = words * wordRows
					a.advance(periodSteps, nil)
				}
				b.ReportMetric(float64(b.N)*float64(words*wordRows*periodSteps)/b.Elapsed().Seconds()/1e9, "Gcells/s")
			})
		}
	}
}
