// Suffixes generates the vector sweeps of package suffixes.
package main

import (
	"fmt"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

// As in package suffixes.
const (
	maxDepth    = 6
	lag         = 2
	matchesSize = 5 * 8
)

func main() {
	vec.Generate("suffixes", func(file *vec.File) {
		file.Family("sweepVectors", `takes variant words in each lane through steps rows. Each lane runs lag rows behind the one
before, so the last is lag*(lanes-1) behind. That many classes before the first and at the end
must match nothing, and it uses as many borrows on either side.`,
			"(gains *uint64, matches *matches, classes *byte, borrows *uint64, steps int)", func(*vec.Target) (all []vec.Variant) {
				for depth := 1; depth <= maxDepth; depth++ {
					all = append(all, vec.Variant{Number: depth, Name: fmt.Sprint("sweep", depth), Body: func(f *vec.Func) { sweep(f, depth) }})
				}
				return all
			})
	})
}

// sweep has the first words in a vector's last lane.
func sweep(f *vec.Func, depth int) {
	words, memory := f.Lanes(8), f.Arg("gains")
	behind := func(lane int) int { return words.Count - 1 - lane }
	gains := make([]vec.Vec, depth)
	for k := range gains {
		gains[k] = words.Gather(8, func(lane int) vec.Mem { return memory.At(8 * (behind(lane)*depth + k)) })
	}
	matches, classes, borrows := f.Arg("matches"), f.Arg("classes"), f.Arg("borrows")
	older, newer := words.Splat(0), words.Splat(0) // the borrows of the last two steps

	f.Count(f.Arg("steps"), 1, func(at vec.Int) {
		class := make([]vec.Int, words.Count)
		for lane := range class {
			class[lane] = classes.Index(at, 1).Plus(-lag * behind(lane)).Uint(1)
		}
		borrowed := older.ShiftInFrom(borrows.Index(at, 8))
		for k, row := range gains {
			either := words.Gather(8, func(lane int) vec.Mem {
				return matches.Index(class[lane], 8).Plus((behind(lane)*depth + k) * matchesSize)
			}).Or(row)
			difference := row.Add(row).Sub(either).Sub(borrowed)
			borrowed = difference.ShiftRight(63)
			row.Set(difference.And(either))
		}
		older.Set(newer)
		newer.Set(borrowed)
		newer.StoreFirst(borrows.Index(at, 8).Plus(-8 * lag * behind(0)))
	})

	memory = f.Arg("gains")
	for k, row := range gains {
		for lane := range words.Count {
			row.StoreFirst(memory.At(8 * (behind(lane)*depth + k)))
			row = row.ShiftIn(row)
		}
	}
}
