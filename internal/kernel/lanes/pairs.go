package lanes

import (
	"slices"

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
	path     kernel.Path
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
		p.path.Reset(n, int(p.targets.lengths[lane])-pads, 0)
		p.gaps.walk(p.targetPacker.row(lane)[rowMargin:], p.queryPacker.row(lane)[rowMargin:], 1, lane, &p.path)
		runs = append(runs, p.path.Runs...)
	}
	return score, runs
}
