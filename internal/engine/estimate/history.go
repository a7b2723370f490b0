package estimate

// History is all that is learnt from one pair for the next. Pairs in a batch tend to be alike.
type History struct {
	// slack is how far the last guessed pair fell below its ceiling, for each query letter,
	// and excess is the ratio of that to what its suffix LCS bound showed.
	slack, excess float64
	local         int64
	dissimilar    bool
	// After a pair that could not be cut, the next pause short pairs are not tried. That doubles with each failure.
	pause, paused int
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
