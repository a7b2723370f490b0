package wavefront

import (
	"encoding/binary"
	"math/bits"

	"github.com/galign/galign/internal/kernel/simd"
)

// step says where in memory one wavefront's first diagonal is written
// and read. The generator knows its layout.
type step struct {
	lo, count     int
	any, mismatch int
	gaps          [2]gapStep
	cost          int
}

type gapStep struct{ opened, del, ins, oldDel, oldIns int }

func (a *Aligner) aim(s, lo, count int) {
	st := &a.step[0]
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

// take computes wavefronts until one reaches the pair's end, and returns the number of those that do not.
func (a *Aligner) take(steps []step, memory []int32) int {
	target, query, variant := a.pair.Target, a.pair.Query, a.lines
	if a.linear() {
		variant = 0
	}
	if a.set != simd.Portable && len(steps) > 0 {
		return len(steps) - advanceVectors(a.set, variant, &steps[0], len(steps), &memory[0], target, query)
	}
	for done := range steps {
		st := &steps[done]
		a.advanceTwin(st, memory)
		if k := len(target) - len(query) - st.lo; uint(k) < uint(st.count) && int(memory[st.any+k]) == len(target) {
			return done
		}
	}
	return len(steps)
}

func (a *Aligner) advanceTwin(st *step, memory []int32) {
	at := func(first int) []int32 { return memory[first:][:st.count] }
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
