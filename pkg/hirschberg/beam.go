package hirschberg

import (
	"math"

	"github.com/galign/galign/internal/kernel"
)

// The beam's measures, from BenchmarkAlign and noisy long reads.
const (
	// It keeps the cells within a drop of the best: what it costs to stray leastSide
	// diagonals or, if that is more and there is no guide, a share of the expected slack.
	leastSide    = 12
	slackPerDrop = 64
	// minGuidedRows is in strip heights.
	minGuidedRows = 8
	// So is minBeamedTarget. Without a guide, a beam that may start anywhere
	// takes the whole width at first, and pays only in a target this long.
	minBeamedTarget = 6
)

// beam follows the best cells of each row down the matrix. That is cheap, and gives a
// score that some alignment reaches: most often the optimum. It returns that score, or
// floor if floor is higher, and whether that is as good a floor as is worth looking for.
func (s *solver[T]) beam(whole *kernel.Pair, floor int64, slack float64) (best kernel.End, sure bool, err error) {
	best = kernel.End{Score: floor}
	windows := s.windows(whole, floor)
	lead, sure := s.guideFor(whole, windows)
	if whole.FreeTargetStart && !sure && len(whole.Target) < minBeamedTarget*s.tallest() {
		return best, true, nil
	}
	drop := leastSide * detour(whole) / 2
	if !sure {
		drop = max(drop, slack/slackPerDrop)
	}
	if sure && whole.Global() {
		if helpers := s.borrow(min(len(whole.Query)/s.forkRows, len(lead.chain)-1) - 1); helpers > 0 {
			reached, err := s.beamTogether(helpers+1, drop)
			return kernel.End{Score: max(reached, floor)}, true, err
		}
	}
	for _, w := range windows {
		s.enter(whole, w)
		g := searchGoal(&s.pair, best.Score, false)
		if err := s.beamDown(&g, drop, lead); err != nil || g.end.Saturated {
			return g.end, false, err
		}
		best = g.end
	}
	return best, sure, nil
}

// guideFor returns the guide for a beam through some windows, if any, and whether it will keep the beam on the path.
func (s *solver[T]) guideFor(whole *kernel.Pair, windows []window) (lead *guide, sure bool) {
	switch {
	case whole.Global() && len(whole.Query) >= minGuidedRows*s.tallest():
		s.guide.build(whole, &s.seeds)
		return &s.guide, s.guide.dense()
	case whole.FreeTargetStart && len(windows) == 1 && windows[0] == window{0, len(whole.Target)}:
		s.guide.build(whole, &s.seeds)
		if s.guide.narrow(s.tallest()) && (s.guide.dense() || len(whole.Target) < minBeamedTarget*s.tallest()) {
			return &s.guide, true
		}
	}
	return nil, false
}

// beamTogether cuts the pair at anchors of the guide. Put end to end, the parts'
// alignments score at least their sum.
func (s *solver[T]) beamTogether(parts int, drop float64) (total int64, err error) {
	chain, scores := s.guide.chain, make([]int64, parts)
	err = s.fork(parts, func(helper *solver[T], part int) error {
		own := chain[part*(len(chain)-1)/parts : (part+1)*(len(chain)-1)/parts+1]
		from, to, pair := own[0], own[len(own)-1], s.pair
		pair.Query, pair.Target = pair.Query[from.i:to.i], pair.Target[from.j:to.j]
		helper.bind(pair)
		helper.guide.chain = kernel.Grow(helper.guide.chain, len(own))
		for k, a := range own {
			helper.guide.chain[k] = anchor{a.i - from.i, a.j - from.j}
		}
		g := searchGoal(&helper.pair, lowest(&pair), false)
		err := helper.beamDown(&g, drop, &helper.guide)
		scores[part] = g.end.Score
		return err
	})
	for _, score := range scores {
		total += score
	}
	return total, err
}

func (s *solver[T]) beamDown(g *goal, drop float64, lead *guide) error {
	pair, side := &s.pair, int(drop/detour(&s.pair))
	// Cells further right have used more letters. The tilt makes up for what those gain or
	// lose on average, or the beam would drift to one side wherever the path is faint.
	tilt, hi := 0.0, g.j
	if !pair.FreeTargetStart || lead != nil {
		tilt, hi = -float64(pair.Best)/2, min(hi, leastSide)
	}
	if lead != nil {
		_, last := lead.diagonals(0, 0)
		hi = min(g.j, hi+max(last, 0))
	}
	s.row = s.layFirstRow(hi)
	s.makeSpace(0, g.j)
	for rows, before := 0, 0.0; s.row.I < g.i && !g.end.Saturated; {
		// Under a free start the best cells may be a whole row, so a guide leads alone.
		lo, hi, peak := g.j, 0, 0.0
		if lead == nil || !pair.FreeTargetStart {
			lo, hi, peak = s.best(drop, tilt)
		}
		if !pair.FreeTargetStart && rows > 0 {
			tilt = (before - peak) / float64(2*rows)
		}
		before, rows = peak, s.height(g.i-s.row.I, max(hi-lo, 0))
		if lead != nil {
			first, last := lead.diagonals(s.row.I, s.row.I+rows)
			lo, hi = min(lo, s.row.I+first-side), max(hi, s.row.I+last)
		}
		lo = max(min(lo, g.j-1), s.row.Lo)
		s.row.CutRight(hi)
		s.row.CutLeft(pair, lo, s.row.At(pair, lo))
		if err := s.advanceAlone(rows, min(g.j, hi+side+rows), g); err != nil {
			return err
		}
	}
	if s.offerRow(&s.row, g); !pair.Local {
		g.end.Offer(s.row.At(pair, s.row.Hi)-pair.DeletionCost(pair.Target[s.row.Hi:]), g.i, g.j)
	}
	return nil
}

// best returns the columns of s.row that are within drop of its best, and H there.
func (s *solver[T]) best(drop, tilt float64) (lo, hi int, h float64) {
	const stride = kernel.SampleStride
	s.samples = s.row.AppendSamples(s.samples[:0], &s.pair)
	samples, lean := s.samples, int64(math.Round(tilt*stride))
	at, peak := 0, samples[0]
	for i := range samples {
		if samples[i] += lean * int64(i); samples[i] > peak {
			at, peak = i, samples[i]
		}
	}
	first, last := 0, len(s.samples)-1
	if s.pair.Local && s.row.I >= 2*s.tallest() {
		// Scores that start afresh everywhere never drop far.
		first, last = max(at-2*leastSide, first), min(at+2*leastSide, last)
	}
	for samples[first] < peak-int64(drop) {
		first++
	}
	for samples[last] < peak-int64(drop) {
		last--
	}
	return s.row.Lo + (first-1)*stride, s.row.Lo + (last+1)*stride, float64(peak - lean*int64(at))
}
