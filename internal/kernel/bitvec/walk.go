package bitvec

import "github.com/galign/galign/internal/kernel"

// Walk implements kernel.Kernel. With unit prices a match is always optimal, so
// the record is read only at letters that differ.
func (k *Kernel) Walk(top *kernel.Row[int8], lo int, path *kernel.Path) {
	k.trace = kernel.Grow(k.trace, path.J-lo+words)
	k.compute(top, lo, path.J, k.trace)
	pair := k.pair
	for path.SkipEqual(pair, k.top, lo); path.I > k.top && path.J > lo; path.SkipEqual(pair, k.top, lo) {
		row := uint(path.I - k.top - 1)
		word, bit := int(row/wordRows), uint64(1)<<(row%wordRows)
		record, s := &k.trace[path.J-lo-1+word], slot(word)
		switch {
		case pair.Matches(pair.Target[path.J-1], pair.Query[path.I-1]):
			path.Diagonal(true, 1)
		case !k.lcs && record.diagonalFree[s]&bit == 0:
			path.Diagonal(false, 1)
		case record.noDeletion[s]&bit == 0:
			path.Delete(1)
		default:
			path.Insert(1)
		}
	}
}
