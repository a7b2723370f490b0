// Scan generates the filters of package scan.
package main

import "github.com/galign/galign/internal/kernel/gen/vec"

func main() {
	vec.Generate("scan", func(file *vec.File) {
		file.Func("sieveVectors", `tries a vector of places at a time until some pass or it reaches n. It returns the first of
the vector and a bit for each that passed, and stores their slots. It reads up to a vector and 14 codes past n.`,
			"(codes *byte, from, n int, allowed *[16][16]byte, slots *[64]byte) (at int, places uint64)", sieve)
		file.Func("nearVectors", "runs nearLanes lanes, stride codes apart, over a positive number of groups.",
			"(codes *byte, stride int, marks *[8]uint32, plus uint32, excess int32, flags *uint32, groups int, turned *[512]byte)", near)
	})
}

func sieve(f *vec.Func) {
	const half = 8
	lanes, codes, at, n, allowed := f.Lanes(1), f.Arg("codes"), f.Arg("from"), f.Arg("n"), f.Arg("allowed")
	var held [half]vec.Vec
	for i := range held {
		held[i] = lanes.Table(allowed.At(16 * i))
	}
	next, test, none := f.Label("next"), f.Label("test"), f.Label("none")
	f.Jump(test)
	f.Place(next)
	at.Advance(f.Size)
	f.Place(test)
	f.JumpIf(at.Less(n).Not(), none)
	passed := held[0].Lookup(lanes.Load(codes.Index(at, 1)))
	for i := 1; i < 2*half; i++ {
		table := held[i%half]
		if i >= half {
			table = lanes.Table(allowed.At(16 * i))
		}
		if passed = passed.And(table.Lookup(lanes.Load(codes.Index(at, 1).Plus(i)))); i%half == half-1 {
			f.JumpIf(passed.Any().Not(), next)
		}
	}
	passed.Store(f.Arg("slots").At(0))
	f.Return(at, passed.Equal(lanes.Splat(0)).Not().Bits())
	f.Place(none)
	f.Return(at, f.Const(0))
}
