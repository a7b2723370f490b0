// Package many aligns one query to many targets, and gives what aligning every pair would give.
//
// Every filter is a floor on the score. Each target starts with an upper bound, which stages of rising
// cost lower: its length, an index of grams, a longest common subsequence, and the exact score
// with a target in each lane. A target drops out when its bound falls below the floor. Only those
// that are left go to the aligner of single pairs, the likeliest first, so that the floor of a search for
// the best rises early. Which stages run is a matter of time alone.
package many

import (
	"bytes"
	"cmp"
	"context"
	"hash/maphash"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
)

// Sequences gives the targets' letters, to several goroutines at once.
type Sequences interface {
	Len() int
	Letters(i int) []byte
}

// Config says how a set's targets are aligned.
type Config struct {
	Rules
	Set simd.Set
	// Memory is the most bytes for the index and the packed groups. Zero means a few for each letter.
	Memory int64
	// Eager uses every stage that applies, whether it pays or not. It is for tests.
	Eager bool
}

// Set is targets that are prepared once and shared by all searches.
//
// Identical targets share a slot. Slots are in order of length, so that the lanes of a group
// end together, and then of their last target, so that the later targets of a file fill whole groups.
type Set struct {
	Config
	targets Sequences
	letters int64

	slots   []int32 // by target
	firsts  []int32 // by slot: its first target
	lengths []int32 // by slot
	// lastTargets gives each slot's last target. Few runs need them.
	lastTargets func() []int32

	// Lanes have codes of their own, for the letters that occur. A set with too many has none.
	codes   []byte // the model's code for each
	encoder *letters.Encoder
	used    int    // one more than the highest of codes
	groups  []kept // by slot, a vector of them in each
	spent   atomic.Int64

	index lazyIndex
}

// keptAfter is how often a group is packed before it is kept. New memory costs as much as packing a few times.
const keptAfter = 8

// kept is a group that may be packed for good.
type kept struct {
	group  atomic.Pointer[lanes.Group]
	wanted atomic.Int32
}

// BadTarget is the number of a target with a byte that is not a letter.
type BadTarget int

func (BadTarget) Error() string { return "a target has a byte that is not a letter" }

// NewSet prepares targets, which must not change afterwards. It fails with a BadTarget or the context's error.
func NewSet(ctx context.Context, config Config, targets Sequences) (*Set, error) {
	s := &Set{Config: config, targets: targets}
	if err := s.findSlots(ctx); err != nil {
		return nil, err
	}
	if err := s.findCodes(ctx); err != nil {
		return nil, err
	}
	if s.Memory == 0 {
		const bytesPerLetter, least = 5, 1 << 20
		s.Memory = bytesPerLetter*s.letters + least
	}
	s.groups = make([]kept, (len(s.firsts)+s.Set.Size()-1)/s.Set.Size())
	s.lastTargets = sync.OnceValue(func() []int32 {
		lasts := make([]int32, len(s.firsts))
		for t, slot := range s.slots {
			lasts[slot] = int32(t)
		}
		return lasts
	})
	s.index.plan(s)
	return s, nil
}

// Len returns the number of targets.
func (s *Set) Len() int { return len(s.slots) }

// Letters returns a target.
func (s *Set) Letters(target int) []byte { return s.targets.Letters(target) }

// lookStride is how many targets are prepared between looks at the context.
const lookStride = 1 << 10

// findSlots makes do with three numbers for each target, since a target may be hardly longer.
func (s *Set) findSlots(ctx context.Context) error {
	count, seed := s.targets.Len(), maphash.MakeSeed()
	length := func(t int32) int { return len(s.targets.Letters(int(t))) }
	// At first a target's slot is its last copy.
	s.slots = make([]int32, count)
	table := make([]int32, 2*count)
	for t := count - 1; t >= 0; t-- {
		if t%lookStride == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		target := s.targets.Letters(t)
		at, _ := bits.Mul64(maphash.Bytes(seed, target), uint64(len(table)))
		for table[at] != 0 && !bytes.Equal(s.targets.Letters(int(table[at]-1)), target) {
			at = (at + 1) % uint64(len(table))
		}
		if table[at] == 0 {
			table[at] = int32(t + 1)
		}
		s.slots[t], s.letters = table[at]-1, s.letters+int64(len(target))
	}
	lasts, byLast := table[:0], table[count:]
	for t, last := range s.slots {
		if int(last) == t {
			lasts, byLast[t] = append(lasts, last), int32(length(last))
		}
	}
	slices.SortFunc(lasts, func(a, b int32) int { return cmp.Or(int(byLast[a]-byLast[b]), int(a-b)) })
	for slot, last := range lasts {
		byLast[last] = int32(slot)
	}
	s.firsts, s.lengths = lasts, byLast[:len(lasts)]
	for t, last := range slices.Backward(s.slots) {
		s.slots[t], s.firsts[byLast[last]] = byLast[last], int32(t)
	}
	for slot, first := range s.firsts {
		s.lengths[slot] = int32(length(first))
	}
	return nil
}

// findCodes checks every letter, and numbers those that occur.
func (s *Set) findCodes(ctx context.Context) error {
	var occurs [256]bool
	var buffer [1 << 12]byte
	for t, slot := range s.slots {
		for rest := s.targets.Letters(t); int(s.firsts[slot]) == t && len(rest) > 0; {
			part := rest[:min(len(rest), len(buffer))]
			highest := s.Scoring.Encode(buffer[:], part)
			if s.Scoring.Refuses(highest) {
				return BadTarget(t)
			}
			for i := 0; highest >= encode.PlainBases && i < len(part); i++ {
				occurs[buffer[i]] = true
			}
			if rest = rest[len(part):]; (len(rest) > 0 || t%lookStride == 0) && ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	for code, found := range occurs[:s.Scoring.Full().Letters] {
		if found || code < encode.PlainBases {
			s.codes, s.used = append(s.codes, byte(code)), code+1
		}
	}
	if len(s.codes) > lanes.MaxCodes {
		return nil
	}
	var table [256]byte
	for b := range table {
		s.Scoring.Encode(buffer[:1], []byte{byte(b)})
		table[b] = byte(slices.Index(s.codes, buffer[0])) // letters.Invalid if it does not occur
	}
	s.encoder = letters.NewEncoder(s.Set, &table)
	return nil
}

// afford reports whether some more bytes fit the budget, and then counts them.
func (s *Set) afford(size int64) bool {
	if s.spent.Add(size) > s.Memory {
		s.spent.Add(-size)
		return false
	}
	return true
}

// pair returns the rules for a query whose codes are below used, as a pair without sequences.
func (s *Set) pair(used int) kernel.Pair {
	pair := s.Ends
	pair.Used = max(used, s.used)
	pair.Model = s.Scoring.Model(pair.Used)
	return pair
}
