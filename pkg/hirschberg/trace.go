package hirschberg

import (
	"errors"
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// errLost says that the rows that were kept do not lead to the path's cell with its
// score. That can happen only to a walk that starts from a guess: see walkAhead.
var errLost = errors.New("internal error: the traceback lost the path")

// traceBack walks from an end to the start. The marks of the search that found the end may be given.
func (s *solver[T]) traceBack(end kernel.End, marked *marks[T]) error {
	s.path.Reset(end.I, end.J, end.Score)
	var rows []kernel.Row[T]
	if marked != nil {
		rows = marked.rows
	} else {
		g := cellGoal(&s.pair, end.I, end.J, end.Score)
		s.firstRow(&g)
	}
	var helpers int
	if s.pair.Global() {
		const marksPerPart = 4
		helpers = s.borrow(min(len(rows)/marksPerPart, end.I/s.forkRows) - 1)
	}
	var err error
	if helpers > 0 {
		err = s.walkAhead(rows, helpers+1)
	} else if err = s.traceRows(rows, 1); err == nil {
		err = s.trace(s.first, 1)
	}
	s.path.Finish(&s.pair)
	return err
}

// walkWhole aligns a global pair of one strip. Recording it at once beats finding its score first.
func (s *solver[T]) walkWhole() (kernel.End, error) {
	n, m := len(s.pair.Query), len(s.pair.Target)
	s.path.Reset(n, m, noFloor)
	err := s.walkStrip(s.layFirstRow(m))
	s.path.Finish(&s.pair)
	return kernel.End{Score: s.path.Score(&s.pair), I: n, J: m, Found: true}, err
}

func (s *solver[T]) traceRows(rows []kernel.Row[T], depth int) error {
	for _, row := range slices.Backward(rows) {
		if err := s.trace(row, depth); err != nil {
			return err
		}
	}
	return nil
}

// trace walks the path back to the row top, or to its start if that comes first.
// The path's score is known, so only a narrow band between the two is live.
func (s *solver[T]) trace(top kernel.Row[T], depth int) error {
	pair, path := &s.pair, &s.path
	if pair.Uniform() && !path.InGap() {
		path.Floor -= pair.Match * int64(path.SkipEqual(pair, 0, 0))
	}
	if path.I <= top.I || path.J == 0 || path.Started || pair.Local && path.Floor == 0 && !path.InGap() {
		return nil
	}
	g := cellGoal(pair, path.I, path.J, path.Floor)
	if path.J <= top.Lo || !trim(pair, &top, &g) {
		return errLost
	}
	rows := path.I - top.I
	if rows <= s.tallest() {
		return s.walkStrip(top)
	}
	width := lastDiagonal(pair, &top, g.i, &g) + top.I - top.Lo
	if 4*width*s.planes > s.markBudget(depth) {
		return s.split(top, &g, depth)
	}
	marks := s.newMarks(depth, top.I, rows, width)
	if _, err := s.sweep(top, path.I, &g, marks); err != nil {
		return err
	}
	if len(marks.rows) == 0 {
		return s.split(top, &g, depth)
	}
	if err := s.traceRows(marks.rows, depth+1); err != nil {
		return err
	}
	return s.trace(top, depth+1)
}

// walkStrip walks the path through the one strip under top. A wide strip is
// computed once to save its edges, and then recorded a block at a time from the right.
func (s *solver[T]) walkStrip(top kernel.Row[T]) error {
	pair, path, w := &s.pair, &s.path, s.workers[0]
	s.row, path.Runs = top, kernel.Reserve(path.Runs, path.I-top.I)
	w.Bind(pair)
	w.Start(&s.row, path.I-top.I)
	lo := top.Lo
	for ; path.J-lo > s.walkBlock; lo += s.walkBlock {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		w.Push()
		w.Block(&s.row, nil, lo, lo+s.walkBlock, nil)
	}
	for {
		if w.Walk(&s.row, lo, path); path.I == top.I || lo == top.Lo || path.Started {
			break
		}
		if err := s.ctx.Err(); err != nil {
			return err
		}
		w.Pop()
		lo -= s.walkBlock
	}
	if path.J == top.Lo && top.Lo > 0 || path.I == top.I && path.J > top.Hi {
		return errLost
	}
	if path.I == top.I && top.I > 0 {
		if path.Floor = top.At(pair, path.J); path.InGap() {
			path.Floor -= pair.Open
		}
	}
	return s.ctx.Err()
}
