// Lanes generates the kernels of package lanes, which hold one pair in each lane.
package main

import (
	"fmt"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

func main() {
	vec.Generate("lanes", func(file *vec.File) {
		file.Family("bitVectors", "is Bits.sweepTwin, for some words and whole blocks of columns.",
			"(state, tables, codes, tops, plane *byte, words, columns, gain int)", bitVariants)
		file.Family("profileVectors", "lays out the scores of some letters of the query against a block of columns.",
			"(profile unsafe.Pointer, tables, codes *byte, letters int)", profileVariants)
		file.Family("gapVectors", "is Gaps.blockTwin.",
			"(frame, state, profile unsafe.Pointer, offsets unsafe.Pointer, rows int, plane, record unsafe.Pointer)", gapVariants)
		file.Func("turnVectors", "is turnTwin for a vector of rows. It reads eight bytes past them.", "(dst, rows *byte, columns int)", turn)
		file.Family("wordVectors", "is Edits.wordsTwin.", "(state, codes *byte, words int)", byPlanes("words", words))
		file.Family("editVectors", "is Edits.blockTwin.", "(state, codes, record *byte, words, stride int)", byPlanes("edits", edits))
		file.Family("scanVectors", "is totals.scanTwin, for some steps.",
			"(t *totals, plane *byte, steps, stride, flip, slope int)", scanVariants)
	})
}

// variants lists a family whose numbers have a bit for each option. build gives nil for a combination that is not wanted.
func variants(family string, options []string, build func(has func(option string) bool) func(*vec.Func)) (list []vec.Variant) {
	for number := range 1 << len(options) {
		name, chosen := family, map[string]bool{}
		for bit, option := range options {
			if chosen[option] = number>>bit&1 != 0; chosen[option] {
				name = fmt.Sprint(name, option)
			}
		}
		if body := build(func(option string) bool { return chosen[option] }); body != nil {
			list = append(list, vec.Variant{Number: number, Name: name, Body: body})
		}
	}
	return list
}

func oneOrTwo(two bool) int {
	if two {
		return 2
	}
	return 1
}
