package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// turn takes eight columns at a time. Each 16 bytes of a vector are zipped together from as many rows.
func turn(f *vec.Func) {
	const block, columns = 16, 8
	dst, stride := f.Arg("dst"), f.Arg("columns")
	f.Count(stride, columns, func(column vec.Int) {
		rows := []vec.Int{f.Arg("rows").Add(column)}
		for len(rows) < f.Size/block {
			rows = append(rows, rows[len(rows)-1].Add(stride.Mul(f.Const(block))))
		}
		nextRow := func() vec.Vec {
			row := f.Lanes(1).Gather(block, func(i int) vec.Mem { return rows[i].At(0) })
			for i := range rows {
				rows[i] = rows[i].Add(stride)
			}
			return row
		}
		// zip returns the next rows, column by column.
		var zip func(count int) []vec.Vec
		zip = func(count int) (zipped []vec.Vec) {
			if count == 2 {
				return []vec.Vec{nextRow().ZipLow(nextRow())}
			}
			upper, lower := zip(count/2), zip(count/2)
			for i := range upper {
				a, b := upper[i].As(count/2), lower[i].As(count/2)
				zipped = append(zipped, a.ZipLow(b), a.ZipHigh(b))
			}
			return zipped
		}
		for c, vector := range zip(block) {
			vector.Store(dst.At(c * f.Size))
		}
		dst.Advance(columns * f.Size)
	})
}
