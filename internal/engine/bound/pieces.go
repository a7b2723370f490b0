package bound

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
)

// pieces finds where in a long target a query can score well. Cut the query into more
// pieces than an alignment that reaches the floor can afford to break: by the pigeonhole
// principle one of them stands in the target letter for letter, and the alignment lies around it.
type pieces struct {
	table          gram.Table
	hash           gram.Hash
	length, stride int          // of the pieces, and of the looks at the target
	effort         atomic.Int64 // that is left
	found          engine.Ordered[[]int]
	diagonals      []int // of the unbroken pieces, rising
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
func (p *pieces) find(ctx context.Context, setup *engine.Setup, pair *kernel.Pair, floor int64, span int) bool {
	n := len(pair.Query)
	shortest := ShortestSeed(n, setup.MinSeed)
	price, cheap := piecePrice(pair, shortest)
	if price == 0 || len(pair.Target) < minSeededRatio*span {
		return false
	}
	count := max(pair.Best*int64(n)-floor, 0)/price + 1 + int64(cheap)
	if int64(n)/count < int64(shortest) || !p.scan(ctx, setup, pair, int(count), min(shortest, gram.MaxLength)) {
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
)

// A chunk of a scan has looksPerRow looks for each row that is worth a goroutine, and it takes chunksPerFork to pay for one.
const looksPerRow, chunksPerFork = 2, 4

// scan lists the diagonals on which a piece matches. Every gram of the pieces is
// indexed, so the target needs a look only as often as a whole piece must show one.
func (p *pieces) scan(ctx context.Context, setup *engine.Setup, pair *kernel.Pair, count, gramLength int) bool {
	p.length = len(pair.Query) / count
	p.stride = min(p.length-gramLength+1, 64)
	p.hash = p.table.Reset(gramLength, 8*count*p.stride, len(pair.Query))
	for piece := range count {
		for i := piece * p.length; i < piece*p.length+p.stride; i++ {
			p.table.Add(p.hash.At(pair.Query, i), i)
		}
	}

	p.diagonals = p.diagonals[:0]
	p.effort.Store(int64(minEffort + len(pair.Target)/2 + 4*count))
	looks := (len(pair.Target)-gramLength)/p.stride + 1
	chunks := max(looks/(looksPerRow*setup.ForkRows), 1)
	if helpers := setup.Borrow(chunks/chunksPerFork - 1); helpers > 0 {
		return p.scanTogether(ctx, setup, pair, looks, helpers, chunks)
	}
	for chunk := 0; chunk < chunks && p.goesOn(ctx); chunk++ {
		p.diagonals = p.look(p.diagonals, pair, engine.Edge(looks, chunk, chunks), engine.Edge(looks, chunk+1, chunks))
	}
	return p.goesOn(ctx)
}

func (p *pieces) goesOn(ctx context.Context) bool { return p.effort.Load() >= 0 && ctx.Err() == nil }

func (p *pieces) scanTogether(ctx context.Context, setup *engine.Setup, pair *kernel.Pair, looks, helpers, chunks int) bool {
	_ = p.found.Deal(setup, helpers, chunks, func(_, chunk int, diagonals *[]int) error { // which cannot fail
		if *diagonals = (*diagonals)[:0]; p.goesOn(ctx) {
			*diagonals = p.look(*diagonals, pair, engine.Edge(looks, chunk, chunks), engine.Edge(looks, chunk+1, chunks))
		}
		return nil
	}, func(_ int, diagonals *[]int) { p.diagonals = append(p.diagonals, *diagonals...) })
	return p.goesOn(ctx)
}

// look appends the diagonals that the looks from one up to another find, unless the effort runs out.
func (p *pieces) look(diagonals []int, pair *kernel.Pair, first, end int) []int {
	target, heads, h, length, stride := pair.Target, p.table.Heads, p.hash, p.length, p.stride
	allowed := p.effort.Load()
	effort := allowed
	for j := first * stride; j < end*stride && effort >= 0; j += stride {
		for entry := heads[h.At(target, j)]; entry != 0 && effort >= 0; entry = p.table.Next[entry-1] {
			i := int(entry - 1)
			inPiece := int(uint32(i) % uint32(length))
			if start := j - inPiece; start >= 0 && start+length <= len(target) {
				equal := kernel.CommonSuffix(target[start:start+length], pair.Query[i-inPiece:][:length])
				if effort -= int64(equal / lettersPerLook); equal == length {
					diagonals, effort = append(diagonals, j-i), effort-hitEffort
				}
			}
			effort--
		}
	}
	p.effort.Add(effort - allowed)
	return diagonals
}
