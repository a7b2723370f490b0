// Striped generates the sweep of package striped.
package main

import "github.com/galign/galign/internal/kernel/gen/vec"

func main() {
	vec.Generate("striped", func(file *vec.File) {
		file.Func("scoreVectors", `needs a target that is not empty, size bytes of profile for each of its
codes, and twice that of zeroed cells. first is the price of a gap's first letter,
and descent that of extending one from a lane's first row to its last.`,
			"(cells, profile *byte, target []byte, size, first, extend, descent int) byte", score)
	})
}

func score(f *vec.Func) {
	lanes, cells, profile, size, target := f.Lanes(1), f.Arg("cells"), f.Arg("profile"), f.Arg("size"), f.Arg("target_base")
	first, extend, descent := lanes.Broadcast(f.Arg("first")), lanes.Broadcast(f.Arg("extend")), lanes.Broadcast(f.Arg("descent"))
	wholeLane := descent.AddSatU(extend)
	zero, best, carried, last := lanes.Splat(0), lanes.Splat(0), lanes.Splat(0), lanes.Splat(0)

	f.Count(f.Arg("target_len"), 1, func(column vec.Int) {
		scores, row, insertion := target.Index(column, 1).Uint(1).Mul(size).Add(profile), cells.Copy(), lanes.Splat(0)
		end, diagonal := scores.Add(size), last.Max(carried.SubSatU(descent)).ShiftIn(zero)
		f.Repeat(func() vec.Cond {
			deletion := lanes.Load(row.At(f.Size))
			across := diagonal.AddSat(lanes.Load(scores.At(0)))
			diagonal.Set(carried.Max(lanes.Load(row.At(0))))
			carried.Set(carried.SubSatU(extend))
			across = across.Max(deletion)
			best.Set(best.Max(across))
			last.Set(insertion.Max(across))
			last.Store(row.At(0))
			opened := across.SubSatU(first)
			insertion.Set(insertion.SubSatU(extend).Max(opened))
			deletion.SubSatU(extend).Max(opened).Store(row.At(f.Size))
			row.Advance(2 * f.Size)
			scores.Advance(f.Size)
			return scores.NotEqual(end)
		})

		// Hand insertions down from lane to lane while any is worth something.
		lane, next := f.Label("lane"), f.Label("next")
		insertion.Set(insertion.ShiftIn(zero))
		carried.Set(insertion)
		f.Place(lane)
		insertion.Set(insertion.SubSatU(wholeLane))
		f.JumpIf(insertion.Any().Not(), next)
		insertion.Set(insertion.ShiftIn(zero))
		carried.Set(carried.Max(insertion))
		f.Jump(lane)
		f.Place(next)
	})
	f.Return(best.Reduce(vec.Vec.MaxU))
}
