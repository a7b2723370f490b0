package wavefront

import (
	"math/bits"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// unreached stays negative however often a step is added to it, and can be doubled.
const unreached = -1 << 29

// overrun is how far past its diagonals a step may read and write.
const overrun = simd.MaxSize/4 + 1

var blank = func() (b [64]int32) {
	kernel.Fill(b[:], unreached)
	return b
}()

// rings holds the last few wavefronts of each kind, all centred on diagonal 0. A
// slot is not cleared for its next turn: what a lower cost reached is still reached.
type rings struct {
	memory           []int32
	stride           int
	anyMask, gapMask int
	slots            int
	ready            int // the diagonals on each side of 0 that hold valid reaches
}

// layOut makes room for wavefronts of up to wide diagonals on each side.
func (r *rings) layOut(c *costs, wide int) {
	r.anyMask = 1<<bits.Len(uint(c.dearest())) - 1
	r.gapMask = 1<<bits.Len(uint(c.extend[0])) - 1
	r.slots = r.anyMask + 1
	if !c.linear() {
		r.slots += 2 * c.lines * (r.gapMask + 1)
	}
	r.stride, r.ready = 2*(wide+overrun+len(blank)), 0
	r.memory = kernel.Grow(r.memory, r.slots*r.stride)
}

// prepare marks diagonals as unreached just before a wavefront first touches them.
func (r *rings) prepare(wide int) {
	for r.ready <= wide+overrun {
		more := min(max(r.ready, 16), len(blank))
		for centre := r.stride / 2; centre < len(r.memory); centre += r.stride {
			copy(r.memory[centre+r.ready:], blank[:more])
			copy(r.memory[centre-r.ready-more:], blank[:more])
		}
		r.ready += more
	}
}

// anyAt returns the place in memory of diagonal 0 for cost s.
func (r *rings) anyAt(s int) int { return s&r.anyMask*r.stride + r.stride/2 }

// gapAt is anyAt for deletions (kind 0) or insertions (kind 1) under a gap line.
func (r *rings) gapAt(line, kind, s int) int {
	return (r.anyMask+1+(2*line+kind)*(r.gapMask+1)+s&r.gapMask)*r.stride + r.stride/2
}
