package sliding

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// The planes of a front. The generator knows this order.
const (
	insertionPlane = iota // F of the cell under the even one
	deletionPlane         // E of the cell right of it
	oddPlane
	evenPlane
	planes
)

// Front is lanes Lo to Hi-1 after some rounds: all that is needed to go on. The zero value is that before the first.
type Front struct {
	Round, Lo, Hi int
	cells         []int16 // by vector, plane and lane, and then a dead vector
}

func (f *Front) width() int { return f.Hi - f.Lo }

// Room returns the cells of memory that a front of some lanes needs.
func Room(lanes int) int { return planes*lanes + 2*maxLanes }

// cell returns one plane of a lane.
func (k *Kernel) cell(f *Front, plane, lane int) *int16 {
	lane -= f.Lo
	return &f.cells[(lane>>(k.shift&63)*planes+plane)<<(k.shift&63)+lane&(k.lanes-1)]
}

// diagonal returns H of a diagonal's last cell.
func (k *Kernel) diagonal(f *Front, d int) *int16 { return k.cell(f, evenPlane-d&1, d>>1) }

// holds reports whether a front has a diagonal.
func (f *Front) holds(d int) bool { return d >= 2*f.Lo && d < 2*f.Hi }

// scoreAt returns the score of the last cell of a diagonal that a front holds.
func (k *Kernel) scoreAt(f *Front, d int) int64 {
	return int64(*k.diagonal(f, d)) - k.zero(2*f.Round-d&1)
}

// Cover returns the lanes, in whole vectors, of those diagonals from first to last that meet the matrix in some rounds from one on.
func (k *Kernel) Cover(round, rounds, first, last int) (lo, hi int) {
	first = max(first, -2*(round+rounds), 2*(round-len(k.pair.Query)))
	last = min(last, 2*(round+rounds), 2*(len(k.pair.Target)-round))
	if first > last {
		return 0, 0
	}
	return first >> 1 &^ (k.lanes - 1), last>>1&^(k.lanes-1) + k.lanes
}

// Lay makes one front a copy of another in memory, for some more rounds in the lanes that Cover gave. Lanes that are new are dead.
func (k *Kernel) Lay(to, from *Front, rounds, lo, hi int, memory []int16) {
	to.Round, to.Lo, to.Hi, to.cells = from.Round, lo, hi, aligned(memory)[:planes*(hi-lo)+k.lanes]
	first := min(max(from.Lo, lo), hi)
	end, kept := max(min(from.Hi, hi), first), to.cells
	if first < end {
		kept = from.cells[planes*(first-from.Lo):]
	}
	if k.set != simd.Portable {
		layVectors(k.set, &to.cells[0], &kept[0], first-lo, end-first, hi-end, k.dead)
	} else {
		kernel.Fill(to.cells, k.dead)
		copy(to.cells[planes*(first-lo):], kept[:planes*(end-first)])
	}
	// Only a band that meets the first row or column has starts.
	if !k.pair.Local && (lo <= -to.Round || hi > to.Round) {
		k.start(to, rounds)
	}
}

// aligned skips to the start of a cache line.
func aligned(memory []int16) []int16 {
	return memory[-uintptr(unsafe.Pointer(&memory[0]))%simd.MaxSize/2:]
}

// start sets the diagonals on which a path may start in the coming rounds.
func (k *Kernel) start(f *Front, rounds int) {
	letters := 2 * f.Round
	if letters == 0 && f.Lo <= 0 && f.Hi > 0 {
		*k.diagonal(f, 0) = int16(k.origin)
		*k.cell(f, deletionPlane, 0), *k.cell(f, insertionPlane, 0) = int16(k.origin)-k.open, int16(k.origin)-k.open
	}
	// Odd cells have a letter less before them.
	for plane := oddPlane; plane <= evenPlane; plane++ {
		zero, odd := int16(k.zero(letters-evenPlane+plane)), evenPlane-plane
		if k.pair.FreeTargetStart {
			k.fill(f, plane, f.Round+1-odd, min(f.Round+rounds, len(k.pair.Target)/2)+1, zero)
		}
		if k.pair.FreeQueryStart {
			k.fill(f, plane, -min(f.Round+rounds, (len(k.pair.Query)+1)/2), -f.Round, zero)
		}
	}
}

// fill sets a plane in those lanes from lo to hi-1 that a front has.
func (k *Kernel) fill(f *Front, plane, lo, hi int, value int16) {
	for lo, hi = max(lo, f.Lo), min(hi, f.Hi); lo < hi; lo = lo&^(k.lanes-1) + k.lanes {
		kernel.Fill(unsafe.Slice(k.cell(f, plane, lo), min(hi, lo&^(k.lanes-1)+k.lanes)-lo), value)
	}
}

// OfferEnds offers end the cells in which an alignment that is not local may end, of those that a front has passed in its last rounds.
func (k *Kernel) OfferEnds(f *Front, rounds int, end *kernel.End) {
	n, m := len(k.pair.Query), len(k.pair.Target)
	offer := func(i, j int) {
		if f.holds(j - i) {
			end.Offer(k.scoreAt(f, j-i), i, j)
		}
	}
	first, last := 2*(f.Round-rounds)+1, min(2*f.Round, n+m)
	if last == n+m {
		offer(n, m)
	}
	if k.pair.FreeTargetEnd {
		for j := max(first-n, n+2*f.Lo, 0); j <= last-n; j++ {
			offer(n, j)
		}
	}
	if k.pair.FreeQueryEnd {
		for i := max(first-m, m-2*f.Hi, 0); i <= last-m; i++ {
			offer(i, m)
		}
	}
}
