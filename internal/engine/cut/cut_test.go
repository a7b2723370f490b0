package cut_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/cut"
	"github.com/galign/galign/internal/engine/estimate"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
)

// spoil drops some of a draft's stretches, and moves or shortens others.
func spoil(random *rand.Rand, draft []cut.Stretch) []cut.Stretch {
	for range simulate.Pick(random, 0, 0, 1, 3) {
		at := random.IntN(len(draft))
		switch s, step := &draft[at], int32(random.IntN(4)); {
		case s.Length < 10 && len(draft) > 1:
			draft = slices.Delete(draft, at, at+1)
		case random.IntN(2) == 0:
			s.J, s.Length = s.J+step, s.Length-step
		default:
			s.I, s.J, s.Length = s.I+step, s.J+step, s.Length-2*step
		}
	}
	return draft
}

// whole keeps a draft.
type whole struct{ stretches []cut.Stretch }

func (*whole) Begin(*kernel.Pair) {}

func (w *whole) Add(stretches []cut.Stretch) { w.stretches = append(w.stretches, stretches...) }

func draftOf(t *testing.T, setup *engine.Setup, pair *kernel.Pair) []cut.Stretch {
	t.Helper()
	var draft whole
	if _, err := estimate.NewDrafter(setup).Draft(t.Context(), pair, &draft); err != nil {
		t.Fatal(err)
	}
	return draft.stretches
}

// cutBy gives a cutter a draft, some stretches at a time.
func cutBy(t *testing.T, cutter *cut.Cutter, pair *kernel.Pair, draft []cut.Stretch, stretches int) ([]cut.Part, bool) {
	t.Helper()
	cutter.Begin(pair)
	for some := range slices.Chunk(draft, stretches) {
		cutter.Add(some)
	}
	parts, ok, err := cutter.Cut(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return parts, ok
}

func TestEveryOptimalAlignmentTakesEveryCut(t *testing.T) {
	random, cuts := rand.New(rand.NewPCG(1, 0)), 0
	for range 400 {
		target, query := enginetest.CloseRelatives(random, enginetest.FewOdd, 100+random.IntN(200))
		c, setup := enginetest.New(t, simulate.Pick(random, enginetest.Scorings...), enginetest.Global, target, query), enginetest.Setup(random)
		draft := draftOf(t, setup, c.Pair)
		if len(draft) == 0 || !cut.Suits(c.Pair) {
			continue
		}
		parts, _ := cutBy(t, cut.New(setup), c.Pair, spoil(random, draft), 1+random.IntN(9))
		// An alignment takes the step from (i,j) if it is nowhere right of that in row i, and only right of it in the next.
		columns := map[int]int{}
		for k := 1; k < len(parts); k++ {
			columns[int(parts[k-1].Bottom)], columns[int(parts[k].Top)] = int(parts[k-1].Right), int(parts[k].Left)
		}
		cuts += len(columns)
		c.EachCell(func(i, j int, before, after int64) {
			here, leaves := columns[i]
			above, enters := columns[i-1]
			if before+after >= c.Optimum && (leaves && j > here || enters && j <= above) {
				t.Fatalf("(%d,%d) is optimal, beside the parts %v\n%v", i, j, parts, c)
			}
		})
	}
	if cuts < 400 {
		t.Errorf("only %d cuts were found", cuts)
	}
}

func TestDraftsThatAreNoAlignmentAreRefused(t *testing.T) {
	sequence := simulate.Random(rand.New(rand.NewPCG(2, 0)), simulate.DNA, 200)
	c := enginetest.New(t, enginetest.Scorings[0], enginetest.Global, sequence, sequence)
	cutter := cut.New(&engine.Setup{Memory: engine.DefaultMemory, Tuning: engine.Measured})
	for _, try := range []struct {
		draft []cut.Stretch
		want  bool
	}{
		{[]cut.Stretch{{I: 0, J: 0, Length: 200}}, true},
		{[]cut.Stretch{{I: 0, J: 0, Length: 201}}, false},
		{[]cut.Stretch{{I: 0, J: 1, Length: 200}}, false},
		{[]cut.Stretch{{I: 0, J: 0, Length: 100}, {I: 99, J: 99, Length: 101}}, false},
		{[]cut.Stretch{{I: 0, J: 0, Length: 100}, {I: 100, J: 100, Length: -1}}, false},
	} {
		for _, stretches := range []int{1, 2} {
			if _, ok := cutBy(t, cutter, c.Pair, try.draft, stretches); ok != try.want {
				t.Errorf("%v, %d at a time: cut %v", try.draft, stretches, ok)
			}
		}
	}
}
