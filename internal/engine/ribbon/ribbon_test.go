package ribbon

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

func affine(match, mismatch, open, extend float64) score.Params {
	return score.Params{Match: match, Mismatch: mismatch, GapOpen: open, GapExtend: extend}
}

func scorings() []score.Params {
	nuc44, _ := score.BuiltinMatrix("NUC.4.4")
	return []score.Params{
		affine(2, 4, 4, 2), affine(2, 3, 5, 2), affine(1, 1, 0, 2), affine(1, 1000, 1, 1), affine(3, 1, 2, 4), affine(1, 0, 5, 1),
		affine(0, 4, 6, 2), affine(1, 19, 39, 3), affine(9, 2, 1, 1), affine(1, 200, 62, 1),
		{Matrix: nuc44, GapOpen: 9.5, GapExtend: 0.5},
		{Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2, Missing: true},
		{Match: 2, Mismatch: 3, GapOpen: 5, GapExtend: 2, IUPAC: true},
	}
}

func randomMode(random *rand.Rand) reference.Mode {
	flip := func() bool { return random.IntN(2) == 0 }
	some := reference.Mode{TargetStart: flip(), TargetEnd: flip(), QueryStart: flip(), QueryEnd: flip()}
	return simulate.Pick(random, enginetest.Global, enginetest.Overlap, enginetest.Local, some, some)
}

func randomPair(random *rand.Rand, length int) (target, query []byte) {
	letters := simulate.Pick(random, simulate.DNA, simulate.DNA, "AC", enginetest.FewOdd)
	target = simulate.Random(random, letters, length)
	switch random.IntN(5) {
	case 0:
		query = simulate.Random(random, letters, random.IntN(2*length))
	case 1:
		target = simulate.Structured(random, letters, length)
		query = simulate.Relative(random, letters, target)
	case 2:
		flank := simulate.Random(random, letters, random.IntN(length))
		query = simulate.Mutate(random, letters, slices.Concat(target[random.IntN(length):], flank), 0.1)
	default:
		query = simulate.Mutate(random, letters, target, 0.3*random.Float64())
	}
	if target, query = append(slices.Clip(target), 'A'), append(slices.Clip(query), 'A'); random.IntN(2) == 0 {
		return query, target
	}
	return target, query
}

func describe(end kernel.End, path *kernel.Path) string {
	var cigar strings.Builder
	for _, run := range slices.Backward(path.Runs) {
		fmt.Fprintf(&cigar, "%d%c", run.Len, run.Op)
	}
	return fmt.Sprint(end.Score, path.J, end.J, path.I, end.I, " ", cigar.String())
}

// check makes attempts with floors on both sides of the optimum, and reports whether the pass took the pair.
func check(t *testing.T, random *rand.Rand, p *Pass, c *enginetest.Case) bool {
	t.Helper()
	lowest := bound.Lowest(c.Pair)
	if !p.Start(c.Pair) || c.Optimum < lowest {
		return false
	}
	want := fmt.Sprint(c.Optimum, c.Want.TargetStart, c.Want.TargetEnd, c.Want.QueryStart, c.Want.QueryEnd, " ", c.Want.Cigar())
	for _, floor := range []int64{lowest, c.Optimum, max(c.Optimum-random.Int64N(40), lowest), c.Optimum + 1, c.Optimum + 10_000} {
		end := p.Attempt(floor, simulate.Pick(random, floor, lowest))
		if end.Found && end.Score > c.Optimum || floor <= c.Optimum && !end.Found {
			t.Fatalf("%v, floor %d: got %+v, want %d\n%v", *p.setup, floor, end, c.Optimum, c)
		}
		if floor <= c.Optimum {
			var path kernel.Path
			if got := describe(p.Walk(end, &path), &path); got != want {
				t.Fatalf("%v, floor %d:\ngot  %s\nwant %s\n%v", *p.setup, floor, got, want, c)
			}
		}
	}
	return true
}

// passes returns one for each set, with runs of at most some rounds.
func passes(rounds int) (all []*Pass) {
	for _, set := range simd.Available() {
		all = append(all, New(&engine.Setup{Set: set, Tuning: engine.Tuning{MaxHeight: rounds}}))
	}
	return all
}

// The lengths put every number of vectors in a front, and the last cell on both sides of a run's end.
func TestAttemptsMatchTheReference(t *testing.T) {
	for _, rounds := range []int{1, 2, 5, 16, 32} {
		t.Run(fmt.Sprint(rounds), func(t *testing.T) {
			t.Parallel()
			random, all, taken, count := rand.New(rand.NewPCG(1, uint64(rounds))), passes(rounds), 0, 400
			if testing.Short() {
				count = 100
			}
			for range count {
				length := simulate.Pick(random, 1+random.IntN(40), 1+random.IntN(200), 16*(1+random.IntN(6))-random.IntN(3), 1+random.IntN(18*rounds))
				target, query := randomPair(random, length)
				c := enginetest.New(t, simulate.Pick(random, scorings()...), randomMode(random), target, query)
				for _, p := range all {
					if check(t, random, p, c) {
						taken++
					}
				}
			}
			if taken < count*len(all)*3/4 {
				t.Errorf("only %d pairs were taken", taken)
			}
		})
	}
}

// With dear letters, short pairs take up the whole range of a cell.
func TestPairsAtTheLimitsOfACell(t *testing.T) {
	random, all := rand.New(rand.NewPCG(1, 0)), passes(32)
	for _, params := range []score.Params{affine(125, 100, 20, 1), affine(7, 300, 3, 60)} {
		for _, mode := range []reference.Mode{enginetest.Global, enginetest.Overlap, enginetest.Local} {
			alike := func(length int) []byte { return simulate.Random(rand.New(rand.NewPCG(1, 0)), simulate.DNA, length) }
			pair, length := *enginetest.New(t, params, mode, alike(300), alike(300)).Pair, 300
			for ; !all[0].Start(&pair); length-- {
				pair.Target, pair.Query = pair.Target[1:], pair.Query[1:]
			}
			for _, query := range [][]byte{alike(length), simulate.Random(random, simulate.DNA, length)} {
				c := enginetest.New(t, params, mode, alike(length), query)
				for _, p := range all {
					if !check(t, random, p, c) {
						t.Errorf("not taken: %v", c)
					}
				}
			}
		}
	}
}
