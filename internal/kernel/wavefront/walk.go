package wavefront

import "github.com/galign/galign/internal/kernel"

// Walk walks back from the end of the pair, after a Search that recorded and found it.
// It needs no gap wavefronts: it tries each gap length against the cells it would start from.
// It reports false, and the path is of no use, if the record was not enough to be sure of a step.
func (a *Aligner) Walk(path *kernel.Path) bool {
	s := a.cost
	if a.unsure = false; a.linear() && s < a.tabled {
		a.walkLinear(path)
		return true
	}
	for !a.unsure {
		if path.Diagonal(true, a.equal(s, path.I, path.J)); path.I == 0 || path.J == 0 {
			break
		}
		if a.diagonal(s, path.I, path.J) {
			s -= a.mismatch
			path.Diagonal(false, 1)
		} else if n := a.deletion(s, path.I, path.J); n > 0 {
			s -= a.gap(n)
			path.Delete(n)
		} else {
			n = a.insertion(s, path.I, path.J)
			s -= a.gap(n)
			path.Insert(n)
		}
	}
	path.Finish(a.pair)
	return !a.unsure
}

// equal returns the number of equal letters before a cell of cost s. The table tells where the search began to compare them.
func (a *Aligner) equal(s, i, j int) int {
	known := 0
	if k := j - i; s < a.tabled {
		from := max(a.cells[int(a.row(s-a.mismatch).any)+k]+1, 0)
		if r := a.row(s); a.linear() {
			opened := int(a.row(s-a.extend[0]).any) + k
			from = max(from, a.cells[opened-1]+1, a.cells[opened+1])
		} else {
			for _, line := range r.gaps[:a.lines] {
				from = max(from, a.cells[int(line[0])+k], a.cells[int(line[1])+k])
			}
		}
		known = max(j-int(from), 0)
	}
	return known + kernel.CommonSuffix(a.pair.Target[:j-known], a.pair.Query[:i-known])
}

// walkLinear walks through the table under linear gaps, without a branch for the turns.
func (a *Aligner) walkLinear(path *kernel.Path) {
	i, j, cells, runs := path.I, path.J, a.cells, kernel.Reserve(path.Runs, 2*a.cost+2)
	for s := a.cost; ; {
		equal := a.equal(s, i, j)
		if i, j = i-equal, j-equal; i == 0 || j == 0 {
			path.I, path.J, path.Runs = i+equal, j+equal, runs
			path.Diagonal(true, equal)
			path.Finish(a.pair)
			return
		}
		// Each is 1 if that step does not lead here.
		gapped := int(uint32(cells[int(a.row(s-a.mismatch).any)+j-i]-int32(j-1)) >> 31)
		inserts := int(uint32(cells[int(a.row(s-a.extend[0]).any)+j-i-1]-int32(j-1))>>31) & gapped
		i, j, s = i-1+gapped-inserts, j-1+inserts, s-a.mismatch+gapped*(a.mismatch-a.extend[0])
		runs = kernel.AddEdit(runs, equal, "XDI."[(gapped+inserts)&3])
	}
}

// diagonal reports whether a diagonal step is optimal into a cell of cost s.
func (a *Aligner) diagonal(s, i, j int) bool {
	return i > 0 && j > 0 && (a.pair.Target[j-1] == a.pair.Query[i-1] || a.within(s-a.mismatch, i-1, j-1))
}

// deletion returns the length of the optimal deletion into a cell that the walk
// takes, or 0: the shortest that follows a diagonal step, or else the longest.
func (a *Aligner) deletion(s, i, j int) int {
	length := 0
	for n := 1; n <= j && (n == 1 || !a.linear()); n++ {
		// A cell left of the first diagonal costs at least the gap that leads there.
		before := s - a.gap(n)
		if before < a.gap(max(i-j+n, 0)) {
			break
		}
		if a.within(before, i, j-n) {
			if length = n; a.diagonal(before, i, j-n) {
				break
			}
		}
	}
	return length
}

// insertion returns the length of the shortest optimal insertion into a cell that
// follows something else.
func (a *Aligner) insertion(s, i, j int) int {
	for n := 1; n < i && !a.unsure; n++ {
		before := s - a.gap(n)
		if a.within(before, i-n, j) && (a.lines == 1 || a.diagonal(before, i-n, j) || a.deletion(before, i-n, j) > 0) {
			return n
		}
	}
	return i
}
