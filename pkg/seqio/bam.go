package seqio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// BAM is read here rather than by biogo/hts, whose reader wants the compressed
// bytes, allocates for each record, and trusts the sizes that a file declares.
// The layout is in section 4.2 of the SAM specification.
const (
	bamMagic     = "BAM\x01"
	bamFixedSize = 32 // of a record, after its length

	bamBases     = "=ACMGRSVTWYHKDBN"
	bamHardClip  = 5 // in the low four bits of a CIGAR operation
	bamNoQuality = 0xff
	bamStep      = 512 // bytes taken at once from a long record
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

// readBAMHeader moves past the magic, the text and the list of references.
func (p *parser) readBAMHeader() error {
	p.pos += len(bamMagic)
	size, ok := p.takeUint32()
	if !ok || !p.readBAMText(size) {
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

// readBAMText takes the header's text in steps, since it can list millions of references.
func (p *parser) readBAMText(size int64) bool {
	if !p.opts.Tags {
		return p.skip(size)
	}
	var line []byte
	for ; size > 0; size -= bamStep {
		text, ok := p.take(int(min(size, bamStep)))
		if !ok {
			return false
		}
		for _, b := range text {
			if b == 0 || isLineEnd(b) {
				p.noteHeaderLine(line)
				line = line[:0]
			} else if line = append(line, b); len(line) > p.headerLimit.size {
				p.fail(&p.headerLimit)
				return false
			}
		}
	}
	p.noteHeaderLine(line)
	return true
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
	name, _, _ = bytes.Cut(name, []byte{0})
	p.setReadName(rec, name, h.flags)
	if h.letters > p.letterLimit.size {
		return &p.letterLimit
	}
	cigar, ok := p.take(int(h.cigarSize))
	if !ok {
		return errBAMTruncated
	}
	clipped := len(cigar) > 0 && (cigar[0]&15 == bamHardClip || cigar[len(cigar)-4]&15 == bamHardClip)
	if rec.Seq, err = p.readBAMBases(h.letters); err != nil {
		return err
	}
	if rec.Qual, err = p.readBAMQualities(h.letters); err != nil {
		return err
	}
	if err := p.readBAMTags(rec, h.tagSize); err != nil {
		return err
	}
	p.finishRead(rec, h.flags, clipped)
	return nil
}

func (p *parser) readBAMTags(rec *Record, size int64) (err error) {
	if !p.opts.Tags {
		if !p.skip(size) {
			return errBAMTruncated
		}
		return nil
	}
	if size > int64(p.headerLimit.size) {
		return &p.headerLimit
	}
	packed, ok := p.take(int(size))
	if !ok {
		return errBAMTruncated
	}
	if p.text, err = appendBAMTags(p.text[:0], packed); err != nil {
		return err
	}
	rec.Description, rec.tagged = p.storeHeader(p.text), true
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
		p.notice(repeatNotice)
	}
}

func (p *parser) readBAMBases(count int) ([]byte, error) {
	var letters [2 * bamStep]byte
	for left := count; left > 0; left -= len(letters) {
		n := min(left, len(letters))
		packed, ok := p.take((n + 1) / 2)
		if !ok {
			return nil, errBAMTruncated
		}
		for i, b := range packed {
			letters[2*i], letters[2*i+1] = bamBases[b>>4], bamBases[b&15]
		}
		if bytes.IndexByte(letters[:n], '=') >= 0 {
			return nil, errNeedsReference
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
