// Sliding generates the vector sweeps of package sliding.
package main

import (
	"fmt"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

// The layout of sliding.frame.
const (
	slot     = 64
	bestAt   = 0
	tableAt  = slot
	openAt   = tableAt + 16
	extendAt = openAt + 2
	deadAt   = extendAt + 2
)

// The planes of a front, as in package sliding.
const (
	insertionPlane = iota
	deletionPlane
	oddPlane
	evenPlane
	planes
)

// The flags of a variant, likewise.
const (
	local = 1 << iota
	corrected
	recorded
	variants
)

// The most vectors that a sweep holds, and those that it records for each, likewise.
const (
	fewHeld, manyHeld = 4, 10
	recordPlanes      = 6
)

func main() {
	vec.Generate("sliding", func(file *vec.File) {
		file.Family("sweepVectors", `takes a front of width bytes in each plane through some rounds. It reads one vector past the front.`,
			"(f *frame, cells *int16, query, target *byte, corrections *int8, record *int16, width, rounds int) (best int16)", sweeps)
		file.Func("layVectors", "writes a front of some dead lanes, some from another, and more dead ones.",
			"(to, from *int16, before, kept, after int, dead int16)", lay)
		file.Func("crestVectors", "returns the highest cell of a front of size bytes, after a tilt to either side that falls by so much in a vector.",
			"(cells *int16, size int, ramps *int16, fall int) (right, left int16)", crests)
	})
}

// sweeps are numbered by their flags, and then by the vectors that they hold.
func sweeps(t *vec.Target) (all []vec.Variant) {
	for flags := range variants {
		most := fewHeld
		if t.Vectors > 16 && flags&recorded == 0 {
			most = manyHeld
		}
		for held := range most + 1 {
			all = append(all, vec.Variant{Number: held*variants + flags, Name: name(flags, held), Body: func(f *vec.Func) { generate(f, flags, held) }})
		}
	}
	return all
}

func name(flags, held int) string {
	return fmt.Sprint([]string{"global", "local"}[flags&local], []string{"", "Corrected"}[flags/corrected&1], []string{"", "Recorded"}[flags/recorded], held)
}
