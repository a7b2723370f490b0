package gotoh

import (
	"encoding/binary"
	"math"
	"unsafe"

	"github.com/galign/galign/internal/kernel"
)

// Without vector instructions, a 64-bit word is eight lanes. Differences are raised
// by a bias so that none is negative, which keeps a subtraction from borrowing from
// the next lane, and none is over 127, which leaves a spare bit for comparing.

const (
	wordLanes = 8
	eachLane  = 0x0101010101010101
	spareBits = 0x80 * eachLane
)

// wordCells is one row of every lane.
type wordCells [fields][wordLanes]byte

// fitsWords reports whether biased differences stay within seven bits.
func fitsWords(pair *kernel.Pair) bool {
	return !pair.Local && pair.Best+2*pair.MaxExtend+5*pair.Open+2*pair.Steepness(0) <= math.MaxInt8
}

func maxLanes(a, b uint64) uint64 {
	gain := (a | spareBits) - b
	higher := gain & spareBits
	return b + gain&(higher-higher>>7)
}

func raise(signed, bias uint64) uint64 { return (signed ^ spareBits) - (spareBits - bias) }
func lower(biased, bias uint64) uint64 { return (biased + spareBits - bias) ^ spareBits }

func (c *wordCells) get(field int) uint64    { return binary.LittleEndian.Uint64(c[field][:]) }
func (c *wordCells) set(field int, v uint64) { binary.LittleEndian.PutUint64(c[field][:], v) }

// update sets a field in the lanes of mask.
func (c *wordCells) update(field int, v, mask uint64) { c.set(field, v&mask|c.get(field)&^mask) }

// wordStep is what one step carries down the rows. The bias is that of u and v; the others have twice as much.
type wordStep struct {
	v, b, b2, mask           uint64
	bias, open, open2, steep uint64
	trace                    []byte
}

func (k *Kernel[T]) sweepWords(lo, hi int, trace []T) {
	pair, width, lag := k.pair, hi-lo, k.lastLane()
	cells := unsafe.Slice((*wordCells)(unsafe.Pointer(&k.cells[0])), k.depth)
	bias := pair.Open + pair.Steepness(0)
	s := wordStep{
		bias: uint64(bias) * eachLane, open: uint64(pair.Gaps[0].Open) * eachLane, open2: uint64(pair.Open) * eachLane,
		steep: uint64(pair.Steepness(0)) * eachLane, trace: kernel.Bytes(trace),
	}
	k.rebias(cells, s.bias, raise)
	rows := func(cells []wordCells, scores []uint64) {
		if len(pair.Gaps) == 1 {
			s.affine(cells, scores)
		} else {
			s.twoPiece(cells, scores)
		}
	}
	rises, inserts, inserts2 := k.plane(0, width), k.plane(1, width), k.plane(2, width)
	tapRows, tapShift := k.rows-lag*k.depth, uint(8*(wordLanes-1-lag))
	var letters uint64
	for step := range width + lag {
		s.v, s.b, s.b2, s.mask, letters = s.v>>8, s.b>>8, s.b2>>8, s.mask>>8, letters>>8
		if step < width {
			s.v |= uint64(int64(rises[step])+bias) << 56
			s.b |= uint64(int64(inserts[step])+2*bias) << 56
			s.b2 |= uint64(int64(inserts2[step])+2*bias) << 56
			s.mask, letters = s.mask|0xFF<<56, letters|uint64(pair.Target[lo+step])<<56
		}
		scores := k.wordScores(cells, letters, 2*bias)
		rows(cells[:tapRows], scores)
		if column := step - lag; column >= 0 {
			rises[column] = T(int64(s.v>>tapShift&0xFF) - bias)
			inserts[column], inserts2[column] = T(int64(s.b>>tapShift&0xFF)-2*bias), T(int64(s.b2>>tapShift&0xFF)-2*bias)
		}
		rows(cells[tapRows:], scores[tapRows:])
	}
	k.rebias(cells, s.bias, lower)
}

