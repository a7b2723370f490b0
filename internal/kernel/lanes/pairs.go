package lanes

import (
	"slices"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
)

// Pairs aligns pairs globally, with a query as well as a target in each lane.
//
// A shorter query is padded to the longest, and its target with as many of the same pad. Those
// match each other down the last diagonal. A path that strays from the pair's own corner gains
// nothing by it: it needs the same gap letters, and pads that meet letters are mismatches.
type Pairs struct {
	gaps             *Gaps[int8]
	packer           Packer
	targets, queries Group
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
	return &Pairs{gaps: k, packer: Packer{Set: set, Encoder: encoder}}
}

// Align sets the scores of up to a vector of pairs without empty sequences, and readies them for Walk if
// recorded. It reports false if a byte is not a letter, or has the code of pad.
func (p *Pairs) Align(targets, queries [][]byte, band Band, recorded bool, scores *Scores) bool {
	k, g := p.gaps, &p.targets
	highest := p.packer.pack(&p.queries, queries, 0)
	k.queries, k.rows = &p.queries, int(p.queries.longest)
	longest := 0
	for lane, target := range targets {
		longest = max(longest, len(target)+k.rows-len(queries[lane]))
	}
	if max(highest, p.packer.pack(g, targets, longest)) == pad {
		return false
	}
	for lane, query := range queries {
		g.lengths[lane] += int32(k.rows - len(query))
	}
	if g.shortest, g.longest = slices.Min(g.lengths), int32(longest); recorded {
		k.sweepRecorded(g, 0, band, scores)
	} else {
		k.sweep(g, 0, band, scores, false)
	}
	for lane, query := range queries {
		if scores[lane] != None {
			scores[lane] -= int32(k.model.Match) * int32(k.rows-len(query))
		}
	}
	return true
}

// Walk finds the path of a lane, all of whose optimal alignments must lie in the band.
func (p *Pairs) Walk(lane int, path *kernel.Path) {
	n := int(p.queries.lengths[lane])
	path.Reset(n, int(p.targets.lengths[lane])-(p.gaps.rows-n), 0)
	p.gaps.walk(p.targets.codes[lane:], p.queries.codes[lane:], p.gaps.lanes, lane, path)
}
