package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"
)

const (
	// firstPercent puts the first collection at a heap of 32 MB, in place of 4.
	firstPercent = 800
	// longestDelay keeps a long job's garbage from filling those. By then a collection is a small part of the run.
	longestDelay = 250 * time.Millisecond
)

// delayCollection spares a run its early collections for up to some time, unless GOGC is set. They find little,
// since the heap is then mostly buffers that stay, and they take milliseconds from threads that wait for each other.
func delayCollection(longest time.Duration) {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(firstPercent)
	restore := sync.OnceFunc(func() { debug.SetGCPercent(usual) })
	time.AfterFunc(longest, restore)
	// An object with a pointer shares its memory with no other, so the first collection frees it.
	runtime.AddCleanup(new(*byte), func(restore func()) { restore() }, restore)
}
