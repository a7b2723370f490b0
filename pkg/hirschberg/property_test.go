package hirschberg

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/kernel/wavefront"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

var (
	seed   = flag.Uint64("seed", 1, "seed of the property tests")
	rounds = flag.Int("rounds", 3, "pairs for each aligner in the property tests")
)

// scoringCase is a scheme and the letters to try it on.
type scoringCase struct {
	name    string
	params  score.Params
	letters string
}

func mustMatrix(tb testing.TB, text string) *score.Matrix {
	tb.Helper()
	matrix, err := score.ReadMatrix(strings.NewReader(text), "test")
	if err != nil {
		tb.Fatal(err)
	}
	return matrix
}

func builtIn(tb testing.TB, name string) *score.Matrix {
	tb.Helper()
	matrix, ok := score.BuiltinMatrix(name)
	if !ok {
		tb.Fatal("no matrix ", name)
	}
	return matrix
}

func affine(match, mismatch, open, extend float64) score.Params {
	return score.Params{Match: match, Mismatch: mismatch, GapOpen: open, GapExtend: extend}
}

func twoPiece(match, mismatch, open, extend, open2, extend2 float64) score.Params {
	p := affine(match, mismatch, open, extend)
	p.GapOpen2, p.GapExtend2 = open2, extend2
	return p
}

func missing(p score.Params) score.Params {
	p.Missing = true
	return p
}

// rarely returns letters to draw from, of which about one in sixty is odd.
func rarely(odd string) string { return strings.Repeat(simulate.DNA, 15*len(odd)) + odd }

const rewardedMismatch = "  A C G T\nA 3 1 1 1\nC 1 3 1 1\nG 1 1 3 1\nT 1 1 1 3\n"

