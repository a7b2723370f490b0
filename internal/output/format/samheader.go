package format

import (
	"bytes"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"strings"

	"github.com/galign/galign/internal/input/store"
)

// noReference stands for no target, as in BAM.
const noReference = -1

// digest tells apart targets of one name and length. Two CRCs give 64 bits at the
// speed of memory.
func digest(letters []byte) uint64 {
	return uint64(crc32.ChecksumIEEE(letters))<<32 | uint64(crc32.Checksum(letters, crc32.MakeTable(crc32.Castagnoli)))
}

// dictionary is the list of targets in a SAM header. Targets of one name and the
// same letters share a place in it. Empty ones have none: SAM has no empty
// references, and nothing aligns to one.
type dictionary struct {
	names  *renaming
	length func(place int) int
	places []int32 // of each held target; nil if each has its own
}

// newDictionary takes an empty set with room for count names.
func newDictionary(count int, given func(place int) []byte, length func(place int) int, set *store.Set, notice func(string)) *dictionary {
	if count == 0 { // samtools quickcheck takes a header without references for a damaged one
		count, given, length, set = 1, func(int) []byte { return []byte("no_target") }, func(int) int { return 1 }, store.NewSet(1)
	}
	return &dictionary{names: rename(count, given, set, legalInReference, "SAM", notice), length: length}
}

func heldDictionary(targets *store.Store, notice func(string)) *dictionary {
	n, set := targets.Len(), store.NewSet(targets.Len())
	length := func(i int) int { return len(targets.Letters(i)) }
	distinct := true
	for i := 0; i < n && distinct; i++ {
		name := targets.Name(i)
		_, found := set.Add(i, name, func(other int) bool { return bytes.Equal(targets.Name(other), name) })
		distinct = !found && length(i) > 0
	}
	if set.Clear(); distinct {
		return newDictionary(n, targets.Name, length, set, notice)
	}
	places, bearers := sharePlaces(targets, set)
	set.Clear()
	d := newDictionary(len(bearers), func(place int) []byte { return targets.Name(int(bearers[place])) },
		func(place int) int { return length(int(bearers[place])) }, set, notice)
	d.places = places
	return d
}

// sharePlaces returns the place of each target, and the first target of each place.
func sharePlaces(targets *store.Store, set *store.Set) (places, bearers []int32) {
	places, bearers = make([]int32, targets.Len()), make([]int32, 0, targets.Len())
	var key []byte
	for i := range places {
		name, letters := targets.Name(i), targets.Letters(i)
		if len(letters) == 0 {
			places[i] = noReference
			continue
		}
		key = appendWords(append(key[:0], name...), crc32.ChecksumIEEE(letters))
		first, found := set.Add(i, key, func(other int) bool {
			return bytes.Equal(targets.Name(other), name) && bytes.Equal(targets.Letters(other), letters)
		})
		if !found {
			places[i], bearers = int32(len(bearers)), append(bearers, int32(i))
		}
		places[i] = places[first]
	}
	return places, bearers
}

// place returns that of a held target. Without a dictionary it is not known yet.
func (d *dictionary) place(target int) int32 {
	switch {
	case d == nil:
		return noReference
	case d.places == nil:
		return int32(target)
	}
	return d.places[target]
}

// legalInReference follows section 1.2.1 of the SAM specification.
func legalInReference(position int, b byte) bool {
	return strings.IndexByte("\\,\"`'()[]{}<>", b) < 0 && (position > 0 || b != '*' && b != '=')
}

// appendName appends the RNAME of a place.
func (d *dictionary) appendName(dst []byte, place int32) []byte {
	if place == noReference {
		return append(dst, '*')
	}
	return append(dst, d.names.name(int(place))...)
}

// readGroups returns those of the header. One that was asked for takes the place of the input's.
func (r *Run) readGroups() []ReadGroup {
	if r.ReadGroup != "" {
		return []ReadGroup{r.ReadGroup}
	}
	return r.ReadGroups
}

// writeHeader writes the header of SAM or BAM in pieces: it can be as large as the targets.
func (d *dictionary) writeHeader(w io.Writer, f Format, command string, groups []ReadGroup) error {
	var ending []byte
	for _, group := range groups {
		ending = append(append(ending, group...), '\n')
	}
	// No release is named, so that a later one can finish or merge the same job.
	ending = append(appendText(append(ending, "@PG\tID:galign\tPN:galign\tCL:"...), []byte(command)), '\n')
	if f == SAM {
		_, err := d.writeText(w, ending)
		return err
	}
	size, _ := d.writeText(io.Discard, ending)
	if size > math.MaxInt32 {
		return errors.New("the targets' names are too many for a BAM header: use sam or paf")
	}
	if _, err := w.Write(appendWords([]byte("BAM\x01"), uint32(size))); err != nil {
		return err
	}
	if _, err := d.writeText(w, ending); err != nil {
		return err
	}
	_, err := d.writeEach(w, appendWords(nil, uint32(d.names.count)), nil, func(dst []byte, place int) []byte {
		dst, frame := openFrame(dst)
		dst = closeFrame(append(append(dst, d.names.name(place)...), 0), frame)
		return appendWords(dst, uint32(d.length(place)))
	})
	return err
}

func (d *dictionary) writeText(w io.Writer, ending []byte) (size int64, err error) {
	return d.writeEach(w, []byte("@HD\tVN:1.6\tSO:unsorted\n"), ending, func(dst []byte, place int) []byte {
		name, given := d.names.name(place), d.names.given(place)
		dst = append(append(dst, "@SQ\tSN:"...), name...)
		dst = appendInt(append(dst, "\tLN:"...), d.length(place))
		if len(given) > 0 && !bytes.Equal(given, name) {
			dst = appendText(append(dst, "\tDS:"...), given)
		}
		return append(dst, '\n')
	})
}

// writeEach writes first, an entry for each place, and last.
func (d *dictionary) writeEach(w io.Writer, first, last []byte, appendEntry func(dst []byte, place int) []byte) (size int64, err error) {
	pending := first
	for place := range d.names.count {
		if pending = appendEntry(pending, place); len(pending) >= bufferSize {
			if _, err := w.Write(pending); err != nil {
				return 0, err
			}
			size, pending = size+int64(len(pending)), pending[:0]
		}
	}
	n, err := w.Write(append(pending, last...))
	return size + int64(n), err
}
