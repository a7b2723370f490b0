package hirschberg

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
)

// marks keeps evenly spaced rows of a sweep for the traceback to start again from.
// When its memory is full it drops every other row.
type marks[T kernel.Cell] struct {
	rows        []kernel.Row[T]
	memory      []T
	used, limit int // cells
	planes      int
	// The next mark is at least spacing rows below the last, or below the sweep's top.
	top, last, spacing int
}

// Beyond this, marks take only the room for enoughMarks rows: touching more memory
// costs more than computing a 32nd of the band again (BenchmarkAlign).
const (
	cheapBytes  = 4 << 20
	enoughMarks = 64
)

// markBudget returns the cells that the marks at a depth of the recursion may take.
// Each depth gets half of what those above it left.
func (s *solver[T]) markBudget(depth int) int {
	return int(min(s.Memory>>(depth+1), 1<<40) / int64(unsafe.Sizeof(T(0))))
}

// newMarks returns the empty marks of a depth, for a sweep over some rows from top on and about that width.
func (s *solver[T]) newMarks(depth, top, rows, width int) *marks[T] {
	for len(s.levels) <= depth {
		s.levels = append(s.levels, new(marks[T]))
	}
	m, rowCells := s.levels[depth], (width+s.tallest())*s.planes
	const shortestStrip = 128
	limit := min(s.markBudget(depth), max(cheapBytes/int(unsafe.Sizeof(T(0))), enoughMarks*rowCells), 2*(rows/shortestStrip+2)*rowCells)
	*m = marks[T]{rows: m.rows[:0], memory: m.memory, limit: limit, planes: s.planes, top: top, last: top, spacing: 1}
	return m
}

// offer keeps a copy of a row if it is its turn and there is room.
func (m *marks[T]) offer(row *kernel.Row[T]) {
	size := row.Width() * m.planes
	if row.I < m.last+m.spacing || 2*size > m.limit {
		return
	}
	m.keep(row.CopyTo(m.room(size), m.planes))
}

// room returns the free memory, after making that at least size, which is at most half the limit.
func (m *marks[T]) room(size int) []T {
	if cap(m.memory) < m.limit {
		m.memory = make([]T, min(max(m.limit, 2*cap(m.memory)), max(m.limit, cheapBytes/int(unsafe.Sizeof(T(0))))))
	}
	for m.used+size > m.limit {
		m.thin()
	}
	return m.memory[m.used:m.limit]
}

// keep takes a row that lies at the start of the free memory.
func (m *marks[T]) keep(row kernel.Row[T]) {
	m.rows, m.used, m.last = append(m.rows, row), m.used+row.Width()*m.planes, row.I
}

func (m *marks[T]) thin() {
	all := m.rows
	m.rows, m.used, m.spacing = m.rows[:0], 0, 2*(m.last-m.top)/len(all)
	for i := 1; i < len(all); i += 2 {
		m.keep(all[i].CopyTo(m.memory[m.used:], m.planes))
	}
}
