package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// lay writes whole cache lines at once, from which the sweep's loads need not wait.
func lay(f *vec.Func) {
	lanes, to, from := f.Lanes(2), f.Arg("to"), f.Arg("from")
	dead := lanes.Broadcast(f.Arg("dead"))
	vectors := func(count string, value func(plane int) vec.Vec, after func()) {
		f.If(f.Arg(count).NonZero(), func() {
			f.Count(f.Arg(count), lanes.Count, func(vec.Int) {
				for plane := range planes {
					value(plane).Store(to.At(plane * f.Size))
				}
				to.Advance(planes * f.Size)
				after()
			})
		})
	}
	vectors("before", func(int) vec.Vec { return dead }, func() {})
	vectors("kept", func(plane int) vec.Vec { return lanes.Load(from.At(plane * f.Size)) }, func() { from.Advance(planes * f.Size) })
	vectors("after", func(int) vec.Vec { return dead }, func() {})
	dead.Store(to.At(0))
}

// crests goes through the front from both sides, and lets what it has seen fall with each vector.
func crests(f *vec.Func) {
	lanes, first := f.Lanes(2), f.Arg("cells")
	last, fall := first.Add(f.Arg("size")), lanes.Broadcast(f.Arg("fall"))
	right := lanes.Splat(-1 << 15)
	left := right.Copy()
	highest := func(at vec.Mem) vec.Vec {
		return lanes.Load(at.Plus(oddPlane * f.Size)).Max(lanes.Load(at.Plus(evenPlane * f.Size)))
	}
	f.Count(f.Arg("size"), planes*f.Size, func(at vec.Int) {
		last.Advance(-planes * f.Size)
		right.Set(right.SubSat(fall).Max(highest(first.Index(at, 1))))
		left.Set(left.SubSat(fall).Max(highest(last.At(0))))
	})
	ramps := f.Arg("ramps")
	f.Return(right.SubSat(lanes.Load(ramps.At(0))).Reduce(vec.Vec.Max), left.SubSat(lanes.Load(ramps.At(f.Size))).Reduce(vec.Vec.Max))
}
