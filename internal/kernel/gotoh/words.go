package gotoh

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/swar"
)

// Without vector instructions, a 64-bit word serves as a vector of eight or four lanes. During
// a sweep each value carries a bias that keeps it from being negative: see package swar.
//
// With S the highest s, u and v are at least -open, and a and b lie from -2 open to S + open, even
// at the edge of a band. So whatever is compared differs by at most S + 3 open, which CellSize
// allows for. A local H has no bias, and its gap scores have half a lane.

// wordRow is one row of every lane.
type wordRow [fields]uint64

// wordSweep is what a step carries down the rows, and the constants that it needs.
type wordSweep struct {
	down     [3]uint64 // as the planes of a row
	letters  uint64    // each lane's target code
	diagonal uint64    // local: H up and left of the next row
	// Adding wanted to a local H sets the top bit of a lane that is worth a look. seen collects those.
	wanted, seen uint64

	trace    []uint64
	recorded int

	half           uint64
	mismatch, gain uint64    // a biased mismatch in each lane, and what a match adds to one lane
	bias, neutral  [3]uint64 // by plane; neutral is a level row with no gap open in it
	// By gap line: the open penalty, that plus half, and what completes a new gap score and its bias.
	open, halfOpen, rest [2]uint64
}

// A flag is a type argument that stands for a boolean, its length, so that tests of it are compiled away.
type (
	flag interface{ yes | no }
	yes  [1]byte
	no   [0]byte
)

// fitsWords reports whether words with lanes of the given size can take a pair. Two lanes are
// no faster than one (BenchmarkStrip). Words are laid over the cells, so byte order matters.
func fitsWords(pair *kernel.Pair, size int) bool {
	return size <= 2 && !cpu.IsBigEndian && (!pair.Local || pair.Deletion == nil && swar.Headroom(pair.Model) < limitOf(size))
}

// laneShift returns a lane's place in a word. The first is at the top.
func laneShift[T kernel.Cell](lane int) uint { return (64 - swar.Bits[T]()*uint(lane+1)) & 63 }

func asWords[W uint64 | wordRow, T kernel.Cell](values []T) []W {
	return unsafe.Slice((*W)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*sizeOf[T]()/int(unsafe.Sizeof(*new(W))))
}

func (k *Kernel[T]) setWordConstants() {
	pair, s, each := k.pair, &k.words, swar.Each[T]
	s.half = swar.Half[T]()
	mismatch := k.biased(k.fit(pair.Mismatch))
	s.mismatch, s.gain = each(int64(mismatch)), k.biased(k.fit(pair.Match))-mismatch
	for line, gap := range pair.Gaps {
		s.open[line], s.halfOpen[line] = each(gap.Open), each(gap.Open)+s.half
		if pair.Local {
			s.rest[line] = s.half - each(gap.Open+gap.Extend)
		} else {
			s.rest[line] = each(pair.Open - gap.Open - pair.Steepness(line))
		}
	}
	if open := each(pair.Open); pair.Local {
		s.bias = [3]uint64{0, s.half, s.half}
		s.neutral = s.bias
	} else {
		s.bias, s.neutral = [3]uint64{open, 2 * open, 2 * open}, [3]uint64{open, open + s.rest[0], open}
	}
}

func (k *Kernel[T]) sweepWords(lo, hi int, best *kernel.End, trace []T) {
	rows, s := asWords[wordRow](k.cells), &k.words
	for p, bias := range s.bias[:k.Planes()] {
		for r := range rows {
			rows[r][scoreField+p] = (rows[r][scoreField+p] ^ s.half) - s.half + bias
		}
	}
	s.trace, s.recorded = asWords[uint64](trace), 0
	switch {
	case trace == nil && k.profiled:
		stepWords[T, no, no](k, rows, lo, hi, best)
	case trace == nil:
		stepWords[T, no, yes](k, rows, lo, hi, best)
	case k.profiled:
		stepWords[T, yes, no](k, rows, lo, hi, best)
	default:
		stepWords[T, yes, yes](k, rows, lo, hi, best)
	}
	for p, bias := range s.bias[:k.Planes()] {
		for r := range rows {
			rows[r][scoreField+p] = (rows[r][scoreField+p] - bias + s.half) ^ s.half
		}
	}
}

