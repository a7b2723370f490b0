// Sum generates the sum of bytes of package kernel.
package main

import "github.com/galign/galign/internal/kernel/gen/vec"

func main() {
	vec.Generate("kernel", func(file *vec.File) {
		file.Func("sumVectors", "adds up n signed bytes, each raised by 128. They must fill a vector.", "(bytes *byte, n int) int64", sum)
	})
}

func sum(f *vec.Func) {
	lanes, bytes, left := f.Lanes(1), f.Arg("bytes"), f.Arg("n")
	signs, total := lanes.Splat(0x80), f.Lanes(8).Splat(0)
	f.Repeat(func() vec.Cond {
		total.Set(total.Add(signs.Xor(lanes.Load(bytes.At(0))).SumOctets()))
		bytes.Advance(f.Size)
		left.Advance(-f.Size)
		return left.Greater(f.Const(f.Size - 1))
	})
	// The last vector overlaps the one before, and only its last lanes are new.
	isNew := lanes.Broadcast(left).Greater(lanes.Each(func(lane int) int { return f.Size - 1 - lane }))
	last := signs.Xor(lanes.Load(bytes.Index(left, 1).Plus(-f.Size))).And(isNew.Vec())
	f.Return(total.Add(last.SumOctets()).Reduce(vec.Vec.Add))
}
