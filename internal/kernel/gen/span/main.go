// Span generates the vector form of span.Copy.
package main

import "github.com/galign/galign/internal/kernel/gen/vec"

func main() {
	vec.Generate("span", func(file *vec.File) {
		file.Func("copyVectors", "is Copy on n bytes, which must fill a vector.", "(dst, src *byte, n int, c *Class) int", copyClass)
	})
}

func copyClass(f *vec.Func) {
	lanes, dst, src, last, class := f.Lanes(1), f.Arg("dst"), f.Arg("src"), f.Arg("n").Plus(-f.Size), f.Arg("c")
	fold, low, high := lanes.BroadcastFrom(class.At(0)), lanes.BroadcastFrom(class.At(1)), lanes.BroadcastFrom(class.At(2))
	outside := func(at vec.Int) vec.Mask {
		text := lanes.Load(src.Index(at, 1))
		text.Store(dst.Index(at, 1))
		// Bytes past ASCII are negative, and so below low.
		text = text.Or(fold)
		return low.Greater(text).Or(text.Greater(high))
	}
	at, done := f.Const(0), f.Label("done")
	var found vec.Mask
	f.Repeat(func() vec.Cond {
		found = outside(at)
		f.JumpIf(found.Any(), done)
		at.Advance(f.Size)
		return at.Less(last)
	})
	// The last vector overlaps the one before.
	at.Set(last)
	found.Set(outside(at))
	f.Place(done)
	f.Return(at.Add(found.First()))
}
