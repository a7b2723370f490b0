package search

import (
	"math/bits"

	"github.com/galign/galign/pkg/score"
)

// The rough times of a pairIndex, in nanoseconds (BenchmarkManyPatterns).
const (
	pairPassCost = 2.0 // per letter, for the blocks and planes
	siftCost     = 1.0 // per letter and spacing
	lookUpCost   = 20.0
	glanceCost   = 1.0 // per diagonal and edit
	// crowdedPieces is how much slower pieces are once they no longer fit the cache.
	crowdedPieces = 2.0
)

// byBlock has a value for each length of a block.
type byBlock [longestBlock + 1]float64

// planPairs returns the pair indexes that pay, and the probes left to other finders.
// Each length of block costs a pass over the text, so probes may share a shorter one.
func (s *Searcher) planPairs() (finders []finder, rest []int) {
	var savings [longestBlock + 1]byBlock // by the longest block that a probe has room for
	for i := range s.probes {
		if longest := s.longestBlock(i); longest > 0 {
			for block, saved := range s.savings(i, longest) {
				savings[longest][block] += saved
			}
		}
	}
	chosen := s.chooseBlocks(&savings)
	var indexes [longestBlock + 1]pairIndex
	for i := range s.probes {
		block := bits.Len(chosen&(2<<s.longestBlock(i)-1)) - 1
		if block > 0 {
			indexes[block].block = block
		}
		if block <= 0 || s.savings(i, block)[block] == 0 || !indexes[block].add(s, i) {
			rest = append(rest, i)
		}
	}
	for block := range indexes {
		if x := &indexes[block]; len(x.members) > 0 {
			x.build(s)
			finders = append(finders, x)
		}
	}
	return finders, rest
}

// longestBlock returns 0 for a probe that no pairIndex can take.
func (s *Searcher) longestBlock(probe int) int {
	block := min(len(s.probes[probe].letters)/(s.distance+2), longestBlock)
	if block < shortestBlock || s.distance == 0 || s.distance > glanceDistance ||
		s.letters.alphabet != score.DNA || len(s.probes) >= 1<<(32-blockBits) {
		return 0
	}
	return block
}

// savings estimates what each length of block saves a probe, per letter of a random text.
func (s *Searcher) savings(probe, longest int) (saved byBlock) {
	p, keys := &s.probes[probe], 0
	for between := range s.distance + 1 {
		keys += (s.distance + 1 - between) * (2*min(between, s.slack) + 1)
	}
	alone := min(crowdedPieces*s.costOfPieces(p), s.costOfWhole(p))
	cost := float64(keys) * (lookUpCost + glanceCost*float64((2*s.slack+1)*(s.distance+1)))
	for block := 1; block <= longest; block++ {
		if cost *= p.chance * p.chance; block >= shortestBlock {
			saved[block] = max(alone-cost, 0)
		}
	}
	return saved
}

// chooseBlocks returns the set of lengths that saves most, as bits.
func (s *Searcher) chooseBlocks(savings *[longestBlock + 1]byBlock) (best uint) {
	pass, most := pairPassCost, 0.0
	for between := range min(s.distance, glanceDistance) + 1 {
		pass += siftCost * float64(2*min(between, s.slack)+1)
	}
	for set := uint(0); set < 2<<longestBlock; set += 1 << shortestBlock {
		saved := -pass * float64(bits.OnesCount(set))
		for longest := range savings {
			if block := bits.Len(set&(2<<longest-1)) - 1; block > 0 {
				saved += savings[longest][block]
			}
		}
		if saved > most {
			best, most = set, saved
		}
	}
	return best
}
