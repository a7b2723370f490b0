package seqio

import (
	"bytes"
	"errors"
	"slices"

	"github.com/galign/galign/internal/strand"
)

// SAM and BAM share these flags, and the way from an alignment back to its read.
const (
	flagPaired   = 0x1
	flagUnmapped = 0x4
	flagReversed = 0x10
	flagFirst    = 0x40
	flagLast     = 0x80
	flagRepeat   = 0x100 | 0x800 // secondary or supplementary
)

const repeatNotice = "secondary and supplementary alignments were skipped"

var errNeedsReference = errors.New("bases are stored as '=', which needs the reference")

// noteHeaderLine keeps a line of the header if it is a read group.
func (p *parser) noteHeaderLine(line []byte) {
	if p.opts.Tags && bytes.HasPrefix(line, []byte("@RG\t")) && !p.hasGroup[string(line)] {
		if p.hasGroup == nil {
			p.hasGroup = map[string]bool{}
		}
		group := string(line)
		p.readGroups, p.hasGroup[group] = append(p.readGroups, group), true
	}
}

// setReadName tells the two reads of a pair apart by /1 and /2.
func (p *parser) setReadName(rec *Record, name []byte, flags uint16) {
	if p.text = p.text[:0]; string(name) != "*" {
		p.text = append(p.text, name...)
		switch flags & (flagPaired | flagFirst | flagLast) {
		case flagPaired | flagFirst:
			p.text = append(p.text, "/1"...)
		case flagPaired | flagLast:
			p.text = append(p.text, "/2"...)
		}
	}
	p.setHeader(rec, p.storeHeader(p.text))
}

// finishRead turns a read back to the strand that was sequenced, and tells of
// what the file no longer holds.
func (p *parser) finishRead(rec *Record, flags uint16, hardClipped bool) {
	if flags&flagReversed != 0 {
		strand.ReverseComplement(rec.Seq)
		slices.Reverse(rec.Qual)
	}
	if flags&flagUnmapped == 0 {
		p.notice("the file is aligned: each primary read was taken on the strand that was sequenced, and its alignment ignored")
	}
	switch {
	case len(rec.Seq) == 0:
		p.notice("reads that are stored without a sequence (*) were read as empty records")
	case hardClipped:
		p.notice("some reads are hard-clipped: the file lacks their clipped ends, so only the rest was read")
	}
}
