// Layertest generates a kernel for each operation of the vector layer, for package layertest to try.
package main

import (
	"fmt"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

// inputs is what an operation may work on: three vectors, and the memory that they came from.
type inputs struct {
	*vec.Func
	lanes   vec.Lanes
	at      vec.Int
	a, b, c vec.Vec
}

func (in inputs) flag(c vec.Cond) vec.Vec {
	flag := in.Const(0)
	in.If(c, func() { flag.Set(in.Const(1)) })
	return in.lanes.Broadcast(flag)
}

func binary(op func(a, b vec.Vec) vec.Vec) func(inputs) vec.Vec {
	return func(in inputs) vec.Vec { return op(in.a, in.b) }
}

// operations is in the order of the test's table. Sizes has a bit for each size of lane.
var operations = []struct {
	name  string
	sizes int
	apply func(in inputs) vec.Vec
}{
	{"add", 15, binary(vec.Vec.Add)},
	{"sub", 15, binary(vec.Vec.Sub)},
	{"addSat", 3, binary(vec.Vec.AddSat)},
	{"addSatU", 3, binary(vec.Vec.AddSatU)},
	{"subSat", 3, binary(vec.Vec.SubSat)},
	{"subSatU", 3, binary(vec.Vec.SubSatU)},
	{"min", 15, binary(vec.Vec.Min)},
	{"minU", 15, binary(vec.Vec.MinU)},
	{"max", 15, binary(vec.Vec.Max)},
	{"maxU", 15, binary(vec.Vec.MaxU)},
	{"logic", 8, func(in inputs) vec.Vec { return in.a.Xor(in.b).AndNot(in.c).Or(in.b.Not().And(in.c)) }},
	{"shiftLeft", 15, func(in inputs) vec.Vec { return in.a.ShiftLeft(3).ShiftLeft(1) }},
	{"highBytes", 2, func(in inputs) vec.Vec { return in.a.HighBytes() }},
	{"shiftRight", 15, func(in inputs) vec.Vec { return in.a.ShiftRight(7) }},
	{"select", 15, func(in inputs) vec.Vec { return in.a.Greater(in.b).Select(in.a.Sub(in.c), in.b) }},
	{"masks", 15, func(in inputs) vec.Vec {
		return in.a.Equal(in.b).Or(in.a.Greater(in.c)).AndNot(in.b.Greater(in.c).Vec().Mask().And(in.b.Greater(in.a))).Not().Vec()
	}},
	{"widen", 15, func(in inputs) vec.Vec { return in.lanes.Widen(in.at.At(1)) }},
	{"broadcast", 15, func(in inputs) vec.Vec {
		return in.lanes.BroadcastFrom(in.at.At(in.lanes.Size)).Add(in.lanes.Splat(-3))
	}},
	{"shiftOn", 15, func(in inputs) vec.Vec { return in.a.ShiftOn(in.b) }},
	{"shiftIn", 15, func(in inputs) vec.Vec { return in.a.ShiftIn(in.b).ShiftInFrom(in.at.At(0)) }},
	{"reduce", 15, func(in inputs) vec.Vec { return in.lanes.Broadcast(in.a.Reduce(vec.Vec.Add)) }},
	{"bits", 15, func(in inputs) vec.Vec {
		return in.Lanes(8).Broadcast(in.a.Greater(in.b).Bits())
	}},
	{"any", 15, func(in inputs) vec.Vec {
		return in.flag(in.a.Greater(in.b).Any()).ShiftLeft(1).Add(in.flag(in.a.Xor(in.b).Any().Not()))
	}},
	{"first", 1, func(in inputs) vec.Vec { return in.lanes.Broadcast(in.a.Greater(in.b).First()) }},
	{"firstMissing", 1, func(in inputs) vec.Vec {
		first, none := in.Const(-1), in.Label("none")
		first.Set(in.a.Equal(in.b).FirstMissing(none))
		in.Place(none)
		return in.lanes.Broadcast(first)
	}},
	{"lookup", 1, func(in inputs) vec.Vec { return in.lanes.Table(in.at.At(0)).Lookup(in.b.And(in.lanes.Splat(0x8F))) }},
	{"lookup32", 5, func(in inputs) vec.Vec { return in.lanes.Table32(in.at.At(0)).Lookup(in.b) }},
	{"alternate", 15, func(in inputs) vec.Vec { return in.a.Alternate(in.b, in.lanes.Size) }},
	{"zip", 15, func(in inputs) vec.Vec { return in.a.ZipLow(in.b).Sub(in.a.ZipHigh(in.b)) }},
	{"gather", 8, func(in inputs) vec.Vec {
		place := func(i int) vec.Mem { return in.at.At(16 * i) }
		return in.lanes.Gather(8, place).Sub(in.lanes.Mix(8, place))
	}},
	{"scalars", 15, func(in inputs) vec.Vec {
		index := in.at.At(0).Uint(1).And(in.Const(7))
		x, y := in.at.Index(index, in.lanes.Size).Int(in.lanes.Size), in.at.Index(index, 8).Plus(8).Uint(in.lanes.Size)
		mixed := x.Mul(y).Sub(y.ShiftLeft(index)).Xor(x.ShiftRight(index)).Or(in.Const(1 << 40)).Add(y.TrailingZeros())
		return in.Lanes(8).Broadcast(mixed)
	}},
}

func variants(half bool) (all []vec.Variant) {
	for i, o := range operations {
		for size := 1; size <= 8; size *= 2 {
			if o.sizes&size == 0 {
				continue
			}
			all = append(all, vec.Variant{Number: 16*i + size, Name: fmt.Sprint(o.name, map[bool]string{true: "Half"}[half], size), Half: half, Body: func(f *vec.Func) {
				lanes, at := f.Lanes(size), f.Arg("in")
				o.apply(inputs{f, lanes, at, lanes.Load(at.At(0)), lanes.Load(at.At(64)), lanes.Load(at.At(128))}).Store(f.Arg("out").At(0))
			}})
		}
	}
	return all
}

func main() {
	vec.Generate("layertest", func(file *vec.File) {
		const signature = "(out *[64]byte, in *[192]byte)"
		file.Family("apply", "runs operation variant/16 on lanes of variant%16 bytes.", signature, func(*vec.Target) []vec.Variant { return variants(false) })
		file.Family("applyHalf", "is apply with half the vectors of AVX-512.", signature, func(t *vec.Target) []vec.Variant {
			if t.Size < 64 {
				return nil
			}
			return variants(true)
		})
	})
}
