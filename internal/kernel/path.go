package kernel

import "slices"

// Run is a number of alignment columns of one kind: '=', 'X', 'I' or 'D'.
type Run struct {
	Op  byte
	Len int32
}

// Path is an alignment being walked back from its end. It has reached (I,J).
type Path struct {
	I, J int
	// Deleting and Inserting have a bit for each gap line under which the last step,
	// a gap, is optimal. Whether that gap opens at (I,J) is yet to be looked up.
	Deleting, Inserting uint8
	// Floor is a score that the path is known to have reached at (I,J).
	Floor int64
	// Started says that a local alignment starts at (I,J).
	Started bool
	// Runs lists the columns so far, last first.
	Runs []Run
}

// Reset begins a new path at a cell with the given score.
func (p *Path) Reset(i, j int, score int64) {
	*p = Path{I: i, J: j, Floor: score, Runs: p.Runs[:0]}
}

// InGap reports whether the last step was a gap that may run on.
func (p *Path) InGap() bool { return p.Deleting|p.Inserting != 0 }

// Diagonal steps back over n columns that all match, or all do not.
func (p *Path) Diagonal(match bool, n int) {
	p.I, p.J = p.I-n, p.J-n
	if match {
		p.add('=', n)
	} else {
		p.add('X', n)
	}
}

// Delete steps back over n target letters.
func (p *Path) Delete(n int) { p.J -= n; p.add('D', n) }

// Insert steps back over n query letters.
func (p *Path) Insert(n int) { p.I -= n; p.add('I', n) }

func (p *Path) add(op byte, n int) {
	if n > 0 {
		p.Runs = AddRun(p.Runs, op, n)
	}
}

// AddRun appends n > 0 columns to runs.
func AddRun(runs []Run, op byte, n int) []Run {
	if last := len(runs) - 1; last >= 0 && runs[last].Op == op {
		runs[last].Len += int32(n)
		return runs
	}
	return append(runs, Run{op, int32(n)})
}

// AddEdit appends some matches, maybe none, and one other column to runs, which have room for two more.
// It is for walks among many edits, and has no branch to mispredict.
func AddEdit(runs []Run, equal int, op byte) []Run {
	n, length := len(runs), int32(1)
	if n > 0 {
		joins := ((equal | int(runs[n-1].Op^op)) - 1) >> 63
		n, length = n+joins, runs[n-1].Len&int32(joins)+1
	}
	runs = runs[:n+2]
	runs[n] = Run{'=', int32(equal)}
	n -= -equal >> 63
	runs[n] = Run{op, length}
	return runs[:n+1]
}

// SamePlace reports whether two paths will take the same steps from here.
func (p *Path) SamePlace(other *Path) bool {
	return p.I == other.I && p.J == other.J && p.Deleting == other.Deleting && p.Inserting == other.Inserting &&
		p.Floor == other.Floor && p.Started == other.Started
}

// Append takes over the steps and the place of a path that started where p is.
func (p *Path) Append(rest *Path) {
	runs := p.Runs
	if len(rest.Runs) > 0 {
		runs = append(AddRun(runs, rest.Runs[0].Op, int(rest.Runs[0].Len)), rest.Runs[1:]...)
	}
	*p = *rest
	p.Runs = runs
}

// Score returns the score of the path's columns.
func (p *Path) Score(pair *Pair) (score int64) {
	target, query := pair.Target[p.J:], pair.Query[p.I:]
	for _, run := range slices.Backward(p.Runs) {
		n := int(run.Len)
		switch {
		case run.Op == 'D':
			score, target = score-pair.DeletionCost(target[:n]), target[n:]
		case run.Op == 'I':
			score, query = score-pair.InsertionCost(query[:n]), query[n:]
		case pair.Table == nil:
			score, target, query = score+int64(n)*pair.Score(target[0], query[0]), target[n:], query[n:]
		default:
			for i, letter := range target[:n] {
				score += pair.Score(letter, query[i])
			}
			target, query = target[n:], query[n:]
		}
	}
	return score
}

// SkipEqual steps back over equal letters, no further than row i and column j,
// and returns their number.
func (p *Path) SkipEqual(pair *Pair, i, j int) int {
	n := CommonSuffix(pair.Target[j:p.J], pair.Query[i:p.I])
	p.Diagonal(true, n)
	return n
}

// Finish completes a path that has reached the first row or column, or its local start.
func (p *Path) Finish(pair *Pair) {
	if !pair.FreeTargetStart {
		p.Delete(p.J)
	}
	if !pair.FreeQueryStart {
		p.Insert(p.I)
	}
}
