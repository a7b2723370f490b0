package suffixes

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
)

// lengths returns the full matrix of the longest common subsequences of all suffixes.
func lengths(target, query []byte) [][]int {
	rows := make([][]int, len(query)+1)
	rows[len(query)] = make([]int, len(target)+1)
	for i := len(query) - 1; i >= 0; i-- {
		row, below := make([]int, len(target)+1), rows[i+1]
		for j := len(target) - 1; j >= 0; j-- {
			if row[j] = max(row[j+1], below[j]); target[j] == query[i] {
				row[j] = below[j+1] + 1
			}
		}
		rows[i] = row
	}
	return rows
}

func reversed(letters []byte) []byte {
	backward := slices.Clone(letters)
	slices.Reverse(backward)
	return backward
}

func fill(ctx context.Context, table *Table, plan Plan, workers int) error {
	table.Start(plan, workers)
	var group errgroup.Group
	for range workers {
		group.Go(func() error { return table.Fill(ctx) })
	}
	return group.Wait()
}

// The widths are on both sides of a word, of a vector, and of all the words in registers.
func TestTableMatchesTheFullMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var tables []*Table
	for _, set := range simd.Available() {
		tables = append(tables, New(set))
	}
	for _, words := range []int{0, 1, 2, 4, 5, 6, 8, 10, 12, 16, 20, 24, 25, 32, 40, 48, 49} {
		if testing.Short() && words > 5 && words != 25 {
			continue // slow under emulation and the race detector
		}
		for m := max(words*wordBits-1, 1); m <= words*wordBits+1; m++ {
			target := simulate.Random(random, kerneltest.Bases, m)
			query := append(simulate.Mutate(random, kerneltest.Bases, target[random.IntN(m/2+1):], 0.4*random.Float64()), 0)
			after, before := lengths(target, query), lengths(reversed(target), reversed(query))
			for _, short := range []int{-1, 0, 20, m} {
				plan := Plan{Pair: &kernel.Pair{Target: target, Query: query}, Least: after[0][0] - short, Spacing: 1 << random.IntN(11)}
				for _, table := range tables {
					if err := fill(t.Context(), table, plan, 1+random.IntN(3)); err != nil {
						t.Fatal(err)
					}
					if table.Hopeless() != (short < 0) {
						t.Fatalf("%v, %d letters: hopeless is %v with %d matches to spare", table.set, m, table.Hopeless(), short)
					} else if short >= 0 {
						checkTable(t, table, plan, before, after)
					}
				}
			}
		}
	}
}

// checkTable wants exact lengths in the kept rows and bounds between them, in the cells that
// an alignment with enough matches can cross.
func checkTable(t *testing.T, table *Table, plan Plan, before, after [][]int) {
	t.Helper()
	n, m := len(plan.Pair.Query), len(plan.Pair.Target)
	for i := range n + 1 {
		left := table.Most(i, 0, i)
		for j, want := range after[i] {
			got := table.Most(i, j, i)
			counts := before[n-i][m-j]+want >= plan.Least
			if got > left || got < left-1 || counts && (got < want || got > want && i%plan.Spacing == 0) {
				t.Fatalf("%v, %d x %d, spacing %d: %d after %d at (%d,%d), want %d", table.set, n, m, plan.Spacing, got, left, i, j, want)
			}
			left = got
		}
	}
}

func TestLettersOfOneClassOnlyRaiseTheBound(t *testing.T) {
	for _, set := range simd.Available() {
		table := New(set)
		plan := Plan{Pair: &kernel.Pair{Target: []byte{0, 5, 2, 0xFF}, Query: []byte{4, 1, 2, 1}}, Least: 1, Spacing: 1}
		if err := fill(t.Context(), table, plan, 1); err != nil || table.Most(0, 0, 0) != 3 {
			t.Errorf("%v: got %d, %v; want 3", set, table.Most(0, 0, 0), err)
		}
	}
}

func TestAllWorkersStopWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	letters := make([]byte, 5000)
	if err := fill(ctx, New(simd.Portable), Plan{Pair: &kernel.Pair{Target: letters, Query: letters}, Least: 1, Spacing: 64}, 3); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
