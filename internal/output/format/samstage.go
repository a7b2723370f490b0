package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"strconv"

	"github.com/galign/galign/internal/input/store"
)

// When targets stream, the header cannot be written before the last pair is known.
// So each record is staged without its reference, after what the header needs. In a
// circular run that is followed by the rest of its SA tag, and whether it is supplementary.

func openStagedRecord(dst []byte, s *samRecord, target *Sequence, circular bool) (_ []byte, frame int) {
	dst, frame = openFrame(dst)
	dst = putInts(dst, s.query.Index, int(s.score), len(target.Letters), int(digest(target.Letters)))
	if dst = putBytes(dst, target.Name); circular {
		dst = putInts(putBytes(dst, s.otherPart), s.flag&flagSupplementary)
	}
	return dst, frame
}

// reference identifies a target of staged records.
type reference struct {
	name   string
	length int
	digest uint64
}

// references gives each target a place on first sight.
type references struct {
	places  map[reference]int32
	names   store.Store
	lengths []int32
}

func (r *references) add(name []byte, length int, digest uint64) int32 {
	if length == 0 {
		return noReference
	}
	key := reference{string(name), length, digest}
	place, known := r.places[key]
	if !known {
		place = int32(len(r.lengths))
		r.places[key], r.lengths = place, append(r.lengths, int32(length))
		r.names.Add(name, nil, nil)
	}
	return place
}

type stagedRecord struct {
	number, query, score int // a supplementary record has the number of the one before it
	reference            int32
	record, otherPart    []byte
}

// eachStagedRecord reads the records of body, adding their targets to seen.
func eachStagedRecord(body *io.SectionReader, circular bool, seen *references, visit func(stagedRecord) error) error {
	number := 0
	return eachFrame(body, func(f *fields) error {
		query, score, length, digest, name := f.int(), f.int(), f.int(), f.int(), f.bytes()
		var otherPart []byte
		if circular {
			otherPart = f.bytes()
		}
		if !circular || f.int() != flagSupplementary {
			number++
		}
		if f.err != nil {
			return f.err
		}
		return visit(stagedRecord{number, query, score, seen.add(name, length, uint64(digest)), f.rest, otherPart})
	})
}

// beats reports whether r should be the primary record in place of an earlier one.
func (r stagedRecord) beats(earlier stagedRecord) bool {
	return r.reference != noReference && (earlier.reference == noReference || r.score > earlier.score)
}

func finishSAM(out *bufio.Writer, p *preamble, body *io.SectionReader, notice func(string)) error {
	targets := &references{places: map[reference]int32{}}
	primaries := map[int]stagedRecord{} // of a pair list, where a query may come back
	err := eachStagedRecord(body, p.Circular, targets, func(r stagedRecord) error {
		if earlier, seen := primaries[r.query]; p.Pairs == Listed && (!seen || r.beats(earlier)) {
			r.record, r.otherPart = nil, nil
			primaries[r.query] = r
		}
		return nil
	})
	if err != nil {
		return err
	}
	n := targets.names.Len()
	d := newDictionary(n, targets.names.Name, func(place int) int { return int(targets.lengths[place]) }, store.NewSet(n), notice)
	if err := d.writeHeader(out, p.Format, p.Command, p.ReadGroups); err != nil {
		return err
	}
	return eachStagedRecord(body, p.Circular, targets, func(r stagedRecord) error {
		flags := 0
		if p.Pairs == Listed && primaries[r.query].number != r.number {
			if r.reference == noReference {
				return nil
			}
			flags = flagSecondary
		}
		tag := appendSA(nil, d, r.reference, r.otherPart)
		if p.Format == BAM {
			return completeBAM(out, r, flags, tag)
		}
		return completeSAM(out, r, d, flags, tag)
	})
}

func completeBAM(out *bufio.Writer, r stagedRecord, flags int, tag []byte) error {
	if len(r.record) < bamNameAt {
		return errDamaged
	}
	binary.LittleEndian.PutUint32(r.record[bamReferenceAt:], uint32(r.reference))
	flag := r.record[bamFlagAt:]
	binary.LittleEndian.PutUint16(flag, binary.LittleEndian.Uint16(flag)|uint16(flags))
	_, err := out.Write(closeFrame(appendPackedTags(r.record, tag), 0))
	return err
}

func completeSAM(out *bufio.Writer, r stagedRecord, d *dictionary, flags int, tag []byte) error {
	name, rest, _ := bytes.Cut(r.record, []byte{'\t'})
	flagText, rest, found := bytes.Cut(rest, []byte("\t*"))
	flag, err := strconv.Atoi(string(flagText))
	if !found || err != nil {
		return errDamaged
	}
	if len(tag) > 0 {
		rest = append(append(bytes.TrimSuffix(rest, []byte{'\n'}), tag...), '\n')
	}
	start := appendInt(append(append(out.AvailableBuffer(), name...), '\t'), flag|flags)
	if _, err = out.Write(d.appendName(append(start, '\t'), r.reference)); err == nil {
		_, err = out.Write(rest)
	}
	return err
}