// scoringCases has every gap model, and scorings on both sides of each cell width.
func scoringCases(tb testing.TB) []scoringCase {
	const dna, protein = "ACGT", "ARNDCQEGHILKMFPSTWYVX*"
	ownGaps := mustMatrix(tb, "  A C G T -\nA 3 -2 0 -4 -1\nC -1 4 -3 -2 -3\nG 1 -3 2 -2 0\nT -2 1 -2 5 -6\n- -2 -5 -1 -3 0\n")
	costs := mustMatrix(tb, "  A C G T -\nA 1 3 2 3 2\nC 3 1 3 2 2\nG 2 3 1 3 2\nT 3 2 3 1 2\n- 2 2 2 2 0\n")
	onlyOwnGaps := mustMatrix(tb, "  A C G T -\nA 2 -3 -3 -3 -1\nC -3 2 -3 -3 -4\nG -3 -3 2 -3 0\nT -3 -3 -3 2 -6\n- -2 -5 -1 -3 0\n")
	everyByte := make([]byte, 256)
	for b := range everyByte {
		everyByte[b] = byte(b)
	}
	return []scoringCase{
		{"edit", score.Params{Measure: score.Levenshtein}, dna},
		{"edit iupac", score.Params{Measure: score.Levenshtein, IUPAC: true}, "ACGTacgtuNRYX"},
		{"edit bytes", score.Params{Measure: score.Levenshtein, Alphabet: score.Text}, string(everyByte)},
		{"osa", score.Params{Measure: score.OSA}, dna},
		{"damerau iupac", score.Params{Measure: score.Damerau, IUPAC: true}, "ACGTACGTNR"},
		{"lcs", score.Params{Measure: score.LCS}, dna},
		{"lcs iupac", score.Params{Measure: score.LCS, IUPAC: true}, "ACGTNRY"},
		{"lcs text", score.Params{Measure: score.LCS, Alphabet: score.Text}, "abAB ,"},
		{"affine", affine(2, 4, 4, 2), dna},
		{"affine with N", affine(2, 4, 4, 2), "ACGTN"},
		{"affine bytes", score.Params{Alphabet: score.Text, Match: 2, Mismatch: 3, GapOpen: 2, GapExtend: 1}, "\x00ab\xfe\xff"},
		{"affine iupac", score.Params{IUPAC: true, Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1}, "ACGTNRY"},
		{"linear", affine(1, 1, 0, 2), dna},
		{"dear mismatch", affine(1, 1000, 1, 1), dna},
		{"cheap mismatch", affine(3, 1, 2, 4), dna},
		{"free mismatch", affine(1, 0, 5, 1), dna},
		{"free extension", affine(1, 2, 3, 0), dna},
		{"free gaps", affine(2, 0, 0, 0), dna},
		{"all zero", affine(0, 0, 0, 0), dna},
		{"no reward", affine(0, 4, 6, 2), dna},
		{"decimals", affine(5, 4, 9.5, 0.5), dna},
		{"widest for 8 bits", affine(11, 120, 37, 2), dna},
		{"narrowest for 16 bits", affine(12, 120, 37, 2), dna},
		{"widest for 16 bits", affine(2762, 9000, 10000, 2), dna},
		{"narrowest for 32 bits", affine(2763, 9000, 10000, 2), dna},
		{"64 bits", affine(3000.000001, 5000, 7000, 2000), dna},
		{"two-piece", twoPiece(2, 4, 4, 2, 24, 1), dna},
		{"two-piece early", twoPiece(1, 3, 6, 0.5, 0, 2), dna},
		{"two-piece flat", twoPiece(1, 2, 1, 2, 7, 0), dna},
		{"two-piece tied", twoPiece(1, 2, 1, 3, 3, 1), dna},
		{"two-piece 16 bits", twoPiece(1, 19, 39, 3, 81, 1), dna},
		{"two-piece 32 bits", twoPiece(1.0001, 2, 2, 2, 9, 1), dna},
		{"nuc44", score.Params{Matrix: builtIn(tb, "NUC.4.4"), GapOpen: 9.5, GapExtend: 0.5}, "ACGTACGTACGTNRY"},
		{"blosum62", score.Params{Alphabet: score.Protein, Matrix: builtIn(tb, "BLOSUM62"), GapOpen: 11, GapExtend: 1}, protein},
		{"blosum62 two-piece", score.Params{Alphabet: score.Protein, Matrix: builtIn(tb, "BLOSUM62"), GapOpen: 3, GapExtend: 3, GapOpen2: 12, GapExtend2: 1}, protein},
		{"blosum62 16 bits", score.Params{Alphabet: score.Protein, Matrix: builtIn(tb, "BLOSUM62"), GapOpen: 5.1, GapExtend: 1}, protein},
		{"blosum62 two-piece 32 bits", score.Params{Alphabet: score.Protein, Matrix: builtIn(tb, "BLOSUM62"), GapOpen: 3.0001, GapExtend: 3, GapOpen2: 12, GapExtend2: 1}, protein},
		{"rewarded mismatch", score.Params{Matrix: mustMatrix(tb, rewardedMismatch), GapOpen: 2, GapExtend: 1}, dna},
		{"own gaps", score.Params{Matrix: ownGaps}, dna},
		{"own gaps with open", score.Params{Matrix: ownGaps, GapOpen: 3}, dna},
		{"costs", score.Params{Matrix: costs, Costs: true}, dna},
		{"edit missing", score.Params{Measure: score.Levenshtein, Missing: true}, rarely("N")},
		{"edit missing iupac", score.Params{Measure: score.Levenshtein, Missing: true, IUPAC: true}, "ACGTACGTNRY"},
		{"edit missing protein", score.Params{Measure: score.Levenshtein, Alphabet: score.Protein, Missing: true}, protein},
		{"affine missing", missing(affine(2, 4, 4, 2)), rarely("NNNR")},
		{"affine much missing", missing(affine(1, 19, 39, 3)), "ACGTN"},
		{"no reward missing", missing(affine(0, 4, 6, 2)), rarely("N")},
		{"two-piece missing", missing(twoPiece(2, 4, 4, 2, 24, 1)), rarely("N")},
		{"nuc44 missing", missing(score.Params{Matrix: builtIn(tb, "NUC.4.4"), GapOpen: 9.5, GapExtend: 0.5}), rarely("NRY")},
		{"affine few iupac", score.Params{IUPAC: true, Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2}, rarely("NR")},
		{"nuc44 few codes", score.Params{Matrix: builtIn(tb, "NUC.4.4"), GapOpen: 9.5, GapExtend: 0.5}, rarely("NRY")},
		{"two scores and own gaps", score.Params{Matrix: onlyOwnGaps, GapOpen: 2}, dna},
	}
}

