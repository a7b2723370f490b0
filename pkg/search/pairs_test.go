package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// edited returns letters with so many substitutions, insertions and deletions.
func edited(rng *rand.Rand, letters []byte, alphabet string, edits int) []byte {
	letters = slices.Clone(letters)
	for range edits {
		at, kind := rng.IntN(len(letters)), rng.IntN(3)
		letters = slices.Replace(letters, at, at+min(kind, 1), simulate.Random(rng, alphabet, 1-kind/2)...)
	}
	return letters
}

// unfiltered returns the hits of a search that verifies every end of every probe.
func unfiltered(t *testing.T, rng *rand.Rand, patterns [][]byte, text []byte, o Options) []row {
	t.Helper()
	s, err := New(patterns, o)
	if err != nil {
		t.Fatal(err)
	}
	s.finders = nil
	for probe := range s.probes {
		s.finders = append(s.finders, wholeFinder{probe: probe})
	}
	return scanInParts(t, rng, s, text, 1<<30)
}

// Each pattern is a part of the text with about as many edits as are allowed, so
// that few pairs of its blocks are whole.
func TestPairIndexLosesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	rounds, indexed, hits := 40, 0, 0
	if testing.Short() {
		rounds = 8
	}
	for _, setting := range settings {
		for round := 0; round < rounds && setting.options.Alphabet == score.DNA; round++ {
			o, block := setting.options, shortestBlock+rng.IntN(longestBlock-shortestBlock+1)
			o.MaxDistance = []int{1, 2, 2, 3, 1 + rng.IntN(glanceDistance)}[rng.IntN(5)]
			o.NoIndels, o.Circular = rng.IntN(4) == 0, rng.IntN(4) == 0
			text := simulate.Random(rng, setting.text, rng.IntN(250))
			if len(text) > 20 && rng.IntN(3) == 0 {
				copy(text[rng.IntN(len(text)):], slices.Repeat([]byte("N"), rng.IntN(20)))
			}
			patterns := make([][]byte, 12)
			for i := range patterns {
				length := (o.MaxDistance+2)*block + rng.IntN(3)*rng.IntN(8)
				pattern := edited(rng, plainPart(rng, text, length+o.MaxDistance), setting.pattern, o.MaxDistance-rng.IntN(2))
				patterns[i] = [][]byte{pattern[:length], pattern[len(pattern)-length:]}[rng.IntN(2)]
			}
			s, _ := New(patterns, o)
			x := &pairIndex{block: block}
			s.finders = []finder{x}
			for probe := range s.probes {
				if !x.add(s, probe) {
					s.finders = append(s.finders, wholeFinder{probe: probe})
				}
			}
			x.build(s)
			want := unfiltered(t, rng, patterns, text, o)
			if got := scanInParts(t, rng, s, text, 1+rng.IntN(500)); !slices.Equal(got, want) {
				t.Fatalf("%+v, blocks of %d: %q in %q\n got %v\nwant %v", o, block, patterns, text, got, want)
			}
			indexed, hits = indexed+len(x.members), hits+len(want)
		}
	}
	if indexed < 100*rounds || hits < 100*rounds {
		t.Errorf("only %d probes were indexed, with %d hits", indexed, hits)
	}
}

// plainPart returns a part of the text, perhaps at one of its ends, with bases for its other bytes.
func plainPart(rng *rand.Rand, text []byte, length int) []byte {
	part, last := simulate.Random(rng, bases, length), max(len(text)-length, 0)
	for i, b := range text[min(max(rng.IntN(last+20)-10, 0), last):] {
		if i < length && slices.Contains([]byte(bases), b) {
			part[i] = b
		}
	}
	return part
}

func TestThousandsOfRaggedPatternsGetPairIndexes(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	text, patterns := simulate.Random(rng, "ACGT", 300), make([][]byte, 2000)
	for i := range patterns {
		patterns[i] = edited(rng, plainPart(rng, text, 8+rng.IntN(40)), "ACGTRN", rng.IntN(4))
	}
	o := Options{IUPAC: true, MaxDistance: 2}
	s, err := New(patterns, o)
	if err != nil || !has[*pairIndex](s) {
		t.Fatalf("no pair index: %v", err)
	}
	if got, want := scanInParts(t, rng, s, text, 200), unfiltered(t, rng, patterns, text, o); !slices.Equal(got, want) {
		t.Errorf("got %d hits, want %d", len(got), len(want))
	}
}
