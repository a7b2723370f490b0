package estimate

import (
	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
)

// finder finds the exact matches that a chain is made of.
type finder struct {
	length int // of the grams
	table  gram.Table
	hash   gram.Hash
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

// index fills the table with the query's samples.
func (f *finder) index(setup *engine.Setup, pair *kernel.Pair) {
	n := len(pair.Query)
	queryStride, _ := strides(n)
	f.hash = f.table.Resize(f.length, 2*n/queryStride, 0)
	if helpers := setup.Borrow(min(n/(forkFactor*setup.ForkRows), mostIndexers) - 1); helpers > 0 {
		f.indexTogether(setup, pair.Query, helpers+1)
	} else {
		f.fill(pair.Query, 0, len(f.table.Heads))
	}
}

// mostIndexers is few, since each hashes all the samples and only the writing is divided.
const mostIndexers = 4

func (f *finder) indexTogether(setup *engine.Setup, query []byte, parts int) {
	_ = setup.Together(parts-1, func(part int) error { // which cannot fail
		f.fill(query, engine.Edge(len(f.table.Heads), part, parts), engine.Edge(len(f.table.Heads), part+1, parts))
		return nil
	})
}

// fill sets the table's slots from one up to another.
func (f *finder) fill(query []byte, first, end int) {
	const batch = 128
	queryStride, _ := strides(len(query))
	heads, h, last := f.table.Heads[first:end], f.hash, len(query)-f.length
	clear(heads)
	// Neither loop has a branch that could be mispredicted.
	var own [batch]struct{ slot, row int32 }
	for i := 0; i <= last; {
		count := 0
		for stop := min(i+(batch-1)*queryStride, last); i <= stop; i += queryStride {
			slot := int(h.At(query, i)) - first
			own[count%batch].slot, own[count%batch].row = int32(slot), int32(i)
			count -= (slot - len(heads)) &^ slot >> 63
		}
		for _, sample := range own[:count] {
			// A slot that was taken becomes negative.
			slot := &heads[sample.slot]
			*slot = (sample.row + 1) | (*slot|-*slot)>>31
		}
	}
}

// find appends the hits from one column up to another, from left to right.
func (f *finder) find(hits []anchor, pair *kernel.Pair, from, to int) []anchor {
	query, target := pair.Query, pair.Target[:min(to+f.length-1, len(pair.Target))]
	queryStride, targetStride := strides(len(query))
	heads, h, length := f.table.Heads, f.hash, f.length
	for j := from; j+length <= len(target); j += targetStride {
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
	return hits
}
