package kernel_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
)

// plainMatrix returns H of a global or local pair, by row.
func plainMatrix(pair *kernel.Pair) [][]int64 {
	const never = -1 << 40
	h := make([][]int64, len(pair.Query)+1)
	insertions := slices.Repeat([][2]int64{{never, never}}, len(pair.Target)+1)
	for i := range h {
		h[i] = make([]int64, len(pair.Target)+1)
		deletions := [2]int64{never, never}
		for j := range h[i] {
			best := int64(never)
			if i+j == 0 || pair.Local {
				best = 0
			}
			if i > 0 && j > 0 {
				best = max(best, h[i-1][j-1]+pair.Score(pair.Target[j-1], pair.Query[i-1]))
			}
			h[i][j] = max(best, deletions[0], deletions[1], insertions[j][0], insertions[j][1])
			for line, gap := range pair.Gaps {
				deletions[line] = max(deletions[line], h[i][j]-gap.Open) - gap.Extend
				insertions[j][line] = max(insertions[j][line], h[i][j]-gap.Open) - gap.Extend
			}
		}
	}
	return h
}

// checkStrip computes a strip of all of a pair's rows in two blocks, and then walks back through it.
func checkStrip[T kernel.Cell](t *testing.T, k kernel.Kernel[T], pair *kernel.Pair, h [][]int64, cut int) []kernel.Run {
	rows, columns := len(pair.Query), len(pair.Target)
	k.Bind(pair)
	top := kernel.FirstRow(pair, columns, make([]T, 3*columns), k.Planes())
	bottom, got := top.Below(pair, rows, columns), kernel.End{Score: 1, Locate: true}
	bottom.Place(make([]T, 3*columns), k.Planes())
	k.Start(&top, rows)
	k.Block(&top, &bottom, 0, cut, &got)
	k.Block(&top, &bottom, cut, columns, &got)
	for j, want := range h[rows] {
		if got := bottom.At(pair, j); got != want {
			t.Fatalf("%d x %d, cut at %d: column %d has %d, want %d", rows, columns, cut, j, got, want)
		}
	}

	want := kernel.End{Score: h[rows][columns], I: rows, J: columns}
	if pair.Local {
		want = kernel.End{Score: 1, Locate: true}
		for i := range h {
			for j, score := range h[i] {
				want.Offer(score, i, j)
			}
		}
		if got != want {
			t.Fatalf("%d x %d, cut at %d: the best end is %+v, want %+v", rows, columns, cut, got, want)
		}
		if !want.Found {
			return nil
		}
	}
	var path kernel.Path
	path.Reset(want.I, want.J, want.Score)
	k.Start(&top, want.I)
	if k.Walk(&top, 0, &path); !pair.Local {
		path.Finish(pair)
	}
	if got := path.Score(pair); got != want.Score {
		t.Fatalf("%d x %d: the path scores %d, want %d", rows, columns, got, want.Score)
	}
	return path.Runs
}

// checkStrips tries heights on both sides of every power of two, which are where a set changes its number of
// vectors or holds its rows in registers, and blocks both narrower and wider than the lanes' stagger.
func checkStrips[T kernel.Cell, K kernel.Kernel[T]](t *testing.T, name string, newKernel func(simd.Set) K, model *kernel.Model, local bool) {
	t.Run(name, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 1))
		var kernels []K
		for _, set := range simd.Available() {
			kernels = append(kernels, newKernel(set))
		}
		for power := 2; power <= kernels[len(kernels)-1].MaxHeight(); power *= 2 {
			for _, rows := range []int{power - 1, power, power + 1, power + random.IntN(power)} {
				// The pair is related only in a stretch, so that a local score fits a byte.
				query := simulate.Random(random, kerneltest.Bases, rows)
				from := random.IntN(rows)
				shared := simulate.Mutate(random, kerneltest.Bases, query[from:min(from+60, rows)], 0.15)
				target := slices.Concat(simulate.Random(random, kerneltest.Bases, 1+random.IntN(300)), shared, []byte{0})
				pair := kerneltest.Pair(model, target, query)
				pair.Local, pair.FreeTargetStart, pair.FreeTargetEnd, pair.FreeQueryStart, pair.FreeQueryEnd = local, local, local, local, local
				h, cut := plainMatrix(pair), 1+random.IntN(len(target)-1)
				var want []kernel.Run
				for i, k := range kernels {
					if rows > k.MaxHeight() {
						continue
					}
					if got := checkStrip(t, k, pair, h, cut); want == nil {
						want = got
					} else if !slices.Equal(got, want) {
						t.Fatalf("%v, %d rows: walked %v, want %v", simd.Available()[i], rows, got, want)
					}
				}
			}
		}
	})
}

func TestStripsMatchTheFullMatrix(t *testing.T) {
	checkStrips(t, "edit", bitvec.New, kerneltest.Uniform(0, -1, kernel.Gap{Extend: 1}), false)
	checkStrips(t, "lcs", bitvec.New, kerneltest.Uniform(1, -1, kernel.Gap{}), false)
	affine := kerneltest.Uniform(1, -2, kernel.Gap{Open: 2, Extend: 1})
	twoPiece := kerneltest.Uniform(1, -4, kernel.Gap{Open: 2, Extend: 2}, kernel.Gap{Open: 6, Extend: 1})
	for name, model := range map[string]*kernel.Model{
		"affine": affine, "matrix": tabled(affine), "twoPiece": twoPiece, "twoPieceMatrix": tabled(twoPiece),
	} {
		for mode, local := range map[string]bool{"/global": false, "/local": true} {
			checkStrips(t, name+mode+"8", gotoh.New[int8], model, local)
			checkStrips(t, name+mode+"16", gotoh.New[int16], model, local)
			checkStrips(t, name+mode+"32", gotoh.New[int32], model, local)
		}
	}
	// These are the largest prices whose differences are held in a byte.
	checkStrips(t, "dearOpen", gotoh.New[int8], kerneltest.Uniform(4, -90, kernel.Gap{Open: 40, Extend: 1}), false)
	checkStrips(t, "dearOpens", gotoh.New[int8], kerneltest.Uniform(1, -90, kernel.Gap{Open: 39, Extend: 2}, kernel.Gap{Open: 40, Extend: 1}), false)
	checkStrips(t, "richMatch", gotoh.New[int8], kerneltest.Uniform(94, -90, kernel.Gap{Open: 10, Extend: 1}), false)
	checkStrips(t, "steep", gotoh.New[int8], kerneltest.Uniform(3, -90, kernel.Gap{Open: 1, Extend: 31}, kernel.Gap{Open: 30, Extend: 1}), false)
}