func (k *Kernel[T]) rebias(cells []wordCells, bias uint64, move func(_, _ uint64) uint64) {
	for r := range cells {
		c := &cells[r]
		c.set(scoreField, move(c.get(scoreField), bias))
		for line := range k.pair.Gaps {
			c.set(gapField+line, move(c.get(gapField+line), 2*bias))
		}
	}
}

// wordScores returns the biased scores of each row, given each lane's target letter.
// One that is too low ever to be optimal becomes 0, which changes no maximum.
func (k *Kernel[T]) wordScores(cells []wordCells, letters uint64, bias int64) []uint64 {
	scores := k.wordScore[:len(cells)]
	if !k.profiled {
		match, mismatch := int64(k.fit(k.pair.Match))+bias, max(int64(k.fit(k.pair.Mismatch))+bias, 0)
		equal, loss := uint64(match)*eachLane, uint64(match-mismatch)
		for r := range scores {
			differ := cells[r].get(letterField) ^ letters
			scores[r] = equal - (differ|(differ|spareBits)-eachLane)&spareBits>>7*loss
		}
		return scores
	}
	clear(scores)
	profile := kernel.Bytes(k.profile)
	for shift := 0; shift < 64; shift += 8 {
		own := unsafe.Slice((*[wordLanes]byte)(profile[int(letters>>shift&0xFF)*len(scores)*wordLanes:]), len(scores))
		for r := range scores {
			scores[r] |= binary.LittleEndian.Uint64(own[r][:]) & (0xFF << (shift & 63))
		}
	}
	for r, signed := range scores {
		// The lowest score is one below minus the bias.
		scores[r] = maxLanes(raise(signed, uint64(bias+1)*eachLane), eachLane) - eachLane
	}
	return scores
}

func (s *wordStep) record(gap uint64) {
	binary.LittleEndian.PutUint64(s.trace, lower(gap, 2*s.bias))
	s.trace = s.trace[wordLanes:]
}

func (s *wordStep) affine(cells []wordCells, scores []uint64) {
	v, b, open := s.v, s.b, s.open
	scores = scores[:len(cells)]
	if s.mask == math.MaxUint64 && len(s.trace) == 0 {
		for r := range cells {
			c := &cells[r]
			u, a := c.get(scoreField), c.get(gapField)
			across := maxLanes(scores[r], a)
			z := maxLanes(across, b)
			c.set(scoreField, z-v)
			c.set(gapField, maxLanes(a+open, z)-v)
			v, b = z-u, maxLanes(b+open, across)-u
		}
		s.v, s.b = v, b
		return
	}
	for r := range cells {
		c := &cells[r]
		u, a := c.get(scoreField), c.get(gapField)
		if len(s.trace) > 0 {
			s.record(a)
			s.record(b)
		}
		z := maxLanes(maxLanes(scores[r], a), b)
		c.update(scoreField, z-v, s.mask)
		c.update(gapField, maxLanes(a+open, z)-v, s.mask)
		v, b = (z-u)&s.mask, (maxLanes(b+open, z)-u)&s.mask
	}
	s.v, s.b = v, b
}

func (s *wordStep) twoPiece(cells []wordCells, scores []uint64) {
	v, b, b2, cheaper := s.v, s.b, s.b2, s.open2-s.open
	for r, score := range scores[:len(cells)] {
		c := &cells[r]
		u, a, a2 := c.get(scoreField), c.get(gapField), c.get(gapField+1)
		if len(s.trace) > 0 {
			s.record(a)
			s.record(b)
			s.record(a2)
			s.record(b2)
		}
		z := maxLanes(maxLanes(maxLanes(score, a), a2), maxLanes(b, b2))
		c.update(scoreField, z-v, s.mask)
		c.update(gapField, maxLanes(a+s.open, z)+cheaper-v, s.mask)
		c.update(gapField+1, maxLanes(a2+s.open2, z)+s.steep-v, s.mask)
		v, b, b2 = (z-u)&s.mask, (maxLanes(b+s.open, z)+cheaper-u)&s.mask, (maxLanes(b2+s.open2, z)+s.steep-u)&s.mask
	}
	s.v, s.b, s.b2 = v, b, b2
}
