package estimate

// History is all that is learnt from one pair for the next. Pairs in a batch tend to be alike.
type History struct {
	// slack is how far the last guessed pair fell below its ceiling, for each query letter,
	// and excess is the ratio of that to what its suffix LCS bound showed.
	slack, excess float64
	local         int64
}

// LocalScore guesses the next local score, by which the width of cells is chosen.
func (h *History) LocalScore() int64 { return h.local }

// LearnLocal notes a local score, which is 0 if it fell below the floor.
func (h *History) LearnLocal(score int64) { h.local = score }
