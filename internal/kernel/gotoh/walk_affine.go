package gotoh

import "github.com/galign/galign/internal/kernel"

// walkAffine is the walk back for the usual case, one gap line. It takes
// the steps of stepBack, but keeps its state in registers.
func (k *Kernel[T]) walkAffine(lo int, path *kernel.Path) {
	pair, lanes, depth, trace := k.pair, k.lanes, k.depth, k.trace
	target, query, runs := pair.Target[lo:path.J], pair.Query[k.top:path.I], path.Runs
	deleting, inserting, skips := path.Deleting != 0, path.Inserting != 0, k.skipsEqual()
	match, mismatch, record := int64(k.fit(pair.Match)), int64(k.fit(pair.Mismatch)), k.recordSize()
	for len(target) > 0 && len(query) > 0 && !path.Started {
		column, row := len(target)-1, len(query)-1
		if skips && !deleting && !inserting && target[column] == query[row] {
			equal := kernel.CommonSuffix(target, query)
			target, query, runs = target[:len(target)-equal], query[:len(query)-equal], kernel.AddRun(runs, '=', equal)
			continue
		}
		at := (column*depth+row)*record + lanes - 1 - int(uint32(row)/uint32(depth))
		diagonal := mismatch
		switch {
		case pair.Local:
			diagonal = int64(trace[at+2*lanes])
		case !pair.Uniform():
			diagonal = int64(k.table[int(target[column])*k.tableStride()+int(query[row])])
		case target[column] == query[row]:
			diagonal = match
		}
		deletion, insertion := int64(trace[at]), int64(trace[at+lanes])
		best := max(diagonal, deletion, insertion)
		opened := best - pair.Open
		closed := (!deleting || opened >= deletion) && (!inserting || opened >= insertion)
		switch {
		case pair.Local && closed && best <= 0:
			path.Started, deleting, inserting = true, false, false
		case closed && diagonal == best:
			op := byte('X')
			if pair.Matches(target[column], query[row]) {
				op = '='
			}
			target, query, runs, deleting, inserting = target[:column], query[:row], kernel.AddRun(runs, op, 1), false, false
		case closed && deletion == best || deleting && deletion >= opened:
			target, runs, deleting, inserting = target[:column], kernel.AddRun(runs, 'D', 1), true, false
		default:
			query, runs, deleting, inserting = query[:row], kernel.AddRun(runs, 'I', 1), false, true
		}
	}
	path.I, path.J, path.Runs, path.Deleting, path.Inserting = k.top+len(query), lo+len(target), runs, 0, 0
	if deleting {
		path.Deleting = 1
	} else if inserting {
		path.Inserting = 1
	}
}
