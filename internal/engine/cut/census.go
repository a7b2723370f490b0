package cut

import (
	"context"
	"math"
	"math/bits"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/engine/gram"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/pages"
)

// census counts how often each seed stands in the band. It moves along the target with a counter for every
// word, and reads a seed's counter where its band begins and ends. It may count too many, never too few:
// it tells letters apart by two bits, and lets an odd letter of the target stand for any.
type census struct {
	pair            *kernel.Pair
	length, spacing int   // of the seeds
	perSeed         int64 // the least that breaking one loses
	lo, hi          int   // the band, as diagonals
	special         int   // a seed with a code from this on is not counted
	// A word with up to forgiven odd letters of the target might match a seed for less than perSeed.
	forgiven int
	found    []uint8   // by seed
	counters [][]uint8 // for each goroutine
	shares   engine.Shares
}

// From BenchmarkAlign.
const (
	minSeed, maxSeed = 6, 15
	// wordsPerColumn of the band keeps chance matches rare, and lettersPerWord of the target keeps counters from filling.
	wordsPerColumn = 16
	lettersPerWord = 8
	// Where the draft loses little, seeds are up to maxSpacing apart, as long as they are worth reserve times its loss.
	maxSpacing = 32
	reserve    = 8
	// stride is the letters that are counted between looks at the seeds. Their words end within the margin.
	stride = kernel.Margin - 16
	// often is where a counter stops.
	often = math.MaxUint8
	// maxVaried is the most odd letters in a word whose readings are all counted. With more, it matches every seed.
	maxVaried = 2
)

// plan chooses the seeds. It reports false if they cannot make up for the draft's loss.
func (c *census) plan(setup *engine.Setup, pair *kernel.Pair, l *ledger) bool {
	n, m, total := len(pair.Query), len(pair.Target), l.faults[len(l.faults)-1]
	c.pair, c.special = pair, l.special
	// An optimal alignment loses no more than the draft. To leave the diagonals
	// between the corners, it must leave as many query letters unpaired.
	side := float64(total.loss) / float64(pair.Best+pair.MinExtend)
	switch top, _ := bound.Ceiling(pair); {
	case pair.Global():
		side = float64(top-pair.Best*int64(n)+total.loss) / bound.Detour(pair)
	case pair.FreeQueryStart || pair.FreeQueryEnd:
		side = float64(total.loss) / float64(pair.Best)
	}
	reach := int(min(side, float64(n+m))) + 1
	c.lo, c.hi = min(m-n, 0)-reach, max(m-n, 0)+reach

	words := max(wordsPerColumn*(c.hi-c.lo+2*stride), m/lettersPerWord)
	c.length = max(min((bits.Len(uint(words))+1)/2, (bits.Len64(uint64(setup.Memory))-1)/2, maxSeed), minSeed)
	c.perSeed = bound.PiecePrice(pair.Common(), pair, c.length)
	worth := float64(c.perSeed) * float64(n)
	c.spacing = max(int(min(worth/(reserve*float64(max(total.excess, 1))), maxSpacing)), c.length)
	c.found = kernel.Grow(c.found, n/c.spacing)

	c.forgiven = 0
	for target := pair.Common().Letters; target < l.targetCodes; target++ {
		for query := range c.special {
			loss := pair.Best - pair.Score(byte(target), byte(query))
			for c.forgiven < c.length && int64(c.forgiven+1)*loss < c.perSeed {
				c.forgiven++
			}
		}
	}
	return c.perSeed*int64(len(c.found)) > total.excess
}

// count fills c.found.
func (c *census) count(ctx context.Context, setup *engine.Setup) error {
	const rowsPerFork = 16 // counting is that much faster than aligning
	size := 1 << (2 * c.length)
	parts := 1 + setup.Borrow(min(len(c.pair.Query)/max(c.hi-c.lo, rowsPerFork*setup.ForkRows), int(2*setup.Memory/int64(size)))-1)
	for len(c.counters) < parts {
		c.counters = append(c.counters, nil)
	}
	if c.shares.Divide(len(c.found), parts); parts == 1 {
		return c.countShare(ctx, 0, len(c.found))
	}
	return c.countTogether(ctx, setup, parts)
}

func (c *census) countTogether(ctx context.Context, setup *engine.Setup, parts int) error {
	return setup.Together(parts-1, func(part int) error { return c.countShare(ctx, part, setup.ForkRows) })
}

