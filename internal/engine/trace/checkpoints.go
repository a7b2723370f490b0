package trace

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/pages"
)

// checkpoints keeps evenly spaced rows of a sweep for the traceback to start again from.
// When its memory is full it drops every other row. It implements band.Keeper.
type checkpoints[T kernel.Cell] struct {
	rows                []kernel.Row[T]
	memory              []T
	budget, used, limit int // cells
	planes              int
	// The next row to keep is at least spacing rows below the last, or below the sweep's top.
	top, last, spacing int
}

// Beyond this, checkpoints take only the room for enoughRows rows: touching more memory
// costs more than computing a 32nd of the band again (BenchmarkAlign).
const (
	cheapBytes = 4 << 20
	enoughRows = 64
)

func cellsIn[T kernel.Cell](bytes int64) int {
	return int(min(bytes, 1<<40) / int64(unsafe.Sizeof(T(0))))
}

func (m *checkpoints[T]) Begin(top, rows, width, planes int) {
	const shortestStrip = 128
	rowCells := width * planes
	m.limit = min(m.budget, max(cellsIn[T](cheapBytes), enoughRows*rowCells), 2*(rows/shortestStrip+2)*rowCells)
	m.rows, m.used, m.planes, m.top, m.last, m.spacing = m.rows[:0], 0, planes, top, top, 1
	// Rows that are sure to be dropped are not copied. A band narrows, to about half on average.
	if fit := 2 * m.limit / max(rowCells, 1); fit > 0 {
		m.spacing = max(rows/fit, 1)
	}
}

// Offer keeps a copy of a row if it is its turn and there is room.
func (m *checkpoints[T]) Offer(row *kernel.Row[T]) {
	size := row.Width() * m.planes
	if row.I < m.last+m.spacing || 2*size > m.limit {
		return
	}
	m.Keep(row.CopyTo(m.room(size), m.planes))
}

func (m *checkpoints[T]) Plan(strips, rows, width int) (every int, room []T) {
	size := width * m.planes
	every = max((m.spacing+rows-1)/rows, strips/(m.limit/4/size+1)+1)
	if count := (strips - 1) / every; count > 0 {
		room = m.room(count * size)
	}
	return every, room
}

// Keep takes a row that lies at the start of the free memory.
func (m *checkpoints[T]) Keep(row kernel.Row[T]) {
	m.rows, m.used, m.last = append(m.rows, row), m.used+row.Width()*m.planes, row.I
}

// room returns the free memory, after making that at least size, which is at most half the limit.
func (m *checkpoints[T]) room(size int) []T {
	if cap(m.memory) < m.limit {
		cells := min(max(m.limit, 2*cap(m.memory)), cellsIn[T](cheapBytes))
		if m.limit > cells {
			// Large memory that is outgrown stays resident, while room that is not touched costs nothing.
			cells = min(4*m.limit, m.budget)
		}
		m.memory = pages.Make[T](cells, cells)
	}
	for m.used+size > m.limit {
		m.thin()
	}
	return m.memory[m.used:m.limit]
}

func (m *checkpoints[T]) thin() {
	all := m.rows
	m.rows, m.used, m.spacing = m.rows[:0], 0, 2*(m.last-m.top)/len(all)
	for i := 1; i < len(all); i += 2 {
		m.Keep(all[i].CopyTo(m.memory[m.used:], m.planes))
	}
}
