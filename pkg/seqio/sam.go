package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/galign/galign/internal/input/span"
	"github.com/galign/galign/internal/input/textio"
)

// The columns of SAM that stand before the sequence, from section 1.4 of its specification.
const (
	samName, samFlags, samPosition, samQuality, samCIGAR = 0, 1, 3, 4, 5
	samSequence                                          = 9
)

var errSAMColumns = errors.New("a SAM record needs 11 columns with tabs between them: is the file truncated?")

func isSAMHeader(line []byte) bool {
	kind, _, found := bytes.Cut(line, []byte("\t"))
	return found && slices.Contains([]string{"@HD", "@SQ", "@RG", "@PG", "@CO"}, string(kind))
}

// isSAMRecord recognises a file without a header, as samtools view writes it.
func isSAMRecord(line []byte) bool {
	columns := bytes.SplitN(line, []byte("\t"), samSequence+1)
	if len(columns) <= samSequence {
		return false
	}
	cigar, letters := columns[samCIGAR], columns[samSequence]
	return isNumber(columns[samFlags]) && isNumber(columns[samPosition]) && isNumber(columns[samQuality]) &&
		(string(cigar) == "*" || !isNumber(cigar) && len(cigar) > 1 && len(bytes.Trim(cigar, "0123456789MIDNSHP=X")) == 0) &&
		len(letters) > 0 && !isDigit(letters[0])
}

func isNumber(word []byte) bool { return len(word) > 0 && len(bytes.TrimLeft(word, "0123456789")) == 0 }

// readSAMHeader moves past header lines and blank lines. No read's name starts with '@'.
func (p *parser) readSAMHeader() {
	for b, ok := p.skipSpaces(); ok && (b == '@' || isLineEnd(b)); b, ok = p.skipSpaces() {
		line := p.scratchLine()
		if p.failure() == nil {
			p.noteHeaderLine(line)
		}
	}
}

// readSAM reads the next read as readBAM does.
func (p *parser) readSAM(rec *Record) error {
	for {
		p.readSAMHeader() // of a file that was joined on
		if _, ok := p.peek(); !ok {
			return io.EOF
		}
		columns, err := p.readSAMColumns()
		if err != nil {
			return err
		}
		flags, err := strconv.ParseUint(string(columns[samFlags]), 10, 16)
		if err != nil {
			return fmt.Errorf("the flags of a SAM record must be a number, not %s", textio.Quote(columns[samFlags]))
		}
		if flags&flagRepeat != 0 {
			p.skipLine()
			p.notice(repeatNotice)
			continue
		}
		p.setReadName(rec, columns[samName], uint16(flags))
		clipped := bytes.IndexByte(columns[samCIGAR], 'H') >= 0
		if err := p.readSAMRead(rec); err != nil {
			return err
		}
		p.finishRead(rec, uint16(flags), clipped)
		return nil
	}
}

// readSAMColumns returns those before the sequence. They are valid until the next scratch line.
func (p *parser) readSAMColumns() (columns [samSequence][]byte, _ error) {
	p.scratch.reset()
	for i := range columns {
		b, ok := p.copyRun(&p.scratch, span.Printable, &p.headerLimit)
		for ; ok && b > '~'; b, ok = p.copyRun(&p.scratch, span.Printable, &p.headerLimit) {
			p.keep(&p.scratch)
		}
		if columns[i] = p.finish(&p.scratch); !ok || b != '\t' {
			return columns, errSAMColumns
		}
		p.pos++
	}
	return columns, nil
}

// readSAMRead reads the sequence, the qualities and the tags.
func (p *parser) readSAMRead(rec *Record) error {
	b, ok := p.copyRun(p.letters, span.Letters, &p.letterLimit)
	if b == '*' && p.letters.length() == 0 {
		p.pos++
		b, ok = p.peek()
	}
	switch {
	case !ok || isLineEnd(b):
		return errSAMColumns
	case b == '=':
		return errNeedsReference
	case b != '\t':
		return fmt.Errorf("%q at position %d is not a sequence letter", b, p.letters.length()+1)
	}
	p.pos++
	rec.Seq = p.finish(p.letters)
	p.copyRun(p.qualities, span.Graphic, &p.letterLimit)
	if rec.Qual = p.finish(p.qualities); string(rec.Qual) == "*" {
		rec.Qual = rec.Qual[:0]
	} else if len(rec.Qual) != len(rec.Seq) {
		return fmt.Errorf("there are %d qualities for %d letters", len(rec.Qual), len(rec.Seq))
	}
	if !p.opts.Tags {
		p.skipLine()
		return nil
	}
	p.copyLine(p.header, &p.headerLimit)
	rec.Description, rec.tagged = slices.Clip(bytes.TrimSpace(p.finish(p.header))), true
	return nil
}
