package wavefront

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

// Every diagonal keeps pace in a run of N or a long gap, and all of them would not fit the record.
func TestLongEventsFitASmallRecord(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	piece := func() []byte { return simulate.Random(random, simulate.DNA, 4000) }
	a, b, c, d := piece(), piece(), piece(), piece()
	odd := func(letter string) []byte { return bytes.Repeat([]byte(letter), 400) }
	target, query := slices.Concat(a, odd("R"), b, odd("Y"), c, d), slices.Concat(a, odd("N"), b, c, odd("N"), d)
	model := kerneltest.Uniform(1, -2, kernel.Gap{Open: 2, Extend: 1})
	pair := kerneltest.Pair(model, target, query)
	var want []byte
	for _, op := range "=X=D=I=" {
		want = append(want, bytes.Repeat([]byte{byte(op)}, map[bool]int{true: 4000, false: 400}[op == '='])...)
	}
	for _, set := range simd.Available() {
		aligner, path := New(set), kernel.Path{I: len(query), J: len(target)}
		got, outcome, err := aligner.Search(t.Context(), pair, Limits{RowCells: 1 << 12, BandCells: 1, Record: true, Memory: 6 << 20})
		if err != nil || outcome != kernel.Found || got != 16000-800-2*402 || !aligner.Walk(&path) || !bytes.Equal(kerneltest.Columns(&path), want) {
			t.Errorf("%v: score %d, outcome %d, error %v, unsure %v, path %v", set, got, outcome, err, aligner.unsure, path.Runs)
		}
	}
}

// The engine hands over long before wavefronts are wide, so here they are made to go all the way.
func TestWideWavefrontsMatchTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	limits := Limits{Floor: -1 << 40, RowCells: 1 << 12, BandCells: 1, Record: true, Memory: 1 << 30}
	var sure, unsure int
	aligners := map[simd.Set][]*Aligner{}
	for _, set := range simd.Available() {
		early := New(set)
		early.tableCells = originAt + 500
		aligners[set] = []*Aligner{New(set), early, NewForgetful(set)}
	}
	for range 1500 {
		gaps := [][]kernel.Gap{
			{{Extend: 1}}, {{Open: 2, Extend: 1}}, {{Open: 1, Extend: 3}},
			{{Extend: 2}, {Open: 3, Extend: 1}}, {{Open: 1, Extend: 3}, {Open: 5, Extend: 1}},
		}[random.IntN(5)]
		last := gaps[len(gaps)-1]
		model := kerneltest.Uniform(random.Int64N(3), -1-random.Int64N(9), gaps...)
		scheme, err := score.New(score.Params{
			Match: float64(model.Match), Mismatch: float64(-model.Mismatch),
			GapOpen: float64(gaps[0].Open), GapExtend: float64(gaps[0].Extend), GapOpen2: float64(last.Open), GapExtend2: float64(last.Extend),
		})
		if err != nil {
			t.Fatal(err)
		}
		letters := simulate.DNA[:2+random.IntN(3)]
		target := simulate.Random(random, letters, 1+random.IntN(70))
		query := append(simulate.Mutate(random, letters, target[random.IntN(len(target)):], random.Float64()), 'A')
		if random.IntN(2) == 0 {
			target, query = query, target
		}
		want := reference.Align(scheme, reference.Mode{}, target, query)
		pair := kerneltest.Pair(model, target, query)
		for _, set := range simd.Available() {
			for _, a := range aligners[set] {
				got, outcome, err := a.Search(t.Context(), pair, limits)
				if err != nil || outcome != kernel.Found || score.Value(got)*score.Point != want.Score {
					t.Fatalf("%v %+v %s %s: score %d, outcome %d, error %v, want %v", set, model, target, query, got, outcome, err, want.Score)
				}
				path := kernel.Path{I: len(query), J: len(target)}
				if !a.Walk(&path) && a.lag == 0 {
					unsure++
				} else if sure += 1 - a.lag; !bytes.Equal(kerneltest.Columns(&path), want.Columns) {
					t.Fatalf("%v %+v %s %s:\ngot  %s\nwant %s", set, model, target, query, kerneltest.Columns(&path), want.Columns)
				}
			}
		}
	}
	if sure == 0 || unsure == 0 {
		t.Errorf("a forgetful walk was sure %d times and unsure %d times; the test needs both", sure, unsure)
	}
}

func TestThinnedRecordIsRightOrUnsure(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	model := kerneltest.Uniform(1, -2, kernel.Gap{Open: 2, Extend: 1})
	whole, thin := New(simd.Active()), New(simd.Active())
	whole.tableCells, whole.dense, thin.tableCells, thin.dense = 0, 1<<30, 0, 0
	outcomes := map[bool]int{}
	for range 40 {
		target := simulate.Random(random, simulate.DNA, 6000)
		replacement := simulate.Random(random, []string{"NN", simulate.DNA}[random.IntN(2)], 300*random.IntN(2))
		query := simulate.Mutate(random, simulate.DNA, slices.Concat(target[:3000], replacement, target[3000+random.IntN(400):]), 0.001)
		pair := kerneltest.Pair(model, target, query)
		walk := func(a *Aligner, memory int64) (kernel.Path, bool) {
			path := kernel.Path{I: len(query), J: len(target)}
			_, outcome, err := a.Search(t.Context(), pair, Limits{RowCells: 1 << 12, BandCells: 1, Record: true, Memory: memory})
			sure := err == nil && outcome == kernel.Found && a.Walk(&path)
			return path, sure
		}
		want, _ := walk(whole, 1<<26)
		got, sure := walk(thin, 2<<20)
		if sure && !slices.Equal(got.Runs, want.Runs) {
			t.Fatalf("got %v, want %v", got.Runs, want.Runs)
		}
		if slices.ContainsFunc(thin.spans, func(s span) bool { return s.thinned }) {
			outcomes[sure]++
		}
	}
	if outcomes[true] == 0 || outcomes[false] == 0 {
		t.Errorf("thinned walks by whether they were sure: %v; the test needs both", outcomes)
	}
}