func mustScheme(tb testing.TB, params score.Params) *score.Scheme {
	tb.Helper()
	scheme, err := score.New(params)
	if err != nil {
		tb.Fatal(err)
	}
	return scheme
}

// allModes lists the sixteen sets of free ends and local, with global more than once.
func allModes() []Options {
	modes := []Options{{Local: true}, {Local: true}, {}, {}, {}, {Free: Infix}, {Free: Overlap}}
	for ends := range Overlap + 1 {
		modes = append(modes, Options{Free: ends})
	}
	return modes
}

func referenceMode(o Options) reference.Mode {
	return reference.Mode{
		TargetStart: o.Free&TargetStart != 0, TargetEnd: o.Free&TargetEnd != 0,
		QueryStart: o.Free&QueryStart != 0, QueryEnd: o.Free&QueryEnd != 0, Local: o.Local,
	}
}

func expect(scheme *score.Scheme, options Options, target, query []byte) reference.Result {
	if measure := scheme.Params().Measure; measure == score.OSA || measure == score.Damerau {
		return reference.AlignSwaps(scheme, referenceMode(options), target, query)
	}
	return reference.Align(scheme, referenceMode(options), target, query)
}

// randomPair returns a pair of one of the kinds that aligners get wrong.
func randomPair(random *rand.Rand, letters string, length int) (target, query []byte) {
	target = simulate.Random(random, letters, length)
	switch random.IntN(10) {
	case 0: // unrelated, of any length
		return target, simulate.Random(random, letters, random.IntN(length+2))
	case 1: // nothing in common
		return bytes.Repeat([]byte(letters[:1]), length), bytes.Repeat([]byte(letters[1:2]), random.IntN(length+2))
	case 2: // a tandem repeat
		unit := simulate.Random(random, letters, 1+random.IntN(5))
		target = bytes.Repeat(unit, length/len(unit))
	case 3: // two letters, so many ties
		letters = letters[:2]
		target = simulate.Random(random, letters, length)
	}
	query = simulate.Mutate(random, letters, target, []float64{0, 0.01, 0.03, 0.1, 0.3}[random.IntN(5)])
	for range random.IntN(4) { // long gaps, also at the ends
		from, to := random.IntN(len(query)+1), random.IntN(len(query)+1)
		from, to = min(from, to), max(from, to)
		switch random.IntN(4) {
		case 0:
			query = query[from:]
		case 1:
			query = query[:to]
		default:
			query = append(query[:from:from], query[from+(to-from)/2:]...)
		}
		if random.IntN(3) == 0 {
			target, query = query, target
		}
	}
	return target, query
}

// randomAligner returns an aligner with tactics that change at random, small sizes.
func randomAligner(tb testing.TB, random *rand.Rand, scheme *score.Scheme, options Options, set simd.Set) *Aligner {
	tb.Helper()
	options.Memory = []int64{1, 600, 5000, 0}[random.IntN(4)]
	options.Threads = []int{1, 1, 3}[random.IntN(3)]
	a, err := newAligner(scheme, options, set)
	if err != nil {
		tb.Fatal(err)
	}
	if random.IntN(2) == 0 {
		a.wavefront = wavefront.NewForgetful(set)
	}
	a.setup.RibbonWidth = simulate.Pick(random, 0, 0, 0, 50, engine.Measured.RibbonWidth)
	if a.setup.Wavefronts = random.IntN(3) == 0; random.IntN(4) > 0 {
		a.setup.MaxHeight = []int{1, 2, 7, 16, 33, 70, 200}[random.IntN(7)]
		a.setup.ForkRows, a.setup.ForkLetters = 1+random.IntN(50), 1+random.IntN(800)
		a.setup.Block, a.setup.WalkBlock = 1+random.IntN(100), 1+random.IntN(100)
		a.setup.MinCut = simulate.Pick(random, 1, 40, engine.Measured.MinCut)
		a.setup.MinAntidiagonal = simulate.Pick(random, 1, engine.Measured.MinAntidiagonal, math.MaxInt, math.MaxInt)
		a.setup.Window, a.setup.MinSeed, a.setup.PipelineWidth = 1, 1+random.IntN(3), 4+random.IntN(40)
	}
	return a
}

