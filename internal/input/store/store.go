// Package store holds many records in little more memory than their bytes: eight
// bytes each beside names and letters, with no pointers for the collector to follow.
package store

// Store is a list of records. The zero value is empty. Any number of goroutines
// may read one that is no longer added to; reading never allocates.
type Store struct {
	pages  [][]entry // of pageSize entries, so that growing copies nothing
	count  int
	arenas [][]byte
	apart  []record // those that are not in an arena

	descriptions *Store // as letters; nil if there are none

	first   int     // the number of record 0
	numbers []int32 // of a selection
}

type record struct{ name, letters, qualities []byte }

// entry locates a record whose name, letters and qualities follow each other in an
// arena. From the low bits up it holds the length of the letters, that of the name,
// whether there are qualities, the offset, and the arena. If the length of the letters
// reads as Long, the rest is instead a place in Store.apart.
type entry uint64

const (
	letterBits = 17
	nameBits   = 8
	offsetBits = 20

	qualityShift = letterBits + nameBits
	offsetShift  = qualityShift + 1
	arenaShift   = offsetShift + offsetBits

	// Long is the number of letters from which a record is better borrowed than copied.
	Long = 1<<letterBits - 1

	longestName   = 1<<nameBits - 1
	smallestArena = 4 << 10
	largestArena  = 1<<offsetBits - 1
	mostArenas    = 1 << (64 - arenaShift)
	pageSize      = 1 << 12
)

func (e entry) letterCount() int { return int(e & Long) }

func (e entry) nameLength() int { return int(e >> letterBits & longestName) }

// Len returns the number of records.
func (s *Store) Len() int { return s.count }

// Name returns the name of record i.
func (s *Store) Name(i int) []byte {
	e := s.entry(i)
	if e.letterCount() == Long {
		return s.apart[e>>letterBits].name
	}
	return s.field(e, 0, e.nameLength())
}

// Letters returns the letters of record i.
func (s *Store) Letters(i int) []byte {
	e := s.entry(i)
	if e.letterCount() == Long {
		return s.apart[e>>letterBits].letters
	}
	return s.field(e, e.nameLength(), e.letterCount())
}

// Record returns the name and letters of record i, faster than [Store.Name] and [Store.Letters] do.
func (s *Store) Record(i int) (name, letters []byte) {
	e := s.entry(i)
	if e.letterCount() == Long {
		r := &s.apart[e>>letterBits]
		return r.name, r.letters
	}
	both, n := s.field(e, 0, e.nameLength()+e.letterCount()), e.nameLength()
	return both[:n:n], both[n:]
}

// Qualities returns the qualities of record i, which may be empty.
func (s *Store) Qualities(i int) []byte {
	switch e := s.entry(i); {
	case e.letterCount() == Long:
		return s.apart[e>>letterBits].qualities
	case e>>qualityShift&1 != 0:
		return s.field(e, e.nameLength()+e.letterCount(), e.letterCount())
	}
	return nil
}

// Description returns the description of record i, which may be empty.
func (s *Store) Description(i int) []byte {
	if s.descriptions == nil {
		return nil
	}
	return s.descriptions.Letters(i)
}

// Describe keeps a copy of the last record's description. Call it for every record or for none.
func (s *Store) Describe(description []byte) {
	if s.descriptions == nil {
		s.descriptions = &Store{}
	}
	s.descriptions.Add(nil, description, nil)
}

// Number returns the place of record i in its input, from 0. It differs from i
// only after [Store.Reset] and [Store.Select].
func (s *Store) Number(i int) int {
	if s.numbers != nil {
		return int(s.numbers[i])
	}
	return s.first + i
}

func (s *Store) entry(i int) entry { return s.pages[uint(i)/pageSize][uint(i)%pageSize] }

func (s *Store) field(e entry, skip, length int) []byte {
	start := int(e>>offsetShift&largestArena) + skip
	return s.arenas[e>>arenaShift][start : start+length : start+length]
}

// Add appends a copy of a record. It has a quality for each letter, or none.
func (s *Store) Add(name, letters, qualities []byte) {
	size := len(name) + len(letters) + len(qualities)
	if len(name) > longestName || len(letters) >= Long || len(s.arenas) == mostArenas {
		all := append(append(append(make([]byte, 0, size), name...), letters...), qualities...)
		s.Borrow(all[:len(name):len(name)], all[len(name):][:len(letters):len(letters)], all[size-len(qualities):])
		return
	}
	last := len(s.arenas) - 1
	if last < 0 || size > cap(s.arenas[last])-len(s.arenas[last]) {
		grown := smallestArena << min(len(s.arenas), offsetBits/2)
		s.arenas, last = append(s.arenas, make([]byte, 0, min(max(grown, size), largestArena))), last+1
	}
	s.push(entry(last)<<arenaShift | entry(len(s.arenas[last]))<<offsetShift | entry(min(len(qualities), 1))<<qualityShift |
		entry(len(name))<<letterBits | entry(len(letters)))
	s.arenas[last] = append(append(append(s.arenas[last], name...), letters...), qualities...)
}

// Borrow appends a record whose bytes stay where they are, and must not change.
func (s *Store) Borrow(name, letters, qualities []byte) {
	s.push(entry(len(s.apart))<<letterBits | Long)
	s.apart = append(s.apart, record{})
	r := &s.apart[len(s.apart)-1] // in place, since every streamed target comes this way
	r.name, r.letters, r.qualities = name, letters, qualities
}

func (s *Store) push(e entry) {
	page := s.count / pageSize
	if page == len(s.pages) {
		s.pages = append(s.pages, make([]entry, 0, min(s.count, pageSize))) // the first starts small
	}
	s.pages[page] = append(s.pages[page], e)
	s.count++
}

// Reset empties the store, whose next record gets the given number.
func (s *Store) Reset(first int) {
	for i := range s.pages {
		s.pages[i] = s.pages[i][:0]
	}
	clear(s.apart)
	*s = Store{pages: s.pages, apart: s.apart[:0], first: first}
}

// Select returns a store of the records at the given places, which may repeat. It
// shares their bytes and keeps places. Nothing may be added to it.
func (s *Store) Select(places []int32) *Store {
	selection := &Store{arenas: s.arenas, apart: s.apart, numbers: places}
	for _, i := range places {
		selection.push(s.entry(int(i)))
	}
	if s.descriptions != nil {
		selection.descriptions = s.descriptions.Select(places)
	}
	return selection
}
