package kernel

import (
	"runtime"
	"sync/atomic"
)

// Spinner waits for another goroutine that is microseconds away, far less than sleeping and waking would take.
type Spinner int

// Spin is one turn of a loop that has found nothing to do. Now and then it yields, in case the other has no core.
func (s *Spinner) Spin() {
	const spinsPerYield = 500
	if *s++; *s%spinsPerYield == 0 {
		runtime.Gosched()
	}
	// On a busy machine the other may share this core, and would wait for a whole time slice at every turn.
	if *s%(8*spinsPerYield) == 0 {
		yieldCore()
	}
}

// Await spins until a counter has reached a value.
func Await(counter *atomic.Int64, value int64) {
	for spinner := Spinner(0); counter.Load() < value; {
		spinner.Spin()
	}
}