// checkPair compares everything that an aligner says about a pair with the reference.
func checkPair(t *testing.T, a *Aligner, target, query []byte, want reference.Result) {
	t.Helper()
	describe := func() string {
		return fmt.Sprintf("%v %+v %+v\ntarget %q\nquery  %q", a.setup.Set, a.Options, a.setup.Tuning, target, query)
	}
	expected := fmt.Sprint(want.Score, want.TargetStart, want.TargetEnd, want.QueryStart, want.QueryEnd, " ", want.Cigar())
	above := want.Score + 1
	for _, request := range []Request{{}, {ScoreOnly: true}, {MinScore: &want.Score}, {MinScore: &above}} {
		request.Target, request.Query = target, query
		var r Alignment
		found, err := a.Do(t.Context(), request, &r)
		if err != nil || found != (request.MinScore != &above) {
			t.Fatalf("found %v, error %v; score-only %v, at least %v\n%s", found, err, request.ScoreOnly, request.MinScore, describe())
		}
		got := fmt.Sprint(r.Score, r.TargetStart, r.TargetEnd, r.QueryStart, r.QueryEnd, " ", r.Cigar.String())
		if found && (r.Score != want.Score || !request.ScoreOnly && got != expected) {
			t.Fatalf("score-only %v, at least %v\ngot  %s\nwant %s\n%s", request.ScoreOnly, request.MinScore, got, expected, describe())
		}
	}
}

// checkRandomPairs holds every scoring and mode to the reference. Each aligner gets
// several pairs, so it is reused after larger ones.
func checkRandomPairs(t *testing.T, everyNthMode int, lengths func(*rand.Rand) int) {
	for index, c := range scoringCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			for _, options := range allModes() {
				if check(scheme, options) != nil || random.IntN(everyNthMode) > 0 {
					continue
				}
				var aligners []*Aligner
				for _, set := range simd.Available() {
					aligners = append(aligners, randomAligner(t, random, scheme, options, set))
				}
				for range *rounds {
					target, query := randomPair(random, c.letters, lengths(random))
					want := expect(scheme, options, target, query)
					for _, a := range aligners {
						checkPair(t, a, target, query, want)
					}
				}
			}
		})
	}
}

func TestShortPairsMatchTheReference(t *testing.T) {
	for range 3 {
		checkRandomPairs(t, 1, func(random *rand.Rand) int { return random.IntN(1 << random.IntN(8)) })
	}
}

func TestPairsAtVectorEdgesMatchTheReference(t *testing.T) {
	edges := []int{8, 16, 32, 64, 128, 192, 256}
	checkRandomPairs(t, 2, func(random *rand.Rand) int { return edges[random.IntN(len(edges))] + random.IntN(3) - 1 })
}

func TestReadsInLongTargetsMatchTheReference(t *testing.T) {
	for index, c := range scoringCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			for _, options := range []Options{{Free: Infix}, {Free: Overlap}, {Free: Infix | QueryEnd}, {Local: true}} {
				for round := 0; round < *rounds && check(scheme, options) == nil; round++ {
					read := simulate.Random(random, c.letters, 8+random.IntN(50))
					target := plant(random, c.letters, read)
					want := expect(scheme, options, target, read)
					for _, set := range simd.Available() {
						checkPair(t, randomAligner(t, random, scheme, options, set), target, read, want)
					}
				}
			}
		})
	}
}

// plant returns a target with some near copies of a read, which may run off its ends.
func plant(random *rand.Rand, letters string, read []byte) []byte {
	var target []byte
	for range 1 + random.IntN(3) {
		target = append(target, simulate.Mutate(random, letters, read, 0.1*random.Float64())...)
		target = append(target, simulate.Random(random, letters, random.IntN(400))...)
	}
	target = append(target, simulate.Mutate(random, letters, read, 0.05)...)
	return target[random.IntN(4) : len(target)-random.IntN(4)]
}

