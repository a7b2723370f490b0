package hirschberg

import "github.com/galign/galign/internal/kernel"

// solver aligns with one kernel, strip by strip.
type solver[T kernel.Cell] struct {
	*job
	newKernel func() kernel.Kernel[T]
	workers   []*worker[T] // the first is the caller's
	pair      kernel.Pair  // the window of the target that is being worked on
	offset    int          // where it starts
	columns   int          // the length of the whole target
	planes    int

	first       kernel.Row[T] // row 0
	firstMemory []T
	row         kernel.Row[T] // where a sweep is
	space       kernel.Row[T] // the one row of memory that it moves through
	spaceMemory []T
	levels      []*marks[T] // by depth of the traceback's recursion
	forks       []*solver[T]
	stages      []stage[T]
	samples     []int64
	backward    [2]margined
}

func newSolver[T kernel.Cell](j *job, newKernel func() kernel.Kernel[T]) *solver[T] {
	return &solver[T]{job: j, newKernel: newKernel, workers: []*worker[T]{{Kernel: newKernel()}}}
}

func (s *solver[T]) bind(pair kernel.Pair) {
	s.pair = pair
	s.workers[0].Bind(&s.pair)
	s.planes = s.workers[0].Planes()
}

// tallest is the most rows that a strip can have.
func (s *solver[T]) tallest() int { return min(s.workers[0].MaxHeight(), s.maxHeight) }

func (s *solver[T]) height(rows, width int) int {
	return min(s.workers[0].Height(rows, width), s.maxHeight)
}

// firstRow returns the part of row 0 from which the goal can be reached.
func (s *solver[T]) firstRow(g *goal) kernel.Row[T] {
	hi := g.j
	if !s.pair.FreeTargetStart {
		hi = lastDiagonal(&s.pair, &kernel.Row[T]{}, 0, g)
	}
	return s.layFirstRow(hi)
}

func (s *solver[T]) layFirstRow(hi int) kernel.Row[T] {
	s.firstMemory = kernel.Grow(s.firstMemory, hi*s.planes)
	s.first = kernel.FirstRow(&s.pair, hi, s.firstMemory, s.planes)
	return s.first
}

// makeSpace makes room for a sweep over columns lo to hi.
func (s *solver[T]) makeSpace(lo, hi int) {
	s.space = kernel.Row[T]{Lo: lo, Hi: hi}
	s.spaceMemory = kernel.Grow(s.spaceMemory, s.space.Width()*s.planes)
	s.space.Place(s.spaceMemory, s.planes)
}

// sweep computes the live cells from row down to row until, and leaves some rows
// on the way in marks, if set. It returns the last row that it computed, which is
// higher up if nothing is live, and valid until the next sweep.
func (s *solver[T]) sweep(row kernel.Row[T], until int, g *goal, marks *marks[T]) (kernel.Row[T], error) {
	pair := &s.pair
	s.makeSpace(row.Lo, g.j)
	s.row = row
	for start := row.I; s.row.I < until && !g.end.Saturated && trim(pair, &s.row, g); {
		if marks != nil {
			marks.offer(&s.row)
		}
		if marks != nil && !g.searching && s.row.I > start && until-s.row.I <= s.height(until-s.row.I, s.row.Width()) {
			break // the walk back computes the last strip anyway
		}
		if err := s.advance(until, g, marks); err != nil {
			return row, err
		}
		if g.searching {
			s.report((float64(s.offset) + float64(g.j)*float64(s.row.I)/float64(g.i)) / float64(s.columns))
		}
	}
	return s.row, nil
}

// advance moves s.row down by a strip or, if other cores are free, by many.
func (s *solver[T]) advance(until int, g *goal, marks *marks[T]) error {
	left := until - s.row.I
	rows := s.height(left, s.row.Width())
	diagonal := lastDiagonal(&s.pair, &s.row, s.row.I+rows, g)
	width := min(g.j, s.row.I+diagonal) - s.row.Lo
	if width >= s.crewWidth && left > 2*rows {
		if helpers := s.borrow(2*width/s.crewWidth - 1); helpers > 0 {
			return s.advanceTogether(helpers, left, rows, width, g, marks)
		}
	}
	return s.advanceAlone(rows, min(g.j, s.row.I+rows+diagonal), g)
}
