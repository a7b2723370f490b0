package lanes

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
)

// A PairKernel aligns pairs globally, with a query as well as a target in each lane.
type PairKernel interface {
	// Fit returns the band that is computed for a given one, and about the bytes that its record takes for some columns.
	Fit(band Band, columns int) (fitted Band, record int)
	// Sweep computes up to a vector of pairs without empty sequences, in a band that holds the main
	// diagonal and the last of each. It reports false if a byte is not a letter, or has too high a code.
	Sweep(targets, queries [][]byte, band Band, paths bool) bool
	// Result returns a lane's score. If paths were wanted and the score is at least sure, it appends the
	// path's runs, last first. All alignments that reach sure must lie in the band.
	Result(lane int, sure int64, runs []kernel.Run) (int64, []kernel.Run)
}

// paired is the sequences of a PairKernel, both turned and as rows.
type paired struct {
	set                       simd.Set
	targets, queries          Group
	targetPacker, queryPacker Packer
}

func newPaired(set simd.Set, encoder *letters.Encoder) paired {
	return paired{set: set, targetPacker: Packer{Set: set, Encoder: encoder}, queryPacker: Packer{Set: set, Encoder: encoder}}
}

// row is a lane's codes, from their margin on. Checks of its bounds would take half the time of a walk.
type row struct{ margin unsafe.Pointer }

func (p *paired) rows(lane int) (target, query row) {
	return row{unsafe.Pointer(&p.targetPacker.row(lane)[0])}, row{unsafe.Pointer(&p.queryPacker.row(lane)[0])}
}

// before returns the eight codes before a place in the row, the nearest in the top byte.
func (r row) before(at int) uint64 {
	return binary.LittleEndian.Uint64((*[rowMargin]byte)(unsafe.Add(r.margin, at))[:])
}

// equalBefore returns how many codes are equal before a place in each of two rows.
func equalBefore(a, b row, inA, inB int) int {
	shorter := min(inA, inB)
	for equal := 0; equal < shorter; equal += rowMargin {
		if differ := a.before(inA-equal) ^ b.before(inB-equal); differ != 0 {
			return min(equal+bits.LeadingZeros64(differ)>>3, shorter)
		}
	}
	return shorter
}

// finish completes a path that has reached the first row or column.
func finish(runs []kernel.Run, i, j int) []kernel.Run {
	if i > 0 {
		return kernel.AddRun(runs, 'I', i)
	} else if j > 0 {
		return kernel.AddRun(runs, 'D', j)
	}
	return runs
}

// Pairs is a PairKernel for affine gaps.
//
// A shorter query is padded to the longest, and its target with as many of the same pad. Those
// match each other down the last diagonal. A path that strays from the pair's own corner gains
// nothing by it: it needs the same gap letters, and pads that meet letters are mismatches.
type Pairs struct {
	paired
	gaps     *Gaps[int8]
	recorded bool
	scores   Scores
}

// NewPairs returns a kernel for a uniform model that Walks takes and whose differences fit a byte.
func NewPairs(set simd.Set, model *kernel.Model, encoder *letters.Encoder) *Pairs {
	codes := make([]byte, model.Letters)
	for code := range codes {
		codes[code] = byte(code)
	}
	k := NewGaps[int8](set, model, codes, Ends{}, false)
	kernel.Fill(k.field(scoreField), k.score(model.Match))
	kernel.Fill(k.field(scoreField+1), k.score(model.Mismatch))
	return &Pairs{paired: newPaired(set, encoder), gaps: k}
}

// Fit implements PairKernel.
func (p *Pairs) Fit(band Band, columns int) (_ Band, record int) {
	return band, 2 * min(band.Hi-band.Lo+blockColumns, columns) * columns * p.set.Size()
}

// Sweep implements PairKernel. It takes all codes but that of pad.
func (p *Pairs) Sweep(targets, queries [][]byte, band Band, paths bool) bool {
	k, g := p.gaps, &p.targets
	highest := p.queryPacker.pack(&p.queries, queries, 0)
	k.queries, k.rows = &p.queries, int(p.queries.longest)
	longest := 0
	for lane, target := range targets {
		longest = max(longest, len(target)+k.rows-len(queries[lane]))
	}
	if max(highest, p.targetPacker.pack(g, targets, longest)) == pad {
		return false
	}
	for lane, query := range queries {
		g.lengths[lane] += int32(k.rows - len(query))
	}
	if g.shortest, g.longest, p.recorded = slices.Min(g.lengths), int32(longest), paths; paths {
		k.sweepRecorded(g, 0, band, &p.scores)
	} else {
		k.sweep(g, 0, band, &p.scores, false)
	}
	return true
}

// Result implements PairKernel.
func (p *Pairs) Result(lane int, sure int64, runs []kernel.Run) (int64, []kernel.Run) {
	n := int(p.queries.lengths[lane])
	pads := p.gaps.rows - n
	score := int64(p.scores[lane]) - p.gaps.model.Match*int64(pads)
	if p.recorded && score >= sure {
		m := int(p.targets.lengths[lane]) - pads
		runs = kernel.Reserve(runs, n+m)
		runs = runs[:len(runs)+len(p.walk(lane, n, m, runs[len(runs):][:n+m]))]
	}
	return score, runs
}

// walk is that of Gaps for rows of codes, and fills some first runs.
func (p *Pairs) walk(lane, i, j int, runs []kernel.Run) []kernel.Run {
	k, n, last := p.gaps, 0, diagonalStep
	target, query := p.rows(lane)
	match, mismatch := int(k.field(scoreField)[0]), int(k.field(scoreField + 1)[0])
	for i > 0 && j > 0 {
		differ, diagonal := target.before(j)^query.before(i), mismatch
		if differ>>56 == 0 {
			diagonal = match
		}
		if differ>>56 != 0 || last != diagonalStep {
			at := k.cell(i, j, k.lanes) + lane
			last = nextStep(last, diagonal, int(k.record[at]), int(k.record[at+k.lanes]), int(k.model.Open))
		}
		if differ>>56 == 0 && last == diagonalStep {
			equal := equalBefore(target, query, j, i)
			runs[n] = kernel.Run{Op: '=', Len: int32(equal)}
			i, j, n = i-equal, j-equal, n+1
			continue
		}
		step := &steps[last&3]
		if n > 0 && runs[n-1].Op == step.op {
			runs[n-1].Len++
		} else {
			runs[n], n = kernel.Run{Op: step.op, Len: 1}, n+1
		}
		i, j = i-int(step.rows), j-int(step.columns)
	}
	return finish(runs[:n], i, j)
}
