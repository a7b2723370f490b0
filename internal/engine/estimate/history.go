package estimate

// History is all that is learnt from one pair for the next. Pairs in a batch tend to be alike.
type History struct {
	// slack is how far the last guessed pair fell below its ceiling, for each query letter,
	// and excess is the ratio of that to what its suffix LCS bound showed.
	slack, excess float64
	// shortfalls are how far the last pairs fell below their ceilings, and below what a bound for free ends let them expect.
	shortfalls [2]spread
	local      int64
	dissimilar bool
	// After a pair that could not be cut, the next pause short pairs are not tried. That doubles with each failure.
	pause, paused int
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
	h.paused++
	return h.paused > h.pause || rows >= alwaysTried
}

// LearnCut notes whether a pair was cut.
func (h *History) LearnCut(cut bool) {
	const longestPause = 32
	if h.pause, h.paused = min(2*h.pause+1, longestPause), 0; cut {
		h.pause = 0
	}
}
