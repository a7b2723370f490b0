package circle

import (
	"bytes"
	"slices"

	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
)

// piece is a stretch of the query that starts in row i, and where in the target it stands letter for letter.
type piece struct{ i, j int32 }

// What piece.j holds if there is no one place.
const (
	absent  = -1
	unclear = -2 // there may be several
)

// pieces looks for stretches of the query, all of one length, round the whole target.
type pieces struct {
	list   []piece
	length int
	table  gram.Table
}

// add lists count pieces from row i on.
func (p *pieces) add(i, spacing, count int) {
	for k := range count {
		p.list = append(p.list, piece{int32(i + k*spacing), absent})
	}
}

// spread lists pieces over a query, at least a letter apart. Towards its ends they
// come closer than spacing, since all that lies outside the shared ones has to be swept. The outer few are packed.
func (p *pieces) spread(n, spacing, packed int) {
	for i, step := 0, p.length+1; 2*(i+p.length) < n; i += step {
		if p.list = append(p.list, piece{int32(i), absent}); len(p.list) > packed+2 {
			step = min(step+step/2, spacing)
		}
	}
	for _, mirrored := range slices.Backward(p.list) {
		p.list = append(p.list, piece{int32(n-p.length) - mirrored.i, absent})
	}
}

// find looks at the ring every stride letters, and so at one of the first stride grams of any piece that stands there.
func (p *pieces) find(query, ring []byte, gramLength, stride int) {
	// A crowded slot is a repeat, and would make the time quadratic.
	const longestChain, slotsPerEntry = 4, 4
	m, entries := len(ring)/2, len(p.list)*stride
	hash := p.table.Reset(gramLength, slotsPerEntry*entries, entries)
	heads, next := p.table.Heads, p.table.Next
	for k := range p.list {
		for piece, offset := &p.list[k], 0; offset < stride && piece.j == absent; offset++ {
			slot, chain := hash.At(query, int(piece.i)+offset), 0
			for entry := heads[slot]; entry != 0; entry = next[entry-1] {
				chain++
			}
			if chain == longestChain {
				piece.j = unclear
			} else {
				p.table.Add(slot, k*stride+offset)
			}
		}
	}
	for at := stride - 1; at < m+stride-1; at += stride {
		for entry := heads[hash.At(ring, at)]; entry != 0; entry = next[entry-1] {
			piece, j := &p.list[uint32(entry-1)/uint32(stride)], at-int(uint32(entry-1)%uint32(stride))
			switch {
			case piece.j == unclear || j >= m || !bytes.Equal(ring[j:][:p.length], query[piece.i:][:p.length]):
			case piece.j == absent:
				piece.j = int32(j)
			default:
				piece.j = unclear
			}
		}
	}
}

// prices measures an alignment by its loss: how far it falls below the best that each query letter can score.
type prices struct {
	top [256]int64
	// weak lists the letters that lose nothing against some other letter. They make a piece worthless.
	weak []byte
	// leastTop and margin are, over the other letters, the least top and the least loss of a mismatch.
	leastTop, margin int64
	present          []byte
}

func (p *prices) read(pair *kernel.Pair) {
	p.weak, p.leastTop, p.margin = p.weak[:0], pair.Best, pair.Match-pair.Mismatch
	if pair.Table == nil {
		kernel.Fill(p.top[:pair.Used], pair.Best)
		return
	}
	p.present, p.margin = p.present[:0], never
	for code := range pair.Used {
		if bytes.IndexByte(pair.Target, byte(code)) >= 0 {
			p.present = append(p.present, byte(code))
		}
	}
	for code := range pair.Used {
		top, other := int64(0), int64(none/2)
		for _, target := range p.present {
			score := pair.Score(target, byte(code))
			if top = max(top, score); target != byte(code) {
				other = max(other, score)
			}
		}
		switch p.top[code] = top; {
		case bytes.IndexByte(pair.Query, byte(code)) < 0:
		case other == top:
			p.weak = append(p.weak, byte(code))
		default:
			p.leastTop, p.margin = min(p.leastTop, top), min(p.margin, top-other)
		}
	}
}

// breaking returns the least loss for each piece that an alignment does not match whole. Pieces
// have a letter between them, so an insertion into two has three letters, and a swap harms only one.
func (p *prices) breaking(pair *kernel.Pair, length int) int64 {
	price := min(p.margin, pair.GapCost(1), p.leastTop+pair.GapCost(3)/2, int64(length)*(p.leastTop+pair.MinExtend))
	if pair.FreeQueryStart || pair.FreeQueryEnd {
		return min(price, int64(length)*p.leastTop)
	}
	return price
}

// best returns the most that some query letters can score.
func (p *prices) best(pair *kernel.Pair, letters []byte) (sum int64) {
	if pair.Table == nil {
		return pair.Best * int64(len(letters))
	}
	for _, letter := range letters {
		sum += p.top[letter]
	}
	return sum
}

// loss returns that of a run of columns from a cell on. A swap counts as two mismatches, which is too much.
func (p *prices) loss(pair *kernel.Pair, op byte, i, j, n int, target []byte) (loss int64) {
	switch {
	case op == 'D':
		return pair.DeletionCost(target[j : j+n])
	case op == 'I':
		return p.best(pair, pair.Query[i:i+n]) + pair.InsertionCost(pair.Query[i:i+n])
	case pair.Table == nil:
		return int64(n) * (pair.Best - pair.Score(target[j], pair.Query[i]))
	}
	for k, letter := range pair.Query[i : i+n] {
		loss += p.top[letter] - pair.Score(target[j+k], letter)
	}
	return loss
}

func (p *prices) worthless(letters []byte) bool {
	for _, letter := range p.weak {
		if bytes.IndexByte(letters, letter) >= 0 {
			return true
		}
	}
	return false
}
