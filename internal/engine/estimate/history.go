package estimate

import "math"

// History is all that is learnt from one pair for the next. Pairs in a batch tend to be alike.
type History struct {
	// slack is how far the last guessed pair fell below its ceiling, for each query letter,
	// and excess is the ratio of that to what its suffix LCS bound showed.
	slack, excess float64
	// shortfalls are how far the last pairs fell below their ceilings, and below what a bound for free ends let them expect.
	shortfalls [2]spread
	// ribbons holds the slack of pairs beside their lengths, and beside what their absent words showed.
	ribbons    [2]Ratio
	local      int64
	dissimilar bool
	cuts, wide backoff
}

// backoff spaces out the tries of a method. After a failure the next pause pairs are left out. That doubles with each failure.
type backoff struct{ pause, paused int }

func (b *backoff) due() bool {
	b.paused++
	return b.paused > b.pause
}

func (b *backoff) learn(worked bool) {
	const longestPause = 32
	if b.pause, b.paused = min(2*b.pause+1, longestPause), 0; worked {
		b.pause = 0
	}
}

// spread follows the mean of some numbers, and a mark that few of them pass.
type spread struct {
	mean, high float64
	count      int
}

func (s *spread) add(value float64) {
	const memory, decay = 16, 0.02
	s.count = min(s.count+1, memory)
	s.mean += (value - s.mean) / float64(s.count)
	s.high = max(value, s.high-decay*(s.high-s.mean))
}

// mark returns that mark, and how far it is above the mean. It takes a few numbers to tell.
func (s *spread) mark() (mark, over float64, known bool) {
	const few, margin = 4, 1.02
	return margin * s.high, margin*s.high - s.mean, s.count >= few
}

// Ribbon returns what is known of pairs whose slack is measured by their absent words, or else by their length.
func (h *History) Ribbon(byWords bool) *Ratio {
	if byWords {
		return &h.ribbons[1]
	}
	return &h.ribbons[0]
}

// LocalScore guesses the next local score, by which the width of cells is chosen.
func (h *History) LocalScore() int64 { return h.local }

// LearnLocal notes a local score, which is 0 if it fell below the floor.
func (h *History) LearnLocal(score int64) { h.local = score }

// Dissimilar guesses whether wavefronts will give up.
func (h *History) Dissimilar() bool { return h.dissimilar }

// LearnDissimilar notes whether they did.
func (h *History) LearnDissimilar(gaveUp bool) { h.dissimilar = gaveUp }

// WorthCutting guesses whether a pair of some rows can be cut. For a long one a try costs little beside what it may save.
func (h *History) WorthCutting(rows int) bool {
	const alwaysTried = 1 << 16
	return h.cuts.due() || rows >= alwaysTried
}

// LearnCut notes whether a pair was cut.
func (h *History) LearnCut(cut bool) { h.cuts.learn(cut) }

// MayBeNarrow guesses whether a pair's band will be narrow enough for a ribbon.
func (h *History) MayBeNarrow() bool { return h.wide.due() }

// LearnNarrow notes whether it was.
func (h *History) LearnNarrow(narrow bool) { h.wide.learn(narrow) }

// Ratio follows how far pairs fall below their ceilings, beside some measure of that.
type Ratio struct {
	mean, deviation float64
	count           int
}

// Guess returns the usual slack for a measure, and one that about one pair in twenty passes. It takes a few pairs to tell.
func (r *Ratio) Guess(measure int64) (usual, most int64, known bool) {
	const few, deviations = 3, 1.7
	return int64(r.mean * float64(measure)), int64((r.mean + deviations*r.deviation) * float64(measure)), r.count >= few
}

// Learn notes a pair. One that is far off, as with a long gap, counts as just somewhat so.
func (r *Ratio) Learn(measure, slack int64) {
	const memory = 16
	ratio := float64(slack) / float64(measure)
	if r.count = min(r.count+1, memory); r.count > 1 {
		ratio = min(ratio, 2*r.mean+1)
		r.deviation += (math.Abs(ratio-r.mean) - r.deviation) / float64(r.count-1)
	}
	r.mean += (ratio - r.mean) / float64(r.count)
}
