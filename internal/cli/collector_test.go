package cli

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

func gcPercent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// If the delay stayed, a large heap could grow to nine times what is in use.
func TestTheDelayOfCollectionsEnds(t *testing.T) {
	const usual = 123
	defer debug.SetGCPercent(debug.SetGCPercent(usual))
	t.Setenv("GOGC", "123")
	if delayCollection(time.Hour); gcPercent() != usual {
		t.Fatalf("GOGC was overridden with %d", gcPercent())
	}
	awaitEnd := func(cause string, step func()) {
		for deadline := time.Now().Add(time.Minute); gcPercent() != usual; step() {
			if time.Now().After(deadline) {
				t.Fatalf("after %s the percentage is still %d", cause, gcPercent())
			}
		}
	}
	t.Setenv("GOGC", "")
	runtime.GC() // so that none comes before the look
	if delayCollection(time.Hour); gcPercent() != firstPercent {
		t.Errorf("the percentage is %d before the first collection", gcPercent())
	}
	awaitEnd("a collection", runtime.GC)
	delayCollection(time.Millisecond)
	awaitEnd("its time", func() { time.Sleep(time.Millisecond) })
}
