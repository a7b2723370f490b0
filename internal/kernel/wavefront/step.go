package wavefront

import (
	"encoding/binary"
	"math/bits"
)

// step says where in the rings' memory one wavefront's first diagonal is written
// and read. The generator knows its layout.
type step struct {
	lo, count     int
	any, mismatch int
	gaps          [2]gapStep
}

type gapStep struct{ opened, del, ins, oldDel, oldIns int }

func (a *Aligner) aim(s, lo, count int) {
	st := &a.step
	st.lo, st.count, st.any, st.mismatch = lo, count, a.anyAt(s)+lo, a.anyAt(s-a.mismatch)+lo
	for line := range a.lines {
		g, before := &st.gaps[line], s-a.extend[line]
		g.opened = a.anyAt(before-a.open[line]) + lo
		if a.linear() {
			return
		}
		g.del, g.ins = a.gapAt(line, 0, s)+lo, a.gapAt(line, 1, s)+lo
		g.oldDel, g.oldIns = a.gapAt(line, 0, before)+lo, a.gapAt(line, 1, before)+lo
	}
}

func (a *Aligner) advanceTwin() {
	st := &a.step
	at := func(first int) []int32 { return a.memory[first:][:st.count] }
	front := at(st.any)
	for i, reach := range at(st.mismatch) {
		front[i] = reach + 1
	}
	for _, g := range st.gaps[:a.lines] {
		left, right := at(g.opened-1), at(g.opened+1)
		if a.linear() {
			for i := range front {
				front[i] = max(front[i], left[i]+1, right[i])
			}
			continue
		}
		del, ins, oldDel, oldIns := at(g.del), at(g.ins), at(g.oldDel-1), at(g.oldIns+1)
		for i := range front {
			d, n := max(left[i], oldDel[i])+1, max(right[i], oldIns[i])
			del[i], ins[i], front[i] = d, n, max(front[i], d, n)
		}
	}
	// The margins differ, so they end every run of equal letters.
	m, n := len(a.pair.Target), len(a.pair.Query)
	target, query := a.pair.Target[:m+8], a.pair.Query[:n+8]
	for i, reach := range front {
		k := st.lo + i
		j := min(int(reach), m, n+k)
		for j >= 0 {
			differ := binary.LittleEndian.Uint64(target[j:j+8]) ^ binary.LittleEndian.Uint64(query[j-k:j-k+8])
			if j += bits.TrailingZeros64(differ) / 8; differ != 0 {
				break
			}
		}
		front[i] = int32(j)
	}
}
