package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"strconv"
)

// When targets stream, the header cannot be written before the last pair is known.
// So each record is staged without its reference, after what the header needs.

func openStagedRecord(dst []byte, s *samRecord, target *Sequence) (_ []byte, frame int) {
	dst, frame = openFrame(dst)
	dst = putInts(dst, s.query.Index, int(s.score), len(target.Letters), int(digest(target.Letters)))
	return putBytes(dst, target.Name), frame
}

type stagedRecord struct {
	number, query, score int
	reference            int32
	record               []byte
}

// eachStagedRecord reads the records of body, adding their targets to d.
func eachStagedRecord(body *io.SectionReader, d *dictionary, visit func(stagedRecord) error) error {
	number := 0
	return eachFrame(body, func(f *fields) error {
		query, score, length, digest, name := f.int(), f.int(), f.int(), f.int(), f.bytes()
		if f.err != nil {
			return f.err
		}
		number++
		return visit(stagedRecord{number, query, score, d.add(name, length, uint64(digest)), f.rest})
	})
}

// beats reports whether r should be the primary record in place of an earlier one.
func (r stagedRecord) beats(earlier stagedRecord) bool {
	return r.reference != noReference && (earlier.reference == noReference || r.score > earlier.score)
}

func finishSAM(out *bufio.Writer, p *preamble, body *io.SectionReader, notice func(string)) error {
	d := newDictionary()
	primaries := map[int]stagedRecord{} // of a pair list, where a query may come back
	err := eachStagedRecord(body, d, func(r stagedRecord) error {
		if earlier, seen := primaries[r.query]; p.Pairs == Listed && (!seen || r.beats(earlier)) {
			r.record = nil
			primaries[r.query] = r
		}
		return nil
	})
	if err != nil {
		return err
	}
	d.settleNames(notice)
	if _, err := out.Write(d.header(p.Format, p.Command)); err != nil {
		return err
	}
	return eachStagedRecord(body, d, func(r stagedRecord) error {
		flags := 0
		if p.Pairs == Listed && primaries[r.query].number != r.number {
			if r.reference == noReference {
				return nil
			}
			flags = flagSecondary
		}
		if p.Format == BAM {
			return completeBAM(out, r, flags)
		}
		return completeSAM(out, r.record, d.name(r.reference), flags)
	})
}

func completeBAM(out *bufio.Writer, r stagedRecord, flags int) error {
	if len(r.record) < bamNameAt {
		return errDamaged
	}
	binary.LittleEndian.PutUint32(r.record[bamReferenceAt:], uint32(r.reference))
	flag := r.record[bamFlagAt:]
	binary.LittleEndian.PutUint16(flag, binary.LittleEndian.Uint16(flag)|uint16(flags))
	_, err := out.Write(r.record)
	return err
}

func completeSAM(out *bufio.Writer, record []byte, referenceName string, flags int) error {
	name, rest, _ := bytes.Cut(record, []byte{'\t'})
	flagText, rest, found := bytes.Cut(rest, []byte("\t*"))
	flag, err := strconv.Atoi(string(flagText))
	if !found || err != nil {
		return errDamaged
	}
	start := appendInt(append(append(out.AvailableBuffer(), name...), '\t'), flag|flags)
	if _, err = out.Write(append(append(start, '\t'), referenceName...)); err == nil {
		_, err = out.Write(rest)
	}
	return err
}
