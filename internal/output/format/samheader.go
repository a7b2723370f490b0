package format

import (
	"encoding/binary"
	"hash/crc32"
	"strings"
)

// noReference stands for no target, as in BAM.
const noReference = -1

// reference identifies a target. Records that agree in all of it share an @SQ line.
type reference struct {
	name   string
	length int
	digest uint64
}

// digest tells apart targets of one name and length. Two CRCs give 64 bits at the
// speed of memory.
func digest(letters []byte) uint64 {
	return uint64(crc32.ChecksumIEEE(letters))<<32 | uint64(crc32.Checksum(letters, crc32.MakeTable(crc32.Castagnoli)))
}

// dictionary is the list of targets in a SAM header.
type dictionary struct {
	places  map[reference]int32
	given   []string // the names as they were read
	names   []string // the names in the output
	lengths []int32
}

func newDictionary() *dictionary { return &dictionary{places: map[reference]int32{}} }

// add returns the place of a target, which it gets on first sight. SAM has no
// empty references, and nothing aligns to one.
func (d *dictionary) add(name []byte, length int, digest uint64) int32 {
	if length == 0 {
		return noReference
	}
	key := reference{string(name), length, digest}
	place, known := d.places[key]
	if !known {
		place = int32(len(d.given))
		d.places[key] = place
		d.given, d.lengths = append(d.given, key.name), append(d.lengths, int32(length))
	}
	return place
}

// legalInReference follows section 1.2.1 of the SAM specification.
func legalInReference(position int, b byte) bool {
	return strings.IndexByte("\\,\"`'()[]{}<>", b) < 0 && (position > 0 || b != '*' && b != '=')
}

func (d *dictionary) settleNames(notice func(string)) {
	d.names = rename(d.given, legalInReference, "SAM", notice)
}

func (d *dictionary) name(place int32) string {
	if place == noReference {
		return "*"
	}
	return d.names[place]
}

// header returns the header of SAM or BAM.
func (d *dictionary) header(f Format, command string) []byte {
	if f == SAM {
		return d.appendHeaderText(nil, command)
	}
	dst, frame := openFrame([]byte("BAM\x01"))
	dst = closeFrame(d.appendHeaderText(dst, command), frame)
	dst = binary.LittleEndian.AppendUint32(dst, uint32(len(d.names)))
	for i, name := range d.names {
		dst, frame = openFrame(dst)
		dst = closeFrame(append(append(dst, name...), 0), frame)
		dst = binary.LittleEndian.AppendUint32(dst, uint32(d.lengths[i]))
	}
	return dst
}

func (d *dictionary) appendHeaderText(dst []byte, command string) []byte {
	dst = append(dst, "@HD\tVN:1.6\tSO:unsorted\n"...)
	for i, name := range d.names {
		dst = append(append(dst, "@SQ\tSN:"...), name...)
		dst = appendInt(append(dst, "\tLN:"...), int(d.lengths[i]))
		if given := d.given[i]; given != name && given != "" {
			dst = appendText(append(dst, "\tDS:"...), []byte(given))
		}
		dst = append(dst, '\n')
	}
	// No release is named, so that a later one can finish or merge the same job.
	return append(appendText(append(dst, "@PG\tID:galign\tPN:galign\tCL:"...), []byte(command)), '\n')
}
