package hirschberg

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// The portable kernels keep several lanes in a word, where one that overflows spoils its
// neighbour. These tests fill the lanes to the brim.

var laneLimits = []int{math.MaxInt8, math.MaxInt16}

// share returns a number from 0 to most, and often one of those two.
func share(random *rand.Rand, most int) int {
	return []int{0, most, random.IntN(most + 1), random.IntN(most + 1)}[random.IntN(4)]
}

// oddMatrix returns an asymmetric matrix whose highest score is best, with gap scores down to -ownGap.
func oddMatrix(tb testing.TB, random *rand.Rand, best, worst, ownGap int) *score.Matrix {
	var values [5][5]int
	for i := range 4 {
		for j := range 4 {
			values[i][j] = best - share(random, best+worst)
		}
		values[i][4], values[4][i] = -share(random, ownGap), -share(random, ownGap)
	}
	values[0][random.IntN(2)], values[0][4] = best, -ownGap
	text, letters := "A C G T", "ACGT"
	if ownGap > 0 {
		text, letters = text+" -", letters+"-"
	}
	for i, letter := range letters {
		text += "\n" + string(letter)
		for _, value := range values[i][:len(letters)] {
			text += fmt.Sprint(" ", value)
		}
	}
	return mustMatrix(tb, text+"\n")
}

// scoringOfSpan returns a scoring for which gotoh.CellSize has to hold the given value.
func scoringOfSpan(tb testing.TB, random *rand.Rand, span int) score.Params {
	open := share(random, (span-1)/3)
	left := span - 1 - 3*open
	extend := share(random, left/2)
	left -= 2 * extend
	p := affine(0, 0, float64(open), float64(extend))
	var ownGap int
	switch kind := random.IntN(4); {
	case kind == 0 && extend > 0:
		ownGap, p.GapExtend = extend, 0
	case kind == 1 && open > 1 && left > 0:
		steep := 1 + share(random, min(left, open-1)-1)
		p.GapOpen2, p.GapExtend2 = p.GapOpen, p.GapExtend
		p.GapOpen, p.GapExtend, left = float64(share(random, open-steep-1)), float64(extend+steep), left-steep
	}
	if worst := share(random, 2*span); ownGap > 0 || random.IntN(2) == 0 {
		p.Matrix = oddMatrix(tb, random, left, worst, ownGap)
	} else {
		p.Match, p.Mismatch = float64(left), float64(worst)
	}
	return p
}

func checkPortable(t *testing.T, random *rand.Rand, p score.Params, options Options, target, query []byte) {
	t.Helper()
	scheme := mustScheme(t, p)
	defer func() {
		if t.Failed() {
			t.Logf("scoring %+v, matrix %+v", p, p.Matrix)
		}
	}()
	a := randomAligner(t, random, scheme, options, simd.Portable)
	checkPair(t, a, target, query, expect(scheme, options, target, query))
}

func TestDifferencesThatFillALane(t *testing.T) {
	random, modes := rand.New(rand.NewPCG(*seed, 0)), allModes()
	for range 200 * *rounds {
		span := laneLimits[random.IntN(2)] + []int{-1, 0, 0, 0, 1}[random.IntN(5)]
		target, query := randomPair(random, "ACGT", 1+random.IntN(1<<(3+random.IntN(6))))
		checkPortable(t, random, scoringOfSpan(t, random, span), modes[random.IntN(len(modes))], target, query)
	}
}

func TestLocalScoresThatFillALane(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	for range 200 * *rounds {
		limit := laneLimits[random.IntN(2)]
		match := 1 + limit/200 + random.IntN(limit/8)
		length := 1 + share(random, limit/match-2)
		// Lanes are full when the score, one more match and a gap's first letter come to the limit.
		first := max(limit-match*(length+1)+random.IntN(5)-2, 0)
		open := share(random, first)
		p := affine(float64(match), float64(share(random, 2*limit)), float64(open), float64(first-open))
		if random.IntN(3) == 0 && first > open {
			p.GapOpen2, p.GapExtend2 = float64(share(random, open)), float64(share(random, first-open-1)+1)
		}
		// The flanks are unlike, so the shared letters make the score, or nearly. Some go past the brim.
		shared := simulate.Random(random, "ACGT", length+max(random.IntN(8)-4, 0))
		flanked := func(letters string) []byte {
			return slices.Concat(simulate.Random(random, letters, random.IntN(40)), shared, simulate.Random(random, letters, random.IntN(40)))
		}
		if random.IntN(2) == 0 {
			m, x := match, -int(p.Mismatch)
			p.Match, p.Mismatch = 0, 0
			p.Matrix = mustMatrix(t, fmt.Sprintf("A C G T\nA %d %d %[2]d %[2]d\nC -1 %[1]d %[2]d %[2]d\nG %[2]d %[2]d %[1]d %[2]d\nT %[2]d %[2]d %[2]d %[1]d\n", m, x))
		}
		checkPortable(t, random, p, Options{Local: true}, flanked("AC"), flanked("GT"))
	}
}

// Words compare codes up to 126, and read a profile if there is a higher one.
func TestLettersThatFillALane(t *testing.T) {
	random, p := rand.New(rand.NewPCG(*seed, 0)), affine(2, 3, 2, 1)
	p.Alphabet = score.Text
	for _, letters := range []string{"\x00\x7e", "\x00\x7f", "\x00\x80", "\x7f\x00\xff\x80"} {
		for _, options := range allModes() {
			target, query := randomPair(random, letters, 1+random.IntN(60))
			checkPortable(t, random, p, options, target, query)
		}
	}
}
