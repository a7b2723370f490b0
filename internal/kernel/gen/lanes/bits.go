package main

import "github.com/galign/galign/internal/kernel/gen/vec"

const tableSize = 32

func bitVariants(*vec.Target) []vec.Variant {
	return variants("bits", []string{"LCS", "Wide"}, func(has func(string) bool) func(*vec.Func) {
		return func(f *vec.Func) { bits(f, has("LCS"), has("Wide")) }
	})
}

func bits(f *vec.Func, lcs, wide bool) {
	lanes, codes, tops, plane := f.Lanes(1), f.Arg("codes"), f.Arg("tops"), f.Arg("plane")
	// Several columns go down the words together, so that one's carries are not all there is to wait for.
	bitColumns := 2 * oneOrTwo(lcs)
	zero, gain := lanes.Splat(0), lanes.Broadcast(f.Arg("gain"))
	topBit := func(v vec.Vec) vec.Vec { return zero.Greater(v).Vec() }
	end := f.Arg("words").Mul(f.Const(tableSize)).Add(f.Arg("tables"))
	f.Count(f.Arg("columns"), bitColumns, func(column vec.Int) {
		// Each is -1 where the row above the word has that horizontal difference. For LCS, up is a gain.
		up, down := make([]vec.Vec, bitColumns), make([]vec.Vec, bitColumns)
		for c := range up {
			up[c], down[c] = lanes.BroadcastFrom(tops.Index(column, 1).Plus(c)), lanes.Splat(0)
		}
		state, table := f.Arg("state"), f.Arg("tables")
		f.Repeat(func() vec.Cond {
			lookup := lanes.Table(table.At(0)).Lookup
			if wide {
				lookup = lanes.Table32(table.At(0)).Lookup
			}
			plus, minus := lanes.Load(state.At(0)), lanes.Load(state.At(f.Size))
			for c := range up {
				rows := lookup(lanes.Load(codes.At(c * f.Size)))
				if lcs {
					taken := plus.And(rows)
					total := plus.Add(taken).Sub(up[c])
					up[c].Set(topBit(taken.Or(plus.AndNot(total))))
					plus = total.Or(plus.Xor(taken))
					continue
				}
				taken := plus.AndNot(rows)
				total := taken.Add(plus).Sub(down[c])
				rises, falls := rows.AndNot(plus).AndNot(total).Or(minus), taken.Or(plus.AndNot(total))
				differs := rows.AndNot(minus)
				risesBelow, fallsBelow := rises.ShiftLeft(1).Sub(up[c]), falls.ShiftLeft(1).Sub(down[c])
				up[c].Set(topBit(rises))
				down[c].Set(topBit(falls))
				plus, minus = differs.AndNot(risesBelow).Or(fallsBelow), risesBelow.AndNot(differs)
			}
			if plus.Store(state.At(0)); !lcs {
				minus.Store(state.At(f.Size))
			}
			state.Advance(2 * f.Size)
			table.Advance(tableSize)
			return table.NotEqual(end)
		})
		for c := range up {
			if lcs {
				up[c].And(gain).Store(plane.At(c * f.Size))
			} else {
				up[c].Sub(down[c]).Store(plane.At(c * f.Size))
			}
		}
		codes.Advance(bitColumns * f.Size)
		plane.Advance(bitColumns * f.Size)
	})
}
