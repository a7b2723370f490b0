package lanes

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/reference"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/score"
)

const amino = "ACDEFGHIKLMNPQRSTVWY"

var (
	edit     = score.Params{Measure: score.Levenshtein}
	lcs      = score.Params{Measure: score.LCS}
	affine   = score.Default(score.DNA)
	blosum   = score.Default(score.Protein)
	twoPiece = score.Params{Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2, GapOpen2: 12, GapExtend2: 1}
	dear     = score.Params{Match: 300, Mismatch: 401, GapOpen: 600, GapExtend: 101}
)

// trial is a query and a group, with the scheme's codes as the lanes' own.
type trial struct {
	scheme  *score.Scheme
	scoring *encode.Scoring
	set     simd.Set
	mode    reference.Mode
	query   []byte
	targets [][]byte
	group   Group
}

func newTrial(tb testing.TB, params score.Params, set simd.Set, mode reference.Mode, query []byte, targets [][]byte) *trial {
	tb.Helper()
	scheme, err := score.New(params)
	if err != nil {
		tb.Fatal(err)
	}
	tr := &trial{scheme: scheme, scoring: encode.New(scheme, set), set: set, mode: mode, query: query, targets: targets}
	(&Packer{Set: set, Encoder: tr.scoring.Encoder}).Pack(&tr.group, targets)
	return tr
}

func (tr *trial) ends() Ends {
	return Ends{tr.mode.TargetStart, tr.mode.TargetEnd, tr.mode.QueryStart, tr.mode.QueryEnd}
}

func (tr *trial) codes() (query, targets []byte) {
	query = make([]byte, len(tr.query))
	tr.scoring.Encode(query, tr.query)
	for code := range tr.scoring.Full().Letters {
		targets = append(targets, byte(code))
	}
	return query, targets
}

func (tr *trial) relation() *Relation {
	var r Relation
	for query := range tr.scoring.Full().Letters {
		for target := range tr.scoring.Full().Letters {
			r[query] |= uint32(bit(1<<target, tr.scoring.Full().Matches(byte(target), byte(query))))
		}
	}
	return &r
}

// kernel returns the one that gives exact scores in cells of at least some size.
func (tr *trial) kernel(size int) Kernel {
	query, codes := tr.codes()
	model := tr.scoring.Full()
	if measure := tr.scheme.Params().Measure; measure != score.Similarity {
		k := NewBits(tr.set)
		if k.LoadEdit(query, tr.relation(), tr.ends()); measure == score.LCS {
			k.LoadLinear(query, tr.relation(), tr.ends(), Linear{Gain: 1})
		}
		return k
	}
	if max(size, gotoh.CellSize(&kernel.Pair{Model: model})) == 1 {
		k := NewGaps[int8](tr.set, model, codes, tr.ends(), tr.mode.Local)
		k.Load(query)
		return k
	}
	k := NewGaps[int16](tr.set, model, codes, tr.ends(), tr.mode.Local)
	k.Load(query)
	return k
}

func (tr *trial) whole() Band { return Band{-len(tr.query), int(tr.group.longest)} }

func (tr *trial) want(lane int) (reference.Result, int32) {
	r := reference.Align(tr.scheme, tr.mode, tr.targets[lane], tr.query)
	return r, int32(r.Score / tr.scoring.Unit)
}

// diagonals returns the band that an alignment keeps to.
func diagonals(r reference.Result) Band {
	d := r.TargetStart - r.QueryStart
	band := Band{d, d}
	for _, column := range r.Columns {
		d += bit(1, column == 'D') - bit(1, column == 'I')
		band = Band{min(band.Lo, d), max(band.Hi, d)}
	}
	return band
}

// eachTrial makes groups of ragged relatives, with lengths and counts around the sizes of words and vectors.
func eachTrial(t *testing.T, rounds int, scorings []score.Params, modes func(*rand.Rand) reference.Mode, check func(*trial, *rand.Rand) error) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, set := range simd.Available() {
		for range rounds {
			params, letters := simulate.Pick(random, scorings...), simulate.Pick(random, simulate.DNA, "AC", amino)
			if params.Matrix != nil {
				letters = amino
			}
			query := simulate.Random(random, letters, max(simulate.Pick(random, 1, 4, 8, 16, 32, 64)+random.IntN(3)-1, 1))
			targets := make([][]byte, simulate.Pick(random, 1, set.Size()/2, set.Size()/2+1, set.Size()))
			for i := range targets {
				targets[i] = append(simulate.Relative(random, letters, query), simulate.Random(random, letters, 1+random.IntN(3))...)
			}
			mode := modes(random)
			if params.Measure == score.LCS {
				mode = reference.Mode{}
			}
			tr := newTrial(t, params, set, mode, query, targets)
			if err := check(tr, random); err != nil {
				t.Fatalf("%v\n%v %+v %+v\nquery %s\ntargets %s", err, set, params, mode, query, targets)
			}
		}
	}
}

func freeEnds(random *rand.Rand) reference.Mode {
	free := func() bool { return random.IntN(3) == 0 }
	return reference.Mode{TargetStart: free(), TargetEnd: free(), QueryStart: free(), QueryEnd: free()}
}

func local(*rand.Rand) reference.Mode { return reference.Mode{Local: true} }

