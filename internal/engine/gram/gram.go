// Package gram finds short words of letter codes by their hash.
package gram

import (
	"encoding/binary"
	"math/bits"

	"github.com/galign/galign/internal/kernel"
)

// MaxLength is the longest gram.
const MaxLength = 16

// Word returns eight letters, the first lowest. They may reach into the margin.
func Word(codes []byte, i int) uint64 { return binary.LittleEndian.Uint64(codes[i : i+8]) }

// Hash hashes a gram with two loads, which may reach into the margin.
type Hash struct {
	// First and second mask the letters of the two words.
	First, second uint64
	shift         uint
}

// At returns the slot of the gram that starts at i.
func (h Hash) At(codes []byte, i int) uint64 {
	const golden = 0x9E3779B97F4A7C15
	first, second := Word(codes, i)&h.First, Word(codes, i+8)&h.second
	return (first + bits.RotateLeft64(second, 4)) * golden >> (h.shift & 63)
}

// Table chains entries by the hash of their letters. Both slices hold entries plus one, or zero for none.
type Table struct{ Heads, Next []int32 }

// Reset empties the table, gives it at least some slots and entries, and returns its hash for grams of a length.
func (t *Table) Reset(length, slots, entries int) Hash {
	hash := t.Resize(length, slots, entries)
	clear(t.Heads)
	return hash
}

// Resize is Reset, but leaves it to the caller to clear Heads.
func (t *Table) Resize(length, slots, entries int) Hash {
	const all = ^uint64(0)
	size := bits.Len(uint(max(slots, 1<<10)))
	t.Heads, t.Next = kernel.Grow(t.Heads, 1<<size), kernel.Grow(t.Next, entries)
	return Hash{all >> (8 * max(8-length, 0)), all >> (8 * (MaxLength - length)), uint(64 - size)}
}

// Add puts an entry first in its slot's chain.
func (t *Table) Add(slot uint64, entry int) {
	t.Next[entry], t.Heads[slot] = t.Heads[slot], int32(entry+1)
}
