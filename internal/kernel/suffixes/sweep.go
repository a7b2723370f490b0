package suffixes

import (
	"encoding/binary"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./suffixes ../suffixes/suffixes

const (
	wordBits = 63
	// Letters are told apart by their code modulo classes. Taking two for one only raises the bound.
	classes = 4
	// maxRun is the most rows between two looks at the band.
	maxRun = 512
	// twinLanes is the number of words in the twin's registers, and maxLanes in the largest vector.
	twinLanes, maxLanes = 4, simd.MaxSize / 8
	// A lane runs lag rows behind the one before. With one, a step would wait for the last one's whole chain of borrows.
	lag = 2
	// slack is more than the last lane is behind.
	slack = lag * maxLanes
	// maxDepth is the most vectors that stay in registers.
	maxDepth = 6

	lowBits = 0x0101010101010101
)

// matches has the bits of a word that match each class, and then none. The generator knows its size.
type matches [classes + 1]uint64

// mark sets the bits for the last n letters, from right to left.
func (m *matches) mark(letters *[64]byte, n int) {
	const gather = 0x8040201008040201
	var low, high uint64
	for i := 0; i < len(letters); i += 8 {
		eight := binary.LittleEndian.Uint64(letters[i:])
		low, high = low<<8|eight&lowBits*gather>>56, high<<8|eight>>1&lowBits*gather>>56
	}
	all := uint64(1)<<n - 1
	*m = matches{all &^ low &^ high, all & low &^ high, all & high &^ low, all & low & high}
}

// run is some rows, from the last to the first, on their way along the band.
// Its arrays have room on both sides for the lanes that are behind.
type run struct {
	rows    int
	classes [maxRun + 2*slack]byte
	borrows [maxRun + 3*slack]uint64 // from the next word
}

func (r *run) load(letters []byte) {
	r.rows = len(letters)
	clear(r.borrows[:r.rows+3*slack])
	kernel.Fill(r.classes[:slack], classes)
	to := r.classes[slack:]
	for ; len(letters) >= 8; letters, to = letters[:len(letters)-8], to[8:] {
		binary.BigEndian.PutUint64(to, binary.LittleEndian.Uint64(letters[len(letters)-8:])&((classes-1)*lowBits))
	}
	for i, letter := range letters {
		to[len(letters)-1-i] = letter % classes
	}
	kernel.Fill(to[len(letters):][:slack], classes)
}

// lanesOf returns the number of words that a set takes side by side.
func lanesOf(set simd.Set) int {
	if set == simd.Portable {
		return twinLanes
	}
	return set.Size() / 8
}

// advance takes up to lanes*maxDepth words through the run. It may spoil a vector's worth after them.
func (r *run) advance(set simd.Set, gains []uint64, m []matches, words int) {
	rows, borrows := r.classes[slack:][:r.rows], r.borrows[slack:]
	if lanes := lanesOf(set); set != simd.Portable {
		sweepVectors(set, (words+lanes-1)/lanes, &gains[0], &m[0], &rows[0], &borrows[0], len(rows)+lag*(lanes-1))
		return
	}
	for w := 0; w < words; w += twinLanes {
		sweep((*[twinLanes]uint64)(gains[w:]), (*[twinLanes]matches)(m[w:]), rows, borrows)
	}
}

// sweep is the twin of the vector sweeps.
func sweep(gains *[twinLanes]uint64, m *[twinLanes]matches, rows []byte, borrows []uint64) {
	a, b, c, d := gains[0], gains[1], gains[2], gains[3]
	borrows = borrows[:len(rows)]
	for i, class := range rows {
		borrow := borrows[i]
		a, borrow = step(a, m[0][class%classes], borrow)
		b, borrow = step(b, m[1][class%classes], borrow)
		c, borrow = step(c, m[2][class%classes], borrow)
		d, borrows[i] = step(d, m[3][class%classes], borrow)
	}
	*gains = [twinLanes]uint64{a, b, c, d}
}

func step(gains, match, borrow uint64) (above, borrowed uint64) {
	either := gains | match
	difference := 2*gains - either - borrow
	return either & difference, difference >> wordBits
}
