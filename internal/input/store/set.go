package store

import (
	"hash/maphash"
	"math/bits"
)

// Set finds records, known by their places, from a key such as their name. It
// takes six bytes a record, where a map from strings takes ten times that.
type Set struct {
	seed  maphash.Seed
	slots []uint32 // a place plus one, or zero
}

// NewSet returns a set with room for n records.
func NewSet(n int) *Set { return &Set{maphash.MakeSeed(), make([]uint32, n+n/2+1)} }

// Clear empties the set.
func (s *Set) Clear() { clear(s.slots) }

// Find returns the record that was added under key and for which same holds.
func (s *Set) Find(key []byte, same func(place int) bool) (place int, found bool) {
	slot := s.slot(key, same)
	return int(*slot) - 1, *slot != 0
}

// Add is Find, but if there is no such record it adds the one at place and returns that.
func (s *Set) Add(place int, key []byte, same func(place int) bool) (first int, found bool) {
	slot := s.slot(key, same)
	if found = *slot != 0; !found {
		*slot = uint32(place + 1)
	}
	return int(*slot) - 1, found
}

func (s *Set) slot(key []byte, same func(place int) bool) *uint32 {
	at, _ := bits.Mul64(maphash.Bytes(s.seed, key), uint64(len(s.slots)))
	for s.slots[at] != 0 && !same(int(s.slots[at]-1)) {
		if at++; at == uint64(len(s.slots)) {
			at = 0
		}
	}
	return &s.slots[at]
}
