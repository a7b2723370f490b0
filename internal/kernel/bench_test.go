package kernel_test

import (
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/kerneltest"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/kernel/striped"
	"github.com/galign/galign/internal/kernel/suffixes"
	"github.com/galign/galign/internal/kernel/wavefront"
	"github.com/galign/galign/internal/testkit/simulate"
)

// tabled returns a model with the same scores, but read from a table as a matrix's are.
func tabled(m *kernel.Model) *kernel.Model {
	table := *m
	for target := range byte(m.Letters) {
		for query := range byte(m.Letters) {
			table.Table = append(table.Table, m.Score(target, query))
		}
	}
	return &table
}

func reportCells(b *testing.B, cells int) {
	b.ReportMetric(float64(cells), "cells/op") // for gen/model
	b.ReportMetric(float64(b.N)*float64(cells)/b.Elapsed().Seconds()/1e9, "Gcells/s")
}

func benchmarkStrip[T kernel.Cell](b *testing.B, name string, k kernel.Kernel[T], model *kernel.Model, local bool) {
	random := rand.New(rand.NewPCG(1, 1))
	pair := kerneltest.Pair(model, simulate.Random(random, kerneltest.Bases, kernel.MaxBlock), simulate.Random(random, kerneltest.Bases, k.MaxHeight()))
	pair.Local = local
	k.Bind(pair)
	for _, band := range []struct {
		name           string
		width, columns int
	}{{"wide", 1 << 20, kernel.MaxBlock}, {"narrow", 512, 512}} {
		rows, columns := k.Height(1<<20, band.width), band.columns
		top := kernel.FirstRow(pair, columns, make([]T, 3*columns), k.Planes())
		bottom := top.CopyTo(make([]T, 3*columns), k.Planes())
		b.Run(name+"/"+band.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				k.Start(&top, rows)
				k.Block(&top, &bottom, 0, columns, nil)
			}
			reportCells(b, rows*columns)
		})
	}
}

// BenchmarkStrip times each strip kernel on the strips that it picks for a wide and for a narrow band.
func BenchmarkStrip(b *testing.B) {
	affine := kerneltest.Uniform(1, -2, kernel.Gap{Open: 2, Extend: 1})
	twoPiece := kerneltest.Uniform(2, -4, kernel.Gap{Open: 4, Extend: 2}, kernel.Gap{Open: 24, Extend: 1})
	for _, set := range simd.Available() {
		b.Run(set.String(), func(b *testing.B) {
			benchmarkStrip(b, "edit", bitvec.New(set), kerneltest.Uniform(0, -1, kernel.Gap{Extend: 1}), false)
			benchmarkStrip(b, "lcs", bitvec.New(set), kerneltest.Uniform(1, -1, kernel.Gap{}), false)
			benchmarkStrip(b, "affine8", gotoh.New[int8](set), affine, false)
			benchmarkStrip(b, "affine16", gotoh.New[int16](set), affine, false)
			benchmarkStrip(b, "affine32", gotoh.New[int32](set), affine, false)
			benchmarkStrip(b, "affine64", gotoh.New[int64](set), affine, false)
			benchmarkStrip(b, "twoPiece8", gotoh.New[int8](set), twoPiece, false)
			benchmarkStrip(b, "matrix8", gotoh.New[int8](set), tabled(affine), false)
			benchmarkStrip(b, "local8", gotoh.New[int8](set), affine, true)
			benchmarkStrip(b, "local16", gotoh.New[int16](set), affine, true)
			benchmarkStrip(b, "local32", gotoh.New[int32](set), affine, true)
			benchmarkStrip(b, "localMatrix8", gotoh.New[int8](set), tabled(affine), true)
		})
	}
}

// BenchmarkStriped times the local score of two unrelated sequences of a protein's length.
func BenchmarkStriped(b *testing.B) {
	const length = 400
	random := rand.New(rand.NewPCG(1, 1))
	model := tabled(kerneltest.Uniform(5, -6, kernel.Gap{Open: 11, Extend: 2}))
	pair := kerneltest.Pair(model, simulate.Random(random, kerneltest.Bases, length), simulate.Random(random, kerneltest.Bases, length))
	for _, set := range simd.Available() {
		b.Run(set.String(), func(b *testing.B) {
			b.ReportAllocs()
			for scorer := striped.New(set); b.Loop(); {
				if scorer.Score(pair) >= striped.Limit {
					b.Fatal("the score does not fit")
				}
			}
			reportCells(b, length*length)
		})
	}
}

// BenchmarkSuffixes times the backward pass of a suffix LCS bound over a whole matrix.
func BenchmarkSuffixes(b *testing.B) {
	const length = 3000
	random := rand.New(rand.NewPCG(1, 1))
	pair := &kernel.Pair{Target: simulate.Random(random, kerneltest.Bases, length), Query: simulate.Random(random, kerneltest.Bases, length)}
	for _, set := range simd.Available() {
		b.Run(set.String(), func(b *testing.B) {
			b.ReportAllocs()
			for table := suffixes.New(set); b.Loop(); {
				table.Start(suffixes.Plan{Pair: pair, Spacing: 128}, 1)
				if err := table.Fill(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
			reportCells(b, length*length)
		})
	}
}

// BenchmarkWavefront times a pair of 50 kb that differ by 1%. Its cells are wavefront cells.
func BenchmarkWavefront(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	length := 50_000
	if testing.Short() {
		length /= 5 // gen/model logs every branch
	}
	target := simulate.Random(random, kerneltest.Bases, length)
	query := simulate.Mutate(random, kerneltest.Bases, target, 0.01)
	limits := wavefront.Limits{Floor: -1 << 40, RowCells: 1000, BandCells: 1, Record: true, Memory: 1 << 25}
	for _, set := range simd.Available() {
		for _, c := range []struct {
			name  string
			model *kernel.Model
		}{
			{"edit", kerneltest.Uniform(0, -1, kernel.Gap{Extend: 1})},
			{"affine", kerneltest.Uniform(1, -2, kernel.Gap{Open: 2, Extend: 1})},
		} {
			b.Run(set.String()+"/"+c.name, func(b *testing.B) {
				b.ReportAllocs()
				a, pair := wavefront.New(set), kerneltest.Pair(c.model, target, query)
				var cost int64
				_, _, _ = a.Search(b.Context(), pair, limits) // takes the memory
				for b.Loop() {
					score, outcome, err := a.Search(b.Context(), pair, limits)
					if err != nil || outcome != kernel.Found {
						b.Fatal(outcome, err)
					}
					cost = c.model.Match*int64(len(target)+len(query)) - 2*score
				}
				extend := 2*c.model.LongExtend + c.model.Match
				unit := kernel.GCD(extend, 2*(c.model.Match-c.model.Mismatch))
				unit = kernel.GCD(unit, 2*c.model.Open)
				reportCells(b, int(cost*cost/extend/unit))
			})
		}
	}
}