// Bounds from unmatched seeds and anchor chains need pairs that are long beside their strips.
func TestSimilarPairsMatchTheReference(t *testing.T) {
	for index, c := range scoringCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			for range *rounds {
				target := simulate.Random(random, c.letters, 200+random.IntN(200))
				query := simulate.Mutate(random, c.letters, target, 0.2*random.Float64())
				gap := random.IntN(len(query) - 20)
				if query = slices.Delete(query, gap, gap+random.IntN(20)); random.IntN(2) == 0 {
					target, query = query, target
				}
				want := expect(scheme, Options{}, target, query)
				for _, set := range simd.Available() {
					a := randomAligner(t, random, scheme, Options{}, set)
					a.setup.MaxHeight = 1 + random.IntN(3)
					checkPair(t, a, target, query, want)
				}
			}
		})
	}
}

// Close relatives are cut into parts, past repeats, gaps and runs of a letter that the other lacks.
func TestCutPairsMatchTheReference(t *testing.T) {
	var cutPairs atomic.Int64
	t.Cleanup(func() {
		if n := cutPairs.Load(); n < 8*int64(*rounds) {
			t.Errorf("only %d pairs were cut", n)
		}
	})
	for index, c := range scoringCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			for range *rounds {
				options := Options{Free: simulate.Pick(random, Global, Global, Overlap, Ends(random.IntN(int(Overlap)+1)))}
				if check(scheme, options) != nil {
					options = Options{}
				}
				target, query := enginetest.CloseRelatives(random, c.letters, 200+random.IntN(400))
				a := randomAligner(t, random, scheme, options, simulate.Pick(random, simd.Available()...))
				a.setup.MinCut, a.setup.ForkRows = 1+random.IntN(100), 1+random.IntN(10)
				checkPair(t, a, target, query, expect(scheme, options, target, query))
				if len(a.levels) > 0 && len(a.levels[0].parts) > 0 {
					cutPairs.Add(1)
				}
			}
		})
	}
}

// An anchor chain leads the beam from a free start: past flanks on either sequence, and to the wrong one of two copies.
func TestChainedFreeStartsMatchTheReference(t *testing.T) {
	for index, c := range scoringCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			flank := func() []byte { return simulate.Random(random, c.letters, random.IntN(1+random.IntN(60))) }
			for _, options := range []Options{{Local: true}, {Free: TargetStart | Ends(random.IntN(int(Overlap)+1))}} {
				for round := 0; round < *rounds && check(scheme, options) == nil; round++ {
					core := simulate.Random(random, c.letters, 150+random.IntN(100))
					near := func() []byte { return simulate.Mutate(random, c.letters, core, 0.08*random.Float64()) }
					target, query := slices.Concat(flank(), near(), flank()), slices.Concat(flank(), core, flank())
					if round%3 == 2 {
						target = append(target, near()...)
					}
					want := expect(scheme, options, target, query)
					for _, set := range simd.Available() {
						a := randomAligner(t, random, scheme, options, set)
						a.setup.MaxHeight = []int{3, 9, 45}[random.IntN(3)]
						checkPair(t, a, target, query, want)
					}
				}
			}
		})
	}
}

// Under free ends the suffix LCS bound says where a path may start: early, late, or in either of two copies.
func TestDistantRelativesWithFreeEndsMatchTheReference(t *testing.T) {
	cases := slices.DeleteFunc(scoringCases(t), func(c scoringCase) bool {
		return !slices.Contains([]string{"affine", "linear", "two-piece", "affine missing", "affine few iupac", "cheap mismatch"}, c.name)
	})
	random := rand.New(rand.NewPCG(*seed, 0))
	for range 40 * *rounds {
		c := simulate.Pick(random, cases...)
		scheme, options := mustScheme(t, c.params), simulate.Pick(random, Options{Local: true}, Options{Free: Overlap}, simulate.Pick(random, allModes()...))
		core := simulate.Random(random, c.letters, 40+random.IntN(100))
		relative := func() (letters []byte) {
			for range simulate.Pick(random, 1, 1, 2) {
				flank := simulate.Random(random, c.letters, random.IntN(1+random.IntN(120)))
				letters = slices.Concat(letters, flank, simulate.Mutate(random, c.letters, core, 0.15*random.Float64()))
			}
			return append(letters, simulate.Random(random, c.letters, random.IntN(1+random.IntN(120)))...)
		}
		target, query := relative(), relative()
		a := randomAligner(t, random, scheme, options, simulate.Pick(random, simd.Available()...))
		a.setup.MaxHeight, a.setup.Memory = simulate.Pick(random, 2, 8, 16, 33), simulate.Pick[int64](random, 40_000, engine.DefaultMemory)
		checkPair(t, a, target, query, expect(scheme, options, target, query))
	}
}

