// Wavefront generates the steps of package wavefront.
package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// The layout of wavefront.step and wavefront.gapStep.
const (
	loAt, countAt, anyAt, mismatchAt, gapsAt               = 0, 8, 16, 24, 32
	openedAt, delAt, insAt, oldDelAt, oldInsAt, gapsStride = 0, 8, 16, 24, 32, 40
	stepSize                                               = 120
)

func main() {
	vec.Generate("wavefront", func(file *vec.File) {
		file.Family("advanceVectors", `takes up to steps > 0 steps, of s.count > 0 diagonals each, under variant gap lines or, with none,
linear gaps. It touches up to overrun more, and reads a vector into the margins of the sequences.
It returns the steps that were left when the one began that reached the end, or 0.`,
			"(s *step, steps int, memory *int32, target, query []byte) int", func(*vec.Target) (all []vec.Variant) {
				for lines, name := range []string{"linear", "affine", "twoPiece"} {
					all = append(all, vec.Variant{Number: lines, Name: name, Body: func(f *vec.Func) { advance(f, lines) }})
				}
				return all
			})
		file.Func("furthestVectors", "returns the highest 2*front[k] - k. n must be a positive number of vectors.", "(front *int32, n int) int32", furthest)
	})
}

func ramp(lane int) int { return lane }

func furthest(f *vec.Func) {
	lanes, front := f.Lanes(4), f.Arg("front")
	best, diagonals, stride := lanes.Splat(-1<<31), lanes.Each(ramp), lanes.Splat(lanes.Count)
	f.Count(f.Arg("n"), lanes.Count, func(k vec.Int) {
		best.Set(best.Max(lanes.Load(front.Index(k, 4)).ShiftLeft(1).Sub(diagonals)))
		diagonals.Set(diagonals.Add(stride))
	})
	f.Return(best.Reduce(vec.Vec.Max))
}

// constants are the vectors that serve every step.
type constants struct{ one, stride, lastColumn, lastRow vec.Vec }

func advance(f *vec.Func, lines int) {
	lanes, step, left, done := f.Lanes(4), f.Arg("s"), f.Arg("steps"), f.Label("done")
	c := constants{
		one: lanes.Splat(1), stride: lanes.Splat(lanes.Count),
		lastColumn: lanes.Broadcast(f.Arg("target_len")), lastRow: lanes.Broadcast(f.Arg("query_len")).Add(lanes.Each(ramp)),
	}
	var longRuns []func() // out of the loop's way
	f.Repeat(func() vec.Cond {
		combine(f, step, lines, c)
		longRuns = extend(f, step)
		columns, outside := f.Arg("target_len"), f.Label("outside")
		k := columns.Sub(f.Arg("query_len")).Sub(step.At(loAt).Int(8))
		f.JumpIf(k.Less(f.Const(0)), outside)
		f.JumpIf(k.Less(step.At(countAt).Int(8)).Not(), outside)
		f.JumpIf(f.Arg("memory").Index(k.Add(step.At(anyAt).Int(8)), 4).Int(4).Equal(columns), done)
		f.Place(outside)
		step.Advance(stepSize)
		left.Advance(-1)
		return left.NonZero()
	})
	f.Place(done)
	f.Return(left)
	for _, run := range longRuns {
		run()
	}
}

// combine applies the recurrence to a vector of diagonals at a time.
func combine(f *vec.Func, step vec.Int, lines int, c constants) {
	lanes, memory, left := f.Lanes(4), f.Arg("memory"), step.At(countAt).Int(8)
	one, stride, lastColumn, lastRow := c.one, c.stride, c.lastColumn, c.lastRow.Add(lanes.BroadcastFrom(step.At(loAt)))
	front := func(field int) vec.Mem { return memory.Index(step.At(field).Int(8), 4) }

	f.Repeat(func() vec.Cond {
		ahead, level := lanes.Load(front(mismatchAt)), vec.Vec{}
		for line := range max(lines, 1) {
			at := gapsAt + line*gapsStride
			opened := front(at + openedAt)
			del, ins := lanes.Load(opened.Plus(-4)), lanes.Load(opened.Plus(4))
			if lines > 0 {
				del = del.Max(lanes.Load(front(at + oldDelAt).Plus(-4)))
				ins = ins.Max(lanes.Load(front(at + oldInsAt).Plus(4)))
				del.Add(one).Store(front(at + delAt))
				ins.Store(front(at + insAt))
			}
			if ahead = ahead.Max(del); line > 0 {
				ins = ins.Max(level)
			}
			level = ins
		}
		ahead.Add(one).Max(level).Min(lastColumn).Min(lastRow).Store(front(anyAt))
		lastRow.Set(lastRow.Add(stride))
		memory.Advance(f.Size)
		left.Advance(-lanes.Count)
		return left.Greater(f.Const(0))
	})
}

// extend runs each diagonal on over equal letters: a word at first, then vectors. The caller places those.
func extend(f *vec.Func, step vec.Int) (longRuns []func()) {
	const unrolled = 4
	letters, target, query := f.Lanes(1), f.Arg("target_base"), f.Arg("query_base").Sub(step.At(loAt).Int(8))
	front := f.Arg("memory").Index(step.At(anyAt).Int(8), 4).Address()
	end := front.Index(step.At(countAt).Int(8), 4).Address()
	// A reach over this is a negative one. Loading them signed costs 5%.
	furthest := f.Const(1<<31 - 1)

	f.Repeat(func() vec.Cond {
		for k := range unrolled {
			further, long, found, next := f.Label("further"), f.Label("long"), f.Label("found"), f.Label("next")
			reach := front.At(4 * k).Uint(4)
			inTarget, inQuery := target.Index(reach, 1), query.Index(reach, 1).Plus(-k)
			f.JumpIf(reach.Greater(furthest), next)
			differ := inTarget.Uint(8).Xor(inQuery.Uint(8))
			f.JumpIf(differ.NonZero().Not(), long)
			equal := differ.TrailingZeros().ShiftRight(f.Const(3))
			f.Place(found)
			reach.Add(equal).Store(front.At(4*k), 4)
			f.Place(next)

			longRuns = append(longRuns, func() {
				f.Place(further)
				reach.Advance(f.Size)
				f.Place(long)
				equal.Set(letters.Load(inTarget).Equal(letters.Load(inQuery)).FirstMissing(further))
				f.Jump(found)
			})
		}
		query.Advance(-unrolled)
		front.Advance(4 * unrolled)
		return front.Less(end)
	})
	return longRuns
}
