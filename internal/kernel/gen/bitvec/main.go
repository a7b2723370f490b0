// Bitvec generates the staggered bit-vector sweeps of package bitvec.
package main

import (
	"fmt"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

func main() {
	vec.Generate("bitvec", func(file *vec.File) {
		file.Family("sweepVectors", `takes steps > 0 steps. The first word starts at rises and letters; the last word
of the strip is lag steps behind, sits in slot tap and has its last row in bit. It reads a
byte before letters for each other word that the vectors have room for.`,
			"(s *state, rises *int8, letters *byte, steps, lag, tap, bit int, trace *uint64)", variants)
		file.Func("markVectors", "fills n > 0 masks from the 64 bytes at rows.", "(masks *uint64, n int, rows *byte)", mark)
	})
}

// variants are numbered as in bitvec.Kernel.sweepAll.
func variants(t *vec.Target) (all []vec.Variant) {
	for _, words := range map[int][]int{16: {4, 8}, 32: {8}, 64: {8, 16}}[t.Size] {
		for flags := range 8 {
			s := sweep{words: words, traced: flags&1 != 0, full: flags&2 != 0, lcs: flags&4 != 0}
			name := fmt.Sprint([]string{"edit", "lcs"}[flags>>2], words, []string{"", "Trace", "Full", "FullTrace"}[flags&3])
			all = append(all, vec.Variant{Number: 2*words + flags, Name: name, Body: s.generate, Half: words == 8})
		}
	}
	return all
}

func mark(f *vec.Func) {
	lanes, masks, rows := f.Lanes(1), f.Arg("masks"), f.Arg("rows")
	var parts []vec.Vec
	for at := 0; at < 64; at += f.Size {
		parts = append(parts, lanes.Load(rows.At(at)))
	}
	code, one := lanes.Splat(0), lanes.Splat(1)
	f.Count(f.Arg("n"), 1, func(i vec.Int) {
		for p, part := range parts {
			part.Equal(code).Bits().Store(masks.Index(i, 8).Plus(p*f.Size/8), f.Size/8)
		}
		code.Set(code.Add(one))
	})
}
