package bound_test

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/testkit/enginetest"
	"github.com/galign/galign/internal/testkit/simulate"
)

func TestBoundsHoldOnEveryAlignmentThatReachesTheFloor(t *testing.T) {
	random, kinds := rand.New(rand.NewPCG(1, 0)), map[reflect.Type]int{}
	for range 250 {
		c, setup := enginetest.Random(t, random, 50+random.IntN(150), enginetest.Global, enginetest.Global, enginetest.Overlap, enginetest.Local), enginetest.Setup(random)
		builder, floor := bound.NewBuilder(setup), max(c.Optimum-int64(random.IntN(20)), bound.Lowest(c.Pair))
		builder.Forget()
		b, hopeless, err := builder.For(t.Context(), c.Pair, floor, simulate.Pick(random, 1, 2, 16))
		if hopeless || err != nil {
			t.Fatalf("hopeless %v, error %v, below the optimum\n%v", hopeless, err, c)
		}
		if kinds[reflect.TypeOf(b)]++; b == nil {
			continue
		}
		c.EachCell(func(i, j int, before, after int64) {
			later := min(i+random.IntN(8), len(c.Query))
			if before+after >= floor && b.Rest(i, j, later) < after {
				t.Fatalf("%T at (%d,%d), blind to row %d: %d, but the rest adds %d\n%v", b, i, j, later, b.Rest(i, j, later), after, c)
			}
			if free, ok := b.(*bound.FreeEnds); ok && after >= floor && (c.Pair.Local || j == 0) {
				if first, last, some := free.Starts(random.IntN(i + 1)); !some || j < first || j-i > last {
					t.Fatalf("an alignment starts at (%d,%d), outside %d, %d, %v\n%v", i, j, first, last, some, c)
				}
			}
		})
	}
	if len(kinds) != 4 {
		t.Errorf("not every kind of bound was tried: %v", kinds)
	}
}

func TestNoPathEscapesTheLossesOfAbsentWords(t *testing.T) {
	random, shown := rand.New(rand.NewPCG(4, 0)), 0
	var absent bound.Absent
	for range 200 {
		c := enginetest.Random(t, random, 50+random.IntN(150), enginetest.Global, enginetest.Infix, enginetest.Overlap, enginetest.Local)
		pair := c.Pair
		if len(pair.Gaps) > 1 || pair.Common() == nil {
			continue
		}
		if absent.Find(pair); absent.Rows.After(0) > 0 {
			shown++
		}
		c.EachCell(func(i, j int, _, after int64) {
			byRows, byColumns := pair.Best*int64(len(c.Query)-i)-absent.Rows.After(i), pair.Best*int64(len(c.Target)-j)-absent.Columns.After(j)
			if after > min(byRows, byColumns) {
				t.Fatalf("at (%d,%d): %d and %d, but the rest adds %d\n%v", i, j, byRows, byColumns, after, c)
			}
		})
	}
	if shown < 30 {
		t.Errorf("only %d pairs had absent words", shown)
	}
}

func TestOptimumLiesBetweenLowestAndCeiling(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 300 {
		c := enginetest.Random(t, random, 1+random.IntN(60), enginetest.Global, enginetest.Infix, enginetest.Overlap, enginetest.Local)
		if top, _ := bound.Ceiling(c.Pair); c.Optimum > top || c.Optimum < bound.Lowest(c.Pair) {
			t.Fatalf("%d is not from %d to %d\n%v", c.Optimum, bound.Lowest(c.Pair), top, c)
		}
	}
}

func TestSomeWindowHoldsTheOptimum(t *testing.T) {
	random, narrowed := rand.New(rand.NewPCG(3, 0)), 0
	var windows bound.Windows
	for range 200 {
		target := simulate.Structured(random, simulate.DNA, 1500)
		read := simulate.Mutate(random, simulate.DNA, target[random.IntN(1460):][:40], 0.04)
		c := enginetest.New(t, simulate.Pick(random, enginetest.Scorings...), enginetest.Infix, target, read)
		cover, err := windows.Cover(t.Context(), enginetest.Setup(random), c.Pair, c.Optimum)
		if err != nil || !slices.ContainsFunc(cover, func(w bound.Window) bool { return w.Lo <= c.Want.TargetStart && c.Want.TargetEnd <= w.Hi }) {
			t.Fatalf("%v miss %d to %d, error %v\n%v", cover, c.Want.TargetStart, c.Want.TargetEnd, err, c)
		}
		if cover[0].Lo > 0 {
			narrowed++
		}
	}
	if narrowed == 0 {
		t.Error("unbroken pieces never narrowed the search")
	}
}

func TestCoverHeedsTheContext(t *testing.T) {
	c := enginetest.New(t, enginetest.Scorings[0], enginetest.Infix, bytes.Repeat([]byte("AC"), 2000), bytes.Repeat([]byte("G"), 40))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := new(bound.Windows).Cover(ctx, &engine.Setup{Tuning: engine.Measured}, c.Pair, 80); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want the context's", err)
	}
}