// countShare counts the seeds that it can claim, a batch at a time. It goes up or down the query, so that
// two goroutines can meet wherever their speeds bring them: a new start would cost a whole band.
func (c *census) countShare(ctx context.Context, part, batch int) error {
	const stridesPerLook = 1 << 12
	counters := kernel.Grow(c.counters[part], 1<<(2*c.length))
	c.counters[part] = counters
	defer pages.Release(counters) // the parts need the budget next
	clear(counters)
	target, query, mask := c.pair.Target, c.pair.Query, uint64(len(counters)-1)
	columns, specials := len(target)-c.length+1, c.pair.Used > c.special
	// Times its step, a row or column grows as the count goes on. The band of a seed then lies from near to far ahead of it.
	opened, step := c.shares.Start(part)
	pitch, near, far := step*c.spacing, c.lo, c.hi
	j := max(opened*c.spacing+c.lo, 0)
	front := j + stride
	if step < 0 {
		near, far, j = -c.hi, -c.lo, min(opened*c.spacing+c.hi, len(target))/stride*stride
		front = 1 - j
	}
	flooded := math.MinInt // the furthest word that matches every seed
	end := opened + step*c.shares.Claim(part, batch)
	for closed, strides := opened, 1; closed != end; j, front, strides = j+step*stride, front+stride, strides+1 {
		for opened != end && opened*pitch+near < front {
			c.found[opened] = counters[word(query, opened*c.spacing)&mask]
			if opened += step; opened == end {
				end += step * c.shares.Claim(part, batch)
			}
		}
		if j >= 0 && j < columns {
			if countWords(counters, target[j:][:stride+16]); c.forgiven > 0 && c.countReadings(counters, j, min(j+stride, columns)) {
				flooded = front - 1
			}
		}
		for ; closed != opened && closed*pitch+far < front; closed += step {
			row := closed * c.spacing
			now := counters[word(query, row)&mask]
			c.found[closed] = now - c.found[closed]
			if now == often || flooded >= closed*pitch+near || specials && kernel.NextFrom(query[row:row+c.length], 0, c.special) < c.length {
				c.found[closed] = often
			}
		}
		if strides%stridesPerLook == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// countReadings counts what else the words from one column up to another may stand for, and reports whether one matches every seed.
func (c *census) countReadings(counters []uint8, from, to int) (flooded bool) {
	common, letters := c.pair.Common().Letters, c.pair.Target[from:to+c.length-1]
	if kernel.NextFrom(letters, 0, common) == len(letters) {
		return false
	}
	for j := from; j < to; j++ {
		var wild uint64
		for at, code := range c.pair.Target[j:][:c.length] {
			if int(code) >= common {
				wild |= 3 << (2 * at)
			}
		}
		switch odd := bits.OnesCount64(wild) / 2; {
		case odd > c.forgiven:
		case odd > maxVaried:
			flooded = true
		default:
			own := word(c.pair.Target, j) & uint64(len(counters)-1)
			for change := wild; change != 0; change = (change - 1) & wild {
				bump(&counters[own^change])
			}
		}
	}
	return flooded
}

// countWords counts the words that start in the first stride letters.
func countWords(counters []uint8, letters []byte) {
	mask, ahead := uint64(len(counters)-1), word(letters, 0)
	_ = counters[mask]
	for j := 16; j < stride+16; j += 8 {
		ahead |= pack(gram.Word(letters, j)) << 32
		bump(&counters[ahead&mask])
		bump(&counters[ahead>>2&mask])
		bump(&counters[ahead>>4&mask])
		bump(&counters[ahead>>6&mask])
		bump(&counters[ahead>>8&mask])
		bump(&counters[ahead>>10&mask])
		bump(&counters[ahead>>12&mask])
		bump(&counters[ahead>>14&mask])
		ahead >>= 16
	}
}

func bump(counter *uint8) {
	if *counter != often {
		*counter++
	}
}

// word returns sixteen letters in two bits each, the first lowest. They may reach into the margin.
func word(codes []byte, i int) uint64 {
	return pack(gram.Word(codes, i)) | pack(gram.Word(codes, i+8))<<16
}

func pack(letters uint64) uint64 {
	letters &= 0x0303030303030303
	letters = (letters | letters>>6) & 0x000F000F000F000F
	return letters * (1<<48 | 1<<36 | 1<<24 | 1<<12) >> 48
}
