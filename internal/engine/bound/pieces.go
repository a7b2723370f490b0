package bound

import (
	"context"
	"math/bits"
	"slices"

	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
)

// pieces finds where in a long target a query can score well. Cut the query into more
// pieces than an alignment that reaches the floor can afford to break: by the pigeonhole
// principle one of them stands in the target letter for letter, and the alignment lies around it.
type pieces struct {
	table     gram.Table
	diagonals []int // of the unbroken pieces, rising
}

// minSeededRatio is how many times longer than a span the target must be for pieces to pay.
const minSeededRatio = 4

// BreakPrice returns the least that an alignment loses, under uniform scores, on a piece of the query
// in which it makes one edit, or two. An insertion is shared by the pieces at its two ends.
func BreakPrice(model *kernel.Model, pieceLength, edits int) int64 {
	mismatches, deletion := int64(edits)*(model.Match-model.Mismatch), model.GapCost(edits)
	insertion := int64(edits)*model.Match + model.GapCost(2*edits)/2
	price := min(mismatches, deletion, insertion, int64(pieceLength)*(model.Match+model.MinExtend))
	if edits == 2 {
		return min(price, 2*BreakPrice(model, pieceLength, 1))
	}
	return price
}

// PiecePrice is BreakPrice for one edit, under some ends. A free end of the query skips a whole piece for the loss of its matches.
func PiecePrice(model *kernel.Model, ends *kernel.Pair, pieceLength int) int64 {
	price := BreakPrice(model, pieceLength, 1)
	if ends.FreeQueryStart || ends.FreeQueryEnd {
		return min(price, int64(pieceLength)*model.Match)
	}
	return price
}

// piecePrice returns the price of breaking a piece, or 0 if pieces do not apply, and
// how many may break for less because the query's ends are free.
func piecePrice(pair *kernel.Pair, pieceLength int) (price int64, cheap int) {
	if !pair.Uniform() || !pair.FreeTargetStart || !pair.FreeTargetEnd {
		return 0, 0
	}
	if pair.FreeQueryStart || pair.FreeQueryEnd {
		cheap = 2
	}
	return PiecePrice(pair.Model, pair, pieceLength), cheap
}

// SeededFloor returns the lowest floor for which pieces of the given length are enough, if there is one.
func SeededFloor(pair *kernel.Pair, pieceLength int) (int64, bool) {
	price, cheap := piecePrice(pair, pieceLength)
	breakable := len(pair.Query)/pieceLength - cheap
	floor := pair.Best*int64(len(pair.Query)) - price*int64(breakable) + 1
	return floor, price > 0 && breakable > 0 && len(pair.Target) >= minSeededRatio*LongestSpan(pair, floor)
}

// ShortestSeed returns the length of piece that seldom matches DNA by chance within a span of the query.
func ShortestSeed(queryLength, least int) int { return least + bits.Len(uint(queryLength))/2 }

// find sets p.diagonals. It reports false if that is not possible or not worth it, as in repeats, or if ctx has ended.
func (p *pieces) find(ctx context.Context, pair *kernel.Pair, floor int64, span, minSeed int) bool {
	n := len(pair.Query)
	shortest := ShortestSeed(n, minSeed)
	price, cheap := piecePrice(pair, shortest)
	if price == 0 || len(pair.Target) < minSeededRatio*span {
		return false
	}
	count := max(pair.Best*int64(n)-floor, 0)/price + 1 + int64(cheap)
	if int64(n)/count < int64(shortest) || !p.scan(ctx, pair, int(count), min(shortest, gram.MaxLength)) {
		return false
	}
	slices.Sort(p.diagonals)
	return true
}

// The effort of a scan is counted in looks at a chain, and is limited by the target's length.
const (
	minEffort      = 256 // lets short targets have a few hits
	hitEffort      = 32
	lettersPerLook = 16 // of a comparison
	scanStretch    = 1 << 20
)

// scan lists the diagonals on which a piece matches. Every gram of the pieces is
// indexed, so the target needs a look only as often as a whole piece must show one.
func (p *pieces) scan(ctx context.Context, pair *kernel.Pair, count, gramLength int) bool {
	length := len(pair.Query) / count
	stride := min(length-gramLength+1, 64)
	h := p.table.Reset(gramLength, 8*count*stride, len(pair.Query))
	for piece := range count {
		for i := piece * length; i < piece*length+stride; i++ {
			p.table.Add(h.At(pair.Query, i), i)
		}
	}

	p.diagonals = p.diagonals[:0]
	target, effort := pair.Target, minEffort+len(pair.Target)/2+4*count
	for j := 0; j+gramLength <= len(target); {
		for last := min(j+scanStretch, len(target)-gramLength); j <= last; j += stride {
			for entry := p.table.Heads[h.At(target, j)]; entry != 0; entry = p.table.Next[entry-1] {
				i := int(entry - 1)
				inPiece := int(uint32(i) % uint32(length))
				if start := j - inPiece; start >= 0 && start+length <= len(target) {
					equal := kernel.CommonSuffix(target[start:start+length], pair.Query[i-inPiece:][:length])
					if effort -= equal / lettersPerLook; equal == length {
						p.diagonals, effort = append(p.diagonals, j-i), effort-hitEffort
					}
				}
				if effort--; effort < 0 {
					return false
				}
			}
		}
		if ctx.Err() != nil {
			return false
		}
	}
	return true
}
