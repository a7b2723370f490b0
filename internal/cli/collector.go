package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// firstPercent puts the first collection at a heap of 32 MB, in place of 4.
const firstPercent = 800

// delayCollection spares a run its early collections, unless GOGC is set. They find little, since
// the heap is then mostly buffers that stay, and they take milliseconds from threads that wait for each other.
func delayCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(firstPercent)
	// An object with a pointer shares its memory with no other, so the first collection frees it.
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
