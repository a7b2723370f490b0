package estimate

import (
	"cmp"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
)

// finder finds the exact matches that a chain is made of.
type finder struct {
	table gram.Table
	hits  []anchor
}

// strides returns how far apart the samples of each sequence are. They share no
// factor, so they meet on every diagonal. A long pair has a wide band, and can
// afford longer stretches without an anchor.
func strides(queryLength int) (query, target int) {
	if queryLength < 1<<18 {
		return 7, 4
	}
	return 17, 8
}

// find lists the hits of grams of some length between two corners, from left to right.
func (f *finder) find(pair *kernel.Pair, length int, from, to anchor) {
	query, target := pair.Query[:to.i], pair.Target[:to.j]
	queryStride, targetStride := strides(len(pair.Query))
	h := f.table.Reset(length, 2*int(to.i-from.i)/queryStride, 0)
	heads, hits := f.table.Heads, f.hits[:0]
	for i := int(from.i); i+length <= len(query); i += queryStride {
		// Without a branch, which could not be predicted: a slot that was taken becomes negative.
		slot := &heads[h.At(query, i)]
		*slot = int32(i+1) | (*slot|-*slot)>>31
	}
	for j := int(from.j); j+length <= len(target); j += targetStride {
		i := int(heads[h.At(target, j)]) - 1
		// Most slots are empty or hold another gram, and one test for both is easier to predict.
		if (gram.Word(query, max(i, 0))^gram.Word(target, j))&h.First|uint64(i>>31) != 0 {
			continue
		}
		// A long match gets the hits that it would have had, and no more looks at the table.
		if equal := kernel.CommonPrefix(query[i:], target[j:]); equal >= length {
			for done := 0; done+length <= equal; done += queryStride * targetStride {
				hits = append(kernel.Reserve(hits, 1), anchor{int32(i + done), int32(j + done)})
			}
			j += equal &^ (targetStride - 1)
		}
	}
	f.hits = hits
}

// findTogether divides the query, and leaves all hits with the first finder. A part is looked
// for on the diagonals between the corners and some way beyond, where a path that strays further has no anchors.
func (c *chain) findTogether(setup *engine.Setup, pair *kernel.Pair, parts int) {
	const strayShare = 32
	n, m := len(pair.Query), len(pair.Target)
	lo, hi := min(m-n, 0)-n/strayShare, max(m-n, 0)+n/strayShare
	_ = setup.Together(parts-1, func(part int) error { // which cannot fail
		top, bottom := part*n/parts, (part+1)*n/parts
		c.finders[part].find(pair, c.length, anchor{int32(top), int32(max(top+lo, 0))}, anchor{int32(bottom), int32(min(bottom+hi, m))})
		return nil
	})
	all := c.finders[0]
	for _, f := range c.finders[1:parts] {
		all.hits = append(kernel.Reserve(all.hits, len(f.hits)), f.hits...)
	}
	slices.SortFunc(all.hits, func(a, b anchor) int { return cmp.Compare(a.j, b.j) })
}
