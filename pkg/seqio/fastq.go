package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/galign/galign/internal/input/span"
	"github.com/galign/galign/internal/input/textio"
)

// readFASTQ reads a record, wrapped or not. Qualities may start with '@' or '+',
// so only their count says where they end.
func (p *parser) readFASTQ(rec *Record) error {
	b, ok := p.skipFiller()
	if !ok {
		return io.EOF
	}
	if b != '@' {
		line := p.line
		return atLine(line, fmt.Errorf("a FASTQ record must start with '@', not %s", textio.Quote(p.scratchLine())))
	}
	p.readHeader(rec)
	stats := lineStats{keepGaps: true}
	if err := p.readUpToPlus(&stats); err != nil {
		return err
	}
	rec.Seq = p.finish(p.letters)
	if err := p.readPlusLine(rec); err != nil {
		return err
	}
	if err := p.readQualities(len(rec.Seq)); err != nil {
		return err
	}
	rec.Qual = p.finish(p.qualities)
	if stats.dropped() > 0 {
		p.resolveGaps(rec)
	}
	if stats.unknown > 0 {
		p.resolveUnknown(rec.Seq)
	}
	return nil
}

func (p *parser) readUpToPlus(stats *lineStats) error {
	if p.copyCleanLines(p.letters, &p.letterLimit); p.startsWith('+') {
		return nil
	}
	for {
		b, ok := p.peek()
		if !p.opts.Text {
			b, ok = p.skipFiller()
		}
		switch {
		case !ok:
			return errors.New("the file is truncated: it ends before the record's '+' line")
		case b == '+':
			return nil
		case p.opts.Text:
			p.copyLine(p.letters, &p.letterLimit)
		case b == '@':
			return errors.New("the next record starts before this one's '+' line and qualities")
		default:
			if err := p.readLetters(stats); err != nil {
				return err
			}
		}
	}
}

// readPlusLine checks that the line is bare or is about the record.
func (p *parser) readPlusLine(rec *Record) error {
	p.pos++
	if b, _ := p.peek(); isLineEnd(b) {
		p.endLine()
		return nil
	}
	line := p.line
	text := p.scratchLine()
	if rest, ok := bytes.CutPrefix(text, rec.Name); ok && (len(rest) == 0 || rest[0] == ' ') {
		return nil
	}
	if !utf8.Valid(text) {
		text = textio.AppendUTF8(nil, text)
	}
	switch name, description := cutWord(text); {
	case len(name) == 0 || isSameRead(rec, name, description):
		return nil
	case p.line == line:
		return errors.New("the file is truncated: it ends in the record's '+' line")
	default:
		return atLine(line, fmt.Errorf("the '+' line names another record, %s", textio.Quote(name)))
	}
}

// isSameRead allows for programs that rewrite a header and leave its '+' line
// alone. They keep one of its names, perhaps with a mate, sample or barcode added,
// unless the line has the name that a read archive gave.
func isSameRead(rec *Record, name, description []byte) bool {
	if isArchiveName(name) && !isArchiveName(rec.Name) {
		return true
	}
	own := withoutMate(rec.Name)
	name = withoutMate(name)
	return holdsName(rec.Name, name) || holdsName(rec.Description, name) || holdsName(name, own) || holdsName(description, own)
}

// isArchiveName reports whether a name starts with a run of SRA, ENA or DDBJ, as in SRR000001.1.
func isArchiveName(name []byte) bool {
	return len(name) > 3 && bytes.IndexByte([]byte("SED"), name[0]) >= 0 && string(name[1:3]) == "RR" && isDigit(name[3])
}

func withoutMate(name []byte) []byte {
	if n := len(name) - 2; n > 0 && name[n] == '/' && isDigit(name[n+1]) {
		return name[:n]
	}
	return name
}

// holdsName reports whether name is in text with no letter or digit joined to it.
func holdsName(text, name []byte) bool {
	joins := func(i int) bool { return 0 <= i && i < len(text) && (isDigit(text[i]) || span.Letters.Has(text[i])) }
	i := bytes.Index(text, name)
	return i >= 0 && !joins(i-1) && !joins(i+len(name))
}

func (p *parser) readQualities(want int) error {
	mismatch := func(line, got int) error {
		return atLine(line, fmt.Errorf("there are %d qualities for %d letters", got, want))
	}
	for start := p.line; p.qualities.length() < want; {
		line, before := p.line, p.qualities.length()
		first, ok := p.peek()
		if !ok {
			return atLine(start, fmt.Errorf("the file is truncated: it ends after %d qualities for %d letters", before, want))
		}
		err := p.readQualityLine()
		got := p.qualities.length()
		switch {
		case first == '@' && line > start && (err != nil || got > want):
			return mismatch(start, before) // this line was the next header
		case err != nil:
			return err
		case got > want:
			return mismatch(line, got)
		}
	}
	return nil
}

func (p *parser) readQualityLine() error {
	b, ok := p.copyRun(p.qualities, span.Graphic, &p.letterLimit)
	if ok && !isLineEnd(b) {
		bad, _ := p.peekRune()
		// Spaces may only trail.
		if b, ok = p.skipSpaces(); ok && !isLineEnd(b) {
			return fmt.Errorf("quality %d is %q, which is not between '!' and '~'", p.qualities.length()+1, bad)
		}
	}
	if ok {
		p.endLine()
	}
	return nil
}

// resolveGaps drops gaps with their qualities. A '.' is no gap here: it is how
// older Illumina software wrote a base that it could not call.
func (p *parser) resolveGaps(rec *Record) {
	n := 0
	for i, b := range rec.Seq {
		switch {
		case b == '.':
			p.notice("'.' in FASTQ was read as N")
			b = 'N'
		case isGap(b):
			p.notice(gapNotice)
			continue
		case b == frameshiftMark:
			p.notice(frameshiftNotice)
			continue
		}
		rec.Seq[n], rec.Qual[n] = b, rec.Qual[i]
		n++
	}
	rec.Seq, rec.Qual = rec.Seq[:n], rec.Qual[:n]
}