// stepWords takes the lanes across a block. A lane outside the block is computed like the rest and then
// put back. It gets a neutral row above it, as does a lane with no rows, so that it cannot overflow.
func stepWords[T kernel.Cell, Traced, Compared flag](k *Kernel[T], rows []wordRow, lo, hi int, best *kernel.End) {
	s, target, lag := &k.words, k.pair.Target[lo:hi], k.lastLane()
	local, twoPiece, watching := k.pair.Local, len(k.pair.Gaps) > 1, k.pair.Local && best != nil
	bits, first, border := swar.Bits[T](), laneShift[T](0), (*[3 * borderStride]T)(k.border)
	tap, last := &rows[k.rows-lag*k.depth-1], &rows[len(rows)-1]
	inside, used, above := uint64(0), ^uint64(0)<<laneShift[T](lag), uint64(k.corner)<<first
	if s.letters = 0; watching {
		k.want(best, lo)
	}
	for step := range len(target) + lag {
		if inside, s.letters = inside>>bits&used, s.letters>>bits; step < len(target) {
			inside, s.letters = inside|^uint64(0)<<first, s.letters|uint64(target[step])<<first
		}
		column := border[borderSlack+step:][:2*borderStride+1]
		if local {
			s.diagonal, s.seen = above, 0
			above = last[scoreField]>>bits&used | uint64(column[0])<<first
		} else {
			s.down[0] = s.down[0]>>bits | uint64(column[0]+T(s.bias[0]))<<first
		}
		s.down[1] = s.down[1]>>bits | uint64(column[borderStride]+T(s.bias[1]))<<first
		s.down[2] = s.down[2]>>bits | uint64(column[2*borderStride]+T(s.bias[2]))<<first
		if inside != ^uint64(0) {
			for p := range s.down {
				s.down[p] = s.down[p]&inside | s.neutral[p]&^inside
			}
		}
		if inside != used {
			k.before = append(k.before[:0], rows...)
		}
		if len(*new(Compared)) == 0 {
			if letter := byte(s.letters >> first); !k.ready[letter] {
				k.layOut(letter)
			}
			gather[T](rows, k.byLetter, s.letters)
		}

		// The strip's last row may be part of the way down a lane.
		for from, to := &rows[0], tap; ; from, to = to.next(), last {
			switch {
			case local && twoPiece:
				localTwoPieceWords[T, Traced, Compared](s, from, to)
			case local:
				localWords[T, Traced, Compared](s, from, to)
			case twoPiece:
				twoPieceWords[T, Traced, Compared](s, from, to)
			default:
				affineWords[T, Traced, Compared](s, from, to)
			}
			if shift := laneShift[T](lag); to == tap {
				column = border[borderSlack+step-lag:][:2*borderStride+1]
				column[0] = T(s.down[0]>>shift - s.bias[0])
				column[borderStride] = T(s.down[1]>>shift - s.bias[1])
				column[2*borderStride] = T(s.down[2]>>shift - s.bias[2])
			}
			if to == last {
				break
			}
		}

		if inside != used {
			putBack(rows, k.before, inside)
		}
		if seen := s.seen & s.half & inside; watching && seen != 0 {
			if k.offerWords(rows, seen, best, lo+step+1); best.Saturated {
				return
			}
			k.want(best, lo+step+1-lag)
		}
	}
}

// putBack undoes a step in the lanes that are not inside the block.
func putBack(rows, before []wordRow, inside uint64) {
	for r := range before[:len(rows)] {
		now, was := &rows[r], &before[r]
		now[scoreField] = now[scoreField]&inside | was[scoreField]&^inside
		now[gapField] = now[gapField]&inside | was[gapField]&^inside
		now[gapField+1] = now[gapField+1]&inside | was[gapField+1]&^inside
	}
}

// saturation is the lowest local score from which words cannot go on.
func (k *Kernel[T]) saturation() int64 { return limit[T]() - swar.Headroom(k.pair.Model) }

// want has the lanes look out for cells that saturate or that best would take. All are right of the given column.
func (k *Kernel[T]) want(best *kernel.End, column int) {
	score := best.Score
	if best.Found && (!best.Locate || best.J <= column) {
		score++
	}
	k.words.wanted = k.words.half - swar.Each[T](min(max(score, 0), k.saturation()))
}

// offerWords offers the best cell of each lane whose top bit is set in seen. The first lane is in the given column.
func (k *Kernel[T]) offerWords(rows []wordRow, seen uint64, best *kernel.End, column int) {
	for lane := range k.lastLane() + 1 {
		shift, top := laneShift[T](lane), lane*k.depth
		if T(seen>>shift) == 0 {
			continue
		}
		score, row := T(0), 0
		for r := range rows[:min(k.depth, k.rows-top)] {
			if h := T(rows[r][scoreField] >> shift); h > score {
				score, row = h, r
			}
		}
		best.Offer(int64(score), k.top+top+row+1, column-lane)
		best.Saturated = best.Saturated || int64(score) >= k.saturation()
	}
}
