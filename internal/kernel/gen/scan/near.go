package main

import (
	"github.com/galign/galign/internal/kernel/gen/myers"
	"github.com/galign/galign/internal/kernel/gen/vec"
)

// group is scan.NearGroup.
const group = 16

// runs is Myers' algorithm in each lane of a vector. The names are those of the Go twin.
type runs struct{ plus, minus, excess, seen vec.Vec }

// near has two vectors of runs at least, which hide each other's latency.
func near(f *vec.Func) {
	lanes, codes, stride, flags, turned := f.Lanes(4), f.Arg("codes"), f.Arg("stride"), f.Arg("flags"), f.Arg("turned")
	marks, one := lanes.Table32(f.Arg("marks").At(0)), lanes.Splat(1)
	all := make([]runs, max(2, 16/lanes.Count))
	for i := range all {
		all[i] = runs{plus: lanes.Broadcast(f.Arg("plus")), minus: lanes.Splat(0), excess: lanes.Broadcast(f.Arg("excess"))}
	}

	f.Count(f.Arg("groups"), 1, func(at vec.Int) {
		lane := codes.Copy()
		for i := range all {
			transpose(f, lane, stride, turned.At(4*i*f.Size))
			all[i].seen = lanes.Splat(0)
		}
		for step := range group {
			for i := range all {
				code := lanes.Load(turned.At((4*i + step/4) * f.Size))
				if step%4 > 0 {
					code = code.ShiftRight(8 * (step % 4))
				}
				all[i].step(marks.Lookup(code), one)
			}
		}
		passed := f.Const(0)
		for i, r := range all {
			passed = passed.Or(lanes.Splat(0).Greater(r.seen).Bits().ShiftLeft(f.Const(i * lanes.Count)))
		}
		passed.Store(flags.Index(at, 4), 4)
		codes.Advance(group)
	})
}

// transpose reads a group of codes for each lane of a vector, moving the pointer on, and
// stores four vectors that each hold four codes of every lane.
func transpose(f *vec.Func, lane, stride vec.Int, out vec.Mem) {
	var rows [4]vec.Vec
	for i := range rows {
		part := lane.Copy()
		rows[i] = f.Lanes(4).Gather(group, func(block int) vec.Mem {
			if block > 0 {
				part = part.Index(stride, 4).Address()
			}
			return part.At(0)
		})
		if i == len(rows)-1 {
			lane.Set(part)
		}
		lane.Set(lane.Add(stride))
	}
	for i, zip := range []func(a, b vec.Vec) vec.Vec{vec.Vec.ZipLow, vec.Vec.ZipHigh} {
		a, b := zip(rows[0], rows[1]).As(8), zip(rows[2], rows[3]).As(8)
		a.ZipLow(b).Store(out.Plus(2 * i * f.Size))
		a.ZipHigh(b).Store(out.Plus((2*i + 1) * f.Size))
	}
}

func (r *runs) step(match, one vec.Vec) {
	notUp, down := myers.Across(r.plus, r.minus, match)
	r.excess.Set(r.excess.Add(one).Sub(notUp.ShiftRight(31)).Sub(down.ShiftRight(31)))
	r.seen = r.seen.Or(r.excess)
	plus, minus := myers.Along(notUp.ShiftLeft(1).Or(one), down.ShiftLeft(1), match.Or(r.minus))
	r.plus.Set(plus)
	r.minus.Set(minus)
}
