package scan

import (
	"math/bits"
	"slices"

	"github.com/galign/galign/internal/kernel/myers"
	"github.com/galign/galign/internal/kernel/simd"
)

// The size of a [Near].
const (
	NearLetters  = 31
	NearDistance = 16
	// NearGroup is the number of positions that pass or fail together.
	NearGroup = 16

	maxNearLanes = 32
	nearWarmUp   = 48 // lanes overlap by the longest match
)

// nearLanes returns the lanes that a text is cut into: two vectors of them, or 16 if that is more.
func nearLanes(set simd.Set) int { return max(set.Size()/2, 16) }

// Near finds where a short pattern may end within some edits. It cuts the text
// into lanes and runs Myers' algorithm (1999) in 32 bits on each, in vectors
// or two to a word. The pattern lies in the top bits, so that its last
// row is the sign. The rows under it match anything and stay at distance zero;
// there is at least one, which absorbs the carry from a neighbouring lane.
type Near struct {
	marks  [8]uint32 // by the low three bits of a code, the rows that may match
	plus   uint32    // the rows of the pattern
	excess int32     // the last row's first distance, less the smallest that fails
}

// NewNear returns the filter for a pattern of 1 to NearLetters letters and a
// distance of at most NearDistance.
func NewNear(pattern []CodeSet, distance int) Near {
	first := 32 - len(pattern)
	f := Near{plus: ^uint32(0) << first, excess: int32(len(pattern) - distance - 1)}
	for code := range f.marks {
		f.marks[code] = ^f.plus
		for i, codes := range pattern {
			f.marks[code] |= uint32((codes|codes>>8)>>code&1) << (first + i)
		}
	}
	return f
}

// Passes reports whether a match may end in a few codes, after starting in them.
func (f *Near) Passes(codes []byte) bool {
	plus, minus, excess, least := uint64(f.plus), uint64(0), int(f.excess), 0
	for _, code := range codes {
		match := uint64(f.marks[code%8])
		notUp, down := myers.Across(plus, minus, match)
		plus, minus = myers.Along(notUp<<1|1, down<<1, match|minus)
		excess += 1 - int(uint32(notUp)>>31+uint32(down)>>31)
		least |= excess
	}
	return least < 0
}

// NearSpace is the working memory of [Near.Groups].
type NearSpace struct {
	turned [maxNearLanes * NearGroup]byte // a group of codes, laid out for the vectors
	flags  []uint32                       // for each group, the lanes that pass
	starts []int
}

// Groups returns the start of each group that may hold the last letter of a
// match, in no order and perhaps twice. The result is part of space.
func (f *Near) Groups(set simd.Set, space *NearSpace, c *Codes) []int {
	lanes := nearLanes(set)
	stride := (c.n + lanes*NearGroup - 1) / (lanes * NearGroup) * NearGroup
	groups := (stride + nearWarmUp) / NearGroup
	space.flags, space.starts = slices.Grow(space.flags[:0], groups)[:groups], space.starts[:0]
	if set != simd.Portable {
		nearVectors(set, &c.padded[0], stride, &f.marks, f.plus, f.excess, &space.flags[0], groups, &space.turned)
	} else {
		clear(space.flags)
		for lane := 0; lane < lanes; lane += 2 {
			f.twoLanes(space.flags, lane, c.padded[lane*stride:], c.padded[(lane+1)*stride:])
		}
	}
	for group, passed := range space.flags {
		for ; passed != 0; passed &= passed - 1 {
			if start := bits.TrailingZeros32(passed)*stride + group*NearGroup; start < c.n {
				space.starts = append(space.starts, start)
			}
		}
	}
	return space.starts
}

func (f *Near) twoLanes(flags []uint32, lane int, low, high []byte) {
	const both, bias = 1<<32 | 1, 1 << 30 // the bias keeps a borrow out of the other lane
	plus, minus, excess := uint64(f.plus)*both, uint64(0), uint64(f.excess+bias)*both
	for group := range flags {
		a, b := (*[NearGroup]byte)(low[group*NearGroup:]), (*[NearGroup]byte)(high[group*NearGroup:])
		failed := ^uint64(0)
		for i := range a {
			match := uint64(f.marks[a[i]%8]) | uint64(f.marks[b[i]%8])<<32
			notUp, down := myers.Across(plus, minus, match)
			excess += ^notUp>>31&both - down>>31&both
			failed &= excess
			plus, minus = myers.Along(notUp<<1|both, down<<1&^both, match|minus)
		}
		flags[group] |= uint32(^failed>>30&1|^failed>>61&2) << lane
	}
}
