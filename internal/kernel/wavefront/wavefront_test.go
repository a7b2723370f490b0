package wavefront

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/simd"
	"github.com/galign/galign/internal/simulate"
	"github.com/galign/galign/pkg/score"
)

func inMargins(letters []byte, margin byte) []byte {
	margins := bytes.Repeat([]byte{margin}, kernel.Margin)
	return slices.Concat(margins, letters, margins)[kernel.Margin:][:len(letters)]
}

func columns(path *kernel.Path) []byte {
	var all []byte
	for _, run := range slices.Backward(path.Runs) {
		all = append(all, bytes.Repeat([]byte{run.Op}, int(run.Len))...)
	}
	return all
}

// Every diagonal keeps pace in a run of N, and all of them would not fit the record.
func TestRunOfNFitsASmallRecord(t *testing.T) {
	target := simulate.Random(rand.New(rand.NewPCG(1, 1)), simulate.DNA, 3000)
	query := slices.Concat(target[:1000], bytes.Repeat([]byte("N"), 500), target[1500:])
	model := &kernel.Model{Match: 1, Mismatch: -2, Binary: true, Gaps: []kernel.Gap{{Open: 2, Extend: 1}}, Open: 2, LongExtend: 1}
	pair := &kernel.Pair{Model: model, Target: inMargins(target, kernel.TargetMargin), Query: inMargins(query, kernel.QueryMargin)}
	a, path := New(simd.Active()), kernel.Path{I: len(query), J: len(target)}
	got, outcome, err := a.Search(t.Context(), pair, Limits{Floor: 0, RowCells: 1 << 12, BandCells: 1, Record: true, Memory: 4 << 20})
	if err != nil || outcome != Found || got != 1500 || !a.Walk(&path) {
		t.Fatalf("score %d, outcome %d, error %v, unsure %v", got, outcome, err, a.unsure)
	}
	if want := []kernel.Run{{Op: '=', Len: 1500}, {Op: 'X', Len: 500}, {Op: '=', Len: 1000}}; !slices.Equal(path.Runs, want) {
		t.Errorf("got %v, want %v", path.Runs, want)
	}
}

// The engine hands over long before wavefronts are wide, so here they are made to go all the way.
func TestWideWavefrontsMatchTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	limits := Limits{Floor: -1 << 40, RowCells: 1 << 12, BandCells: 1, Record: true, Memory: 1 << 30}
	var sure, unsure int
	for range 1500 {
		gaps := [][]kernel.Gap{
			{{Extend: 1}}, {{Open: 2, Extend: 1}}, {{Open: 1, Extend: 3}},
			{{Extend: 2}, {Open: 3, Extend: 1}}, {{Open: 1, Extend: 3}, {Open: 5, Extend: 1}},
		}[random.IntN(5)]
		last := gaps[len(gaps)-1]
		model := &kernel.Model{
			Match: random.Int64N(3), Mismatch: -1 - random.Int64N(9), Binary: true,
			Gaps: gaps, Open: last.Open, LongExtend: last.Extend,
		}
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
		pair := &kernel.Pair{Model: model, Target: inMargins(target, kernel.TargetMargin), Query: inMargins(query, kernel.QueryMargin)}
		for _, set := range simd.Available() {
			for _, a := range []*Aligner{New(set), NewForgetful(set)} {
				got, outcome, err := a.Search(t.Context(), pair, limits)
				if err != nil || outcome != Found || score.Value(got)*score.Point != want.Score {
					t.Fatalf("%v %+v %s %s: score %d, outcome %d, error %v, want %v", set, model, target, query, got, outcome, err, want.Score)
				}
				path := kernel.Path{I: len(query), J: len(target)}
				if !a.Walk(&path) && a.lag == 0 {
					unsure++
				} else if sure += 1 - a.lag; !bytes.Equal(columns(&path), want.Columns) {
					t.Fatalf("%v %+v %s %s:\ngot  %s\nwant %s", set, model, target, query, columns(&path), want.Columns)
				}
			}
		}
	}
	if sure == 0 || unsure == 0 {
		t.Errorf("a forgetful walk was sure %d times and unsure %d times; the test needs both", sure, unsure)
	}
}
