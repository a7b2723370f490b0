package search

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
)

// tandem returns copies of a unit, from any of its letters, with some edits.
func tandem(rng *rand.Rand, unit []byte, length int, letters string, edits int) []byte {
	return edited(rng, bytes.Repeat(unit, length/len(unit)+2)[rng.IntN(len(unit)):][:length], letters, edits)
}

func TestLongRepeatsAgreeWithReference(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 16))
	rounds := 24
	if testing.Short() {
		rounds = 4
	}
	for round := range rounds {
		o := Options{MaxDistance: round % 3, IUPAC: rng.IntN(2) == 0, NoIndels: rng.IntN(5) == 0, Strand: Plus}
		unit, length := simulate.Random(rng, "ACGT", 1+rng.IntN(7)), longPiece*(o.MaxDistance+1)-2+rng.IntN(40)
		text := tandem(rng, unit, length+rng.IntN(25), "ACGTN", rng.IntN(3))
		patterns := [][]byte{tandem(rng, unit, length, "ACGTR", rng.IntN(3))}
		checkAll(t, rng, patterns, text, o, plainSearch(t, patterns, text, o))
	}
}

// The reference is too slow for many long cases, so these are held to comparing letter by letter.
func TestLeapsCountWhatComparingDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 18))
	for range 60 {
		unit := simulate.Random(rng, "ACGT", []int{1, 2, 5, 64, 65, 171}[rng.IntN(6)])
		text := tandem(rng, unit, 8000, "ACGTNX", rng.IntN(5))
		copy(text[rng.IntN(len(text)):], bytes.Repeat([]byte("N"), rng.IntN(600)))
		unit[0] = []byte{unit[0], 'N', 'R'}[rng.IntN(3)]
		s, err := New([][]byte{tandem(rng, unit, 2500, "ACGTX", rng.IntN(3))}, Options{IUPAC: rng.IntN(3) > 0})
		if err != nil {
			t.Fatal(err)
		}
		w, p := &worker{Searcher: s, text: text, leaps: map[leap]int{}}, &s.probes[0]
		for range 500 {
			i, j, step := rng.IntN(len(p.letters)), rng.IntN(len(text)), 1-2*rng.IntN(2)
			most, want := min(len(p.letters)-i, len(text)-j), 0
			if step < 0 {
				most = min(i, j) + 1
			}
			for want < most && s.letters.matches[p.letters[i+want*step]][text[j+want*step]] {
				want++
			}
			if got := w.agree(p, i, j, step, most); got != want {
				t.Fatalf("unit %s from %d and %d by %d: got %d, want %d", unit, i, j, step, got, want)
			}
		}
	}
}

func TestRepeatsAreFoundWhole(t *testing.T) {
	satellite := simulate.Random(rand.New(rand.NewPCG(1, 2)), "ACGT", 171)
	pattern := slices.Concat([]byte("G"), bytes.Repeat([]byte("A"), 500), bytes.Repeat([]byte("CT"), 200), []byte("N"), bytes.Repeat(satellite, 30))
	s, err := New([][]byte{pattern}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got [][3]int
	for _, r := range s.probes[0].repeats {
		got = append(got, [3]int{r.from, r.to, len(r.matches)})
	}
	if want := [][3]int{{1, 501, 1}, {501, 901, 2}, {902, len(pattern), 171}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
