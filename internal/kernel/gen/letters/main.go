// Letters generates the table look-ups of package letters.
package main

import "github.com/galign/galign/internal/kernel/gen/vec"

func main() {
	const arguments = "(dst, src *byte, n int, table *[32]byte)"
	vec.Generate("letters", func(file *vec.File) {
		file.Func("encodeVectors", "returns the highest code. It calls all but '@' to DEL Invalid. Like the others, it needs a vector of bytes.", arguments+" byte", encode)
		file.Func("translateVectors", "is Translate.", arguments, func(f *vec.Func) { eachVector(f, vec.Table32.Lookup) })
		file.Func("foldVectors", "is Fold.", arguments, func(f *vec.Func) {
			ascii := f.Lanes(1).Splat(0x7F)
			eachVector(f, func(table vec.Table32, text vec.Vec) vec.Vec { return table.Lookup(text.And(ascii)) })
		})
	})
}

func encode(f *vec.Func) {
	highest, firstLetter := f.Lanes(1).Splat(0), f.Lanes(1).Splat('@')
	eachVector(f, func(table vec.Table32, text vec.Vec) vec.Vec {
		// As signed bytes, all but '@' to DEL are below '@'.
		codes := table.Lookup(text).Or(firstLetter.Greater(text).Vec())
		highest.Set(highest.MaxU(codes))
		return codes
	})
	f.Return(highest.Reduce(vec.Vec.MaxU))
}

// eachVector stores the codes of src in dst. The last vector overlaps the one before.
func eachVector(f *vec.Func, codes func(table vec.Table32, text vec.Vec) vec.Vec) {
	lanes, dst, src, last := f.Lanes(1), f.Arg("dst"), f.Arg("src"), f.Arg("n").Plus(-f.Size)
	table := lanes.Table32(f.Arg("table").At(0))
	vector := func(at vec.Int) { codes(table, lanes.Load(src.Index(at, 1))).Store(dst.Index(at, 1)) }
	f.Align()
	f.Count(last, f.Size, vector)
	vector(last)
}
