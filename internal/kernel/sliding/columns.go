package sliding

import (
	"encoding/binary"
	"math/bits"

	"github.com/galign/galign/internal/kernel"
)

// The columns of diagonal steps are named from a bit for each, since a branch at each mismatch would be mispredicted.

// compare returns a bit for each of a path's next diagonal steps, up to MaxRounds, in which
// the codes differ. It reports whether an odd letter may be among them.
func (k *Kernel) compare(path *kernel.Path, n int) (unlike uint32, odd bool) {
	const ones, gather = 0x0101010101010101, 0x8040201008040201
	target, query := k.pair.Target[:path.J], k.pair.Query[:path.I]
	var all uint64
	if min(len(target), len(query)) < MaxRounds {
		for back := range n {
			t, q := target[len(target)-1-back], query[len(query)-1-back]
			unlike, all = unlike|(uint32(t^q)+0xFF)>>8<<back, all|uint64(t|q)
		}
		return unlike, all >= bases
	}
	t, q := (*[MaxRounds]byte)(target[len(target)-MaxRounds:]), (*[MaxRounds]byte)(query[len(query)-MaxRounds:])
	for at := 0; at < MaxRounds; at += 8 {
		a, b := binary.LittleEndian.Uint64(t[at:]), binary.LittleEndian.Uint64(q[at:])
		differ := ((a^b)&(0x7F*ones) + 0x7F*ones | (a ^ b)) >> 7 & ones
		unlike, all = unlike<<8|uint32(differ*gather>>56), all|a|b
	}
	return unlike & uint32(uint64(1)<<n-1), all&^((bases-1)*ones) != 0
}

// mismatches is compare without the bits of letters that differ and yet match.
func (k *Kernel) mismatches(path *kernel.Path, n int) uint32 {
	unlike, odd := k.compare(path, n)
	for rest := unlike; odd && rest != 0; rest &= rest - 1 {
		if back := bits.TrailingZeros32(rest); k.pair.Matches(k.pair.Target[path.J-1-back], k.pair.Query[path.I-1-back]) {
			unlike &^= 1 << back
		}
	}
	return unlike
}

// stepDiagonally takes a path back by n diagonal steps, given a bit for each mismatch.
func stepDiagonally(path *kernel.Path, n int, unlike uint32) {
	if n == 0 {
		return
	}
	last := uint32(1) << (n - 1)
	op, ends := [2]byte{'=', 'X'}[unlike&1], (unlike^unlike>>1)&(last-1)|last
	done := bits.TrailingZeros32(ends) + 1
	runs := kernel.AddRun(path.Runs, op, done)
	for ends &= ends - 1; ends != 0; ends &= ends - 1 {
		end := bits.TrailingZeros32(ends) + 1
		op ^= '=' ^ 'X'
		runs, done = append(runs, kernel.Run{Op: op, Len: int32(end - done)}), end
	}
	path.I, path.J, path.Runs = path.I-n, path.J-n, runs
}
