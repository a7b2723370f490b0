package wavefront

import "github.com/galign/galign/internal/kernel/simd"

// StripPrices returns Limits.RowCells and Limits.BandCells for the strips of package bitvec, or
// else of package gotoh. Wavefronts gain little from longer vectors, and strips nearly in proportion.
func StripPrices(set simd.Set, bitVectors bool) (rowCells, bandCells int) {
	p := prices[set].gaps
	if bitVectors {
		p = prices[set].bits
	}
	return p.rowCells, p.bandCells
}

type price struct{ rowCells, bandCells int }

// prices are from the engine's BenchmarkAlign, with and without wavefronts. Those of
// NEON are AVX2's, scaled by the modelled cycles in docs/kernels.md.
var prices = [simd.Sets]struct{ bits, gaps price }{
	simd.Portable: {price{6, 200}, price{40, 20}},
	simd.AVX2:     {price{10, 400}, price{20, 100}},
	simd.AVX512:   {price{10, 700}, price{18, 160}},
	simd.NEON:     {price{12, 340}, price{25, 65}},
}