// checkScores tries the whole matrix, and then the narrowest band that holds one lane's path.
func checkScores(tr *trial, random *rand.Rand) error {
	size, chosen := 1+random.IntN(2), random.IntN(len(tr.targets))
	k := tr.kernel(size)
	path, _ := tr.want(chosen)
	var whole, banded Scores
	k.Score(&tr.group, tr.whole(), &whole)
	k.Score(&tr.group, diagonals(path), &banded)
	_, narrow := k.(*Gaps[int8])
	for lane := range tr.targets {
		_, want := tr.want(lane)
		if tr.mode.Local && narrow && want >= 255 {
			want = Saturated
		}
		if whole[lane] != want || banded[lane] > want || lane == chosen && banded[lane] != want {
			return fmt.Errorf("lane %d: %d, and %d in the band %v of lane %d; want %d", lane, whole[lane], banded[lane], diagonals(path), chosen, want)
		}
	}
	return nil
}

func TestScoresMatchTheReference(t *testing.T) {
	eachTrial(t, 200, []score.Params{edit, edit, lcs, affine, blosum, twoPiece, dear}, freeEnds, checkScores)
	eachTrial(t, 60, []score.Params{affine, blosum, twoPiece, dear}, local, checkScores)
}

func TestPathsMatchTheReference(t *testing.T) {
	type walker interface {
		Walk(g *Group, band Band, wanted uint64, path *kernel.Path, visit func(lane int, end kernel.End))
	}
	eachTrial(t, 80, []score.Params{affine, blosum, dear}, freeEnds, func(tr *trial, _ *rand.Rand) (err error) {
		var path kernel.Path
		visited := 0
		tr.kernel(1).(walker).Walk(&tr.group, tr.whole(), 1<<len(tr.targets)-1, &path, func(lane int, end kernel.End) {
			got := reference.Result{Score: score.Value(end.Score) * tr.scoring.Unit, TargetStart: path.J, TargetEnd: end.J, QueryStart: path.I, QueryEnd: end.I}
			for _, run := range slices.Backward(path.Runs) {
				got.Columns = append(got.Columns, bytes.Repeat([]byte{run.Op}, int(run.Len))...)
			}
			if want, _ := tr.want(lane); fmt.Sprint(got) != fmt.Sprint(want) {
				err = fmt.Errorf("lane %d: %v, want %v", lane, got, want)
			}
			visited++
		})
		if visited != len(tr.targets) {
			return fmt.Errorf("%d lanes were walked", visited)
		}
		return err
	})
}

// Under these prices twice the score is Linear, so the bound is exact but for the rounding of free starts.
func TestLinearScoresBoundTheReference(t *testing.T) {
	linear := Linear{Gain: 6, Cost: 2}
	eachTrial(t, 80, []score.Params{{Match: 2, Mismatch: 4, GapExtend: 2}}, freeEnds, func(tr *trial, _ *rand.Rand) error {
		var scores Scores
		k := NewBits(tr.set)
		query, _ := tr.codes()
		k.LoadLinear(query, tr.relation(), tr.ends(), linear)
		k.Score(&tr.group, tr.whole(), &scores)
		for lane := range tr.targets {
			_, want := tr.want(lane)
			if got := scores[lane]; got < 2*want || got > 2*want && !tr.mode.TargetStart && !tr.mode.QueryStart ||
				got >= 2*want+int32(linear.Gain) && !tr.mode.QueryEnd {
				return fmt.Errorf("lane %d: %d for a score of %d", lane, got, 2*want)
			}
		}
		return nil
	})
}

func TestRoughScoresBoundTheReference(t *testing.T) {
	eachTrial(t, 60, []score.Params{blosum, twoPiece}, local, func(tr *trial, _ *rand.Rand) error {
		query, codes := tr.codes()
		k := NewRough(tr.set, tr.scoring.Full(), codes)
		var scores, alone Scores
		k.Load(query)
		k.Score(&tr.group, tr.whole(), &scores)
		twin := NewRough(simd.Portable, tr.scoring.Full(), codes)
		twin.Load(query)
		// The same padding, so the same columns.
		longest := slices.MaxFunc(tr.targets, func(a, b []byte) int { return len(a) - len(b) })
		for lane, target := range tr.targets {
			twin.Score(&newTrial(t, tr.scheme.Params(), simd.Portable, tr.mode, tr.query, [][]byte{target, longest}).group, tr.whole(), &alone)
			if _, want := tr.want(lane); scores[lane] < want || scores[lane] != alone[0] {
				return fmt.Errorf("lane %d: %d, the twin %d, for a score of %d", lane, scores[lane], alone[0], want)
			}
		}
		return nil
	})
}

// BenchmarkLanes times whole matrices of 300 by 300 letters in every lane.
func BenchmarkLanes(b *testing.B) {
	for _, c := range []struct {
		name    string
		params  score.Params
		letters string
		local   bool
	}{
		{"edit", edit, simulate.DNA, false}, {"lcs", lcs, simulate.DNA, false}, {"affine", affine, simulate.DNA, false},
		{"two-piece", twoPiece, simulate.DNA, false}, {"local", blosum, amino, true}, {"rough", blosum, amino, true},
	} {
		for _, set := range simd.Available() {
			b.Run(c.name+"/"+set.String(), func(b *testing.B) {
				const length = 300
				random, targets := rand.New(rand.NewPCG(1, 0)), make([][]byte, set.Size())
				for i := range targets {
					targets[i] = simulate.Random(random, c.letters, length)
				}
				tr := newTrial(b, c.params, set, reference.Mode{Local: c.local}, simulate.Random(random, c.letters, length), targets)
				k := tr.kernel(1)
				if query, codes := tr.codes(); c.name == "rough" {
					rough := NewRough(set, tr.scoring.Full(), codes)
					rough.Load(query)
					k = rough
				}
				var scores Scores
				for b.Loop() {
					k.Score(&tr.group, tr.whole(), &scores)
				}
				b.ReportMetric(float64(b.N*length*length*set.Size())/b.Elapsed().Seconds()/1e9, "Gcells/s")
			})
		}
	}
}
