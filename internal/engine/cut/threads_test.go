package cut

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
)

// planned returns a cutter that is ready to count the seeds of relatives, whose draft is their main diagonal.
func planned(t *testing.T, random *rand.Rand) *Cutter {
	t.Helper()
	for {
		letters := simulate.Pick(random, simulate.DNA, enginetest.FewOdd)
		target := simulate.Random(random, letters, 300+random.IntN(200))
		copy(target[random.IntN(200):], simulate.Structured(random, letters, 80))
		query := slices.Clone(target)
		for range random.IntN(16) {
			query[random.IntN(len(query))] = 'A'
		}
		kernel.Fill(target[random.IntN(200):][:random.IntN(12)], letters[len(letters)-1])
		mode := simulate.Pick(random, enginetest.Global, enginetest.Infix, enginetest.Overlap)
		pair := enginetest.New(t, simulate.Pick(random, enginetest.Scorings...), mode, target, query).Pair
		if c := New(&engine.Setup{Memory: engine.DefaultMemory, Tuning: engine.Measured}); Suits(pair) {
			c.Begin(pair)
			if c.Add([]Stretch{{Length: int32(len(query))}}); c.finish() && c.plan(c.setup, pair, &c.ledger) {
				return c
			}
		}
	}
}

// occurrences counts the words near the band that a seed could match for less than its price, and those with its bits.
func (c *census) occurrences(seed, beside int) (cheap, alike int) {
	row, target := seed*c.spacing, c.pair.Target
	for j := max(row+c.lo-beside, 0); j <= min(row+c.hi+beside, len(target)-c.length); j++ {
		var loss int64
		same, common := true, true
		for k, code := range c.pair.Query[row:][:c.length] {
			odd := int(target[j+k]) >= c.pair.Common().Letters
			loss, same, common = loss+c.pair.Best-c.pair.Score(target[j+k], code), same && code&3 == target[j+k]&3, common && (odd || code == target[j+k])
		}
		if common && loss < c.perSeed {
			cheap++
		}
		if same {
			alike++
		}
	}
	return cheap, alike
}

func TestSeedsAreCountedFromEitherEnd(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		c, parts := planned(t, random), 1+random.IntN(5)
		c.counters = make([][]uint8, parts)
		c.shares.Divide(len(c.found), parts)
		kernel.Fill(c.found, 0)
		for _, part := range random.Perm(parts) {
			if err := c.countShare(t.Context(), part, 1+random.IntN(20)); err != nil {
				t.Fatal(err)
			}
		}
		for seed, found := range c.found {
			least, _ := c.occurrences(seed, 0)
			_, most := c.occurrences(seed, stride)
			// Odd letters, and words that reach into the margin, may count too.
			exact := c.pair.Used <= c.census.special && c.forgiven == 0 && seed*c.spacing+c.hi+stride+c.length < len(c.pair.Target)
			if int(found) < min(least, often) || exact && int(found) > most {
				t.Fatalf("%d parts: seed %d was counted %d times, not %d to %d", parts, seed, found, least, most)
			}
		}
	}
}

func TestSectionsGiveTheSameParts(t *testing.T) {
	random, cuts := rand.New(rand.NewPCG(2, 0)), 0
	for range 300 {
		c := planned(t, random)
		if err := c.count(t.Context(), c.setup); err != nil {
			t.Fatal(err)
		}
		want := c.appendParts(nil)
		cuts += len(want) - 1
		got, open := c.appendTogether(nil, 1+random.IntN(2))
		if got = c.appendLast(got, open); !slices.Equal(got, want) {
			t.Fatalf("parts %v, want %v", got, want)
		}
	}
	if cuts < 300 {
		t.Errorf("only %d cuts were found", cuts)
	}
}
