package many

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
)

// index says which grams occur in which tiles of the targets. A tile is a stretch of one target:
// all of a gene, or some thousands of letters of a chromosome. A gram belongs to the tile in which it starts.
// Letters other than bases are read as one of the bases, which only makes more grams seem to occur.
type index struct {
	gram, tile int      // their lengths
	firstTiles []int32  // by target, and one more
	words      int      // in a row: a bit for each tile, and a word to spare
	rows       []uint64 // by gram; one more has every bit set
	// continues has the bit of each tile whose target goes on in the next.
	continues []uint64
	longest   int // the most tiles of a target
	// wild counts the letters of each tile that may stand for another.
	wild []uint16
}

// lazyIndex is an index that is built when the searches without it have cost as much as building it does.
type lazyIndex struct {
	index
	possible bool
	forgone  atomic.Int64 // letters that were searched without it, weighted by the cost of that
	allocate sync.Once
	afforded bool
	// Each search that wants the index builds words of it until all are taken.
	taken, built atomic.Int64
}

// From BenchmarkSearch.
const (
	// There are this many times more grams than a tile has letters, at a bit each. A window of a
	// long target has two tiles or more; a tile of its own may be fuller, as shorter grams bound more edits.
	sparseness, leastSparseness = 8, 2
	// Targets up to this length get a tile each. The lanes are quick enough for those under leastTile.
	mostWholeTile, leastTile = 4096, 48
	leastCutTile             = 2048
	longestGram              = 12
	// buildCost is the time of indexing a letter, as a multiple of that of a short query's LCS against it.
	buildCost = 4
	// An index of long targets up to this size costs no more than scanning them once, which takes as much new memory.
	smallIndex = 16 << 20
)

// plan chooses the lengths of tiles and grams. Longer grams are found by chance less often, but bound fewer edits.
func (x *lazyIndex) plan(s *Set) {
	if !s.DNA || s.Swaps || s.encoder == nil || s.letters == 0 || s.Scoring.Full().Letters < encode.PlainBases {
		return
	}
	var sum, all int64
	for _, length := range s.lengths {
		all += int64(length)
	}
	usual := 0 // nine in ten letters are in targets of at most this length
	for slot := 0; sum*10 < all*9; slot++ {
		usual = int(s.lengths[slot])
		sum += int64(usual)
	}
	tile := min(usual+usual/8, int(s.lengths[len(s.lengths)-1]))
	ratio := leastSparseness
	if usual > mostWholeTile {
		// A search reads a bit for every tile, and then the letters of a few.
		tile, ratio = max(int(2*math.Sqrt(float64(s.letters))), leastCutTile), sparseness
	}
	if s.Eager {
		tile = min(tile, 1+len(s.slots)%4*20+usual%50)
	} else if tile < leastTile {
		return
	}
	x.firstTiles = make([]int32, s.Len()+1)
	for x.gram = 2; x.gram < longestGram && 1<<(2*x.gram) < tile*ratio; {
		x.gram++
	}
	if usual > mostWholeTile {
		tile = max(1<<(2*x.gram)/sparseness, 1)
	}
	for ; 1<<(2*x.gram) >= leastSparseness*tile && !x.possible; tile *= 2 {
		x.cut(s, tile)
		x.possible = x.size() <= s.Memory*3/4
	}
}

func (x *index) cut(s *Set, tile int) {
	x.tile, x.longest = tile, 0
	for t, slot := range s.slots {
		tiles := max((int(s.lengths[slot])+tile-1)/tile, 1)
		x.firstTiles[t+1], x.longest = x.firstTiles[t]+int32(tiles), max(x.longest, tiles)
	}
	x.words = (x.tiles()+63)/64 + 1
}

func (x *index) tiles() int  { return int(x.firstTiles[len(x.firstTiles)-1]) }
func (x *index) grams() int  { return 1 << (2 * x.gram) }
func (x *index) size() int64 { return 8 * int64(x.words) * int64(x.grams()+2) }

// get returns the index, or nil if it does not pay yet. The caller's search would cost some letters without it.
func (x *lazyIndex) get(ctx context.Context, s *Set, wild *[256]bool, cost int64) (*index, error) {
	words := int64(x.words - 1)
	switch {
	case !x.possible:
		return nil, nil
	case x.built.Load() == words:
		return &x.index, nil
	case !s.Eager && (x.longest == 1 || x.size() > smallIndex) && x.forgone.Add(min(cost, (buildCost-1)*s.letters)) < buildCost*s.letters:
		return nil, nil
	}
	x.allocate.Do(func() {
		if x.afforded = s.afford(x.size()); x.afforded {
			x.rows, x.continues, x.wild = make([]uint64, x.words*(x.grams()+1)), make([]uint64, x.words), make([]uint16, 64*x.words)
			for w := range x.words {
				x.rows[x.grams()*x.words+w] = math.MaxUint64
			}
		}
	})
	if !x.afforded {
		return nil, nil
	}
	var b builder
	for ctx.Err() == nil && x.built.Load() < words {
		if word := x.taken.Add(1) - 1; word < words {
			b.fill(&x.index, s, wild, int(word))
			x.built.Add(1)
		} else {
			runtime.Gosched()
		}
	}
	return &x.index, ctx.Err()
}

// builder fills a column of the index in memory that stays in the cache.
type builder struct {
	column []uint64
	codes  []byte
}

func (b *builder) fill(x *index, s *Set, wild *[256]bool, word int) {
	var counts [32]uint32
	for code, original := range s.codes {
		if wild[original] {
			counts[code] = 1
		}
	}
	if b.column == nil {
		b.column = make([]uint64, x.grams())
	}
	target := x.targetOf(64 * word)
	for tile := 64 * word; tile < min(64*(word+1), x.tiles()); tile++ {
		for int(x.firstTiles[target+1]) <= tile {
			target++
		}
		if int(x.firstTiles[target+1]) > tile+1 {
			x.continues[tile/64] |= 1 << (tile % 64)
		}
		letters := s.targets.Letters(target)[(tile-int(x.firstTiles[target]))*x.tile:]
		b.codes = kernel.Grow(b.codes, min(len(letters), x.tile+x.gram-1))
		if s.encoder.Encode(b.codes, letters[:len(b.codes)]) >= encode.PlainBases && counts != [32]uint32{} {
			var count uint32
			for _, code := range b.codes {
				count += counts[code%32]
			}
			x.wild[tile] = uint16(min(count, math.MaxUint16))
		}
		mark(b.column, b.codes, x.gram, 1<<(tile%64))
	}
	for gram, tiles := range b.column {
		x.rows[gram*x.words+word], b.column[gram] = tiles, 0
	}
}

// mark sets a bit for every gram of some codes. It is not inlined, so that the loop has the registers to itself.
//
//go:noinline
func mark(column []uint64, codes []byte, length int, bit uint64) {
	if len(codes) < length {
		return
	}
	gram, mask := uint(0), uint(len(column)-1)
	for _, code := range codes[:length-1] {
		gram = gram<<2 + uint(code&3)
	}
	for _, code := range codes[length-1:] {
		gram = gram<<2 + uint(code&3)
		column[gram&mask] |= bit
	}
}

// targetOf returns the target that a tile belongs to.
func (x *index) targetOf(tile int) int {
	after, _ := slices.BinarySearch(x.firstTiles, int32(tile+1))
	return after - 1
}
