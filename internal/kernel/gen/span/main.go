// Span generates the vector forms of the functions of package span.
package main

import "github.com/galign/galign/internal/kernel/gen/vec"

func main() {
	vec.Generate("span", func(file *vec.File) {
		file.Func("copyVectors", "is Copy on n bytes, which must fill a vector.", "(dst, src *byte, n int, c *Class) int", copyClass)
		file.Func("coupletVectors", "is Couplets on n bytes, for at least one couplet. It returns how many it left.",
			"(dst, src *byte, n int, forms *[2]Form, found *Couplet, most int) int", couplets)
		file.Func("lineVectors", "is Lines, less the last vector of either slice.",
			"(dst, src *byte, room, n int) (written, read, lines int)", lines)
	})
}

// class is a span.Class in every lane.
type class struct{ fold, low, high vec.Vec }

func loadClass(lanes vec.Lanes, at vec.Mem) class {
	return class{lanes.BroadcastFrom(at), lanes.BroadcastFrom(at.Plus(1)), lanes.BroadcastFrom(at.Plus(2))}
}

// copy copies a vector, and returns its bytes that are not in the class.
func (c class) copy(to, from vec.Mem) vec.Mask {
	text := c.low.Lanes().Load(from)
	text.Store(to)
	// Bytes past ASCII are negative, and so below low.
	text = text.Or(c.fold)
	return c.low.Greater(text).Or(text.Greater(c.high))
}

func copyClass(f *vec.Func) {
	dst, src, last, c := f.Arg("dst"), f.Arg("src"), f.Arg("n").Plus(-f.Size), loadClass(f.Lanes(1), f.Arg("c").At(0))
	at, done := f.Const(0), f.Label("done")
	var found vec.Mask
	f.Repeat(func() vec.Cond {
		found = c.copy(dst.Index(at, 1), src.Index(at, 1))
		f.JumpIf(found.Any(), done)
		at.Advance(f.Size)
		return at.Less(last)
	})
	// The last vector overlaps the one before.
	at.Set(last)
	found.Set(c.copy(dst.Index(at, 1), src.Index(at, 1)))
	f.Place(done)
	f.Return(at.Add(found.First()))
}

// The layouts of span.Form and span.Couplet.
const formSize, coupletSize = 4, 12

func couplets(f *vec.Func) {
	lanes, dst, src, last := f.Lanes(1), f.Arg("dst"), f.Arg("src"), f.Arg("n").Plus(-f.Size)
	forms, found, left := f.Arg("forms"), f.Arg("found"), f.Arg("most")
	graphic := class{lanes.Splat(0), lanes.Splat('!'), lanes.Splat('~')}
	printable := class{graphic.fold, lanes.Splat(' '), graphic.high}
	at, form, done := f.Const(0), f.Const(0), f.Label("done")
	pass := func(c class) {
		var outside vec.Mask
		f.Repeat(func() vec.Cond {
			f.JumpIf(at.Greater(last), done)
			outside = c.copy(dst.Index(at, 1), src.Index(at, 1))
			at.Advance(f.Size)
			return outside.Any().Not()
		})
		at.Set(at.Plus(-f.Size).Add(outside.First()))
	}
	isNot := func(b vec.Int) vec.Cond { return src.Index(at, 1).Uint(1).NotEqual(b) }
	f.Repeat(func() vec.Cond {
		f.JumpIf(at.Greater(last), done)
		f.JumpIf(isNot(forms.Index(form, 1).Uint(1)), done)
		pass(graphic)
		at.Store(found.At(0), 4)
		f.If(isNot(f.Const('\n')), func() {
			pass(printable)
			f.JumpIf(isNot(f.Const('\n')), done)
		})
		at.Store(found.At(4), 4)
		at.Advance(1)
		pass(loadClass(lanes, forms.Index(form, 1).Plus(1)))
		f.JumpIf(isNot(f.Const('\n')), done)
		at.Store(found.At(8), 4)
		at.Advance(1)
		found.Advance(coupletSize)
		form.Set(form.Xor(f.Const(formSize)))
		left.Advance(-1)
		return left.NonZero()
	})
	f.Place(done)
	f.Return(left)
}

func lines(f *vec.Func) {
	lanes, dst, src := f.Lanes(1), f.Arg("dst"), f.Arg("src")
	letters := class{lanes.Splat(0x20), lanes.Splat('a'), lanes.Splat('z')}
	// CR needs a look at one more byte.
	last, room := f.Arg("n").Plus(-f.Size-1), f.Arg("room").Plus(-f.Size)
	written, read, count, done := f.Const(0), f.Const(0), f.Const(0), f.Label("done")
	next := f.Label("next")
	f.Place(next)
	to, at := written.Copy(), read.Copy()
	var outside vec.Mask
	f.Repeat(func() vec.Cond {
		f.JumpIf(at.Greater(last), done)
		f.JumpIf(to.Greater(room), done)
		outside = letters.copy(dst.Index(to, 1), src.Index(at, 1))
		at.Advance(f.Size)
		to.Advance(f.Size)
		return outside.Any().Not()
	})
	rest := outside.First().Plus(-f.Size)
	end := at.Add(rest)
	f.JumpIf(end.Equal(read), done)
	f.If(src.Index(end, 1).Uint(1).Equal(f.Const('\r')), func() { end.Advance(1) })
	f.JumpIf(src.Index(end, 1).Uint(1).NotEqual(f.Const('\n')), done)
	written.Set(to.Add(rest))
	read.Set(end.Plus(1))
	count.Advance(1)
	f.Jump(next)
	f.Place(done)
	f.Return(written, read, count)
}
