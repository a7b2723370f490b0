package seqio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// BAM is read here rather than by biogo/hts, whose reader wants the compressed
// bytes, allocates for each record, and trusts the sizes that a file declares.
// The layout is in section 4.2 of the SAM specification.
const (
	bamMagic     = "BAM\x01"
	bamFixedSize = 32 // of a record, after its length

	flagPaired   = 0x1
	flagUnmapped = 0x4
	flagReversed = 0x10
	flagFirst    = 0x40
	flagLast     = 0x80
	flagRepeat   = 0x100 | 0x800 // secondary or supplementary

	bamBases       = "=ACMGRSVTWYHKDBN"
	bamComplements = "=TGKCYSBAWRDMHVN"
	bamNoQuality   = 0xff
	bamStep        = 512 // bytes taken at once from a long record
)

var errBAMTruncated = errors.New("the BAM data is truncated")

// bamRecord is the fixed part of a record.
type bamRecord struct {
	flags             uint16
	nameSize, letters int
	cigarSize         int64
	tagSize           int64
}

func (p *parser) takeUint32() (int64, bool) {
	b, ok := p.take(4)
	if !ok {
		return 0, false
	}
	return int64(binary.LittleEndian.Uint32(b)), true
}

// skipBAMHeader moves past the magic, the text and the list of references.
func (p *parser) skipBAMHeader() error {
	p.pos += len(bamMagic)
	size, ok := p.takeUint32()
	if !ok || !p.skip(size) {
		return errBAMTruncated
	}
	references, ok := p.takeUint32()
	for ; ok && references > 0; references-- {
		size, ok = p.takeUint32()
		ok = ok && p.skip(size+4)
	}
	if !ok {
		return errBAMTruncated
	}
	return nil
}

// readBAM reads the next read as it was sequenced, as samtools fastq gives it.
func (p *parser) readBAM(rec *Record) error {
	h, err := p.nextPrimary()
	if err != nil {
		return err
	}
	name, ok := p.take(h.nameSize)
	if !ok {
		return errBAMTruncated
	}
	p.setBAMName(rec, name, h.flags)
	if h.letters > p.letterLimit.size {
		return &p.letterLimit
	}
	if !p.skip(h.cigarSize) {
		return errBAMTruncated
	}
	if rec.Seq, err = p.readBAMBases(h); err != nil {
		return err
	}
	if rec.Qual, err = p.readBAMQualities(h.letters); err != nil {
		return err
	}
	if !p.skip(h.tagSize) {
		return errBAMTruncated
	}
	if h.flags&flagReversed != 0 {
		slices.Reverse(rec.Seq)
		slices.Reverse(rec.Qual)
	}
	if h.flags&flagUnmapped == 0 {
		p.notice("the BAM file is aligned: each primary read was taken as sequenced, and its alignment ignored")
	}
	return nil
}

func (p *parser) nextPrimary() (bamRecord, error) {
	for {
		if _, ok := p.peek(); !ok {
			return bamRecord{}, io.EOF
		}
		b, ok := p.take(4 + bamFixedSize)
		if !ok {
			return bamRecord{}, errBAMTruncated
		}
		le := binary.LittleEndian
		rest, letters := int64(le.Uint32(b))-bamFixedSize, int64(le.Uint32(b[20:]))
		h := bamRecord{flags: le.Uint16(b[18:]), nameSize: int(b[12]), letters: int(letters), cigarSize: 4 * int64(le.Uint16(b[16:]))}
		if h.tagSize = rest - int64(h.nameSize) - h.cigarSize - (letters+1)/2 - letters; h.tagSize < 0 {
			return h, fmt.Errorf("BAM record %d is damaged: its parts are larger than the whole", p.count+1)
		}
		if h.flags&flagRepeat == 0 {
			return h, nil
		}
		if !p.skip(rest) {
			return h, errBAMTruncated
		}
	}
}

// setBAMName tells the two reads of a pair apart by /1 and /2.
func (p *parser) setBAMName(rec *Record, name []byte, flags uint16) {
	var buf [256 + len("/1")]byte
	name, _, _ = bytes.Cut(name, []byte{0})
	if string(name) != "*" {
		name = append(buf[:0], name...)
		switch flags & (flagPaired | flagFirst | flagLast) {
		case flagPaired | flagFirst:
			name = append(name, "/1"...)
		case flagPaired | flagLast:
			name = append(name, "/2"...)
		}
	} else {
		name = nil
	}
	p.setHeader(rec, p.storeHeader(name))
}

// readBAMBases unpacks the bases, complemented if the read is reversed.
func (p *parser) readBAMBases(h bamRecord) ([]byte, error) {
	code := bamBases
	if h.flags&flagReversed != 0 {
		code = bamComplements
	}
	var letters [2 * bamStep]byte
	for left := h.letters; left > 0; left -= len(letters) {
		n := min(left, len(letters))
		packed, ok := p.take((n + 1) / 2)
		if !ok {
			return nil, errBAMTruncated
		}
		for i, b := range packed {
			letters[2*i], letters[2*i+1] = code[b>>4], code[b&15]
		}
		if bytes.IndexByte(letters[:n], '=') >= 0 {
			return nil, errors.New("bases are stored as '=', which needs the reference")
		}
		p.write(p.letters, letters[:n])
	}
	return p.finish(p.letters), nil
}

func (p *parser) readBAMQualities(n int) ([]byte, error) {
	if n == 0 {
		return nil, nil
	}
	if first, _ := p.peek(); first == bamNoQuality {
		if !p.skip(int64(n)) {
			return nil, errBAMTruncated
		}
		return nil, nil
	}
	for left := n; left > 0; left -= bamStep {
		scores, ok := p.take(min(left, bamStep))
		if !ok {
			return nil, errBAMTruncated
		}
		p.write(p.qualities, scores)
	}
	qualities := p.finish(p.qualities)
	for i, score := range qualities {
		qualities[i] = lowestQuality + min(score, highestQuality-lowestQuality)
	}
	return qualities, nil
}
