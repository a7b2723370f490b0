// Package vec is the vector layer: a kernel is written once against it, and comes out as Go
// assembly for AVX2, AVX-512 and NEON, with the Go functions that declare it and choose among them.
//
// A kernel's body is Go code that runs once for each set. Its calls do not compute; they record
// instructions. An [Int] is a 64-bit register, a [Vec] a vector cut into lanes, and a [Mask] a truth
// value for each lane. Every operation returns a new register. Only Set changes one, which is how a
// value gets round a loop. Go variables that name the same register all see that change.
//
//	file.Func("highest", "returns the highest of n bytes, a positive number of vectors.",
//		"(bytes *byte, n int) byte", func(f *vec.Func) {
//			lanes, bytes := f.Lanes(1), f.Arg("bytes")
//			best := lanes.Splat(0)
//			f.Count(f.Arg("n"), f.Size, func(i vec.Int) { best.Set(best.MaxU(lanes.Load(bytes.Index(i, 1)))) })
//			f.Return(best.Reduce(vec.Vec.MaxU))
//		})
//
// Instructions keep their order. The layer drops those whose result is unused, folds constants and
// loads into their users, fuses logic and selects on AVX-512, and assigns registers. It never spills:
// a kernel that needs more than [Target.Vectors] vectors or 14 integers at once fails to generate,
// and should load some values where it uses them.
package vec
