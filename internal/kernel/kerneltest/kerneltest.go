// Package kerneltest makes models and pairs for the kernels' tests and benchmarks.
package kerneltest

import (
	"bytes"
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// Bases are the codes of a Uniform model.
const Bases = "\x00\x01\x02\x03"

// Uniform returns a model with one score for equal letters and a lower one for the rest.
func Uniform(match, mismatch int64, gaps ...kernel.Gap) *kernel.Model {
	last := gaps[len(gaps)-1]
	return &kernel.Model{
		Letters: len(Bases), Match: match, Mismatch: mismatch, Binary: true, Gaps: gaps, Best: match,
		MinExtend: last.Extend, MaxExtend: last.Extend, Open: last.Open, LongExtend: last.Extend,
	}
}

// Pair returns a global pair, with copies of the sequences that have their margins.
func Pair(model *kernel.Model, target, query []byte) *kernel.Pair {
	return &kernel.Pair{
		Model: model, Used: model.Letters,
		Target: inMargins(target, kernel.TargetMargin), Query: inMargins(query, kernel.QueryMargin),
	}
}

func inMargins(codes []byte, margin byte) []byte {
	margins := bytes.Repeat([]byte{margin}, kernel.Margin)
	return slices.Concat(margins, codes, margins)[kernel.Margin:][:len(codes)]
}

// Columns returns the operation of each column of a path, from first to last.
func Columns(path *kernel.Path) []byte {
	var all []byte
	for _, run := range slices.Backward(path.Runs) {
		all = append(all, bytes.Repeat([]byte{run.Op}, int(run.Len))...)
	}
	return all
}
