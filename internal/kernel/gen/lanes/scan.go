package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// The fields of lanes.totals, in bytes.
const (
	sumsAt = 4 * 64 * iota
	bestsAt
	lengthsAt
	startAt
	columnAt = startAt + 4
	fromAt   = columnAt + 4
	toAt     = fromAt + 4
)

func scanVariants(*vec.Target) []vec.Variant {
	return variants("scan", []string{"Ends"}, func(has func(string) bool) func(*vec.Func) {
		return func(f *vec.Func) { scan(f, has("Ends")) }
	})
}

func scan(f *vec.Func, ends bool) {
	lanes, t, stride := f.Lanes(4), f.Arg("t"), f.Arg("stride")
	flip, slope, one := lanes.Broadcast(f.Arg("flip")), lanes.Broadcast(f.Arg("slope")), lanes.Splat(1)
	f.Count(f.Const(f.Size), lanes.Count, func(lane vec.Int) {
		at := t.Index(lane, 4)
		field := func(offset int) vec.Vec { return lanes.BroadcastFrom(t.At(offset)) }
		sum, best, length := lanes.Load(at.Plus(sumsAt)).Add(field(startAt)), lanes.Load(at.Plus(bestsAt)), lanes.Load(at.Plus(lengthsAt))
		before, last, step := length.Min(field(fromAt)).Sub(one), length.Max(field(toAt)), field(columnAt)
		plane := f.Arg("plane").Add(lane)
		f.Count(f.Arg("steps"), 1, func(vec.Int) {
			sum.Set(sum.Add(lanes.Widen(plane.At(0)).Xor(flip).Sub(slope)))
			plane.Set(plane.Add(stride))
			if ends {
				best.Set(step.Greater(before).AndNot(step.Greater(last)).Select(best.Max(sum), best))
				step.Set(step.Add(one))
			}
		})
		sum.Store(at.Plus(sumsAt))
		best.Store(at.Plus(bestsAt))
	})
}
