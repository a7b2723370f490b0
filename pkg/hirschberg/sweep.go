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
	row, next   kernel.Row[T] // where a sweep is, and the row it is computing
	space       kernel.Row[T] // the one row of memory that they share
	spaceMemory []T
	end         kernel.End  // the goal's, where kernels can point to it without an allocation
	levels      []*marks[T] // by depth of the traceback's recursion
	crew        []stage[T]
	samples     []int64
	backward    [2]margined
}

// worker is what one goroutine needs to compute strips.
type worker[T kernel.Cell] struct {
	kernel.Kernel[T]
	rises []int64
}

func newSolver[T kernel.Cell](j *job, newKernel func() kernel.Kernel[T]) engine {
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

// below returns the row some rows under top, up to column hi, in the sweep's space.
func (s *solver[T]) below(top *kernel.Row[T], rows, hi int) kernel.Row[T] {
	row := top.Below(&s.pair, rows, hi)
	for p := range s.planes {
		row.Planes[p] = s.space.Planes[p][row.Lo-s.space.Lo : hi-s.space.Lo]
	}
	return row
}

// sweep computes the live cells from row down to row until, and leaves some rows
// on the way in marks, if set. It returns the last row that it computed, which is
// higher up if nothing is live, and valid until the next sweep.
func (s *solver[T]) sweep(row kernel.Row[T], until int, g *goal, marks *marks[T]) (kernel.Row[T], error) {
	pair := &s.pair
	s.makeSpace(row.Lo, g.j)
	s.row = row
	for start := row.I; s.row.I < until && !g.end.Saturated && trim(pair, &s.row, g); {
		if marks != nil && s.row.I > start {
			marks.offer(&s.row)
		}
		if marks != nil && !g.searching && s.row.I > start && until-s.row.I <= s.height(until-s.row.I, s.row.Width()) {
			break // the walk back computes the last strip anyway
		}
		if err := s.advance(until, g); err != nil {
			return row, err
		}
		if g.searching {
			s.report((float64(s.offset) + float64(g.j)*float64(s.row.I)/float64(g.i)) / float64(s.columns))
		}
	}
	return s.row, nil
}

// advance moves s.row down by a strip or, if other cores are free, by many.
func (s *solver[T]) advance(until int, g *goal) error {
	left := until - s.row.I
	diagonal := lastDiagonal(&s.pair, &s.row, s.row.I+s.tallest(), g)
	width := min(g.j, s.row.I+diagonal) - s.row.Lo
	rows := s.height(left, width)
	if s.Threads > 1 && width >= s.crewWidth && left > 2*rows {
		if helpers := s.borrow(width); helpers > 0 {
			return s.advanceTogether(helpers, left, rows, width, g)
		}
	}
	return s.advanceAlone(rows, min(g.j, s.row.I+rows+diagonal), g)
}

func (s *solver[T]) advanceAlone(rows, hi int, g *goal) error {
	s.next = s.below(&s.row, rows, max(hi, s.row.Lo))
	var end *kernel.End
	if s.end = g.end; g.searching {
		end = &s.end
	}
	err := s.strip(s.workers[0], &s.row, &s.next, s.block, end, nil)
	s.row, g.end = s.next, s.end
	return err
}

// strip computes the cells between two rows, and offers end, if set, those where an
// alignment may end, apart from the last row of the matrix. In a crew, at is its stage.
func (s *solver[T]) strip(w *worker[T], top, bottom *kernel.Row[T], block int, end *kernel.End, at *stage[T]) error {
	pair, rows := &s.pair, bottom.I-top.I
	endsAtEdge := end != nil && pair.FreeQueryEnd && !pair.Local && bottom.Hi == len(pair.Target)
	h := bottom.Base
	w.Start(top, rows)
	for lo := top.Lo; lo < bottom.Hi && (end == nil || !end.Saturated); lo += block {
		hi := min(lo+block, bottom.Hi)
		if err := s.await(at, hi); err != nil {
			return err
		}
		w.Block(top, bottom, lo, hi, end)
		if endsAtEdge {
			h += bottom.Rise(pair, lo, hi)
		}
		at.reach(hi)
	}
	if endsAtEdge {
		w.rises = kernel.Grow(w.rises, rows)
		w.Edge(w.rises)
		for r := rows; r > 0; r-- {
			end.Offer(h, top.I+r, bottom.Hi)
			h -= w.rises[r-1]
		}
	}
	return nil
}
