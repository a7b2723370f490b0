package store

import (
	"bytes"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/galign/galign/internal/testkit/simulate"
)

func (r record) isAt(s *Store, i int) bool {
	return bytes.Equal(s.Name(i), r.name) && bytes.Equal(s.Letters(i), r.letters) && bytes.Equal(s.Qualities(i), r.qualities)
}

func TestRecordsComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := simulate.Random(random, "ACGTNacgt", 2*Long)
	piece := func(n int) []byte { return text[random.IntN(1000):][:n] }
	var s Store
	var want []record
	var places []int32
	for i := range 3 * pageSize {
		r := record{name: piece(random.IntN(9)), letters: piece(random.IntN(300))}
		if i%200 == 0 {
			r = record{name: piece(longestName - 1 + random.IntN(3)), letters: piece(Long - 2 + random.IntN(4))}
		}
		if random.IntN(2) == 0 {
			r.qualities = piece(len(r.letters))
		}
		if want, places = append(want, r), append(places, int32(random.IntN(i+1))); i%7 == 0 {
			s.Borrow(r.name, r.letters, r.qualities)
		} else {
			s.Add(r.name, r.letters, r.qualities)
		}
	}
	selection := s.Select(places)
	allocations := testing.AllocsPerRun(1, func() {
		for i, place := range places {
			if !want[i].isAt(&s, i) || !want[place].isAt(selection, i) || s.Number(i) != i || selection.Number(i) != int(place) {
				t.Fatalf("record %d has changed", i)
			}
		}
	})
	if allocations > 0 || s.Len() != len(want) {
		t.Errorf("%v allocations for %d of %d records", allocations, s.Len(), len(want))
	}
	s.Reset(40)
	s.Add(want[1].name, want[1].letters, want[1].qualities)
	if s.Len() != 1 || s.Number(0) != 40 || !want[1].isAt(&s, 0) {
		t.Errorf("after a reset: %d records from number %d", s.Len(), s.Number(0))
	}
}

func TestSetFindsTheFirstOfEqualRecords(t *testing.T) {
	const n, distinct = 1000, 700
	set := NewSet(distinct)
	for i := range n {
		key := []byte(strconv.Itoa(i % distinct))
		same := func(place int) bool { return place%distinct == i%distinct }
		_, known := set.Find(key, same)
		if first, found := set.Add(i, key, same); first != i%distinct || found != (i >= distinct) || known != found {
			t.Fatalf("record %d: got %d, %v, %v", i, first, known, found)
		}
	}
}
