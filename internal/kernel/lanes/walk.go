package lanes

import (
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/pages"
)

// recording is a and b of every cell in the band: by block, row, column of the block, and lane.
type recording[T narrow] struct {
	record  []T
	used    int
	origins []int // by block: where its row 1 would be
	sideTop int   // the row above the outline's side
}

func (r *recording[T]) nextBlock(top, bottom, lanes int) []T {
	rowCells := 2 * blockColumns * lanes
	block := r.record[r.used:][:(bottom-top)*rowCells]
	r.origins, r.used = append(r.origins, r.used-top*rowCells), r.used+len(block)
	return block
}

// cell returns where a of a cell is in the record. Its b is a vector further on.
func (r *recording[T]) cell(i, j, lanes int) int {
	return r.origins[uint(j-1)/blockColumns] + 2*((i-1)*blockColumns+(j-1)&(blockColumns-1))*lanes
}

// A step back has a bit for a deletion and a higher one for the diagonal, which wins.
// Which step comes next cannot be predicted, so walks look it up and do not branch.
const insertionStep, deletionStep, diagonalStep = 0, 1, 2

var steps = [4]struct{ op, rows, columns, _ byte }{
	{op: 'I', rows: 1}, {op: 'D', columns: 1}, {op: 'X', rows: 1, columns: 1}, {op: 'X', rows: 1, columns: 1},
}

// nextStep is the tie rule, for a cell's three scores. In a gap, a step that keeps it open saves the price of opening.
func nextStep(last, diagonal, deletion, insertion, open int) int {
	deletion, insertion = deletion+bit(open, last == deletionStep), insertion+bit(open, last == insertionStep)
	return min(bit(diagonalStep, diagonal >= max(deletion, insertion))+bit(deletionStep, deletion >= insertion), diagonalStep)
}

// Walks reports whether Gaps.Walk takes a pair's rules: one gap line in which every letter costs something, and not local.
func Walks(pair *kernel.Pair) bool { return !pair.Local && len(pair.Gaps) == 1 && pair.LongExtend > 0 }

// RecordSize returns the bytes that Walk takes for a query and targets of at most some length.
func (k *Gaps[T]) RecordSize(band Band, columns int) int {
	columns = min(columns, k.rows+band.Hi) + 2*blockColumns
	return 2 * min(band.Hi-band.Lo+blockColumns, k.rows) * max(columns, blockColumns) * k.set.Size()
}

// Walk finds the paths of the lanes that wanted names, all of whose optimal alignments must lie in the
// band. It hands each to visit, with the cell in which it ends, and uses path again for the next.
func (k *Gaps[T]) Walk(g *Group, band Band, wanted uint64, path *kernel.Path, visit func(lane int, end kernel.End)) {
	var scores Scores
	for first := 0; first < g.Len(); first += k.lanes {
		k.sweepRecorded(g, first, band, &scores)
		for lane := first; lane < min(first+k.lanes, g.Len()); lane++ {
			if wanted>>lane&1 != 0 {
				end := k.end(lane-first, int(g.lengths[lane]), scores[lane])
				path.Reset(end.I, end.J, end.Score)
				k.walk(g.codes[lane:], lane-first, path)
				visit(lane, end)
			}
		}
	}
}

func (k *Gaps[T]) sweepRecorded(g *Group, first int, band Band, scores *Scores) {
	if size := k.RecordSize(band, int(g.longest)) / sizeOf[T](); len(k.record) < size {
		k.record = pages.Make[T](2*size, 2*size) // pages cost nothing until they are touched, and moving touches them twice
	}
	k.used, k.origins = 0, k.origins[:0]
	k.sweep(g, first, band, scores, true)
}

// end finds the cell with a lane's best score: the leftmost in the last row, or else the highest in the target's last column.
func (k *Gaps[T]) end(lane, length int, score int32) kernel.End {
	o, end := &k.outline, kernel.End{Score: int64(score), I: len(k.query), J: length, Found: true}
	if !k.ends.TargetEnd && !k.ends.QueryEnd {
		return end
	}
	// An end that was carried through the padding has kept its diagonal.
	carried := func(i, j int) { end.I = max(i-(j-length), 0) }
	columns, h := o.foot.steps-1, o.descent+o.foot.slope
	for j := range o.foot.steps {
		switch h += o.foot.gain(j, lane); {
		case h != score || j < o.reached:
		case j < length && k.ends.TargetEnd:
			end.J = j
			return end
		case j >= length && k.ends.QueryEnd:
			carried(len(k.query), j)
		}
	}
	for step := o.side.steps; k.ends.QueryEnd; step-- {
		if h == score {
			carried(k.sideTop+step, columns)
		}
		if step == 0 {
			break
		}
		h -= o.side.gain(step-1, lane)
	}
	return end
}

// walk takes the steps of the tie rule from the path's cell to the first row or column, and on to the start.
func (k *Gaps[T]) walk(codes []byte, lane int, path *kernel.Path) {
	model, width, skips := k.model, k.set.Size(), k.model.Uniform()
	i, j, runs, last := path.I, path.J, path.Runs, diagonalStep
	for i > 0 && j > 0 {
		target, query := k.codes[codes[(j-1)*width]], k.query[i-1]
		if skips && last == diagonalStep && target == query {
			equal := 1
			for equal < min(i, j) && k.codes[codes[(j-1-equal)*width]] == k.query[i-1-equal] {
				equal++
			}
			i, j, runs = i-equal, j-equal, kernel.AddRun(runs, '=', equal)
			continue
		}
		at := k.cell(i, j, k.lanes) + lane
		last = nextStep(last, int(k.score(model.Score(target, query))), int(k.record[at]), int(k.record[at+k.lanes]), int(model.Open))
		op := steps[last].op
		if last == diagonalStep && model.Matches(target, query) {
			op = '='
		}
		i, j, runs = i-int(steps[last].rows), j-int(steps[last].columns), kernel.AddRun(runs, op, 1)
	}
	path.I, path.J, path.Runs = i, j, runs
	path.Finish(&kernel.Pair{FreeTargetStart: k.ends.TargetStart, FreeQueryStart: k.ends.QueryStart})
}
