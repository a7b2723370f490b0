// Gotoh generates the vector sweeps of package gotoh.
package main

import (
	"fmt"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

func main() {
	vec.Generate("gotoh", func(file *vec.File) {
		file.Family("sweepVectors", `takes steps f.step to f.end. Its scores and trace start at the first
of those, the rest at step 0. It reads up to a vector of letters on either side of the block.`,
			"(f *frame, cells, target, scores, mask, border, trace unsafe.Pointer)", sweeps)
		file.Family("shearVectors", `writes 8*rounds steps of depth vectors to dst, for cells of variant bytes.
The steps of the warm-up are not valid.`,
			"(dst *byte, profile unsafe.Pointer, offsets *uint32, rounds, depth int)", func(*vec.Target) (all []vec.Variant) {
				for _, size := range sizes {
					all = append(all, vec.Variant{Number: size, Name: fmt.Sprint("shear", 8*size), Body: func(f *vec.Func) { shear(f, size) }})
				}
				return all
			})
	})
}

var sizes = []int{1, 2, 4}

// How a sweep treats its steps, as in package gotoh.
const (
	plain = iota
	masked
	traced
	treatments
)

// variant is numbered as in gotoh.Kernel.variant.
type variant struct {
	size, lines     int
	local, profiled bool
	treatment       int
	depth           int // the rows of a lane if they stay in registers, or 0
}

func sweeps(t *vec.Target) (all []vec.Variant) {
	for _, size := range sizes {
		for flags := range 8 {
			for treatment := range treatments {
				v := variant{size: size, lines: 1 + flags>>1&1, local: flags&4 != 0, profiled: flags&1 != 0, treatment: treatment}
				add := func(held int) {
					number := ((held*len(sizes)+size/2)*8+flags)*treatments + treatment
					all = append(all, vec.Variant{Number: number, Name: v.name(), Body: (&sweep{variant: v}).generate})
				}
				add(0)
				if v.depth = heldDepths[t.Size][v.lines-1]; v.depth > 0 && (t.Vectors > 16 || !v.local || treatment == plain) {
					add(1)
				}
			}
		}
	}
	return all
}

// heldDepths is that of package gotoh, by the size of a vector.
var heldDepths = map[int][2]int{32: {4, 0}, 64: {4, 4}, 16: {8, 4}}

func (v variant) name() string {
	kind, source := "diff", "Equal"
	if v.local {
		kind = "local"
	}
	if v.profiled {
		source = "Profile"
	}
	name := fmt.Sprint(kind, 8*v.size, []string{"Affine", "TwoPiece"}[v.lines-1], source, []string{"Plain", "Masked", "Traced"}[v.treatment])
	if v.depth > 0 {
		name += "Held"
	}
	return name
}
