package seqio

import (
	"errors"
	"io"
)

var errHeadless = errors.New("a sequence stands above the first header: is the start of the file missing?")

// readFASTA reads a record. The next byte, if there is one, is its '>'.
func (p *parser) readFASTA(rec *Record) error {
	if !p.startsWith('>') {
		if _, ok := p.skipFiller(); !ok {
			return io.EOF
		}
	}
	p.readHeader(rec)
	return p.readBody(rec)
}

// readBare reads a whole file without a header as one record.
func (p *parser) readBare(rec *Record) error {
	if _, ok := p.peek(); !ok {
		return io.EOF
	}
	p.makeUpName(rec)
	if err := p.readBody(rec); err != nil {
		return err
	}
	if _, more := p.peek(); more {
		return errHeadless
	}
	p.notice("there is no header, so all the lines were read as one sequence, called unnamed_N")
	return nil
}

// readBody reads sequence lines up to the next header or the end.
func (p *parser) readBody(rec *Record) error {
	if p.opts.Text {
		for b, ok := p.peek(); ok && b != '>'; b, ok = p.peek() {
			p.copyLine(p.letters, &p.letterLimit)
		}
		rec.Seq = p.finish(p.letters)
		return nil
	}
	var stats lineStats
	first := p.line
	for {
		if p.copyCleanLines(p.letters, &p.letterLimit); p.startsWith('>') {
			break
		}
		if b, ok := p.skipFiller(); !ok || b == '>' {
			break
		}
		if p.skipCompletionStamp() {
			continue
		}
		if err := p.readLetters(&stats); err != nil {
			return err
		}
	}
	rec.Seq = p.finish(p.letters)
	p.resolveMarks(rec, &stats)
	switch {
	case isPlaceholder(rec.Seq):
		p.notice(placeholderNotice)
		rec.Seq = rec.Seq[:0]
	case len(rec.Seq) > 0 || stats.dropped() > 0:
	case stats.digits > 0:
		return atLine(first, errors.New("there are numbers but no letters: is this a file of qualities?"))
	case endsInSequence(rec.Description):
		p.notice("a record is empty but its header ends in what may be its sequence, which belongs on the next line")
	}
	return nil
}
