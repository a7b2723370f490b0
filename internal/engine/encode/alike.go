package encode

import (
	"slices"

	"github.com/galign/galign/internal/kernel"
)

// TwoScores returns a binary model with the scores of one whose table has only two, or else nil.
// Edit distance with missing data is such a model: N against A is no edit, and yet no match. The
// binary model calls it one, so its paths need [Relabel].
func TwoScores(model *kernel.Model) *kernel.Model {
	core := model.Core
	if model.Binary || core == nil || slices.ContainsFunc(model.Table, func(v int64) bool { return v != core.Match && v != core.Mismatch }) {
		return nil
	}
	binary := *model
	binary.Binary, binary.Match, binary.Mismatch, binary.Alike = true, core.Match, core.Mismatch, make([]bool, len(model.Table))
	for at, value := range model.Table {
		if binary.Alike[at] = value == core.Match; !binary.Alike[at] && at%(model.Letters+1) == 0 {
			return nil // equal letters are always alike
		}
	}
	return &binary
}

// Relabel appends to runs those of a path, with its diagonal steps named as the pair's model has them.
func Relabel(runs []kernel.Run, path *kernel.Path, pair *kernel.Pair) []kernel.Run {
	i, j := path.I, path.J
	for _, run := range slices.Backward(path.Runs) {
		n := int(run.Len)
		switch run.Op {
		case 'D':
			runs, j = append(runs, run), j+n
		case 'I':
			runs, i = append(runs, run), i+n
		default:
			runs = AppendDiagonal(runs, pair.Model, pair.Target[j:j+n], pair.Query[i:i+n])
			i, j = i+n, j+n
		}
	}
	slices.Reverse(runs)
	return runs
}

// AppendDiagonal appends, first to last, the runs of two sequences of one length that are aligned without gaps.
func AppendDiagonal(runs []kernel.Run, model *kernel.Model, target, query []byte) []kernel.Run {
	for len(target) > 0 {
		op, n := byte('='), kernel.CommonPrefix(target, query)
		if n == 0 {
			if n = 1; !model.Matches(target[0], query[0]) {
				op = 'X'
			}
		}
		runs, target, query = kernel.AddRun(runs, op, n), target[n:], query[n:]
	}
	return runs
}
