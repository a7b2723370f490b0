package bitvec

import "github.com/galign/galign/internal/kernel"

// Walk implements kernel.Kernel. With unit prices a match is always optimal, so
// the record is read only at letters that differ.
func (k *Kernel) Walk(top *kernel.Row[int8], lo int, path *kernel.Path) {
	k.trace = kernel.Grow(k.trace, 2*k.room*(path.J-lo+k.room))
	k.compute(top, lo, path.J, k.trace)
	target, query, runs := k.pair.Target[lo:path.J], k.pair.Query[k.top:path.I], path.Runs
	for {
		if equal := kernel.CommonSuffix(target, query); equal > 0 {
			target, query, runs = target[:len(target)-equal], query[:len(query)-equal], kernel.AddRun(runs, '=', equal)
		}
		column, row := len(target)-1, len(query)-1
		if column < 0 || row < 0 {
			break
		}
		word, bit := uint(row)/wordRows, uint(row)%wordRows
		record := 2*k.room*(column+int(word)) + int(k.slots[word%maxWords])
		// Which way the path turns cannot be predicted, so it is worked out without a branch.
		choice := k.trace[record] >> bit & 1
		if !k.lcs {
			choice |= ^k.trace[record+k.room] >> bit & 1 << 1
		}
		if k.pair.Alike != nil && k.pair.Matches(target[column], query[row]) {
			choice = 4
		}
		move := moves[choice]
		target, query, runs = target[:column+int(move.keepsColumn)], query[:row+int(move.keepsRow)], kernel.AddRun(runs, move.op, 1)
	}
	path.I, path.J, path.Runs = k.top+len(query), lo+len(target), runs
}

var moves = [...]struct{ op, keepsRow, keepsColumn byte }{{'D', 1, 0}, {'I', 0, 1}, {'X', 0, 0}, {'X', 0, 0}, {'=', 0, 0}}
