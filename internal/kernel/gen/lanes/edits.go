package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// The layout of lanes.Edits.
const (
	wordRows                 = 8
	narrowPlanes, widePlanes = 2, 7
)

func byPlanes(family string, body func(f *vec.Func, planes int)) func(*vec.Target) []vec.Variant {
	return func(*vec.Target) []vec.Variant {
		return variants(family, []string{"Wide"}, func(has func(string) bool) func(*vec.Func) {
			if has("Wide") {
				return func(f *vec.Func) { body(f, widePlanes) }
			}
			return func(f *vec.Func) { body(f, narrowPlanes) }
		})
	}
}

// spreadBits returns -1 or 0 for each of the low bits of some codes.
func spreadBits(codes vec.Vec, planes int) []vec.Vec {
	spread := make([]vec.Vec, planes)
	codes = codes.As(2).ShiftLeft(8 - planes).As(1)
	for p := planes - 1; p >= 0; p-- {
		spread[p], codes = codes.Lanes().Splat(0).Greater(codes).Vec(), codes.ShiftLeft(1)
	}
	return spread
}

func words(f *vec.Func, planes int) {
	lanes, state, codes := f.Lanes(1), f.Arg("state"), f.Arg("codes")
	zero, all := lanes.Splat(0), lanes.Splat(-1)
	f.Count(f.Arg("words"), 1, func(vec.Int) {
		all.Store(state.At(0))
		zero.Store(state.At(f.Size))
		for p := range planes {
			plane := zero
			for r := wordRows - 1; r >= 0; r-- {
				top := lanes.Load(codes.At(r * f.Size)).As(2).ShiftLeft(7 - p).As(1)
				plane = plane.ShiftLeft(1).Sub(zero.Greater(top).Vec())
			}
			plane.Store(state.At((2 + p) * f.Size))
		}
		state.Advance((2 + planes) * f.Size)
		codes.Advance(wordRows * f.Size)
	})
}

func edits(f *vec.Func, planes int) {
	lanes, codes, column := f.Lanes(1), f.Arg("codes"), f.Arg("record")
	zero := lanes.Splat(0)
	topBit := func(v vec.Vec) vec.Vec { return zero.Greater(v).Vec() }
	end := f.Arg("words").Mul(f.Const((2 + planes) * f.Size)).Add(f.Arg("state"))
	f.Count(f.Const(wordRows), 1, func(vec.Int) {
		target := spreadBits(lanes.Load(codes.At(0)), planes)
		state, record, up, down := f.Arg("state"), column.Copy(), lanes.Splat(-1), lanes.Splat(0)
		f.Repeat(func() vec.Cond {
			rows := target[0].Xor(lanes.Load(state.At(2 * f.Size)))
			for p := 1; p < planes; p++ {
				rows = rows.Or(target[p].Xor(lanes.Load(state.At((2 + p) * f.Size))))
			}
			plus, minus := lanes.Load(state.At(0)), lanes.Load(state.At(f.Size))
			taken := plus.AndNot(rows)
			total := taken.Add(plus).Sub(down)
			falls := taken.Or(plus.AndNot(total))
			rises := rows.AndNot(plus).AndNot(total).Or(minus)
			differs := rows.AndNot(minus)
			risesBelow, fallsBelow := rises.ShiftLeft(1).Sub(up), falls.ShiftLeft(1).Sub(down)
			rises.Store(record.At(f.Size))
			up.Set(topBit(rises))
			down.Set(topBit(falls))
			differs.AndNot(fallsBelow).Store(record.At(0))
			differs.AndNot(risesBelow).Or(fallsBelow).Store(state.At(0))
			risesBelow.AndNot(differs).Store(state.At(f.Size))
			state.Advance((2 + planes) * f.Size)
			record.Advance(2 * f.Size)
			return state.NotEqual(end)
		})
		codes.Advance(f.Size)
		column.Set(column.Add(f.Arg("stride")))
	})
}
