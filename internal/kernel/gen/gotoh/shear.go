package main

import (
	"slices"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

const stepsPerRound = 8

// shear gives each lane the scores of its own column. Each part of a vector is loaded from its
// column. Within a part, blends with the vectors of ... 4, 2 and 1 steps before do the rest.
func shear(f *vec.Func, size int) {
	lanes, dst, profile, depth := f.Lanes(size), f.Arg("dst"), f.Arg("profile"), f.Arg("depth")
	stride := depth.Mul(f.Const(f.Size))
	part := f.Vectors / 2 // its earlier vectors take half the registers
	var homes []vec.Vec   // those of a delay d start at d - 1
	for range part/size - 1 {
		homes = append(homes, lanes.Splat(0))
	}

	f.Count(depth, 1, func(vec.Int) {
		out, offsets := dst.Copy(), f.Arg("offsets")
		f.Count(f.Arg("rounds"), 1, func(vec.Int) {
			earlier := slices.Clone(homes)
			for step := range stepsPerRound {
				scores := lanes.Mix(part, func(i int) vec.Mem { return profile.Index(offsets.At(4*(step+i*part/size)).Uint(4), 1) })
				for delay := part / size / 2; delay > 0; delay /= 2 {
					old := &earlier[delay-1+step%delay]
					*old, scores = scores, old.Alternate(scores, delay*size)
				}
				scores.Store(out.At(0))
				out.Set(out.Add(stride))
			}
			for i, home := range homes {
				home.Set(earlier[i])
			}
			offsets.Advance(4 * stepsPerRound)
		})
		dst.Advance(f.Size)
		profile.Advance(f.Size)
	})
}