// Each window around a copy of a read needs a bound of its own.
func TestTheBetterOfTwoDistantCopiesIsFound(t *testing.T) {
	random, scheme := rand.New(rand.NewPCG(*seed, 0)), mustScheme(t, dnaParams)
	for range 2 * *rounds {
		read, options := simulate.Random(random, simulate.DNA, 400), simulate.Pick(random, Options{Free: Infix}, Options{Local: true})
		var target []byte
		for _, divergence := range []float64{0.25, 0.07} {
			target = slices.Concat(target, simulate.Mutate(random, simulate.DNA, read, divergence), simulate.Random(random, simulate.DNA, 800))
		}
		a := mustAligner(t, dnaParams, options)
		a.setup.MaxHeight, a.setup.MinSeed = 8, 6
		checkPair(t, a, target, read, expect(scheme, options, target, read))
	}
}

// Each pair of a batch starts from what the one before it needed, however unlike it is.
func TestBatchesMatchTheReference(t *testing.T) {
	for index, c := range scoringCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			scheme, random := mustScheme(t, c.params), rand.New(rand.NewPCG(*seed, uint64(index)))
			var aligners []*Aligner
			for _, set := range simd.Available() {
				a := randomAligner(t, random, scheme, Options{}, set)
				a.setup.MaxHeight, a.Memory = 8+random.IntN(20), engine.DefaultMemory
				aligners = append(aligners, a)
			}
			for range 4 * *rounds {
				target := simulate.Random(random, c.letters, 60+random.IntN(60))
				query := simulate.Mutate(random, c.letters, target[random.IntN(20):], random.Float64())
				want := expect(scheme, Options{}, target, query)
				for _, a := range aligners {
					checkPair(t, a, target, query, want)
				}
			}
		})
	}
}

func TestLongPairsMatchTheReference(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under emulation")
	}
	checkRandomPairs(t, 24, func(random *rand.Rand) int { return 500 + random.IntN(700) })
}

// Repeats, runs and rearrangements mislead bounds and beams. The aligners have the measured tactics here.
func TestLongStructuredPairsMatchTheReference(t *testing.T) {
	cases, count := scoringCases(t), 16**rounds
	if testing.Short() {
		count = *rounds
	}
	for round := range count {
		t.Run(fmt.Sprint(round), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(*seed, uint64(round)))
			c := simulate.Pick(random, cases[0], cases[8], cases[8], simulate.Pick(random, cases...), simulate.Pick(random, cases...))
			scheme, options := mustScheme(t, c.params), simulate.Pick(random, allModes()...)
			if check(scheme, options) != nil {
				options = Options{}
			}
			length := simulate.Pick(random, 768, 1024, 1536, 2048) + random.IntN(3) - 1
			if measure := c.params.Measure; measure == score.OSA || measure == score.Damerau {
				length /= 4
			}
			target := simulate.Structured(random, c.letters, length)
			query := simulate.Relative(random, c.letters, target)
			want := expect(scheme, options, target, query)
			for _, set := range simd.Available() {
				options.Threads, options.Memory = simulate.Pick(random, 1, 1, 3), simulate.Pick[int64](random, 0, 0, 1, 40_000)
				a, err := newAligner(scheme, options, set)
				if err != nil {
					t.Fatal(err)
				}
				checkPair(t, a, target, query, want)
			}
		})
	}
}
