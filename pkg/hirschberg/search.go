package hirschberg

import "github.com/galign/galign/internal/kernel"

// outcome is the result of one exact attempt to reach a score.
type outcome struct {
	end    kernel.End // in the coordinates of its window
	window window
	marked bool // the solver's first row and marks lead to end
	// If nothing was found: a guess at how far below the ceiling the optimum is.
	slack float64
}

// solve implements engine. An attempt is exact for whatever floor it is given, and
// the higher that is the less it computes. So floors are guessed, from high to low,
// until one is reached. The guesses choose the work and never the answer.
func (s *solver[T]) solve(pair *kernel.Pair, floor int64) (kernel.End, error) {
	s.columns = len(pair.Target)
	s.bind(*pair)
	s.outlook.forget()
	if pair.Global() && !s.scoreOnly && floor == noFloor && len(pair.Query) <= s.tallest() {
		return s.walkWhole()
	}
	found, err := s.guess(pair, max(floor, lowest(pair)))
	if err != nil || !found.end.Found || found.end.Saturated || s.scoreOnly {
		return found.end, err
	}
	var marked *marks[T]
	if found.marked {
		marked = s.levels[0]
	} else {
		s.enter(pair, found.window)
	}
	err = s.traceBack(found.end, marked)
	found.end.J += found.window.lo
	s.path.J += found.window.lo
	return found.end, err
}

// lowest returns a score that the optimum reaches, if it is worth searching for.
func lowest(pair *kernel.Pair) int64 {
	if pair.Local {
		return 1
	}
	price := pair.InsertionCost(pair.Query)
	if !pair.FreeTargetStart && !pair.FreeTargetEnd {
		price += pair.DeletionCost(pair.Target)
	}
	return -price
}

// ceiling returns a score that no alignment passes, and the letters that must be in gaps.
func ceiling(pair *kernel.Pair) (score int64, spare int) {
	n, m := len(pair.Query), len(pair.Target)
	if m > n && !pair.FreeTargetStart && !pair.FreeTargetEnd || n > m && !pair.FreeQueryStart && !pair.FreeQueryEnd {
		spare = max(m-n, n-m)
	}
	return pair.Best*int64(min(n, m)) - pair.MinExtend*int64(spare), spare
}

// attempt finds the best end, if it scores at least floor.
func (s *solver[T]) attempt(pair *kernel.Pair, floor int64) (outcome, error) {
	var best outcome
	top, _ := ceiling(pair)
	best.slack = float64(top - floor)
	slack := -1.0
	windows := s.windows(pair, floor)
	for _, w := range windows {
		s.enter(pair, w)
		g := searchGoal(&s.pair, floor, !s.scoreOnly)
		var err error
		if g.outlook, err = s.outlookFor(floor); g.outlook == nil {
			g.toll = s.tollFor(floor)
		} else if err != nil || g.outlook.matches.Hopeless() {
			return best, err
		}
		marked := !s.scoreOnly && len(windows) == 1
		last, err := s.search(&g, marked)
		switch {
		case err != nil || g.end.Saturated:
			return outcome{end: g.end}, err
		case g.end.Found:
			// An equal score in a later window ends further right.
			best, floor = outcome{end: g.end, window: w, marked: marked}, g.end.Score+1
		case !best.end.Found:
			if pace := s.pace(&last, &g, top); slack < 0 || pace < slack {
				slack, best.slack = pace, pace
			}
		}
	}
	return best, nil
}

// search sweeps the window and returns the last row that it got to.
func (s *solver[T]) search(g *goal, marked bool) (kernel.Row[T], error) {
	first := s.firstRow(g)
	var marks *marks[T]
	if marked {
		marks = s.newMarks(0, 0, g.i, first.Width()+g.i-min(g.i, g.j))
	}
	s.offerRow(&first, g)
	last, err := s.sweep(first, g.i, g, marks)
	if err == nil && last.I == g.i {
		s.offerRow(&last, g)
	}
	return last, err
}

// offerRow offers the ends in the first or last row. Local ends come from the kernel.
func (s *solver[T]) offerRow(row *kernel.Row[T], g *goal) {
	pair := &s.pair
	switch {
	case pair.Local:
	case row.I == g.i && pair.FreeTargetEnd:
		score, j := row.Peak(pair)
		g.end.Offer(score, row.I, j)
	case row.Hi == g.j && (row.I == g.i || pair.FreeQueryEnd):
		g.end.Offer(row.At(pair, g.j), row.I, g.j)
	}
}

// pace returns how far below top a path ends if it goes on as it did down to a row.
func (s *solver[T]) pace(row *kernel.Row[T], g *goal, top int64) float64 {
	score, j := row.Peak(&s.pair)
	score += g.rest(row.I, j)
	j = min(max(g.j-g.i+row.I, row.Lo), row.Hi)
	score = max(score, row.At(&s.pair, j)+g.rest(row.I, j))
	foreseen := top
	if g.outlook != nil {
		foreseen = g.rest(0, 0)
	}
	return float64(top-foreseen) + float64(foreseen-score)*float64(g.i)/float64(max(row.I, 1))
}
