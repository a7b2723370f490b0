// Package kernel holds what the recurrences share: the integer scoring model, a
// pair of encoded sequences, a row of the matrix, and a path being walked back.
//
// Query letters are rows (i) and target letters are columns (j). H(i,j) is the
// best score of an alignment that ends after i query and j target letters. The
// matrix is computed in strips of rows, and a strip in blocks of columns.
package kernel

// Cell is the type of one stored matrix value.
type Cell interface {
	int8 | int16 | int32 | int64
}

// Limits on the columns of one call.
const (
	MaxBlock = 2048 // Kernel.Block
	MaxWalk  = 1024 // Kernel.Walk, which records every cell
)

// Kernel computes one strip at a time, from left to right. Between calls it
// holds the strip's last computed column, its edge.
type Kernel[T Cell] interface {
	// Bind readies the kernel for a pair.
	Bind(pair *Pair)
	// Planes is the number of values a Row keeps for each column.
	Planes() int
	// MaxHeight is the most rows that a strip can have.
	MaxHeight() int
	// UsualHeight is the most rows that a strip has unless its band is very wide. It is the same for
	// every set of instructions, and so a measure for the choices that have little to do with them.
	UsualHeight() int
	// Height picks the rows of the next strip, given those left and the band's width.
	Height(rows, width int) int

	// Start begins a strip of the given rows under top, with column top.Lo as its edge.
	Start(top *Row[T], rows int)
	// Block computes columns lo+1 to hi and writes their last row to bottom, which
	// may share memory with top. A local kernel offers its cells to best, if set.
	Block(top, bottom *Row[T], lo, hi int, best *End)
	// Walk computes columns lo+1 to path.J and walks path back until it leaves them.
	Walk(top *Row[T], lo int, path *Path)
	// Push saves the edge, and Pop goes back to the last one saved.
	Push()
	Pop()
	// Edge sets rises[r] to the gain in H from row r of the strip to the next, at the edge.
	Edge(rises []int64)
}

// End is the best cell so far in which an alignment may end.
type End struct {
	Score int64 // until Found, the lowest score of interest
	I, J  int
	Found bool
	// Locate says that the cell is wanted. Without it only Score is reliable.
	Locate bool
	// Saturated says that a local score did not fit its Cell type.
	Saturated bool
}

// Offer records a cell if it is better. Of equals, the smallest column wins, then the smallest row.
func (e *End) Offer(score int64, i, j int) {
	if score > e.Score || score == e.Score && (!e.Found || j < e.J || j == e.J && i < e.I) {
		e.Score, e.I, e.J, e.Found = score, i, j, true
	}
}

// Outcome says how the search of a kernel that takes whole pairs ended.
type Outcome uint8

// The outcomes.
const (
	Found  Outcome = iota
	Below          // the optimum is under the floor
	GaveUp         // another kernel has to do it
)
